//! `minclue worker`: makes runs for a coordinator on any host.

use std::{
    num::NonZeroUsize,
    path::PathBuf,
    process, thread,
    time::{Duration, Instant},
};

use anyhow::{anyhow, bail};
use minclue_coordinator::Ledger;
use minclue_worker::{Orders, Outcome, Pool};

use crate::{
    common::{
        exit::bad_input,
        note,
        runtime::{block_on, stop_signal},
    },
    studies::{
        compat::end_worker_job,
        flags::{JobFlags, duration},
        job::prepare,
    },
};

/// A coordinator that was started at the same moment has made its directory by then.
const HEAD_START: Duration = Duration::from_secs(5);

#[derive(clap::Args)]
pub struct Args {
    /// The run directory, or a copy of its access.json
    #[arg(value_name = "DIR|FILE")]
    study: PathBuf,
    /// How many runs go at once
    #[arg(long, value_name = "N", default_value = "1")]
    workers: NonZeroUsize,
    /// How many cores those runs share [default: one each]
    #[arg(long, value_name = "N")]
    cores: Option<NonZeroUsize>,
    /// How long to go on looking for a coordinator
    #[arg(long, value_name = "TIME", value_parser = duration, default_value = "10m")]
    patience: Duration,
    /// Leave after this long with nothing to do, if other workers are waiting too [default: stay]
    #[arg(long, value_name = "TIME", value_parser = duration)]
    idle_limit: Option<Duration>,
    #[command(flatten)]
    job: JobFlags,
}

pub fn run(args: &Args) -> anyhow::Result<()> {
    let (path, start) = (&args.study, Instant::now());
    while !path.is_file() && !Ledger::exists(path) {
        let is_device_or_pipe = path.exists() && !path.is_dir() && !path.is_file();
        if is_device_or_pipe || start.elapsed() > HEAD_START.min(args.patience) {
            let path = path.display();
            return Err(bad_input(anyhow!(
                "{path} is neither a run directory nor an access file"
            )));
        }
        thread::sleep(Duration::from_millis(50));
    }
    let mut orders = Orders::to_join(path, args.patience, args.idle_limit);
    orders.cores = args.cores.map(NonZeroUsize::get);
    orders.check().map_err(bad_input)?;
    let (run_dir, workers) = (orders.run_dir().to_owned(), args.workers.get());
    let departure = prepare(&run_dir, args.job, &mut orders, workers);
    match work(orders, workers)? {
        Outcome::HostFault | Outcome::Barred => {
            bail!("this host cannot make the runs that are left")
        }
        outcome if departure.job.is_some() => return end_worker_job(outcome, departure, path),
        Outcome::Unreachable => bail!("no coordinator of {} answers", path.display()),
        Outcome::OutOfTime | Outcome::TooShort => note("No run fits the rest of the walltime."),
        _ => {}
    }
    Ok(())
}

/// Runs workers until they end, or a signal comes.
pub fn work(orders: Orders, count: usize) -> anyhow::Result<Outcome> {
    block_on(async {
        let stop_signal = stop_signal()?;
        let mut pool = Pool::start(orders, count)?;
        let outcome = tokio::select! {
            biased;
            signal = stop_signal => Err(signal),
            outcome = pool.wait() => outcome.map_err(Into::into),
        };
        pool.stop().await;
        outcome
    })
}

/// One process of a pool.
pub fn run_internal() -> anyhow::Result<()> {
    process::exit(block_on(minclue_worker::worker())?.code())
}
