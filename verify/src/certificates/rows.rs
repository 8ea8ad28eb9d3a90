//! Holds the certificates of a run directory against its rows.

use std::{collections::HashMap, path::Path};

use minclue_analysis::{Error, Row, Sheet};
use minclue_files::unpacked_name;
use minclue_instances::Grid;
use minclue_study::certificates::{FOLDER, name_of_run};

use super::files::{CertificateError, certificates_in, check_certificates};
use crate::{claim::Claim, companions, objective};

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
    let (mut by_name, mut by_grid) = (HashMap::new(), HashMap::<String, usize>::new());
    check_certificates(&files, threads, progress, |number, outcome| {
        let file = &files[number];
        match outcome {
            Ok(certificate) => {
                let (grid, bound) = (canonical(&certificate.grid()), certificate.bound());
                let best = by_grid.entry(grid.clone()).or_default();
                *best = bound.max(*best);
                by_name.insert(unpacked_name(file), (file.display(), grid, bound));
            }
            Err(CertificateError::Rejected(why)) => bounds
                .failures
                .push(format!("{} does not hold: {why}", file.display())),
            Err(unreadable) => bounds.failures.push(unreadable.to_string()),
        }
    });
    bounds.failures.sort();
    let is_of_clues =
        |row: &Row| companions::check_of(*row).is_none() && !objective::is_general(*row);
    for claim in sheet.rows().filter(is_of_clues).flat_map(Claim::read) {
        let (row, grid, bound) = (claim.row, claim.grid.to_string(), claim.bound.unwrap_or(0));
        if bound > 0 {
            match by_grid.get(&grid).is_some_and(|&proven| proven >= bound) {
                true => bounds.certified += 1,
                false => bounds.trusted += 1,
            }
        }
        let name = name_of_run(row.text("instance"), row.text("config"), row.text("seed"));
        let Some((file, own_grid, proven)) = by_name.get(Path::new(&name)) else {
            continue;
        };
        // A retry that was killed leaves the certificate of the try before it, and so does a full disk.
        let is_complete = matches!(row.text("status"), "optimal" | "infeasible")
            && row.text("message").is_empty();
        let at = format!("{}, line {}", results.display(), row.line());
        if *own_grid != grid {
            bounds
                .failures
                .push(format!("{at}: {file} is about another grid"));
        } else if *proven < bound && is_complete {
            bounds.failures.push(format!(
                "{at}: lower_bound is {bound}, but {file} proves only {proven}"
            ));
        }
    }
    Ok(bounds)
}

/// A 6x6 grid names its boxes only where its digits leave them open.
fn canonical(grid: &str) -> String {
    grid.parse()
        .map_or_else(|_| grid.into(), |grid: Grid| grid.to_string())
}
