//! The format of perprof-py: a file a solver, with a line of name, flag and cost for each problem.

use std::{
    collections::{HashMap, HashSet},
    path::Path,
};

use minclue_files::unpacked_name;
use minclue_study::objective_value;

use super::{Reading, has_ending, sheet::read_text};
use crate::{
    Error,
    metric::{Figures, is_sentinel},
    record::{FACT_COUNT, Fact, Record},
    status::Vocabulary,
    text::{counted, exact},
};

pub(super) fn is_format_of(file: &Path, text: &str) -> bool {
    let words: Vec<&str> = (text.trim_start().lines().next().unwrap_or(""))
        .split_whitespace()
        .collect();
    let is_marked = matches!(
        words[..],
        ["---"] | ["#Name", _, ..] | [_, "c" | "d", _, ..]
    );
    is_marked || has_ending(file, "table")
}

pub(super) fn read(reading: &mut Reading<'_>, file: &Path, text: &str) -> Result<(), Error> {
    let (settings, rows) = split(file, text)?;
    let list = |key| settings.get(key).map_or(Vec::new(), |it| items(&it.1));
    let number = |key, default: f64| match settings.get(key) {
        None => Ok(default),
        Some((line, value)) => (value.replace(".inf", "inf").parse())
            .map_err(|_| Error::line(file, *line, format!("{key} is {value:?}, not a number"))),
    };
    let column = |key, default| Ok::<_, Error>((number(key, default)? as usize).max(1) - 1);
    let columns = [
        column("col_name", 1.0)?,
        column("col_exit", 2.0)?,
        column("col_time", 3.0)?,
    ];
    let (least, most) = (
        number("mintime", f64::NEG_INFINITY)?,
        number("maxtime", f64::INFINITY)?,
    );
    let stem = unpacked_name(file)
        .file_stem()
        .unwrap_or_default()
        .to_string_lossy();
    let config = settings
        .get("algname")
        .map_or(stem.into(), |it| unquoted(&it.1));
    let successes = [
        list("success"),
        reading.options.success.clone(),
        vec!["c".into()],
    ];
    let successes = successes
        .iter()
        .find(|it| !it.is_empty())
        .into_iter()
        .flatten();
    // A header that lists the successes makes every other flag a failure.
    let lists_successes = !list("success").is_empty();
    let flags = (rows.iter().filter(|_| lists_successes))
        .filter_map(|(_, row)| row.split_whitespace().nth(columns[1]));
    let failures = HashSet::<_>::from_iter(flags.chain(["d"]));
    reading.begin(file, Vocabulary::new(successes, failures));
    reading.config(&config);
    let subset = subset(reading, file, &settings)?;
    let metric = reading.runs.metric.clone();
    let time_limit = Some(most).filter(|&it| it > 0.0 && !is_sentinel(it) && metric.is_time());
    let limit_shown = time_limit.map_or(String::new(), |it| format!("{} s", exact(it)));
    let mut facts = [""; FACT_COUNT];
    facts[Fact::TimeLimit as usize] = &limit_shown;
    let (row_count, mut outside) = (rows.len(), 0);

    for (line, row) in rows {
        let words: Vec<&str> = row.split_whitespace().collect();
        let [Some(&instance), Some(&flag), Some(&cost)] = columns.map(|at| words.get(at)) else {
            let cause = "expected a problem's name, its exit flag and its cost";
            return Err(Error::line(file, line, cause));
        };
        let cost = match cost.parse::<f64>() {
            Ok(value) if value < 0.0 && !metric.may_be_negative() => {
                Err(format!("the cost is negative: {cost}"))
            }
            Ok(value) => Ok(objective_value(value).map(|it| it.max(least))),
            Err(_) => Err(format!("the cost is {cost:?}, not a number")),
        };
        let cost = cost.map_err(|cause| Error::line(file, line, cause))?;
        if subset
            .as_ref()
            .is_some_and(|(_, names)| !names.contains(&same_name(instance)))
        {
            outside += 1;
            continue;
        }
        let is_time = metric.column().is_none();
        reading.add(Record {
            line,
            instance,
            config: &config,
            status: if cost >= Some(most) { "maxtime" } else { flag },
            figures: Figures {
                runtime: cost.filter(|_| is_time),
                metric: cost.filter(|_| !is_time),
                time_limit,
                ..Figures::default()
            },
            facts,
            ..Record::default()
        })?;
    }
    match subset {
        Some((line, _)) if outside == row_count && outside > 0 => {
            return Err(Error::line(
                file,
                line,
                "the subset holds none of this file's problems",
            ));
        }
        Some(_) if outside > 0 => {
            let note = format!("its subset leaves out {}", counted(outside, "row"));
            reading.note(file, &note);
        }
        _ => {}
    }
    Ok(())
}

/// perprof-py reads `_` as `-`.
fn same_name(problem: &str) -> String {
    problem.trim().replace('_', "-")
}

/// The header's line, and the problems to keep. `subset` names a file with one a line, or lists them.
fn subset(
    reading: &mut Reading<'_>,
    file: &Path,
    settings: &Settings<'_>,
) -> Result<Option<(u64, HashSet<String>)>, Error> {
    let is_set =
        |(_, value): &&(u64, String)| !["", "~", "null", "None", "[]"].contains(&value.as_str());
    let Some((line, value)) = settings.get("subset").filter(is_set) else {
        return Ok(None);
    };
    let name = unquoted(value);
    let places = [file.with_file_name("").join(&name), name.as_str().into()];
    let names = match places.into_iter().find(|path| path.is_file()) {
        Some(path) => {
            let text = read_text(&path)?;
            reading.files.push(path);
            text.lines().map(same_name).collect()
        }
        None if value.contains(['[', ',']) => items(value).iter().map(|it| same_name(it)).collect(),
        None => {
            let cause = format!(
                "subset names the file {name:?}, which is neither beside this one nor in the current directory"
            );
            return Err(Error::line(file, *line, cause));
        }
    };
    Ok(Some((*line, names)))
}

/// Each key of the YAML header, with its line and value.
type Settings<'a> = HashMap<&'a str, (u64, String)>;
type NumberedLines<'a> = Vec<(u64, &'a str)>;

/// The header is flat, so it needs no YAML parser: values are words, or lists of them.
fn split<'a>(file: &Path, text: &'a str) -> Result<(Settings<'a>, NumberedLines<'a>), Error> {
    let (mut settings, mut rows) = (Settings::new(), Vec::new());
    let (mut header_start, mut last_key) = (None, "");
    for (line, row) in (1..).zip(text.lines().map(str::trim)) {
        if row == "---" {
            header_start = header_start.xor(Some(line));
        } else if let Some(name) = row.strip_prefix("#Name ") {
            settings.insert("algname", (line, name.trim().into()));
        } else if row.is_empty() || row.starts_with('#') && header_start.is_some() {
        } else if header_start.is_none() {
            rows.push((line, row));
        } else if let (Some(item), Some(list)) =
            (row.strip_prefix("- "), settings.get_mut(last_key))
        {
            list.1 += &format!(",{}", uncommented(item));
        } else if let Some((key, value)) = row.split_once(':') {
            last_key = key.trim();
            settings.insert(last_key, (line, uncommented(value).into()));
        } else {
            let cause = "expected `key: value`, or `---` to end the header";
            return Err(Error::line(file, line, cause));
        }
    }
    match header_start {
        Some(line) => Err(Error::line(file, line, "no `---` ends this header")),
        None => Ok((settings, rows)),
    }
}

fn uncommented(value: &str) -> &str {
    let code = value.split_once(" #").map_or(value, |(code, _)| code);
    let is_quoted = value.trim_start().starts_with(['"', '\'']);
    if is_quoted { value } else { code }.trim()
}

fn unquoted(value: &str) -> String {
    serde_json::from_str(value).unwrap_or_else(|_| value.trim_matches(['\'', '"']).to_owned())
}

fn items(list: &str) -> Vec<String> {
    let items = list.trim_matches(['[', ']']).split(',');
    let items = items.map(|item| unquoted(item.trim()));
    items.filter(|item| !item.is_empty()).collect()
}
