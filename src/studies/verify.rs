//! `minclue verify`: checks a study's results.

use std::{
    io::{self, Write},
    path::PathBuf,
};

use anyhow::ensure;

use crate::common::{
    checking::{Bar, CheckFlags},
    exit::bad_input,
};

#[derive(clap::Args)]
pub struct Args {
    /// A run directory, or its results.csv
    dir: PathBuf,
    #[command(flatten)]
    flags: CheckFlags,
}

pub fn run(Args { dir, flags }: Args) -> anyhow::Result<()> {
    let file = if dir.exists() && !dir.is_dir() {
        dir
    } else {
        dir.join("results.csv")
    };
    let verdict = minclue_verify::verify(&file).map_err(bad_input)?;
    let bar = Bar::new();
    let bounds = minclue_verify::verify_bounds(&file, flags.threads(), &|share| bar.show(share));
    drop(bar);
    let bounds = bounds.map_err(bad_input)?;
    let failed = verdict.failures.len() + bounds.failures.len();
    let (file, rows) = (file.display(), verdict.rows);
    let mut out = io::stdout().lock();
    for failure in &verdict.failures {
        // A closed pipe must not turn a failed check into success.
        let _ = writeln!(out, "{file}, {failure}");
    }
    for failure in &bounds.failures {
        let _ = writeln!(out, "{failure}");
    }
    ensure!(failed == 0, "failed checks: {failed} (rows: {rows})");
    ensure!(rows > 0, "{file} has no rows to verify");
    let puzzles = verdict.puzzles;
    writeln!(
        out,
        "{file}: all checks pass (rows: {rows}, puzzles: {puzzles})"
    )?;
    let (certified, trusted) = (bounds.certified, bounds.trusted);
    if certified + trusted > 0 {
        writeln!(
            out,
            "Lower bounds: {certified} certified, {trusted} taken on trust"
        )?;
    }
    if verdict.general > 0 {
        writeln!(
            out,
            "Rows checked only against each other and any reference, since they hold no solution: {}",
            verdict.general
        )?;
    }
    Ok(())
}
