//! The dual problem's variables, and the two maps of Theorem 3.5.

use std::{fmt, path::Path};

use minclue_instances::Source;
use serde_json::{Value, json};

use crate::{
    Problem,
    problem::{pairs, text},
};

/// For each two cells of each group of the first partition, +1 if the earlier holds the greater
/// digit and -1 if not. Its text is a `+` or `-` for each.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Signs(Vec<i8>);

fn compared_cells(problem: &Problem) -> impl Iterator<Item = [usize; 2]> {
    problem.partitions[0].iter().flat_map(|group| pairs(group))
}

impl Signs {
    /// Theorem 3.5 (i): the signs of a full grid.
    pub fn of_grid(problem: &Problem, grid: &[u8]) -> Self {
        let sign = |[one, other]: [usize; 2]| if grid[one] > grid[other] { 1 } else { -1 };
        Self(compared_cells(problem).map(sign).collect())
    }

    /// Theorem 3.5 (ii): a cell's digit is one more than the number of cells that it beats. Any
    /// signs give digits from 1 to n, but only dual feasible ones give a grid without clashes.
    pub fn grid(&self, problem: &Problem) -> Vec<u8> {
        let mut grid = vec![1; problem.digits().len()];
        for ([one, other], &sign) in compared_cells(problem).zip(&self.0) {
            grid[if sign > 0 { one } else { other }] += 1;
        }
        grid
    }

    /// Each is +1 or -1.
    pub fn values(&self) -> &[i8] {
        &self.0
    }

    /// Reads `+-+`, `1 -1 1` or `(+1, -1, +1)`. Errors are messages for the user.
    pub fn parse(problem: &Problem, text: &str) -> Result<Self, String> {
        Self::sized(problem, values(text)?)
    }

    /// As [`Self::parse`], from the text itself, a file, or standard input for `-`.
    pub fn load(problem: &Problem, spec: &str) -> Result<Self, String> {
        if spec != "-" && !Path::new(spec).exists() && !spec.contains(char::is_alphabetic) {
            return Self::parse(problem, spec).map_err(|cause| format!("invalid signs: {cause}"));
        }
        let source = Source::open_file(spec, Path::new("")).map_err(|error| match error {
            minclue_instances::ReadError::Unknown(file) => format!("{file}: no such file"),
            other => other.to_string(),
        })?;
        let mut all = Vec::new();
        for (line, text) in source.lines() {
            all.extend(values(text).map_err(|cause| format!("{}: {cause}", source.place(line)))?);
        }
        Self::sized(problem, all).map_err(|cause| format!("{}: {cause}", source.name()))
    }

    fn sized(problem: &Problem, values: Vec<i8>) -> Result<Self, String> {
        let (side, needed) = (problem.side(), compared_cells(problem).count());
        match values.len() {
            count if count == needed => Ok(Self(values)),
            count => Err(format!(
                "a {side}x{side} puzzle takes {needed} signs, not {count}"
            )),
        }
    }

    /// What they are worth in the dual problem, by the names of JSON output.
    pub fn check(&self, problem: &Problem) -> Vec<(&'static str, Value)> {
        let grid = self.grid(problem);
        let found = problem.judge(&grid);
        let (feasible, missed) = (found.clashes.is_empty(), &found.missed_clues);
        let clashes = found.clashes.iter().map(|pair| problem.cell_names(pair));
        vec![
            ("feasible", json!(feasible)),
            ("solves", json!(feasible && missed.is_empty())),
            ("objective", json!(-(missed.len() as i64))),
            ("recovered_grid", json!(text(&grid))),
            ("missed_clues", json!(problem.cell_names(missed))),
            ("clashes", Value::from_iter(clashes)),
        ]
    }
}

fn values(text: &str) -> Result<Vec<i8>, String> {
    let text = text.replace(['\u{2212}', '\u{2013}'], "-");
    if text.contains("(1)") {
        return Err("(1) may be a spreadsheet's way to write -1; write 1 or -1".into());
    }
    let is_separator = |symbol: char| symbol.is_whitespace() || ",;()[]\"'".contains(symbol);
    let mut values = Vec::new();
    for word in text.split(is_separator) {
        match word.parse::<f64>() {
            Ok(number) if number.abs() == 1.0 => values.push(number as i8),
            _ if word.chars().all(|symbol| "+-".contains(symbol)) => {
                values.extend(
                    word.chars()
                        .map(|symbol| if symbol == '+' { 1 } else { -1 }),
                );
            }
            _ => {
                return Err(format!(
                    "{:?} is not +1 or -1",
                    String::from_iter(word.chars().take(20))
                ));
            }
        }
    }
    Ok(values)
}

impl fmt::Display for Signs {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let symbol = |&sign: &i8| if sign > 0 { '+' } else { '-' };
        out.write_str(&String::from_iter(self.0.iter().map(symbol)))
    }
}
