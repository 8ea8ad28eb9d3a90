//! A variable a line, with its value unless that is 1: Gurobi's, SCIP's and MIPLIB's files, and tables.

use super::{
    entry::{Entries, cut_short, expect_line_end, malformed, no_solution},
    table,
};
use crate::{
    names::Names,
    text::{Fault, lines, number},
};

pub fn entries(whole: &str, names: &Names, out: &mut Entries) -> Result<(), Fault> {
    let comments = (1..)
        .zip(whole.lines())
        .take_while(|it| it.1.starts_with('#'));
    for (line, comment) in comments {
        if let Some(value) = comment.strip_prefix("# Objective value =") {
            expect_line_end(whole)?;
            out.objective(line, value)?;
        }
    }
    if let Some(read) = table::entries(whole, out) {
        return read;
    }
    let is_known = |name| names.get(name).is_some();
    let (mut is_first, mut has_values, mut is_bare) = (true, false, false);
    let mut words = Vec::new();
    for (line, text) in lines(whole, '#') {
        words.clear();
        words.extend(text.split_whitespace());
        let (name, value) = match words[..] {
            ["=infeas=", ..]
            | ["no", "solution", "available"]
            | ["solution", "status:", "infeasible"] => return Err(no_solution(line, text)),
            ["solution", "status:", ..] => continue,
            ["objective", "value:", value] | ["=obj=", value] => {
                if words[0] == "objective" {
                    expect_line_end(whole)?;
                }
                out.objective(line, value)?;
                continue;
            }
            [name, value, note] if note.starts_with("(obj:") => (name, Some(value)),
            [name, "=", value] => (name, Some(value)),
            // A name may have commas of its own.
            [name] if is_known(name) => (name, None),
            [name, value] if !value.contains(is_delimiter) && is_known(name) => (name, Some(value)),
            [excel] if excel.starts_with("sep=") => continue,
            _ if text
                .chars()
                .all(|it| is_delimiter(it) || it.is_whitespace()) =>
            {
                continue;
            }
            _ if text.contains(is_delimiter) => fields(text),
            [name, value] => (unquoted(name), Some(unquoted(value))),
            [name] => (unquoted(name), None),
            _ => return Err(malformed(line)),
        };
        let is_header =
            std::mem::take(&mut is_first) && !is_known(name) && value.is_some_and(is_title);
        if !is_header {
            (has_values, is_bare) = (has_values || value.is_some(), value.is_none());
            out.named(Some(line), name, &table::with_point(value.unwrap_or("1")))?;
        }
    }
    // The last name has most likely lost its value.
    match has_values && is_bare && !whole.ends_with('\n') {
        true => Err(cut_short()),
        false => Ok(()),
    }
}

fn is_delimiter(symbol: char) -> bool {
    matches!(symbol, ',' | ';' | '=')
}

fn fields(line: &str) -> (&str, Option<&str>) {
    let line = line.trim_end_matches(|it: char| is_delimiter(it) || it.is_whitespace());
    let by = |delimiter| line.rsplit_once(delimiter);
    let pair = [';', '\t', '=', ','].into_iter().find_map(by);
    let (name, value) = pair.unwrap_or((line, ""));
    (unquoted(name), Some(unquoted(value)))
}

fn unquoted(field: &str) -> &str {
    field.trim().trim_matches('"')
}

fn is_title(field: &str) -> bool {
    field.starts_with(char::is_alphabetic) && number(field).is_err()
}
