//! HiGHS's own styles of solution file.

use super::entry::{Entry, cut_short, malformed, no_solution};
use crate::formats::Fault;

/// The default style, and the sparse one, whose count is negative and whose lines end in an index.
pub fn raw(text: &str) -> Result<Vec<Entry>, Fault> {
    let lines = (1..).zip(text.lines().map(str::trim));
    let mut lines = lines.filter(|(_, text)| !text.is_empty());
    let count = loop {
        let (line, text) = lines.next().ok_or_else(cut_short)?;
        match Vec::from_iter(text.split_whitespace())[..] {
            ["None" | "Infeasible"] => return Err(no_solution(line, text)),
            ["#", "Columns", count, ..] => {
                let count = count.trim_start_matches('-').parse::<usize>();
                break count.map_err(|_| malformed(line))?;
            }
            _ => {}
        }
    };
    let entry = |_| {
        let (line, text) = lines.next().ok_or_else(cut_short)?;
        match Vec::from_iter(text.split_whitespace())[..] {
            [name, value] | [name, value, _] => Ok(Entry::named(Some(line), name, value)),
            _ => Err(malformed(line)),
        }
    };
    (0..count).map(entry).collect()
}

/// A table of index, status if there is a basis, bounds, value, dual if there is one, type and name.
pub fn pretty(text: &str) -> Result<Vec<Entry>, Fault> {
    let lines = (1..).zip(text.lines().map(str::trim));
    let is_verdict = |(_, text): &(usize, &str)| text.starts_with("Model status");
    if let Some((line, text)) = lines.clone().find(is_verdict)
        && text.contains("nfeasible")
    {
        return Err(no_solution(line, text));
    }
    let table = lines.take_while(|(_, text)| *text != "Rows");
    let entry = |(line, text): (usize, &str)| {
        let words = Vec::from_iter(text.split_whitespace());
        let (name, fields) = words.split_last().ok_or_else(|| malformed(line))?;
        let mut numbers = fields.iter().filter(|word| word.parse::<f64>().is_ok());
        let value = numbers.nth(3).ok_or_else(|| malformed(line))?;
        Ok(Entry::named(Some(line), name, value))
    };
    (table.filter(|(_, text)| text.starts_with(|it: char| it.is_ascii_digit())))
        .map(entry)
        .collect()
}
