//! A study's jobs that SLURM has yet to finish.

use std::{
    collections::BTreeMap,
    fs,
    io::ErrorKind::{NotADirectory, NotFound},
    os::unix::fs::MetadataExt,
    path::{Path, PathBuf},
};

use crate::{
    Error,
    commands::{output, slurm},
};

pub(crate) const SUBMISSIONS: &str = "slurm";

/// What a job does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// It serves the study.
    Coordinator,
    /// It takes runs from the coordinator.
    Worker,
    /// It makes a fixed list of runs.
    Shard,
}

impl Role {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Coordinator => "coordinator",
            Self::Worker => "worker",
            Self::Shard => "shard",
        }
    }

    /// An array's script is named after the number of its first task.
    pub(crate) fn script(self, first: usize) -> String {
        match self {
            Self::Coordinator => "coordinator.sh".into(),
            _ => format!("{}s-{first}.sh", self.name()),
        }
    }

    fn of_script(file: &str) -> Option<(Self, usize)> {
        let digits = file.trim_matches(|it: char| !it.is_ascii_digit());
        let first = digits.parse().unwrap_or(0);
        let roles = [Self::Coordinator, Self::Worker, Self::Shard];
        Some((
            roles.into_iter().find(|role| role.script(first) == file)?,
            first,
        ))
    }
}

/// A job, or one task of an array.
pub(crate) struct Job {
    /// The same for all tasks of an array.
    pub id: String,
    pub role: Role,
    pub submission: usize,
    /// Its place among the submission's workers or shards.
    pub number: usize,
    state: String,
}

/// The pending and running jobs of a run directory.
#[derive(Default)]
pub struct Jobs(pub(crate) Vec<Job>);

impl Jobs {
    /// Asks SLURM, unless nothing was ever submitted. Jobs are known by their scripts' paths, so
    /// none is missed if a submission was killed, and none is confused when ids are reused.
    pub fn of(run_dir: &Path) -> Result<Self, Error> {
        let root = match run_dir.join(SUBMISSIONS).canonicalize() {
            Err(error) if matches!(error.kind(), NotFound | NotADirectory) => {
                return Ok(Self::default());
            }
            // A file system's passing fault must not read as an empty queue.
            root => root.map_err(Error::file(run_dir))?,
        };
        let user = fs::metadata("/proc/self").map_err(Error::file(Path::new("/proc/self")))?;
        let mut squeue = slurm("squeue");
        squeue.args(["--noheader", "--all", "--array", "--format=%F %K %T %o"]);
        let table = output(squeue.arg(format!("--user={}", user.uid())))?;
        Ok(Self(
            table
                .lines()
                .filter_map(|line| parse(line, &root))
                .collect(),
        ))
    }

    /// Whether `minclue slurm submit` was ever used on this run directory.
    pub fn ever_submitted(run_dir: &Path) -> bool {
        run_dir.join(SUBMISSIONS).is_dir()
    }

    /// Whether none is left.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The number that have this role.
    pub fn count(&self, role: Role) -> usize {
        self.0.iter().filter(|job| job.role == role).count()
    }

    /// Their numbers by role and state, as in `worker pending`.
    pub fn by_state(&self) -> BTreeMap<String, u64> {
        let mut counts = BTreeMap::new();
        for job in &self.0 {
            *counts
                .entry(format!("{} {}", job.role.name(), job.state))
                .or_default() += 1;
        }
        counts
    }

    /// Whether one is between two states: it may be gone in a moment, or be requeued.
    pub(crate) fn in_flux(&self) -> bool {
        self.0.iter().any(|job| job.state == "completing")
    }

    /// Cancels them all.
    pub fn cancel(&self) -> Result<(), Error> {
        let mut ids = Vec::from_iter(self.0.iter().map(|job| job.id.clone()));
        ids.sort();
        ids.dedup();
        scancel(&ids)
    }
}

pub(crate) fn scancel(ids: &[String]) -> Result<(), Error> {
    match ids {
        [] => Ok(()),
        ids => output(slurm("scancel").arg("--quiet").args(ids)).map(drop),
    }
}

fn parse(line: &str, root: &Path) -> Option<Job> {
    let [id, index, state, script] = Vec::from_iter(line.splitn(4, ' '))[..] else {
        return None;
    };
    let script = PathBuf::from(script.trim_end());
    let (submission, file) = script.strip_prefix(root).ok()?.to_str()?.split_once('/')?;
    let (role, first) = Role::of_script(file)?;
    Some(Job {
        id: id.into(),
        role,
        submission: submission.parse().ok()?,
        number: first + index.parse().unwrap_or(0),
        state: state.to_lowercase(),
    })
}
