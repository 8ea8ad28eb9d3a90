//! GLPK's solution files, which HiGHS can write too.

use super::entry::{Entry, Variable, cut_short, malformed, no_solution};
use crate::formats::Fault;

/// From `glpsol -w`. It has no names, and numbers the columns from 1 as the model's file brings them up.
pub fn raw(text: &str, columns: usize) -> Result<Vec<Entry>, Fault> {
    let (mut entries, mut value_field) = (Vec::new(), 0);
    for (line, text) in (1..).zip(text.lines()) {
        match Vec::from_iter(text.split_whitespace())[..] {
            ["s", kind, _, count, status, ..] => {
                if !["o", "f"].contains(&status) {
                    return Err(no_solution(line, text));
                }
                if count.parse() != Ok(columns) {
                    let cause = format!(
                        "it numbers {count} variables, but the model has {columns}; `glpsol -o` names them"
                    );
                    return Err((Some(line), cause));
                }
                value_field = usize::from(kind == "bas");
            }
            ["j", index, ref fields @ ..] => {
                let index = index.parse().ok().filter(|it| (1..=columns).contains(it));
                let pair = index.zip(fields.get(value_field));
                let (index, value) = pair.ok_or_else(|| malformed(line))?;
                entries.push(Entry {
                    line: Some(line),
                    variable: Variable::Place(index - 1),
                    value: value.to_string(),
                });
            }
            _ => {}
        }
    }
    match entries.len() < columns {
        true => Err(cut_short()),
        false => Ok(entries),
    }
}

/// From `glpsol -o`: a table of number, name, a mark or status, and value. A long name ends its line.
pub fn printable(text: &str) -> Result<Vec<Entry>, Fault> {
    let lines = (1..).zip(text.lines().map(str::trim));
    let mut lines = lines.filter(|(_, text)| !text.is_empty() && !text.starts_with("--"));
    loop {
        let (line, text) = lines.next().ok_or_else(cut_short)?;
        let is_void = |word| text.contains(word);
        if text.starts_with("Status:") && ["EMPTY", "UNDEFINED", "INFEAS"].into_iter().any(is_void)
        {
            return Err(no_solution(line, text));
        }
        if text.starts_with("No.") && text.contains("Column name") {
            break;
        }
    }
    let mut entries = Vec::new();
    loop {
        let (line, text) = lines.next().ok_or_else(cut_short)?;
        let mut words = Vec::from_iter(text.split_whitespace());
        if words[0].parse::<usize>().is_err() {
            return Ok(entries);
        }
        if words.len() == 2 {
            words.extend(lines.next().ok_or_else(cut_short)?.1.split_whitespace());
        }
        let value = words.iter().skip(2).find(|it| it.parse::<f64>().is_ok());
        let value = value.ok_or_else(|| malformed(line))?;
        entries.push(Entry::named(Some(line), words[1], value));
    }
}
