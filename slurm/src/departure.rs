//! The batch system of a job that is about to end.
#![allow(missing_docs)]

use std::{
    env,
    io::{self, Write},
    path::Path,
};

use minclue_coordinator::Ledger;
use minclue_schedule::internal::Batch;
use minclue_study::{Failure, SHARDS};

use crate::OwnJob;

/// The way out for one process, which need not be a job.
pub struct Departure<'a> {
    pub run_dir: &'a Path,
    /// Its job, if that may be requeued.
    pub job: Option<OwnJob>,
    /// The files that its results go to, if it has no coordinator.
    pub shard_names: Vec<String>,
}

impl Departure<'_> {
    /// A number that changes with each new row. A worker with only a copy of the access file has none.
    fn mark(&self) -> Option<u64> {
        let length = |name| Some(self.run_dir.join(SHARDS).join(name).metadata().ok()?.len());
        match self.shard_names.is_empty() {
            true => Ledger::mark(self.run_dir),
            false => Some(self.shard_names.iter().filter_map(length).sum()),
        }
    }
}

impl Batch for Departure<'_> {
    fn fruitless(&self) -> u32 {
        let known = self.job.as_ref().zip(self.mark());
        known.map_or(0, |(job, mark)| job.requeues_at(self.run_dir, mark))
    }

    fn blame_host(&mut self) -> usize {
        self.job
            .iter()
            .flat_map(OwnJob::blame_node)
            .flatten()
            .count()
    }

    fn requeue(&mut self, may_be_fruitless: bool) -> Result<(), String> {
        let job = self
            .job
            .as_ref()
            .ok_or("the walltime is over, and runs are left")?;
        note("Runs are left, so this job goes back to the queue.");
        let mark = self.mark().filter(|_| may_be_fruitless);
        let counted = mark.map_or(Ok(()), |mark| job.count_requeue(self.run_dir, mark));
        counted
            .and_then(|()| job.requeue())
            .map_err(|it| it.to_string())
    }

    fn replace(&mut self) {
        let Some(job) = &self.job else { return };
        note(
            &match job.blame_node().and_then(|nodes| job.replace(&nodes)) {
                Ok(id) => format!("Job {id} takes this one's place on another node."),
                Err(error) => format!("No job can take this one's place: {error}"),
            },
        );
    }

    fn post(&mut self, cause: &str, advice: &str) {
        let node = env::var("SLURMD_NODENAME").unwrap_or_default();
        let job = self
            .job
            .as_ref()
            .map(|it| format!("job {} on {node}", it.id()));
        let failure = Failure::new(job.as_deref().unwrap_or("a worker"), cause, advice);
        note(&failure.to_string());
        let _ = failure.post(self.run_dir);
    }
}

fn note(line: &str) {
    let _ = writeln!(io::stderr(), "{line}");
}
