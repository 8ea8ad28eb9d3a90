//! Why text could not be read.

use std::io;

/// Why text could not be read. The message is complete, so it has no source error.
#[derive(Debug, thiserror::Error)]
#[error("{file}{}: {cause}", cause.line().map_or(String::new(), |line| format!(", line {line}")))]
#[non_exhaustive]
pub struct ReadError {
    /// What messages call the input.
    pub file: String,
    /// What is wrong with it.
    pub cause: Cause,
}

/// What is wrong with an input. Lines are counted from 1, and limits are in bytes.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Cause {
    /// The system could not read it, or its gzip data is damaged.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// It is past this limit.
    #[error("it is larger than the limit of {}", size(*.0))]
    TooLarge(u64),
    /// It is packed with something other than gzip.
    #[error("it is a workbook or an archive, not text; save it as text, or unpack it")]
    Archive,
    /// A line is past the limit.
    #[error("the line is longer than the limit of {}", size(*limit as u64))]
    LongLine {
        /// The line.
        line: usize,
        /// The limit.
        limit: usize,
    },
    /// This line has bytes that fit no character.
    #[error("the text is not UTF-8; save the file as UTF-8")]
    Encoding(usize),
}

impl Cause {
    /// The line at fault, if one is.
    pub fn line(&self) -> Option<usize> {
        match *self {
            Self::LongLine { line, .. } | Self::Encoding(line) => Some(line),
            _ => None,
        }
    }

    /// For error types that hold only an [`io::Error`].
    pub fn into_io(self) -> io::Error {
        match self {
            Self::Io(cause) => cause,
            other => io::Error::other(other),
        }
    }
}

fn size(bytes: u64) -> String {
    let units = [(1 << 30, "GiB"), (1 << 20, "MiB"), (1 << 10, "KiB")];
    let whole = (units.into_iter()).find(|&(unit, _)| bytes.is_multiple_of(unit));
    let (unit, name) = whole.unwrap_or((1, "bytes"));
    format!("{} {name}", bytes / unit)
}
