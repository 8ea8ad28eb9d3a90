//! Checks a `results.csv` from its own text, with a Sudoku solver that shares nothing with the search.
//!
//! A puzzle proves an upper bound, and is checked in full. [`verify`] checks a lower bound against the
//! puzzles in the file, and [`verify_bounds`] proves it from a certificate.

mod across;
mod certificates;
mod claim;
mod companions;
mod fault;
mod journal;
mod objective;
mod puzzles;
mod solutions;

use std::{collections::HashSet, fmt, path::Path};

pub use certificates::{
    Bounds, CertificateError, certificates_in, check_certificates, read_certificate, verify_bounds,
};
pub use minclue_analysis::Error;
use minclue_analysis::{Row, Sheet};
use minclue_study::columns::CONTRADICTION;

use crate::{claim::Claim, fault::Fault, puzzles::PuzzleChecker};

/// What only minclue's own crates need. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use minclue_answers::internal::Verdict;

    pub use crate::solutions::{Solutions, verify_solutions};
}

const COLUMNS: [&str; 8] = [
    "instance",
    "config",
    "status",
    "best_solution",
    "lower_bound",
    "gap",
    "puzzle",
    "grid",
];

/// What [`verify`] found.
#[derive(Debug)]
#[non_exhaustive]
pub struct Verdict {
    /// The rows checked.
    pub rows: usize,
    /// The rows whose puzzle has the stated size and only its grid as solution, and those of the
    /// companion studies whose answer obeys the rules.
    pub puzzles: usize,
    /// The rows of files and of other objectives, whose solutions are not in the table.
    pub general: usize,
    /// The failed checks, in the file's order.
    pub failures: Vec<Failure>,
}

/// A failed check. It is shown with the line, instance and config of its row.
#[derive(Debug)]
pub struct Failure {
    line: u64,
    instance: String,
    config: String,
    fault: Fault,
}

impl Failure {
    fn new(row: Row<'_>, fault: Fault) -> Self {
        Self {
            line: row.line(),
            instance: row.text("instance").to_owned(),
            config: row.text("config").to_owned(),
            fault,
        }
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (instance, config) = (self.instance.escape_debug(), self.config.escape_debug());
        let (line, fault) = (self.line, &self.fault);
        write!(out, "line {line} (instance {instance}, {config}): {fault}")
    }
}

/// Checks every row of a results file against itself, and against the other rows of its instance.
///
/// An error means that the file is no table of results. A wrong row is a failure in the verdict.
pub fn verify(results: &Path) -> Result<Verdict, Error> {
    let sheet = Sheet::read(results, &COLUMNS)?;
    let mut checker = PuzzleChecker::default();
    let mut claims = Vec::new();
    let mut failures = Vec::new();
    let (mut answers, mut general) = (0, Vec::new());
    let is_companion_study = sheet.rows().any(|row| companions::check_of(row).is_some());
    for row in sheet.rows() {
        failures.extend(
            objective::check_reference(row)
                .err()
                .map(|fault| Failure::new(row, fault)),
        );
        if let Some(check) = companions::check_of(row) {
            match check(row) {
                Ok(has_answer) => answers += usize::from(has_answer),
                Err(cause) => failures.push(Failure::new(row, Fault::Companion(cause))),
            }
            continue;
        }
        // Another program's answer to a companion's problem has no form that could be checked.
        if is_companion_study && claim::is_foreign(row) {
            continue;
        }
        if objective::is_general(row) {
            let claim = objective::read(row).inspect(|&claim| general.push((row, claim)));
            let checked = claim.and_then(|claim| objective::check(row, claim));
            failures.extend(checked.err().map(|fault| Failure::new(row, fault)));
            continue;
        }
        let mut faults = Vec::new();
        match Claim::read(row) {
            Ok(claim) => {
                faults.extend(claim.check_status().err());
                faults.extend(claim.check_gap().err());
                let checked = checker.check(&claim);
                claims.push((claim, checked.clone().ok().flatten()));
                faults.extend(checked.err());
            }
            Err(fault) => faults.push(fault),
        }
        failures.extend(faults.into_iter().map(|fault| Failure::new(row, fault)));
    }
    let read = claims
        .iter()
        .map(|it| it.0.row)
        .chain(general.iter().map(|it| it.0));
    failures.extend(across::check_tasks(read));
    failures.extend(across::check_grids(&claims));
    failures.extend(objective::check_across(&general));
    failures.extend(across::check_bounds(&claims));
    // What a check has found, on the worker or by another row's solution.
    let blamed = HashSet::<u64>::from_iter(failures.iter().map(|it| it.line));
    for row in sheet.rows() {
        let how = row.text(CONTRADICTION);
        if objective::has_failed(row) || !(how.is_empty() || blamed.contains(&row.line())) {
            let how = Some(how)
                .filter(|it| !it.is_empty())
                .unwrap_or("its check failed");
            failures.push(Failure::new(
                row,
                Fault::Stated(how.replace(char::is_control, " ")),
            ));
        }
    }
    failures.sort_by_key(|failure| failure.line);
    Ok(Verdict {
        rows: sheet.rows().count(),
        puzzles: answers + claims.iter().filter(|(_, clues)| clues.is_some()).count(),
        general: general.len(),
        failures,
    })
}
