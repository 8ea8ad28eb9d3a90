//! What only the job scripts of release 0.1.0 need: `serve` and `worker` as jobs that requeue themselves.

use std::{
    future::pending,
    path::Path,
    thread,
    time::{Duration, Instant},
};

use anyhow::{anyhow, bail};
use minclue_coordinator::{Coordinator, Ending, Error, RunDir, internal::Opening, living_owner};
use minclue_schedule::Shift;
use minclue_slurm::{Jobs, OwnJob, Role, internal::Departure};
use minclue_worker::Outcome;
use tokio::{task::spawn_blocking, time::sleep};

use crate::{
    common::note,
    studies::{
        flags::{JobFlags, duration},
        job::{leave, shift},
    },
};

/// How often a job looks whether any worker's job is left.
const ROLL_CALL: Duration = Duration::from_secs(300);

/// The flags of a `serve` that is a job.
#[derive(Clone, Copy, clap::Args)]
#[command(mut_arg("requeue", |arg| arg.help(
    "In a SLURM job: requeue it before its walltime ends, and end it once no worker is left"
)))]
pub struct ServingJob {
    /// How long to wait for another coordinator to leave the directory [default: not at all]
    #[arg(long, value_name = "TIME", value_parser = duration)]
    patience: Option<Duration>,
    #[command(flatten)]
    job: JobFlags,
}

/// Why such a job stops serving before its study has ended.
#[derive(Debug, thiserror::Error)]
#[error("the walltime is nearly over")]
struct OutOfTime {
    has_company: bool,
}

impl ServingJob {
    pub fn take(self, mut opening: Opening<'_>) -> Result<RunDir, Error> {
        let start = Instant::now();
        // A job must not stall its study. Its rows have their hashes, and the report warns of a mix.
        opening
            .terms
            .take_if(|_| self.job.requeue && opening.study.is_none());
        loop {
            match opening.take() {
                Err(Error::InUse(_)) if self.patience.is_some_and(|it| start.elapsed() < it) => {
                    thread::sleep(Duration::from_secs(1));
                }
                taken => return taken,
            }
        }
    }

    /// Follows the coordinator for as long as the job is to serve, and returns what cut that short.
    pub async fn follow(self, coordinator: &mut Coordinator, out: &Path) -> Option<anyhow::Error> {
        let mut last_minutes = std::pin::pin!(self.last_minutes());
        loop {
            tokio::select! {
                biased;
                () = coordinator.follow() => return None,
                () = &mut last_minutes => {
                    let has_company = coordinator.crowd().has_workers();
                    return Some(anyhow!(OutOfTime { has_company }));
                }
                // Workers that were started by hand have no job.
                () = no_worker_job(out), if self.job.requeue => if !coordinator.crowd().has_workers() {
                    return None;
                },
            }
        }
    }

    /// Whether the job has gone back to the queue.
    pub fn requeue(
        self,
        cut_short: Option<&anyhow::Error>,
        ending: Ending,
        out: &Path,
    ) -> anyhow::Result<bool> {
        let is_needed = |it: &OutOfTime| {
            ending.unfinished > 0 && !ending.cancelled && (it.has_company || has_workers(out))
        };
        let is_due = self.job.requeue
            && cut_short
                .and_then(|it| it.downcast_ref())
                .is_some_and(is_needed);
        let Some(job) = OwnJob::find().filter(|_| is_due) else {
            return Ok(false);
        };
        note("Runs are left, so this job goes back to the queue.");
        job.requeue()?;
        Ok(true)
    }

    async fn last_minutes(self) {
        match spawn_blocking(move || self.job.time_left()).await {
            Ok(Some(left)) => sleep(left - (left / 4).min(Duration::from_secs(120))).await,
            _ => pending().await,
        }
    }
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

/// Ends a `worker` that is a job, and has run out of time or of patience.
pub fn end_worker_job(
    outcome: Outcome,
    mut departure: Departure<'_>,
    study: &Path,
) -> anyhow::Result<()> {
    let coordinator_to_come = || Jobs::of(study).map_or(true, |it| it.count(Role::Coordinator) > 0);
    let shift = match outcome {
        Outcome::Unreachable if living_owner(departure.run_dir).is_some() => Shift::Walled,
        Outcome::Unreachable if !coordinator_to_come() => {
            bail!("no coordinator of {} answers", study.display())
        }
        outcome => shift(Ok(outcome), &mut departure),
    };
    leave(shift, &mut departure)
}
