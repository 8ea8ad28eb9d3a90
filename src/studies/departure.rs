//! Carries out what the schedule decides for a job whose workers have ended.

use std::{path::Path, time::Duration};

use anyhow::anyhow;
use minclue_coordinator::Ledger;
use minclue_schedule::{Cause, MOST_BAD_HOSTS, MOST_FRUITLESS, Shift, Situation, Step};
use minclue_slurm::OwnJob;
use minclue_study::{Failure, SHARDS, Walltime};
use minclue_worker::{Orders, Outcome};

use crate::{common::note, studies::flags::JobFlags};

/// The way out for one process, which need not be a job.
pub struct Departure<'a> {
    run_dir: &'a Path,
    /// Its job, if that may be requeued.
    job: Option<OwnJob>,
    /// The files that its results go to, if it has no coordinator.
    shard_names: Vec<String>,
    /// The time that it had at its start.
    pub walltime: Option<Duration>,
    bad_nodes: Vec<String>,
}

impl<'a> Departure<'a> {
    /// Completes the orders of this many workers with what is known of the job.
    pub fn prepare(
        run_dir: &'a Path,
        flags: JobFlags,
        orders: &mut Orders,
        workers: usize,
    ) -> Self {
        let job = OwnJob::find().filter(|_| flags.requeue);
        orders.time_left = flags.time_left();
        (orders.has_other_hosts, orders.recurs) = (true, job.is_some());
        Self {
            run_dir,
            job,
            shard_names: orders.shard_names(workers),
            walltime: orders.time_left,
            bad_nodes: Vec::new(),
        }
    }

    pub fn job_id(&self) -> Option<&str> {
        self.job.as_ref().map(OwnJob::id)
    }

    /// What the outcome of a job's workers means. Only the caller can tell a firewall.
    pub fn shift(&mut self, outcome: anyhow::Result<Outcome>) -> Shift {
        match outcome {
            Ok(Outcome::OutOfTime) => Shift::OutOfTime,
            Ok(Outcome::TooShort) => Shift::TooShort,
            Ok(Outcome::Unreachable) => Shift::Unserved,
            Ok(Outcome::HostFault) => self.blame_node(),
            Ok(_) => Shift::Unneeded,
            Err(error) => {
                self.post(
                    &format!("{error:#}"),
                    "The job's log under slurm/ says more.",
                );
                self.blame_node()
            }
        }
    }

    pub fn failed_setup(&mut self, line: &str) -> Shift {
        let advice =
            "The job's log under slurm/ has its output. Mend the --setup, and submit again.";
        self.post(&format!("the setup failed at: {line}"), advice);
        self.blame_node()
    }

    fn blame_node(&mut self) -> Shift {
        match self.job.as_ref().map(OwnJob::blame_node) {
            Some(Ok(nodes)) => self.bad_nodes = nodes,
            Some(Err(error)) => note(format_args!("warning: {error}")),
            None => {}
        }
        Shift::HostFault
    }

    /// That of a job that serves nobody.
    pub fn situation(&self, shift: Shift) -> Situation {
        let mut situation = Situation::default();
        (situation.shift, situation.bad_hosts) = (shift, self.bad_nodes.len());
        if let (Some(job), Some(mark)) = (&self.job, self.mark()) {
            situation.fruitless = job.requeues_at(self.run_dir, mark);
        }
        situation
    }

    pub fn take(&self, step: Step) -> anyhow::Result<()> {
        match (step, &self.job) {
            (Step::Requeue | Step::ServeAgain, Some(job)) => {
                if let Some(mark) = self.mark().filter(|_| step == Step::Requeue) {
                    job.count_requeue(self.run_dir, mark)?;
                }
                note("Runs are left, so this job goes back to the queue.");
                job.requeue().map_err(|error| {
                    self.fail(
                        &error.to_string(),
                        "The job could not requeue itself. Submit again.",
                    )
                })
            }
            (Step::Requeue | Step::ServeAgain, None) => {
                Err(anyhow!("the walltime is over, and runs are left"))
            }
            (Step::Replace, job) => {
                if let Some(job) = job.as_ref().filter(|_| !self.bad_nodes.is_empty()) {
                    note(match job.replace(&self.bad_nodes) {
                        Ok(id) => format!("Job {id} takes this one's place on another node."),
                        Err(error) => format!("No job can take this one's place: {error}"),
                    });
                }
                Err(anyhow!("this host cannot make runs"))
            }
            (Step::Stop(cause), _) => Err(self.stop(cause)),
            _ => Ok(()),
        }
    }

    fn stop(&self, cause: Cause) -> anyhow::Error {
        let walltime = Walltime(self.walltime);
        match cause {
            Cause::TooShort => self.fail(
                &format!("no run fits the {walltime} that the job had left after its prolog and setup"),
                "Submit again with a longer --walltime.",
            ),
            Cause::Walled => self.fail(
                "the coordinator is at work, but no connection to it can be made from this node",
                "A firewall may be in the way, and the job's log has each address. Submit with --static, which needs no network.",
            ),
            // The worker's own failure says more.
            Cause::BadHosts => anyhow!("more than {MOST_BAD_HOSTS} hosts cannot make runs"),
            _ => self.fail(
                &format!("the job was requeued {MOST_FRUITLESS} times, and the study gained no row"),
                "See its log under slurm/, and submit again with a longer --walltime.",
            ),
        }
    }

    /// Posts a failure for `status`, and returns an error to exit with.
    pub fn fail(&self, cause: &str, advice: &str) -> anyhow::Error {
        self.post(cause, advice);
        anyhow!("this job gives up")
    }

    fn post(&self, cause: &str, advice: &str) {
        let node = std::env::var("SLURMD_NODENAME").unwrap_or_default();
        let source = self
            .job_id()
            .map_or("a worker".into(), |id| format!("job {id} on {node}"));
        let failure = Failure::new(&source, cause, advice);
        note(&failure);
        let _ = failure.post(self.run_dir);
    }

    /// A number that changes with each new row. A worker with only a copy of the access file has none.
    fn mark(&self) -> Option<u64> {
        let length = |name| Some(self.run_dir.join(SHARDS).join(name).metadata().ok()?.len());
        match self.shard_names.is_empty() {
            true => Ledger::mark(self.run_dir),
            false => Some(self.shard_names.iter().filter_map(length).sum()),
        }
    }
}
