//! Why a study cannot be run.

use std::io;

use crate::file::builtin::built_in_names;

/// Why a study cannot be run. The user can mend each of these.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum StudyError {
    /// The study is neither built in nor a readable file.
    #[error(
        "cannot read the study {name} (built-in studies: {})",
        built_in_names()
    )]
    Read {
        /// What the user named.
        name: String,
        /// Why it could not be read.
        source: io::Error,
    },
    /// A line of the study file is wrong.
    #[error("{file}, line {line}: {cause}")]
    Line {
        /// The file.
        file: String,
        /// The line, counted from 1.
        line: usize,
        /// What is wrong.
        cause: String,
    },
    /// The instances, or the flags, are wrong.
    #[error("{0}")]
    Invalid(String),
}
