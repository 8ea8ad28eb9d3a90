//! Finds and reads the grids that a command line or a study file names.
//!
//! Text becomes lines (`lines`), a line becomes plain (`dialects`), then words (`words`), and then a row, a
//! grid or text (`line`, or `row` under a header). Lines become entries (`entries`), and entries become grids (`solution`) of a set (`set`),
//! or stay unsolved (`written`).

mod cells;
mod dash_rows;
mod diagnosis;
mod dialects;
mod entries;
mod error;
mod foreign;
mod header;
mod ids;
mod line;
mod lines;
mod locate;
mod preamble;
mod row;
mod set;
mod solution;
mod source;
mod table;
mod word;
mod words;
mod written;

use std::{
    io::{self, Read, Write},
    path::Path,
};

pub use error::{LineError, ReadError};
use source::Origin;
pub use source::Source;
pub use words::fields;
pub use written::Written;

use crate::{Instance, Puzzle};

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
    load_from(&Source::open(spec, base)?)
}

/// Reads grids from any input, which messages call `name`.
pub fn read_from(name: &str, input: impl Read) -> Result<Loaded, ReadError> {
    load_from(&Source::read(name, input)?)
}

fn load_from(source: &Source) -> Result<Loaded, ReadError> {
    let mut set = set::parse(&source.text).map_err(|cause| source.error(cause))?;
    if set.instances.is_empty() {
        return Err(ReadError::NoGrids(source.name.clone()));
    }
    // The user cannot mend a built-in set, and 100 6x6 grids must repeat a class.
    if source.origin == Origin::BuiltIn {
        set.warnings.clear();
    }
    for warning in &mut set.warnings {
        *warning = format!("{}, {warning}", source.name);
    }
    Ok(set)
}
