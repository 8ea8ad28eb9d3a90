//! Checks rows against each other.

use std::collections::HashMap;

use minclue_analysis::Row;

use crate::{Failure, claim::Claim, fault::Fault};

/// A claim, and the size of its puzzle if that passed its checks.
type Checked<'a> = (Claim<'a>, Option<usize>);

/// A task has one row.
pub(crate) fn check_tasks<'a>(rows: impl Iterator<Item = Row<'a>>) -> Vec<Failure> {
    let mut first_of_task = HashMap::new();
    let repeated = |row: Row<'a>| {
        let task = ["instance", "config", "seed"].map(|column| row.text(column));
        let first_line = *first_of_task.entry(task).or_insert(row.line());
        (first_line != row.line()).then(|| Failure::new(row, Fault::Repeated(first_line)))
    };
    rows.filter_map(repeated).collect()
}

/// An instance has one grid.
pub(crate) fn check_grids(claims: &[Checked<'_>]) -> Vec<Failure> {
    let mut failures = Vec::new();
    let mut first_of_instance = HashMap::new();
    for (claim, _) in claims {
        let row = claim.row;
        let first = first_of_instance
            .entry(row.text("instance"))
            .or_insert(claim);
        if first.grid != claim.grid {
            failures.push(Failure::new(row, Fault::OtherGrid(first.row.line())));
        }
    }
    failures
}

/// No lower bound exceeds a valid puzzle of the same grid, whatever the instance is called.
pub(crate) fn check_bounds(claims: &[Checked<'_>]) -> Vec<Failure> {
    let mut smallest = HashMap::new();
    for (claim, clues) in claims {
        if let Some(clues) = *clues {
            let witness = (clues, claim.row.line());
            let known = smallest.entry(&claim.grid).or_insert(witness);
            *known = witness.min(*known);
        }
    }
    let refute = |(claim, _): &Checked<'_>| {
        let (bound, &(clues, line)) = (claim.bound?, smallest.get(&claim.grid)?);
        (bound > clues && line != claim.row.line())
            .then(|| Failure::new(claim.row, Fault::Refuted { bound, line, clues }))
    };
    claims.iter().filter_map(refute).collect()
}
