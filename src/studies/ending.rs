//! How the subcommands that run a study end.

use std::{
    io::{self, Write},
    path::Path,
};

use anyhow::anyhow;
use minclue_coordinator::{Ending, Error};
use minclue_slurm::Jobs;

use crate::common::{exit::bad_input, note};

/// Enough to see a pattern in, and few enough to read.
const MISSING_NAMED: usize = 50;

pub fn run_dir_error(error: Error) -> anyhow::Error {
    match error.is_bad_input() {
        true => bad_input(error),
        false => error.into(),
    }
}

/// An error if runs are left.
pub fn check_ending(ending: Ending, cause: Option<anyhow::Error>) -> anyhow::Result<()> {
    let left = ending.unfinished;
    if left == 0 {
        return Ok(());
    }
    note(format_args!(
        "Finished runs are saved. Give the same command to run the rest ({left})."
    ));
    Err(match cause {
        _ if ending.cancelled => anyhow!("the study was cancelled"),
        Some(cause) => cause,
        None => anyhow!("no worker is left"),
    })
}

/// Merges a run directory's journal and shards into its `results.csv`, and warns of damage and of
/// missing runs. Returns whether any are missing. Any other path is left alone.
pub fn refresh(dir: &Path) -> anyhow::Result<bool> {
    let Some(ledger) = minclue_coordinator::refresh_results(dir).map_err(run_dir_error)? else {
        return Ok(false);
    };
    let missing = ledger.name_missing(MISSING_NAMED);
    for warning in ledger.warnings().iter().chain(&missing) {
        note(format_args!("warning: {}: {warning}", dir.display()));
    }
    Ok(missing.is_some())
}

/// Jobs that have not started by the end of their study would only wait to find that out.
pub fn cancel_pending(dir: &Path) {
    if let Err(error) = Jobs::of(dir).and_then(|jobs| jobs.cancel_pending()) {
        note(format_args!("warning: pending jobs may be left: {error}"));
    }
}

pub fn report(out: &Path) -> anyhow::Result<()> {
    let summary = minclue_analysis::write_report(out)?;
    writeln!(io::stdout(), "{}", summary.trim_end())?;
    note(format_args!("Results are in {}", out.display()));
    Ok(())
}
