//! Runs a study as SLURM jobs. It needs `sbatch`, `squeue`, `scancel` and `scontrol`, and reads
//! limits from `sinfo` and `sacctmgr` where it can. Nothing here knows what the tasks mean.
//!
//! A [`Request`] becomes a [`Plan`], which can be shown or submitted. Each submission keeps its
//! scripts, logs and job ids in a numbered directory under `slurm/` of the run directory.

mod accounting;
mod cluster;
mod commands;
mod compat;
mod departure;
mod jobs;
mod last_words;
mod layout;
mod mail;
mod options;
mod own_job;
mod plan;
mod script;
mod shape;
mod shard_lists;
mod sizing;
mod submissions;
mod submit;

use std::{
    io,
    path::{Path, PathBuf},
};

pub use compat::Request;
pub use jobs::{Jobs, Role};
pub use last_words::last_words;
pub use own_job::OwnJob;
pub use plan::Plan;
pub use shard_lists::shard_tickets;

/// What only minclue's own crates need. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::{
        departure::Departure, last_words::cause_of_stop, mail::mail_once_ended, plan::Submission,
    };
}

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
    /// Another submission came between this plan and its jobs. A new plan takes that into account.
    #[error("another submission of this study is under way")]
    Overtaken,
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
