//! CBC's solution files: a status line, then index, name, value and cost.

use super::entry::{Entries, expect_line_end, malformed, no_solution};
use crate::{
    names::Names,
    text::{Fault, lines},
};

pub fn entries(text: &str, names: &Names, out: &mut Entries) -> Result<(), Fault> {
    let mut lines = lines(text, '#');
    if let Some((line, status)) = lines.next() {
        if status.contains("nfeasible") || status.contains("no integer solution") {
            return Err(no_solution(line, status));
        }
        out.objective(line, status.split_whitespace().last().unwrap_or_default())?;
    }
    expect_line_end(text)?;
    let (mut rows, mut has_own_names) = (0, true);
    for (count, (line, text)) in lines.clone().enumerate() {
        let (index, name, _) = fields(text).ok_or_else(|| malformed(line))?;
        // With `printingOptions all`, which PuLP and Pyomo ask for, the rows come first.
        if index == 0 {
            (rows, has_own_names) = (count, true);
        }
        has_own_names &= index < names.count() && is_own_name(name, index);
    }
    let entries = lines.skip(rows);
    let entries = entries.filter_map(|(line, text)| Some((line, fields(text)?)));
    // CBC numbers all columns if it dislikes the name of one.
    let is_renamed = has_own_names && entries.clone().any(|it| names.get(it.1.1).is_none());
    for (line, (index, name, value)) in entries {
        match is_renamed {
            true => out.placed(line, index, value),
            false => out.named(Some(line), name, value),
        }?;
    }
    Ok(())
}

fn fields(line: &str) -> Option<(usize, &str, &str)> {
    // Two stars mark a value that is slightly outside its bounds.
    let mut words = line.trim().trim_start_matches("**").split_whitespace();
    match [(); 5].map(|()| words.next()) {
        [Some(index), Some(name), Some(value), Some(_), None] => {
            Some((index.parse().ok()?, name, value))
        }
        _ => None,
    }
}

fn is_own_name(name: &str, index: usize) -> bool {
    (name.strip_prefix(['x', 'C'])).is_some_and(|digits| digits.parse() == Ok(index))
}
