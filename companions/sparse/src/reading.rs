//! Reads puzzles without solving them.

use std::path::Path;

use minclue_instances::{Puzzle, Source};

/// The puzzles of a built-in set, a grid file, one literal puzzle or `-`, each after its id.
/// Clues that clash are an error, which is a message for the user. Warnings go to standard error.
pub fn load(spec: &str, base: &Path) -> Result<Vec<(String, Puzzle)>, String> {
    let source = Source::open(spec, base).map_err(|error| error.to_string())?;
    let written = source.puzzles().map_err(|error| error.to_string())?;
    let checked = written
        .into_iter()
        .map(|it| match Puzzle::new(it.shape, it.digits) {
            Ok(puzzle) => Ok((it.id, puzzle)),
            Err(error) => Err(format!("{}: {error}", source.place(it.line))),
        });
    checked.collect()
}
