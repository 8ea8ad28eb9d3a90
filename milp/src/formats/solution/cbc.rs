//! CBC's solution files: a status line, then index, name, value and cost.

use super::entry::{Entry, malformed, no_solution};
use crate::formats::{Fault, lines};

pub fn entries(text: &str) -> Result<Vec<Entry>, Fault> {
    let mut lines = lines(text, '#');
    if let Some((line, status)) = lines.next()
        && (status.contains("nfeasible") || status.contains("no integer solution"))
    {
        return Err(no_solution(line, status));
    }
    let (mut entries, mut last) = (Vec::new(), None);
    for (line, text) in lines {
        // Two stars mark a value that is slightly outside its bounds.
        let words = Vec::from_iter(text.trim().trim_start_matches("**").split_whitespace());
        let [index, name, value, _] = words[..] else {
            return Err(malformed(line));
        };
        let index: usize = index.parse().map_err(|_| malformed(line))?;
        // With `printingOptions all`, which PuLP and Pyomo ask for, the rows come first.
        if last.replace(index).is_some() && index == 0 {
            entries.clear();
        }
        entries.push(Entry::named(Some(line), name, value));
    }
    Ok(entries)
}
