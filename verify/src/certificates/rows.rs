//! Holds the certificates of a run directory against its rows.

use std::{cell::LazyCell, collections::HashMap, path::Path};

use minclue_analysis::{Error, Row, Sheet};
use minclue_files::unpacked_name;
use minclue_instances::Grid;
use minclue_study::{
    RunResult, Sense, Status,
    certificates::{FOLDER, is_unwritten, name_of_run},
    internal::End,
};

use super::files::{CertificateError, certificates_in, check_certificates};
use crate::{Failure, claim::Claim, companions, fault::Fault, journal::Journal, objective};

/// How far another program's value may be from the whole number that it stands for.
const NOISE: f64 = 1e-6;

/// What [`verify_bounds`] found.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Bounds {
    /// The rows whose lower bound follows from a certificate that holds: their own, or another of their grid.
    pub certified: usize,
    /// The other rows with a grid and a lower bound above 0.
    pub trusted: usize,
    /// The certificates that do not hold or do not fit their rows, a sentence each.
    pub failures: Vec<String>,
    /// The rows that `trusted` counts.
    #[doc(hidden)]
    pub on_trust: Vec<Failure>,
}

/// The strongest certificate of a grid. Of two with one bound, that with a puzzle is stronger.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Proven<'a> {
    bound: usize,
    has_puzzle: bool,
    file: &'a Path,
}

impl Proven<'_> {
    /// What a row says of the grid that cannot be true.
    fn refutes(self, row: Row<'_>) -> Option<String> {
        let claim = objective::read(row)
            .ok()
            .filter(|it| it.sense != Some(Sense::Max))?;
        let (file, proven) = (self.file.display(), self.bound as f64);
        if let Some(best) = claim.best.filter(|&it| it < proven - NOISE) {
            return Some(format!(
                "best_solution {best} is below the certified bound {proven} of {file}"
            ));
        }
        let optimum = claim.best.filter(|_| claim.status == Status::Optimal);
        let mut bounds = claim.bound.into_iter().chain(optimum);
        let bound = bounds.find(|&it| self.has_puzzle && it > proven + NOISE)?;
        Some(format!(
            "the bound {bound} is wrong: {file} has a puzzle of {proven} clues"
        ))
    }
}

/// Checks the folder `certificates` beside a results file, on so many threads, and counts the bounds that it proves.
/// `progress` hears what share of the work is done. Rows that cannot be read are left to [`crate::verify`].
pub fn verify_bounds(
    results: &Path,
    threads: usize,
    progress: &(dyn Fn(f64) + Sync),
) -> Result<Bounds, Error> {
    let sheet = Sheet::read(results, &["instance", "config", "status"])?;
    let (dir, mut bounds) = (results.with_file_name(FOLDER), Bounds::default());
    let files = match dir.exists().then(|| certificates_in(&dir)).transpose() {
        Ok(files) => files.unwrap_or_default(),
        Err(cause) => {
            bounds
                .failures
                .push(format!("cannot list {}: {cause}", dir.display()));
            Vec::new()
        }
    };
    let (mut by_name, mut by_grid) = (HashMap::new(), HashMap::<String, Proven>::new());
    check_certificates(&files, threads, progress, |number, outcome| {
        let file = &files[number];
        match outcome {
            Ok(certificate) => {
                let (grid, bound) = (canonical(&certificate.grid()), certificate.bound());
                let has_puzzle = certificate.has_puzzle();
                let proven = Proven {
                    bound,
                    has_puzzle,
                    file,
                };
                let best = by_grid.entry(grid.clone()).or_insert(proven);
                *best = proven.max(*best);
                by_name.insert(unpacked_name(file), (file.display(), grid, bound));
            }
            Err(CertificateError::Rejected(why)) => bounds
                .failures
                .push(format!("{} does not hold: {why}", file.display())),
            Err(unreadable) => bounds.failures.push(unreadable.to_string()),
        }
    });
    bounds.failures.sort();
    let journal = LazyCell::new(|| Journal::beside(results));
    for row in sheet
        .rows()
        .filter(|&row| companions::check_of(row).is_none())
    {
        let at = format!("{}, line {}", results.display(), row.line());
        let grid = canonical(row.text("grid"));
        let strongest = by_grid.get(&grid);
        if let Some(how) = strongest.and_then(|it| it.refutes(row)) {
            let failure = Failure::new(row, Fault::Stated(how));
            bounds
                .failures
                .push(format!("{}, {failure}", results.display()));
            continue;
        }
        let Some(claim) = Claim::read(row)
            .ok()
            .filter(|_| !objective::is_general(row))
        else {
            continue;
        };
        let bound = claim.bound.unwrap_or(0);
        if bound > 0 && strongest.is_some_and(|it| it.bound >= bound) {
            bounds.certified += 1;
        } else if bound > 0 {
            bounds.trusted += 1;
            bounds
                .on_trust
                .push(Failure::new(row, Fault::OnTrust("its bound".into())));
        }
        let name = name_of_run(row.text("instance"), row.text("config"), row.text("seed"));
        let Some((file, own_grid, proven)) = by_name.get(Path::new(&name)) else {
            continue;
        };
        if *own_grid != grid {
            bounds
                .failures
                .push(format!("{at}: {file} is about another grid"));
        } else if *proven < bound && has_written_its_own(row, journal.as_ref()) {
            bounds.failures.push(format!(
                "{at}: lower_bound is {bound}, but {file} proves only {proven}"
            ));
        }
    }
    Ok(bounds)
}

/// A retry that was killed leaves the certificate of the try before it, and so does a full disk.
fn has_written_its_own(row: Row<'_>, journal: Option<&Journal>) -> bool {
    let alone = || RunResult {
        message: row.text("message").into(),
        ..RunResult::default()
    };
    let result = journal
        .and_then(|it| it.run_of(row))
        .map_or_else(alone, |it| it.1);
    matches!(row.text("status"), "optimal" | "infeasible")
        && End::of(&result).is_none_or(|end| end == End::Exit(0))
        && !is_unwritten(&result)
}

/// A 6x6 grid names its boxes only where its digits leave them open.
fn canonical(grid: &str) -> String {
    grid.parse()
        .map_or_else(|_| grid.into(), |grid: Grid| grid.to_string())
}
