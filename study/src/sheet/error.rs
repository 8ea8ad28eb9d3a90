//! What can go wrong between a table and its report.

use std::{
    io,
    path::{Path, PathBuf},
};

/// Why results could not be read or reported. Each message is complete, so none has a source error.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The results could not be read.
    #[error("cannot read {}: {cause}", file.display())]
    Read {
        /// The results file.
        file: PathBuf,
        /// What the system reported.
        cause: io::Error,
    },
    /// A line of the results is wrong.
    #[error("{}, line {line}: {cause}", file.display())]
    Line {
        /// The results file.
        file: PathBuf,
        /// The line, counted from 1.
        line: u64,
        /// What is wrong with it.
        cause: String,
    },
    /// The options do not fit the inputs.
    #[error("{0}")]
    Options(String),
    /// A part of the report could not be made or saved.
    #[error("cannot write {}: {cause}", file.display())]
    Write {
        /// The part's file.
        file: PathBuf,
        /// What went wrong.
        cause: io::Error,
    },
}

impl Error {
    #[doc(hidden)]
    pub fn line(file: &Path, line: u64, cause: impl Into<String>) -> Self {
        let (file, cause) = (file.to_owned(), cause.into());
        Self::Line { file, line, cause }
    }
}
