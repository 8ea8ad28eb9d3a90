//! `minclue serve`: a study's coordinator, for workers on any hosts.

use std::{
    future::pending,
    io,
    net::SocketAddr,
    path::{Path, PathBuf},
    pin::pin,
    thread,
    time::{Duration, Instant},
};

use anyhow::anyhow;
use minclue_coordinator::{Coordinator, Error, Listen, RunDir, Settings};
use minclue_slurm::{Jobs, Role};
use tokio::{task::spawn_blocking, time::sleep};

use crate::{
    common::{
        exit::Interrupted,
        note,
        runtime::{block_on, stop_signal},
    },
    studies::{
        ending::{cancel_pending, check_ending, report, run_dir_error},
        flags::{JobFlags, StudyFlags, duration},
    },
};

/// How often a job looks whether any worker's job is left.
const ROLL_CALL: Duration = Duration::from_secs(300);

#[derive(clap::Args)]
#[command(mut_arg("requeue", |arg| arg.help(
    "In a SLURM job: requeue it before its walltime ends, and end it once no worker is left"
)))]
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
    /// How long to wait for another coordinator to leave the directory [default: not at all]
    #[arg(long, value_name = "TIME", value_parser = duration)]
    patience: Option<Duration>,
    #[command(flatten)]
    job: JobFlags,
}

pub fn run(args: &Args) -> anyhow::Result<()> {
    let out = args.resume.clone().unwrap_or_else(|| args.flags.out());
    let study = args
        .resume
        .is_none()
        .then(|| args.flags.study())
        .transpose()?;
    let start = Instant::now();
    let dir = loop {
        let opened = match &study {
            Some(given) => RunDir::open_on(&out, &given.study, &given.terms),
            // A job must not stall its study. Its rows have their hashes, and the report warns of a mix.
            None if args.job.requeue => RunDir::resume(&out),
            None => RunDir::resume_on(&out, &args.flags.terms()),
        };
        match opened {
            Err(Error::InUse(_)) if args.patience.is_some_and(|it| start.elapsed() < it) => {
                thread::sleep(Duration::from_secs(1));
            }
            opened => break opened.map_err(run_dir_error)?,
        }
    };
    block_on(serve(args, dir, &out))
}

async fn serve(args: &Args, dir: RunDir, out: &Path) -> anyhow::Result<()> {
    let stop_signal = stop_signal()?;
    let mut settings = Settings::default();
    (settings.listen, settings.lease) = (args.listen.unwrap_or(Listen::Everywhere(0)), args.lease);
    let mut coordinator = Coordinator::start(dir, settings, io::stderr()).await?;
    let addresses = Vec::from_iter(
        coordinator
            .access()
            .addresses
            .iter()
            .map(ToString::to_string),
    );
    note(format_args!("Listening on {}", addresses.join(", ")));
    note(format_args!("Start workers with: minclue worker {out:?}"));

    let (mut out_of_time, mut last_minutes) = (false, pin!(last_minutes(args.job)));
    let mut stop_signal = pin!(stop_signal);
    let cut_short = loop {
        tokio::select! {
            biased;
            signal = &mut stop_signal => break Some(anyhow::Error::from(Interrupted { signal })),
            () = coordinator.follow() => break None,
            () = &mut last_minutes => {
                out_of_time = true;
                break Some(anyhow!("the walltime is nearly over"));
            }
            () = no_worker_job(out), if args.job.requeue => if !has_company(&coordinator) {
                break None;
            },
        }
    };
    let has_company = has_company(&coordinator);
    coordinator.dismiss_workers().await;
    let ending = coordinator.stop().await?;
    if out_of_time
        && ending.unfinished > 0
        && !ending.cancelled
        && (has_company || has_workers(out))
        && args.job.try_requeue()?
    {
        return Ok(());
    }
    check_ending(ending, cut_short)?;
    cancel_pending(out);
    report(out)
}

async fn last_minutes(job: JobFlags) {
    match spawn_blocking(move || job.time_left()).await {
        Ok(Some(left)) => sleep(left - (left / 4).min(Duration::from_secs(120))).await,
        _ => pending().await,
    }
}

/// Workers that were started by hand have no job.
fn has_company(coordinator: &Coordinator) -> bool {
    coordinator.crowd().has_workers()
}

async fn no_worker_job(out: &Path) {
    loop {
        sleep(ROLL_CALL).await;
        let out = out.to_owned();
        if let Ok(false) = spawn_blocking(move || has_workers(&out)).await {
            return;
        }
    }
}

/// A SLURM that does not answer is no reason to give up, and nor is a study whose workers the user starts.
fn has_workers(out: &Path) -> bool {
    !Jobs::ever_submitted(out) || Jobs::of(out).map_or(true, |jobs| jobs.count(Role::Worker) > 0)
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
