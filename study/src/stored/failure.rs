//! The last thing that stopped a worker or a job, kept in the run directory for `status`.

use std::{
    fs, io,
    path::Path,
    time::{Duration, SystemTime},
};

use minclue_files::Storage;
use serde::{Deserialize, Serialize};

const FILE: &str = "failure.json";

/// Why a worker or a job gave up. A run that fails is a row, not one of these.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Failure {
    /// Seconds since 1970.
    pub time: u64,
    /// The worker, job or log.
    pub source: String,
    /// What happened.
    pub cause: String,
    /// What the user can do.
    pub advice: String,
}

impl Failure {
    /// One that has just happened.
    pub fn new(source: &str, cause: &str, advice: &str) -> Self {
        let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default();
        Self {
            time: now.as_secs(),
            source: source.into(),
            cause: cause.replace(char::is_control, " "),
            advice: advice.into(),
        }
    }

    /// The latest in a run directory.
    pub fn last(run_dir: &Path) -> Option<Self> {
        serde_json::from_slice(&fs::read(run_dir.join(FILE)).ok()?).ok()
    }

    /// When that was posted, by the clock that stamps the directory's files.
    #[doc(hidden)]
    pub fn posted_at(run_dir: &Path) -> Option<SystemTime> {
        run_dir.join(FILE).metadata().ok()?.modified().ok()
    }

    /// Makes it the latest.
    pub fn post(&self, run_dir: &Path) -> io::Result<()> {
        minclue_files::replace(&run_dir.join(FILE), Storage::Durable, |out| {
            serde_json::to_writer_pretty(&mut *out, self)?;
            writeln!(out)
        })
    }

    /// Forgets the latest, once the user has answered it.
    pub fn clear(run_dir: &Path) {
        let _ = fs::remove_file(run_dir.join(FILE));
    }

    /// How long ago it was.
    pub fn age(&self) -> Duration {
        let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default();
        now.saturating_sub(Duration::from_secs(self.time))
    }
}

impl std::fmt::Display for Failure {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let cause = self.cause.trim_end_matches(['.', ' ']);
        write!(out, "{}: {cause}. {}", self.source, self.advice)
    }
}
