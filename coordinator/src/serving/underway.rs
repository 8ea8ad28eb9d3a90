//! The runs of the job that serves. One that takes this job down takes its coordinator too, so the
//! next one must learn from a file what was lost.

use std::{
    fs,
    path::Path,
    process,
    time::{Duration, Instant},
};

use minclue_files::Storage;
use minclue_schedule::internal::WorkerName;

use crate::{Ledger, run_dir::owner, serving::state::Shared};

const FILE: &str = ".underway";
/// Between two writes, so that short runs do not load a shared file system.
const PAUSE: Duration = Duration::from_millis(100);

/// Workers and the numbers of their tasks.
type Leases = Vec<(String, usize)>;

#[derive(Default)]
pub struct Underway {
    written: Leases,
    at: Option<Instant>,
}

/// Whether this process has started the worker, as part of a job.
pub fn is_own(worker: &WorkerName) -> bool {
    static POOL: std::sync::LazyLock<String> =
        std::sync::LazyLock::new(|| format!("{}:{}", owner::host(), process::id()));
    worker.job().is_some() && worker.pool() == *POOL
}

impl Underway {
    /// A study goes on if this fails.
    pub fn keep(&mut self, dir: &Path, shared: &Shared) {
        if self.at.is_some_and(|it| it.elapsed() < PAUSE) {
            return;
        }
        let number = |task| shared.agenda.numbering.number(task);
        let leases: Leases = (shared.lock().queue.leases().iter())
            .filter(|it| is_own(it.0))
            .map(|(worker, lease)| (worker.0.clone(), number(lease.task)))
            .collect();
        if leases != self.written {
            let _ = minclue_files::replace(&dir.join(FILE), Storage::Rebuildable, |out| {
                Ok(serde_json::to_writer(out, &leases)?)
            });
            (self.written, self.at) = (leases, Some(Instant::now()));
        }
    }

    /// What the last coordinator's job had when it went down. Each loss is told once.
    pub fn take(ledger: &Ledger) -> Vec<(WorkerName, usize)> {
        let bytes = fs::read(ledger.dir.join(FILE)).unwrap_or_default();
        Self::clear(&ledger.dir);
        let leases: Leases = serde_json::from_slice(&bytes).unwrap_or_default();
        let placed = |(name, task)| Some((WorkerName(name), ledger.agenda.numbering.place(task)?));
        leases.into_iter().filter_map(placed).collect()
    }

    pub fn clear(dir: &Path) {
        let _ = fs::remove_file(dir.join(FILE));
    }
}
