//! `minclue verify`: checks a study's results.

use std::{
    io::{self, Write},
    path::{Path, PathBuf},
};

use anyhow::ensure;
use minclue_study::{RunResult, Ticket};
use minclue_verify::internal::{Verdict, verify_solutions};

use crate::common::{
    checking::{Bar, CheckFlags},
    exit::bad_input,
};

#[derive(clap::Args)]
pub struct Args {
    /// A run directory, or its results.csv
    dir: PathBuf,
    /// Also fail on any bound or solution that is taken on trust
    #[arg(long)]
    strict: bool,
    /// Do not run the study's own `checker`, as for a stranger's run directory
    #[arg(long)]
    no_checker: bool,
    #[command(flatten)]
    flags: CheckFlags,
}

impl Args {
    fn check_again(&self, ticket: Ticket, run_dir: &Path, result: &RunResult) -> Option<Verdict> {
        let program = ticket.task.config.program.as_ref();
        if self.no_checker && program.is_some_and(|it| !it.answers.checker.is_empty()) {
            return Some(Verdict::Unchecked("its checker was not run".into()));
        }
        minclue_worker::internal::check_again(&ticket, run_dir, result)
    }
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let file = match args.dir.exists() && !args.dir.is_dir() {
        true => args.dir.clone(),
        false => args.dir.join("results.csv"),
    };
    let (threads, run_dir) = (args.flags.threads(), file.with_file_name("."));
    let verdict = minclue_verify::verify(&file).map_err(bad_input)?;
    let bar = Bar::new();
    let bounds = minclue_verify::verify_bounds(&file, threads, &|share| bar.show(share));
    drop(bar);
    let bounds = bounds.map_err(bad_input)?;
    let check = |ticket, result: &_| args.check_again(ticket, &run_dir, result);
    let solutions = verify_solutions(&file, threads, &check).map_err(bad_input)?;

    let (file, rows) = (file.display(), verdict.rows);
    let trusted_bounds = bounds.on_trust.iter().chain(&solutions.trusted_bounds);
    let on_trust = (solutions.trusted.iter().chain(trusted_bounds.clone())).filter(|_| args.strict);
    let failures = verdict
        .failures
        .iter()
        .chain(&solutions.failures)
        .chain(on_trust);
    let failures = failures.map(|it| format!("{file}, {it}"));
    let (mut out, mut failed) = (io::stdout().lock(), 0);
    for failure in failures.chain(bounds.failures.iter().cloned()) {
        failed += 1;
        // A closed pipe must not turn a failed check into success.
        let _ = writeln!(out, "{failure}");
    }
    ensure!(failed == 0, "failed checks: {failed} (rows: {rows})");
    ensure!(rows > 0, "{file} has no rows to verify");
    let puzzles = verdict.puzzles;
    writeln!(
        out,
        "{file}: all checks pass (rows: {rows}, puzzles: {puzzles})"
    )?;
    let (certified, trusted) = (bounds.certified, trusted_bounds.count());
    if certified + trusted > 0 {
        writeln!(
            out,
            "Lower bounds: {certified} certified, {trusted} taken on trust"
        )?;
    }
    let (passed, trusted) = (solutions.passed, solutions.trusted.len());
    if passed + trusted > 0 {
        writeln!(
            out,
            "Solutions: {passed} checked again, {trusted} taken on trust"
        )?;
    }
    if let Some(first) = solutions.trusted.first() {
        writeln!(out, "The first is {first}. --strict lists all.")?;
    }
    Ok(())
}
