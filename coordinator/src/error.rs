//! What can go wrong.

use std::{
    io,
    path::{Path, PathBuf},
};

/// Why a study could not start or go on.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The directory belongs to another study.
    #[error(
        "{dir} holds a different study: {}. To add instances, configs or seeds, or to raise a limit, pass --extend. To read \
         the logs with other patterns, pass --reparse. To change the limits, name the rows to run again \
         with --retry. Or choose another directory with --out",
        differences.join("; ")
    )]
    DifferentStudy {
        /// The run directory.
        dir: PathBuf,
        /// What differs.
        differences: Vec<String>,
    },
    /// Files that the directory's runs depend on are not what they were.
    #[error(
        "these have changed since {dir} began: {names}. Or put them back, choose another directory with \
         --out, or pass --allow-changed to mix results from before and after"
    )]
    Changed {
        /// The run directory.
        dir: PathBuf,
        /// The programs, scripts and instance files, and how to make their runs again.
        names: String,
    },
    /// The directory or its journal is not one that we may write to.
    #[error("{path} {cause}")]
    Refused {
        /// The directory or journal.
        path: PathBuf,
        /// Why not, as the rest of a sentence.
        cause: String,
    },
    /// Another process coordinates the directory.
    #[error("{0} is in use by another coordinator")]
    InUse(PathBuf),
    /// It does, and cannot be reached.
    #[error("{0} is in use by a coordinator that does not answer: stop it on its own host")]
    NoAnswer(PathBuf),
    /// There is no room for a file.
    #[error(
        "cannot write {path}: the disk or your quota is full. Finished runs are saved; \
         make room and give the same command again"
    )]
    Full {
        /// The file.
        path: PathBuf,
        /// The system's reason.
        source: io::Error,
    },
    /// A file could not be read or written.
    #[error("cannot read or write {path}")]
    File {
        /// The file.
        path: PathBuf,
        /// The system's reason.
        source: io::Error,
    },
    /// The gRPC server failed.
    #[error("the coordinator cannot serve")]
    Serve(#[source] io::Error),
}

impl Error {
    /// Whether the user named a directory that cannot serve, as opposed to a failure on the way.
    pub fn is_bad_input(&self) -> bool {
        matches!(
            self,
            Self::DifferentStudy { .. }
                | Self::Changed { .. }
                | Self::Refused { .. }
                | Self::InUse(_)
        )
    }

    pub(crate) fn file(path: &Path) -> impl Fn(io::Error) -> Self {
        move |source| {
            let path = path.into();
            match source.kind() {
                io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded => {
                    Self::Full { path, source }
                }
                _ => Self::File { path, source },
            }
        }
    }

    pub(crate) fn no_study(dir: &Path) -> Self {
        Self::refused(dir, "is not a run directory: it has no journal")
    }

    pub(crate) fn refused(path: &Path, cause: impl Into<String>) -> Self {
        Self::Refused {
            path: path.into(),
            cause: cause.into(),
        }
    }
}
