//! GLPK's solution files, which HiGHS can write too.

use super::entry::{Entries, cut_short, malformed, no_solution};
use crate::text::Fault;

/// From `glpsol -w`. It has no names, and numbers the columns from 1 as the model's file brings them up.
pub fn raw(text: &str, columns: usize, out: &mut Entries) -> Result<(), Fault> {
    let (mut listed, mut value_field) = (0, 0);
    for (line, text) in (1..).zip(text.lines()) {
        match Vec::from_iter(text.split_whitespace())[..] {
            ["s", kind, _, count, status, .., objective] => {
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
                out.objective(line, objective)?;
            }
            ["j", index, ref fields @ ..] => {
                let index = index.parse().ok().filter(|it| (1..=columns).contains(it));
                let pair = index.zip(fields.get(value_field));
                let (index, value) = pair.ok_or_else(|| malformed(line))?;
                out.placed(line, index - 1, value)?;
                listed += 1;
            }
            ["e", ..] => out.heading.has_end = listed >= columns,
            _ => {}
        }
    }
    // The last value is whole if its line is.
    out.heading.has_end |= listed >= columns && text.ends_with('\n');
    out.heading.has_end.then_some(()).ok_or_else(cut_short)
}

/// From `glpsol -o`: a table of number, name, a mark or status, and value. A long name ends its line.
pub fn printable(text: &str, out: &mut Entries) -> Result<(), Fault> {
    let lines = (1..).zip(text.lines().map(str::trim));
    let mut lines = lines.filter(|(_, text)| !text.is_empty() && !text.starts_with("--"));
    loop {
        let (line, text) = lines.next().ok_or_else(cut_short)?;
        let is_void = |word| text.contains(word);
        if text.starts_with("Status:") && ["EMPTY", "UNDEFINED", "INFEAS"].into_iter().any(is_void)
        {
            return Err(no_solution(line, text));
        }
        if text.starts_with("Objective:") {
            out.objective(line, text.split_whitespace().nth_back(1).unwrap_or(text))?;
        }
        if text.starts_with("No.") && text.contains("Column name") {
            break;
        }
    }
    loop {
        let (line, text) = lines.next().ok_or_else(cut_short)?;
        let mut words = Vec::from_iter(text.split_whitespace());
        if words[0].parse::<usize>().is_err() {
            break;
        }
        if words.len() == 2 {
            words.extend(lines.next().ok_or_else(cut_short)?.1.split_whitespace());
        }
        let value = words.iter().skip(2).find(|it| it.parse::<f64>().is_ok());
        out.named(
            Some(line),
            words.get(1).unwrap_or(&""),
            value.ok_or_else(|| malformed(line))?,
        )?;
    }
    // Something follows the table, so the table is whole.
    out.heading.has_end = true;
    Ok(())
}
