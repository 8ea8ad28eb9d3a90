//! Finds the grids that a command line or a study file names.

use std::{
    fs,
    io::{self, Read},
    path::Path,
};

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE};

use crate::{GridError, Instance, LineError, builtin, lines};

/// Why grids could not be loaded. Each message is complete, so none has a source error.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ReadError {
    /// The name is neither a file, a built-in set nor a grid.
    #[error("{0}: no such file, and not a grid or a built-in set ({sets})", sets = builtin::names())]
    Unknown(String),
    /// The file could not be read.
    #[error("cannot read {file}: {cause}")]
    Io {
        /// The file's name.
        file: String,
        /// What the system reported.
        cause: io::Error,
    },
    /// A line of the file is wrong.
    #[error("{file}, line {line}: {cause}")]
    Line {
        /// The file's name.
        file: String,
        /// The line, counted from 1.
        line: usize,
        /// What is wrong with it.
        cause: LineError,
    },
    /// A grid given in place of a file is wrong.
    #[error("invalid grid: {0}")]
    Literal(GridError),
    /// The named file has no grids.
    #[error("{0} holds no grids")]
    NoGrids(String),
}

/// Loads a built-in set, a file relative to `base`, one literal grid, or standard input for `-`.
///
/// A file has one grid a line, each after an optional id. A grid without an id is named by its
/// position among the grids, from 0.
pub fn load(spec: &str, base: &Path) -> Result<Vec<Instance>, ReadError> {
    if let Some(set) = builtin::find(spec) {
        return Ok(set);
    }
    if spec == "-" {
        let mut bytes = Vec::new();
        let read = io::stdin().read_to_end(&mut bytes);
        return parse("standard input".to_owned(), read.map(|_| bytes));
    }
    let path = base.join(spec);
    if looks_like_grid(spec.trim()) && !path.exists() {
        let grid = spec.trim().parse().map_err(ReadError::Literal)?;
        let id = "0".to_owned();
        return Ok(vec![Instance { id, grid }]);
    }
    parse(path.display().to_string(), fs::read(&path))
}

/// Lenient, so that a mistyped grid is reported as a grid and not as a missing file.
fn looks_like_grid(spec: &str) -> bool {
    let others = spec.chars().filter(|c| !matches!(c, '0'..='9' | '.'));
    !spec.contains('/') && (others.count() * 8 < spec.len() || spec.len() > 250)
}

fn parse(file: String, bytes: io::Result<Vec<u8>>) -> Result<Vec<Instance>, ReadError> {
    let bytes = match bytes {
        Ok(bytes) => bytes,
        Err(cause) if cause.kind() == io::ErrorKind::NotFound => {
            return Err(ReadError::Unknown(file));
        }
        Err(cause) => return Err(ReadError::Io { file, cause }),
    };
    // A byte-order mark overrides this guess. Bytes that fit no character matter only outside comments.
    let encoding = match bytes[..] {
        [0, _, ..] => UTF_16BE,
        [_, 0, ..] => UTF_16LE,
        _ => UTF_8,
    };
    match lines::parse(&encoding.decode(&bytes).0) {
        Ok(instances) if instances.is_empty() => Err(ReadError::NoGrids(file)),
        Ok(instances) => Ok(instances),
        Err((line, cause)) => Err(ReadError::Line { file, line, cause }),
    }
}
