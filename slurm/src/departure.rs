//! The batch system of a job that is about to end.
#![allow(missing_docs)]

use std::{
    cell::OnceCell,
    env, fs,
    io::{self, Write},
    path::Path,
};

use minclue_coordinator::Ledger;
use minclue_files::{Storage, create_if_absent};
use minclue_schedule::{MOST_FRUITLESS, internal::Batch};
use minclue_study::{Failure, RunId, SHARDS};

use crate::OwnJob;

/// In a run directory, the CPU type that `same_cpu` keeps its jobs on.
pub const CPU_TYPE: &str = "cpu-type";

/// The way out for one process, which need not be a job.
pub struct Departure<'a> {
    pub run_dir: &'a Path,
    /// Its job, if that may be requeued.
    pub job: Option<OwnJob>,
    /// The files that its results go to, if it has no coordinator.
    pub shard_names: Vec<String>,
    /// Its runs, if it has a fixed shard.
    pub own_runs: Option<Vec<RunId>>,
    /// As rows name it.
    pub host: String,
    /// It leaves for what has failed on that host.
    pub is_barred: bool,
}

impl Departure<'_> {
    /// The CPU type of the study's first row, or of the first job to ask.
    pub fn study_cpu_type(&self, own: &str) -> io::Result<String> {
        let path = self.run_dir.join(CPU_TYPE);
        if !path.exists() {
            let ledger = Ledger::read(self.run_dir).map_err(io::Error::other)?;
            let first = ledger.first_cpu_type().unwrap_or(own);
            create_if_absent(&path, Storage::Durable, |out| {
                out.write_all(first.as_bytes())
            })?;
        }
        fs::read_to_string(path)
    }

    /// Whether SLURM would take a job in this one's place that avoids this node and the bad ones.
    pub fn has_other_node(&self) -> bool {
        let mut nodes = self.bad_nodes();
        nodes.extend(env::var("SLURMD_NODENAME"));
        (self.job.iter()).any(|job| job.submit_again(&nodes, &["--test-only".into()]).is_ok())
    }

    /// Submits a job that takes this one's place if SLURM kills it. As with requeues, that ends
    /// once the study no longer gets on.
    pub fn queue_heir(&self) -> Option<OwnJob> {
        let (job, mark, count) = (self.job.as_ref()?, self.mark()?, self.fruitless() + 1);
        let options = [
            format!("--dependency=afternotok:{}", job.id()),
            "--kill-on-invalid-dep=yes".into(),
        ];
        let heir = (count <= MOST_FRUITLESS)
            .then(|| job.submit_again(&[], &options))?
            .ok()?;
        let _ = heir.set_requeues(self.run_dir, mark, count);
        note(&format!(
            "A run may have taken a job down, so job {} waits to take this one's place.",
            heir.id()
        ));
        Some(heir)
    }

    fn hand_over(&self, bad_nodes: &[String]) -> Option<OwnJob> {
        let heir = self.job.as_ref()?.submit_again(bad_nodes, &[]);
        note(&match &heir {
            Ok(heir) if bad_nodes.is_empty() => {
                format!("Job {} takes this one's place.", heir.id())
            }
            Ok(heir) => format!("Job {} takes this one's place on another node.", heir.id()),
            Err(error) => format!("No job can take this one's place: {error}"),
        });
        heir.ok()
    }

    /// Those that cannot make runs, and the barred ones that could make none that this host cannot.
    fn bad_nodes(&self) -> Vec<String> {
        let (notes, ledger) = (
            self.job.iter().flat_map(OwnJob::noted_nodes).flatten(),
            OnceCell::new(),
        );
        let is_of_use = |host: &str| {
            let ledger = ledger
                .get_or_init(|| Ledger::read(self.run_dir).ok())
                .as_ref();
            ledger.is_some_and(|it| {
                self.runs(it)
                    .any(|task| it.admits(task, host) && !it.admits(task, &self.host))
            })
        };
        notes
            .filter(|it| it.1.is_empty() || !is_of_use(&it.1))
            .map(|it| it.0)
            .collect()
    }

    /// The open tasks that this job is there for.
    pub fn runs<'a>(&'a self, ledger: &'a Ledger) -> impl Iterator<Item = usize> {
        let own = self
            .own_runs
            .iter()
            .flatten()
            .filter_map(|&id| ledger.open_task(id));
        own.chain(ledger.missing().take_while(|_| self.own_runs.is_none()))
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

impl Batch for Departure<'_> {
    fn fruitless(&self) -> u32 {
        let known = self.job.as_ref().zip(self.mark());
        known.map_or(0, |(job, mark)| job.requeues_at(self.run_dir, mark))
    }

    fn blame_host(&mut self, is_barred: bool) -> usize {
        self.is_barred = is_barred;
        if let Some(job) = &self.job {
            let _ = job.note_node(if is_barred { &self.host } else { "" });
        }
        self.bad_nodes().len()
    }

    fn requeue(&mut self, may_be_fruitless: bool) -> Result<(), String> {
        let job = self
            .job
            .as_ref()
            .ok_or("the walltime is over, and runs are left")?;
        note("Runs are left, so this job goes back to the queue.");
        let mark = self.mark().filter(|_| may_be_fruitless);
        let counted = mark.map_or(Ok(()), |mark| job.count_requeue(self.run_dir, mark));
        counted.map_err(|it| it.to_string())?;
        let Err(refusal) = job.requeue() else {
            return Ok(());
        };
        // Some sites forbid requeues. The count goes with the job, so that this too has an end.
        let heir = self.hand_over(&[]).ok_or(refusal.to_string())?;
        if let Some(mark) = mark {
            let _ = heir.set_requeues(self.run_dir, mark, job.requeues_at(self.run_dir, mark));
        }
        Ok(())
    }

    fn replace(&mut self) {
        let mut nodes = self.bad_nodes();
        nodes.extend(
            env::var("SLURMD_NODENAME")
                .ok()
                .filter(|it| !nodes.contains(it)),
        );
        // Bad hosts are few, but barred ones could pass a job between them for ever.
        let count = self.fruitless() + u32::from(self.is_barred);
        if let Some((heir, mark)) = self.hand_over(&nodes).zip(self.mark()) {
            let _ = heir.set_requeues(self.run_dir, mark, count);
        }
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
