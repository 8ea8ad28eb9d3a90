//! Finds and reads the grids that a command line or a study file names.
//!
//! Bytes become lines (`decode`), a line becomes words (`words`) and then a row, a grid or text
//! (`line`), lines become entries (`entries`), and entries become grids (`solution`) of a set (`set`).

mod cells;
mod decode;
mod entries;
mod error;
mod header;
mod line;
mod locate;
mod set;
mod solution;
mod words;

use std::{
    fs::File,
    io::{self, Read, Write},
    path::Path,
};

pub use error::{LineError, ReadError};

use crate::{Instance, Puzzle, builtin};

const MAX_FILE_BYTES: u64 = 1 << 30;
const MAX_LINE_BYTES: usize = 64 << 10;
const MAX_GRIDS: usize = 5_000_000;

/// An error after the number of its line.
type Located = (usize, LineError);

/// What [`read`] found.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Loaded {
    /// The grids, in the order of their source.
    pub instances: Vec<Instance>,
    /// For each instance, the puzzle that its source gives, if any.
    pub puzzles: Vec<Option<Puzzle>>,
    /// What the user should know, such as which grids are equivalent.
    pub warnings: Vec<String>,
}

impl Loaded {
    /// Prints the warnings to standard error.
    #[must_use]
    pub fn warn(mut self) -> Self {
        for warning in self.warnings.drain(..) {
            let _ = writeln!(io::stderr(), "warning: {warning}");
        }
        self
    }

    /// The puzzles, with a full grid as its own puzzle.
    pub fn into_puzzles(self) -> Vec<Puzzle> {
        let puzzle = |(Instance { grid, .. }, given): (Instance, Option<Puzzle>)| {
            given.unwrap_or_else(|| grid.puzzle(0..grid.shape().cells()))
        };
        self.instances
            .into_iter()
            .zip(self.puzzles)
            .map(puzzle)
            .collect()
    }
}

/// As [`read`], for a command: it prints the warnings and returns the grids.
pub fn load(spec: &str, base: &Path) -> Result<Vec<Instance>, ReadError> {
    Ok(read(spec, base)?.warn().instances)
}

/// Reads a built-in set, a file relative to `base`, one literal grid, or standard input for `-`.
///
/// A puzzle stands for its one solution. A grid without an id is named by its position among the
/// grids, from 0.
pub fn read(spec: &str, base: &Path) -> Result<Loaded, ReadError> {
    if let Some(text) = builtin::find(spec) {
        // The user cannot mend a built-in set, and 100 6x6 grids must repeat a class.
        let mut set = read_from(spec, text.as_bytes())?;
        set.warnings.clear();
        return Ok(set);
    }
    if spec == "-" {
        return read_from("standard input", io::stdin().lock());
    }
    let path = base.join(spec);
    if looks_like_grid(spec) && !path.exists() {
        return read_from("the grid", spec.as_bytes()).map_err(|error| match error {
            ReadError::Line { cause, .. } => ReadError::Literal(cause),
            other => other,
        });
    }
    let file = path.display().to_string();
    match File::open(&path) {
        Ok(input)
            if input
                .metadata()
                .is_ok_and(|about| about.len() > MAX_FILE_BYTES) =>
        {
            Err(ReadError::TooLarge(file))
        }
        Ok(input) => read_from(&file, input),
        Err(cause) if cause.kind() == io::ErrorKind::NotFound => Err(ReadError::Unknown(file)),
        Err(cause) => Err(ReadError::Io { file, cause }),
    }
}

/// Reads grids from any input, which messages call `name`.
pub fn read_from(name: &str, input: impl Read) -> Result<Loaded, ReadError> {
    let file = name.to_owned();
    match set::parse(&decode::read_text(name, input)?) {
        Ok(set) if set.instances.is_empty() => Err(ReadError::NoGrids(file)),
        Ok(mut set) => {
            set.warnings
                .iter_mut()
                .for_each(|warning| *warning = format!("{file}, {warning}"));
            Ok(set)
        }
        Err((line, cause)) => Err(ReadError::Line { file, line, cause }),
    }
}

/// Lenient, so that a mistyped grid is reported as a grid and not as a missing file.
fn looks_like_grid(spec: &str) -> bool {
    let spec = spec
        .trim()
        .trim_end_matches(":3x2")
        .trim_end_matches(":2x3");
    let others = spec
        .chars()
        .filter(|c| !c.is_whitespace() && !"0123456789._*,|+-".contains(*c));
    !spec.contains('/') && (others.count() * 8 < spec.len() || spec.len() > 250)
        || line::is_rounded(spec)
}
