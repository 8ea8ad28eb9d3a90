//! A variable a line, with its value unless that is 1: Gurobi's, SCIP's and MIPLIB's files, and tables.

use super::{
    entry::{Entry, malformed, no_solution},
    table,
};
use crate::formats::{Fault, lines, model::Model, number};

pub fn entries(text: &str, model: &Model) -> Result<Vec<Entry>, Fault> {
    if let Some(entries) = table::entries(text) {
        return Ok(entries);
    }
    let (mut entries, mut is_first) = (Vec::new(), true);
    for (line, text) in lines(text, '#') {
        let (name, value) = match Vec::from_iter(text.split_whitespace())[..] {
            ["=infeas=", ..]
            | ["no", "solution", "available"]
            | ["solution", "status:", "infeasible"] => return Err(no_solution(line, text)),
            ["solution", "status:", ..] | ["objective", "value:", ..] | ["=obj=", _] => continue,
            [name, value, note] if note.starts_with("(obj:") => (name, value),
            [name, "=", value] => (name, value),
            // A name may have commas of its own.
            [name] if model.find(name).is_ok() => (name, "1"),
            [name, value] if model.find(name).is_ok() && !value.contains(is_delimiter) => {
                (name, value)
            }
            [excel] if excel.starts_with("sep=") => continue,
            _ if text
                .chars()
                .all(|it| is_delimiter(it) || it.is_whitespace()) =>
            {
                continue;
            }
            _ if text.contains(is_delimiter) => fields(text),
            [name, value] => (unquoted(name), unquoted(value)),
            [name] => (unquoted(name), "1"),
            _ => return Err(malformed(line)),
        };
        let is_header =
            std::mem::take(&mut is_first) && model.find(name).is_err() && is_title(value);
        if !is_header {
            entries.push(Entry::named(Some(line), name, &table::with_point(value)));
        }
    }
    Ok(entries)
}

fn is_delimiter(symbol: char) -> bool {
    matches!(symbol, ',' | ';' | '=')
}

fn fields(line: &str) -> (&str, &str) {
    let line = line.trim_end_matches(|it: char| is_delimiter(it) || it.is_whitespace());
    let by = |delimiter| line.rsplit_once(delimiter);
    let pair = [';', '\t', '=', ','].into_iter().find_map(by);
    let (name, value) = pair.unwrap_or((line, ""));
    (unquoted(name), unquoted(value))
}

fn unquoted(field: &str) -> &str {
    field.trim().trim_matches('"')
}

fn is_title(field: &str) -> bool {
    field.starts_with(char::is_alphabetic) && number(field).is_err()
}
