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
        "{dir} holds a different study: {}. Choose another directory with --out",
        differences.join("; ")
    )]
    DifferentStudy {
        /// The run directory.
        dir: PathBuf,
        /// What differs.
        differences: Vec<String>,
    },
    /// The directory or its journal is not one that we may write to.
    #[error("{path} {cause}")]
    Refused {
        /// The directory or journal.
        path: PathBuf,
        /// Why not, as the rest of a sentence.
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
    /// The gRPC server failed.
    #[error("the coordinator cannot serve")]
    Serve(#[source] io::Error),
}

impl Error {
    pub(crate) fn file(path: &Path) -> impl Fn(io::Error) -> Self {
        move |source| Self::File {
            path: path.into(),
            source,
        }
    }

    pub(crate) fn refused(path: &Path, cause: impl Into<String>) -> Self {
        Self::Refused {
            path: path.into(),
            cause: cause.into(),
        }
    }
}
