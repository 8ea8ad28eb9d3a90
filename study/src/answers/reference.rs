//! Reads a study's `reference`: known values in MIPLIB's `.solu` form, or as CSV.

use std::{
    collections::{BTreeMap, HashMap, HashSet},
    path::Path,
};

use minclue_files::{BadBytes, TextReader};

use crate::{Instance, Known, StudyError, columns::normal, objective_value};

const READER: TextReader = TextReader::new(64 << 20, 1 << 20, BadBytes::Refuse);
const NAME_COLUMNS: [&str; 5] = ["instance", "name", "id", "file", "problem"];
const VALUE_COLUMNS: [&str; 7] = [
    "optimum",
    "optimal",
    "best_solution",
    "objective",
    "value",
    "best",
    "reference",
];

/// What is known, by instance id.
pub type References = BTreeMap<String, Known>;

/// A line's number, and what is wrong with it.
type Fault = (usize, String);
/// A line's number, a name, and what is known if anything is.
type Entry = (usize, String, Option<Known>);

pub(crate) fn read(path: &Path, instances: &[Instance]) -> Result<References, StudyError> {
    let file = path.display().to_string();
    let text = READER
        .file(path)
        .map_err(|error| StudyError::Invalid(format!("the reference: {error}")))?;
    let is_solu = content(&text)
        .next()
        .is_some_and(|(_, line)| line.starts_with('='));
    let entries = if is_solu { solu(&text) } else { table(&text) };
    let by_name = entries
        .and_then(by_name)
        .map_err(|(line, cause)| StudyError::Line {
            file: file.clone(),
            line,
            cause,
        })?;

    let mut namesakes: HashMap<&str, usize> = HashMap::new();
    for name in instances.iter().flat_map(short_names) {
        *namesakes.entry(name).or_default() += 1;
    }
    let ids: HashSet<&str> = instances.iter().map(|it| it.id.as_str()).collect();
    let (mut references, mut is_any_named) = (References::new(), false);
    for instance in instances {
        let id = &instance.id;
        let mut short = short_names(instance).filter(|name| !ids.contains(name));
        let found = match (
            by_name.get(id),
            short.find(|&name| by_name.contains_key(name)),
        ) {
            (None, Some(name)) if namesakes[name] > 1 => {
                let cause = format!(
                    "several instances are called {name}; write the whole id, such as {id}"
                );
                return Err(StudyError::Line {
                    file,
                    line: by_name[name].0,
                    cause,
                });
            }
            (None, Some(name)) => by_name.get(name),
            (whole, _) => whole,
        };
        is_any_named |= found.is_some();
        references.extend(found.and_then(|it| it.1).map(|known| (id.clone(), known)));
    }
    if !is_any_named {
        let example = instances.first().map_or("", |it| &it.id);
        return Err(StudyError::Invalid(format!(
            "{file} names none of the study's instances, such as {example}"
        )));
    }
    Ok(references)
}

/// The id without its group, and the file's own name.
fn short_names(instance: &Instance) -> impl Iterator<Item = &str> {
    let stem = instance.id.rsplit('/').next();
    let file = instance.file().and_then(|path| path.file_name()?.to_str());
    stem.into_iter()
        .chain(file.filter(|&name| Some(name) != stem))
}

fn content(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let lines = (1..).zip(text.lines().map(str::trim));
    lines
        .filter(|(_, line)| !line.is_empty() && !line.starts_with('#') && !line.starts_with("sep="))
}

fn by_name(entries: Vec<Entry>) -> Result<HashMap<String, (usize, Option<Known>)>, Fault> {
    let mut found = HashMap::new();
    for (line, name, known) in entries {
        match found.insert(name.clone(), (line, known)) {
            Some((first, other)) if other != known => {
                return Err((line, format!("line {first} says something else of {name}")));
            }
            _ => {}
        }
    }
    Ok(found)
}

fn solu(text: &str) -> Result<Vec<Entry>, Fault> {
    let entry = |(line, text): (usize, &str)| {
        let tagged = text.strip_prefix('=').and_then(|rest| rest.split_once('='));
        let (tag, rest) =
            tagged.ok_or((line, "a line starts with a tag such as =opt=".to_owned()))?;
        let mut words = rest.split_whitespace();
        let name = words
            .next()
            .ok_or((line, "the instance's name is missing".to_owned()))?;
        let known = known(tag, words.next().unwrap_or("")).map_err(|cause| (line, cause))?;
        Ok((line, name.to_owned(), known))
    };
    // A known dual bound stands beside an instance's =best= line, and is not used.
    content(text)
        .filter(|(_, line)| !line.starts_with("=best dual="))
        .map(entry)
        .collect()
}

fn table(text: &str) -> Result<Vec<Entry>, Fault> {
    let Some((first_line, first)) = content(text).next() else {
        return Ok(Vec::new());
    };
    let separator = [b'\t', b';']
        .into_iter()
        .find(|&it| first.contains(char::from(it)));
    let body = text.splitn(first_line, '\n').last().unwrap_or("");
    // Spreadsheets that set cells apart with semicolons write these.
    let is_decimal_comma =
        |it: &[u8]| it[0].is_ascii_digit() && it[1] == b',' && it[2].is_ascii_digit();
    let has_decimal_commas =
        separator == Some(b';') && body.as_bytes().windows(3).any(is_decimal_comma);
    let mut plain_value = "opt";
    let mut builder = csv::ReaderBuilder::new();
    builder
        .has_headers(false)
        .flexible(true)
        .trim(csv::Trim::All)
        .delimiter(separator.unwrap_or(b','));
    let (mut entries, mut layout) = (Vec::new(), None);
    for record in builder.from_reader(body.as_bytes()).into_records() {
        let record = record.map_err(|error| (first_line, error.to_string()))?;
        let line = first_line - 1 + record.position().map_or(1, |it| it.line() as usize);
        if record.iter().all(str::is_empty) {
            continue;
        }
        let header = layout.is_none().then(|| header(&record)).flatten();
        let (width, [name, value, status]) =
            *layout.get_or_insert(header.unwrap_or((2, [Some(0), Some(1), None])));
        if header.is_some() {
            if value.is_some_and(|it| normal(&record[it]).starts_with("best")) {
                plain_value = "best";
            }
            continue;
        }
        // A decimal comma would otherwise cut a value short.
        if record.len() < 2 || record.iter().skip(width).any(|cell| !cell.is_empty()) {
            let cause = format!(
                "expected {width} cells; a header names the columns instance, optimum and status"
            );
            return Err((line, cause));
        }
        let cell = |place: Option<usize>| place.and_then(|it| record.get(it)).unwrap_or("");
        if has_decimal_commas && cell(value).contains('.') {
            return Err((
                line,
                format!(
                    "{:?} has a point, and other values a decimal comma",
                    cell(value)
                ),
            ));
        }
        let value = if has_decimal_commas {
            cell(value).replace(',', ".")
        } else {
            cell(value).to_owned()
        };
        let known = match (cell(status), value.as_str()) {
            ("", "") => Ok(None),
            ("", value) if value.starts_with(char::is_alphabetic) => known(value, ""),
            ("", value) => known(plain_value, value),
            (status, value) => known(status, value),
        };
        entries.push((
            line,
            cell(name).to_owned(),
            known.map_err(|cause| (line, cause))?,
        ));
    }
    Ok(entries)
}

/// The number of columns, and the places of the name, the value and the status.
fn header(record: &csv::StringRecord) -> Option<(usize, [Option<usize>; 3])> {
    let place = |names: &[&str]| {
        names
            .iter()
            .find_map(|name| record.iter().position(|cell| normal(cell) == *name))
    };
    let (name, value, status) = (
        place(&NAME_COLUMNS)?,
        place(&VALUE_COLUMNS),
        place(&["status"]),
    );
    value
        .or(status)
        .map(|_| (record.len(), [Some(name), value, status]))
}

fn known(word: &str, value: &str) -> Result<Option<Known>, String> {
    let number = || match value.parse::<f64>() {
        Ok(number) => Ok(objective_value(number)),
        Err(_) => Err(format!("{value:?} is not a number such as -12.5")),
    };
    Ok(match normal(word).as_str() {
        "opt" | "optimal" => number()?.map(Known::Optimal),
        "feas" | "feasible" | "sat" | "satisfiable" if value.is_empty() => Some(Known::Feasible),
        "best" | "feas" | "feasible" => number()?.map(Known::Best),
        "inf" | "infeasible" | "unsat" | "unsatisfiable" => Some(Known::Infeasible),
        "unbd" | "unbounded" => Some(Known::Unbounded),
        "unkn" | "unknown" | "open" => None,
        _ => {
            return Err(format!(
                "{word:?} is none of opt, best, feas, inf, unbd, unkn, sat and unsat"
            ));
        }
    })
}
