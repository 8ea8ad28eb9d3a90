//! Reads a study's `reference`: known values in MIPLIB's `.solu` form, or as CSV.

use std::{
    collections::{BTreeMap, HashMap, HashSet},
    path::Path,
};

use crate::{
    Instance, Known, StudyError,
    columns::normal,
    objective_value,
    sheet::{Error, Header, Numbers, Row, Sheet, read_text},
};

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

/// A line's number, a name, and what is known if anything is.
type Entry = (u64, String, Option<Known>);

pub(crate) fn read(path: &Path, instances: &[Instance]) -> Result<References, StudyError> {
    of_instances(path, instances).map_err(|error| match error {
        Error::Line { file, line, cause } => {
            let (file, line) = (file.display().to_string(), line as usize);
            StudyError::Line { file, line, cause }
        }
        other => StudyError::Invalid(format!("the reference: {other}")),
    })
}

fn of_instances(file: &Path, instances: &[Instance]) -> Result<References, Error> {
    let text = read_text(file)?;
    let entries = match content(&text).next() {
        Some((_, line)) if line.starts_with('=') => solu(file, &text)?,
        Some(first) => table(file, &text, first)?,
        None => Vec::new(),
    };
    let mut by_name = HashMap::new();
    for (line, name, known) in entries {
        if let Some((first, _)) =
            (by_name.insert(name.clone(), (line, known))).filter(|it| it.1 != known)
        {
            let cause = format!("line {first} says something else of {name}");
            return Err(Error::line(file, line, cause));
        }
    }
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
                return Err(Error::line(file, by_name[name].0, cause));
            }
            (None, Some(name)) => by_name.get(name),
            (whole, _) => whole,
        };
        is_any_named |= found.is_some();
        references.extend(found.and_then(|it| it.1).map(|known| (id.clone(), known)));
    }
    if !is_any_named {
        let example = instances.first().map_or("", |it| &it.id);
        let cause = format!("the file names none of the study's instances, such as {example}");
        return Err(Error::line(file, 1, cause));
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

fn content(text: &str) -> impl Iterator<Item = (u64, &str)> {
    let lines = (1..).zip(text.lines().map(str::trim));
    lines
        .filter(|(_, line)| !line.is_empty() && !line.starts_with('#') && !line.starts_with("sep="))
}

fn solu(file: &Path, text: &str) -> Result<Vec<Entry>, Error> {
    let mut entries = Vec::new();
    for (line, text) in content(text) {
        let tagged = text.strip_prefix('=').and_then(|rest| rest.split_once('='));
        let (tag, rest) = tagged.unwrap_or_default();
        let mut words = rest.split_whitespace();
        let wrong = |cause: String| Error::line(file, line, cause);
        let name =
            (words.next()).ok_or_else(|| wrong("expected a line such as =opt= a 12".into()))?;
        // A known dual bound stands beside an instance's =best= line, and is not used.
        if normal(tag).replace('_', "") != "bestdual" {
            let value = words
                .next()
                .unwrap_or(if tag.contains("feas") { "nan" } else { "" });
            let number = (value.parse().map(objective_value))
                .map_err(|_| wrong(format!("{value:?} is not a number such as -12.5")));
            entries.push((line, name.into(), known(tag, number, wrong)?));
        }
    }
    Ok(entries)
}

/// A table without a header starts at its `first` line, and has a name and an optimum in each row.
fn table(file: &Path, text: &str, first: (u64, &str)) -> Result<Vec<Entry>, Error> {
    let place = |header: &Header, names: &[&str]| names.iter().find_map(|it| header.column(it));
    let mut header = Header::find(
        text,
        &[&NAME_COLUMNS[..], &VALUE_COLUMNS, &["status"]].concat(),
    );
    let has_values = place(&header, &VALUE_COLUMNS).is_some() || header.has("status");
    if place(&header, &NAME_COLUMNS).is_none() || !has_values {
        let delimiter = b"\t;".iter().find(|it| first.1.as_bytes().contains(it));
        let names = ["instance", "optimum"].into_iter();
        header = Header::new(*delimiter.unwrap_or(&b','), first.0 - 1, names);
    }
    header.least_cells = 2;
    let [name, value, status] =
        [&NAME_COLUMNS[..], &VALUE_COLUMNS, &["status"]].map(|it| place(&header, it));
    let is_best = value.is_some_and(|it| header.names[it].starts_with("best"));
    let sheet = Sheet::below(header, file, text)?;
    if let Some(&line) = sheet.skipped.first() {
        return Err(Error::line(file, line, "this row stands above the header"));
    }
    let numbers = Numbers::of(&sheet, &[value], None);
    let entry = |row: Row<'_>| {
        let (cell, number) = (row.cell(value), numbers.signed(row, value));
        let wrong = |cause| Error::line(file, row.line(), cause);
        let is_word =
            cell.starts_with(char::is_alphabetic) && (number.is_err() || normal(cell) == "inf");
        let known = match row.cell(status) {
            "" if is_word => known(cell, Ok(None), wrong),
            "" => known(if is_best { "best" } else { "opt" }, number, wrong),
            status => known(status, number, wrong),
        }?;
        Ok((row.line(), row.cell(name).to_owned(), known))
    };
    sheet.rows().map(entry).collect()
}

/// A `number` that cannot be read counts only where one is needed.
fn known(
    word: &str,
    number: Result<Option<f64>, Error>,
    wrong: impl Fn(String) -> Error,
) -> Result<Option<Known>, Error> {
    const WORDS: &str = "opt, best, feas, inf, unbd, unkn, sat and unsat";
    Ok(match normal(word).as_str() {
        "opt" | "optimal" => number?.map(Known::Optimal),
        "best" => number?.map(Known::Best),
        "feas" | "feasible" | "sat" | "satisfiable" => {
            Some(number?.map_or(Known::Feasible, Known::Best))
        }
        "inf" | "infeasible" | "unsat" | "unsatisfiable" => Some(Known::Infeasible),
        "unbd" | "unbounded" => Some(Known::Unbounded),
        "unkn" | "unknown" | "open" => None,
        _ => return Err(wrong(format!("{word:?} is none of {WORDS}"))),
    })
}
