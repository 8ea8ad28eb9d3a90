//! `minclue serve`: a study's coordinator, for workers on any hosts.

use std::{
    io,
    net::SocketAddr,
    path::{Path, PathBuf},
    time::Duration,
};

use minclue_coordinator::{Coordinator, Error, Listen, RunDir, Settings, internal::Opening};

use crate::{
    common::{
        note,
        runtime::{block_on, stop_signal},
    },
    studies::{
        compat::ServingJob,
        dry_run,
        ending::{cancel_pending, check_ending, report, run_dir_error},
        flags::{StudyFlags, duration},
    },
};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    flags: StudyFlags,
    /// Serve the study that this run directory holds, in place of naming it again
    #[arg(long, value_name = "DIR", conflicts_with_all = StudyFlags::ids())]
    resume: Option<PathBuf>,
    /// The port, or ADDRESS:PORT, to listen on [default: a free port on every address]
    #[arg(long, value_name = "[ADDRESS:]PORT", value_parser = listen)]
    listen: Option<Listen>,
    /// A worker that is silent for this long loses its run
    #[arg(long, value_name = "TIME", value_parser = lease, default_value = "60s")]
    lease: Duration,
    /// Print the configs, the counts, the most CPU time and a sample command, and write nothing
    #[arg(long)]
    dry_run: bool,
    #[command(flatten)]
    job: ServingJob,
}

pub fn run(args: &Args) -> anyhow::Result<()> {
    let Some(dir) = &args.resume else {
        let given = args.flags.study()?;
        if args.dry_run {
            return dry_run::print(given.opening());
        }
        let taken = args.job.take(given.opening()).map_err(run_dir_error)?;
        given.keep_report_flags()?;
        return block_on(serve(args, taken, &given.out));
    };
    let (study, terms) = (None, Some(&args.flags.terms()));
    let opening = Opening { dir, study, terms };
    if args.dry_run {
        return dry_run::print(opening);
    }
    let taken = args.job.take(opening);
    block_on(serve(args, taken.map_err(run_dir_error)?, dir))
}

async fn serve(args: &Args, dir: RunDir, out: &Path) -> anyhow::Result<()> {
    let (stop_signal, mut settings) = (stop_signal()?, Settings::default());
    (settings.listen, settings.lease) = (args.listen.unwrap_or(Listen::Everywhere(0)), args.lease);
    let mut coordinator = start_coordinator(dir, settings).await?;
    note(format_args!("Start workers with: minclue worker {out:?}"));
    let cut_short = tokio::select! {
        biased;
        signal = stop_signal => Some(signal),
        cut_short = args.job.follow(&mut coordinator, out) => cut_short,
    };
    coordinator.dismiss_workers().await;
    let ending = coordinator.stop().await?;
    if args.job.requeue(cut_short.as_ref(), ending, out)? {
        return Ok(());
    }
    check_ending(ending, cut_short)?;
    cancel_pending(out);
    report(out)
}

/// Starts a coordinator, and says where it listens.
pub async fn start_coordinator(dir: RunDir, settings: Settings) -> Result<Coordinator, Error> {
    let coordinator = Coordinator::start(dir, settings, io::stderr()).await?;
    let addresses = &coordinator.access().addresses;
    let addresses = Vec::from_iter(addresses.iter().map(ToString::to_string));
    note(format_args!("Listening on {}", addresses.join(", ")));
    Ok(coordinator)
}

fn listen(text: &str) -> Result<Listen, &'static str> {
    (text.parse().map(Listen::Everywhere))
        .or_else(|_| text.parse::<SocketAddr>().map(Listen::At))
        .map_err(|_| "write a port, or an address and a port such as 127.0.0.1:0")
}

fn lease(text: &str) -> Result<Duration, String> {
    let long_enough = Some(duration(text)?).filter(|&it| it >= Duration::from_millis(500));
    long_enough.ok_or("a lease must last 500ms or more".into())
}
