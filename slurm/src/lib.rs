//! Runs a study as SLURM jobs. It needs `sbatch`, `squeue`, `scancel` and `scontrol`, and no
//! accounting. Nothing here knows what the tasks mean.
//!
//! A [`Request`] becomes a [`Plan`], which can be shown or submitted. Each submission keeps its
//! scripts, logs and job ids in a numbered directory under `slurm/` of the run directory.

mod cluster;
mod commands;
mod jobs;
mod own_job;
mod plan;
mod script;
mod shard_lists;
mod sizing;
mod submit;

use std::{
    io,
    path::{Path, PathBuf},
};

pub use jobs::{Jobs, Role};
pub use own_job::OwnJob;
pub use plan::{Plan, Request};
pub use shard_lists::shard_tickets;

/// Why jobs could not be planned, submitted or found.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The user asked for something that cannot work.
    #[error("{0}")]
    Refused(String),
    /// One of SLURM's commands failed.
    #[error("{program} failed: {cause}")]
    Command {
        /// Its name.
        program: String,
        /// What it said.
        cause: String,
    },
    /// A file could not be read or written.
    #[error("cannot read or write {path}")]
    File {
        /// The file.
        path: PathBuf,
        /// The system's reason.
        source: io::Error,
    },
    /// The run directory cannot be used.
    #[error(transparent)]
    RunDir(#[from] minclue_coordinator::Error),
}

impl Error {
    /// Whether the user can mend it by asking for something else.
    pub fn is_bad_input(&self) -> bool {
        match self {
            Self::RunDir(error) => error.is_bad_input(),
            other => matches!(other, Self::Refused(_)),
        }
    }

    fn file(path: &Path) -> impl Fn(io::Error) -> Self {
        move |source| Self::File {
            path: path.into(),
            source,
        }
    }
}
