//! `minclue verify`: checks a study's results.

use std::{
    io::{self, Write},
    path::PathBuf,
};

use anyhow::ensure;

use crate::common::exit::bad_input;

#[derive(clap::Args)]
pub struct Args {
    /// A run directory, or its results.csv
    dir: PathBuf,
}

pub fn run(Args { dir }: Args) -> anyhow::Result<()> {
    let file = if dir.exists() && !dir.is_dir() {
        dir
    } else {
        dir.join("results.csv")
    };
    let verdict = minclue_verify::verify(&file).map_err(bad_input)?;
    let (file, rows, failed) = (file.display(), verdict.rows, verdict.failures.len());
    let mut out = io::stdout().lock();
    for failure in &verdict.failures {
        // A closed pipe must not turn a failed check into success.
        let _ = writeln!(out, "{file}, {failure}");
    }
    ensure!(failed == 0, "failed checks: {failed} (rows: {rows})");
    ensure!(rows > 0, "{file} has no rows to verify");
    let puzzles = verdict.puzzles;
    writeln!(
        out,
        "{file}: all checks pass (rows: {rows}, puzzles: {puzzles})"
    )?;
    if verdict.general > 0 {
        writeln!(
            out,
            "Rows checked only against each other and any reference, since they hold no solution: {}",
            verdict.general
        )?;
    }
    Ok(())
}
