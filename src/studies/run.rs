//! `minclue run`: a whole study on this machine.

use std::{io, num::NonZeroUsize, path::Path, thread::available_parallelism, time::Duration};

use minclue_coordinator::{Coordinator, RunDir, Settings};
use minclue_worker::{Orders, Pool};

use crate::{
    common::runtime::{block_on, stop_signal},
    studies::{
        dry_run,
        ending::{check_ending, report, run_dir_error},
        flags::StudyFlags,
    },
};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    flags: StudyFlags,
    /// How many runs go at once; one with several `cores` counts as that many [default: the number of CPUs]
    #[arg(long, value_name = "N")]
    workers: Option<NonZeroUsize>,
    /// Show the configs, the most CPU time and a sample command, and write nothing
    #[arg(long)]
    dry_run: bool,
}

pub fn run(args: &Args) -> anyhow::Result<()> {
    let given = args.flags.study()?;
    if args.dry_run {
        return dry_run::print(given.opening());
    }
    let dir = given.opening().take().map_err(run_dir_error)?;
    given.keep_report_flags()?;
    let workers = args.workers.map_or_else(available_parallelism, Ok);
    block_on(run_missing(
        dir,
        &given.out,
        workers.map_or(1, NonZeroUsize::get),
    ))?;
    report(&given.out)
}

async fn run_missing(dir: RunDir, out: &Path, workers: usize) -> anyhow::Result<()> {
    let (stop_signal, most_cores) = (stop_signal()?, dir.ledger().study().most_cores());
    let mut coordinator = Coordinator::start(dir, Settings::default(), io::stderr()).await?;
    let mut orders = Orders::to_join(out, Duration::from_secs(60), None);
    let runs = coordinator.unfinished();
    orders.cores = Some(workers.min(runs * most_cores).max(most_cores));
    let mut pool = Pool::start(orders, workers.min(runs))?;
    let cut_short = tokio::select! {
        biased;
        signal = stop_signal => Some(signal),
        () = coordinator.follow() => None,
        outcome = pool.wait() => outcome.err().map(Into::into),
    };
    pool.stop().await;
    check_ending(coordinator.stop().await?, cut_short)
}
