//! HiGHS's own styles of solution file.

use super::entry::{Entries, cut_short, expect_line_end, malformed, no_solution};
use crate::text::Fault;

/// The default style, and the sparse one, whose count is negative and whose lines end in an index.
pub fn raw(text: &str, out: &mut Entries) -> Result<(), Fault> {
    let lines = (1..).zip(text.lines().map(str::trim));
    let mut lines = lines.filter(|(_, text)| !text.is_empty());
    let count = loop {
        let (line, text) = lines.next().ok_or_else(cut_short)?;
        match Vec::from_iter(text.split_whitespace())[..] {
            ["None" | "Infeasible"] => return Err(no_solution(line, text)),
            ["Objective", value] => out.objective(line, value)?,
            ["#", "Columns", count, ..] => {
                let count = count.trim_start_matches('-').parse::<usize>();
                break count.map_err(|_| malformed(line))?;
            }
            _ => {}
        }
    };
    expect_line_end(text)?;
    for _ in 0..count {
        let (line, text) = lines.next().ok_or_else(cut_short)?;
        match Vec::from_iter(text.split_whitespace())[..] {
            [name, value] | [name, value, _] => out.named(Some(line), name, value)?,
            _ => return Err(malformed(line)),
        }
    }
    // The rows' values are not used, but a file that ends among them is damaged.
    let rows = lines
        .next()
        .and_then(|it| it.1.strip_prefix("# Rows ")?.parse().ok());
    out.heading.has_end = rows.is_none_or(|rows| lines.count() >= rows);
    out.heading.has_end.then_some(()).ok_or_else(cut_short)
}

/// A table of index, status if there is a basis, bounds, value, dual if there is one, type and name.
pub fn pretty(text: &str, out: &mut Entries) -> Result<(), Fault> {
    let lines = (1..).zip(text.lines().map(str::trim));
    for (line, text) in lines.clone() {
        if text.starts_with("Model status") && text.contains("nfeasible") {
            return Err(no_solution(line, text));
        }
        if let Some(value) = text.strip_prefix("Objective value:") {
            out.objective(line, value)?;
        }
    }
    expect_line_end(text)?;
    out.heading.has_end = true;
    let table = lines.take_while(|(_, text)| *text != "Rows");
    for (line, text) in table.filter(|(_, text)| text.starts_with(|it: char| it.is_ascii_digit())) {
        let words = Vec::from_iter(text.split_whitespace());
        let (name, fields) = words.split_last().ok_or_else(|| malformed(line))?;
        let mut numbers = fields.iter().filter(|word| word.parse::<f64>().is_ok());
        out.named(
            Some(line),
            name,
            numbers.nth(3).ok_or_else(|| malformed(line))?,
        )?;
    }
    Ok(())
}
