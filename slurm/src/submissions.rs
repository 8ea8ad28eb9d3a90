//! The numbered directories that submissions leave under `slurm/`.

use std::{
    fs::{self, File},
    io,
    path::{Path, PathBuf},
    thread::sleep,
    time::{Duration, SystemTime},
};

use minclue_files::{Storage, internal::server_time};
use minclue_study::SlurmSettings;
use serde::{Deserialize, Serialize};

use crate::Error;

pub(crate) const SUBMISSIONS: &str = "slurm";
const RECORD: &str = "submission.json";
/// Follows the number of a submission that is under way.
const UNDER_WAY: &str = ".submitting";
/// A submission that has not called `sbatch` for this long was killed.
const ABANDONED: Duration = Duration::from_secs(60);

/// What a submission was asked for. Release 0.1.0 kept none.
#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Record {
    /// Where its jobs went, if not to the local cluster.
    pub clusters: Option<String>,
    /// The settings of the coordinator's job and of the others, in a form that is only compared.
    pub coordinator: String,
    pub workers: String,
}

impl Record {
    pub fn new(settings: &SlurmSettings, executable: &str, clusters: Option<String>) -> Self {
        let mut shared = settings.clone();
        shared.mail = None;
        let own = (
            shared.coordinator_walltime.take(),
            std::mem::take(&mut shared.coordinator_sbatch),
        );
        let workers = format!("{executable} {clusters:?} {shared:?}");
        shared.workers = None;
        Self {
            coordinator: format!("{executable} {clusters:?} {shared:?} {own:?}"),
            workers,
            clusters,
        }
    }

    pub fn read(run_dir: &Path, submission: usize) -> Option<Self> {
        serde_json::from_slice(&fs::read(directory(run_dir, submission).join(RECORD)).ok()?).ok()
    }

    pub fn write(&self, directory: &Path) -> Result<(), Error> {
        let path = directory.join(RECORD);
        minclue_files::replace(&path, Storage::Durable, |out| {
            Ok(serde_json::to_writer_pretty(out, self)?)
        })
        .map_err(Error::file(&path))
    }
}

pub fn directory(run_dir: &Path, submission: usize) -> PathBuf {
    run_dir.join(SUBMISSIONS).join(submission.to_string())
}

pub fn numbers(run_dir: &Path) -> Vec<usize> {
    let entries = fs::read_dir(run_dir.join(SUBMISSIONS))
        .into_iter()
        .flatten()
        .flatten();
    let number = |name: &str| name.trim_end_matches(UNDER_WAY).parse().ok();
    entries
        .filter_map(|entry| number(entry.file_name().to_str()?))
        .collect()
}

/// The number for a new submission, once the last has all its jobs in the queue.
pub fn next_number(run_dir: &Path) -> usize {
    let last = numbers(run_dir).into_iter().max().unwrap_or(0);
    let marker = marker(&directory(run_dir, last));
    let written = || marker.metadata().and_then(|it| it.modified()).ok();
    let now = || server_time(run_dir).unwrap_or_else(SystemTime::now);
    let age = || written().map(|it| now().duration_since(it).unwrap_or_default());
    let pause = Duration::from_millis(200);
    // Bounded, since the clock that stamped the marker may be ahead of ours.
    for _ in 0..5 * ABANDONED.as_millis() / pause.as_millis() {
        if age().is_none_or(|age| age > ABANDONED) {
            break;
        }
        sleep(pause);
    }
    last + 1
}

/// The right to make one submission. Of two that have planned from the same state, one gets it.
pub struct Claim(PathBuf);

impl Claim {
    /// Makes the submission's directory.
    pub fn take(directory: &Path) -> Result<Self, Error> {
        let take = || {
            directory.parent().map(fs::create_dir_all).transpose()?;
            File::create_new(marker(directory))?;
            let claim = Self(marker(directory));
            fs::create_dir(directory).map(|()| claim)
        };
        take().map_err(|error| match error.kind() {
            io::ErrorKind::AlreadyExists => Error::Overtaken,
            _ => Error::file(directory)(error),
        })
    }

    pub fn renew(&self) {
        let _ = fs::write(&self.0, "\n");
    }
}

impl Drop for Claim {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.0);
    }
}

fn marker(directory: &Path) -> PathBuf {
    directory.with_extension(&UNDER_WAY[1..])
}
