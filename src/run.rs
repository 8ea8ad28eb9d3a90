//! `minclue run`: a whole study on this machine.

use std::{
    io::{self, Write},
    num::NonZeroUsize,
    path::Path,
    thread::available_parallelism,
};

use minclue_coordinator::{Coordinator, Error, RunDir};
use minclue_worker::Pool;

use crate::{
    exit::{Interrupted, bad_input},
    flags::StudyFlags,
    runtime::{block_on, stop_signal},
};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    flags: StudyFlags,
    /// How many runs go at once [default: the number of CPUs]
    #[arg(long, value_name = "N")]
    workers: Option<NonZeroUsize>,
}

pub fn run(args: &Args) -> anyhow::Result<()> {
    let (study, out) = (args.flags.study()?, args.flags.out());
    let dir = RunDir::open(&out, &study).map_err(|error| match error {
        Error::DifferentStudy { .. } | Error::Refused { .. } => bad_input(error),
        _ => error.into(),
    })?;
    let workers = args.workers.map_or_else(available_parallelism, Ok);
    block_on(run_missing(dir, workers.map_or(1, NonZeroUsize::get)))?;
    report(&out)
}

async fn run_missing(dir: RunDir, workers: usize) -> anyhow::Result<()> {
    let stop_signal = stop_signal()?;
    let mut coordinator = Coordinator::start(dir, io::stderr()).await?;
    let mut pool = Pool::start(coordinator.access(), workers.min(coordinator.unfinished()))?;
    let cut_short = tokio::select! {
        biased;
        signal = stop_signal => Some(anyhow::Error::from(Interrupted { signal })),
        () = coordinator.follow() => None,
        error = pool.keep_alive() => Some(error.into()),
    };
    drop(pool);
    let left = coordinator.stop().await?;
    let Some(cause) = cut_short.filter(|_| left > 0) else {
        return Ok(());
    };
    let _ = writeln!(
        io::stderr(),
        "Finished runs are saved. Give the same command to run the rest ({left})."
    );
    Err(cause)
}

fn report(out: &Path) -> anyhow::Result<()> {
    let summary = minclue_analysis::write_report(out)?;
    writeln!(io::stdout(), "{}", summary.trim_end())?;
    let _ = writeln!(io::stderr(), "Results are in {}", out.display());
    Ok(())
}
