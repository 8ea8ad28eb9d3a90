//! Reads puzzles as they are written, without solving them or holding them to the rules.

use std::io::{self, Write};

use super::{
    LineError, Located, ReadError, Source,
    entries::{Entries, Entry},
    ids::Ids,
};
use crate::{Grid, GridError, Shape, text::implied_shape};

/// The cells of a puzzle, which may clash, and may have any number of solutions.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Written {
    /// Its name, unique within its source.
    pub id: String,
    /// The line on which it starts.
    pub line: usize,
    /// Its geometry. A 6x6 puzzle that names none has 2x3 boxes, unless only 3x2 avoids a clash.
    pub shape: Shape,
    /// The digits row by row, with 0 for an empty cell.
    pub digits: Vec<u8>,
}

impl Source {
    /// Its puzzles, in any form of a grid file, with a warning on standard error if text was
    /// skipped. Of a puzzle beside its solution, only the puzzle is read.
    pub fn puzzles(&self) -> Result<Vec<Written>, ReadError> {
        let (puzzles, warning) = parse(&self.text).map_err(|cause| self.error(cause))?;
        if puzzles.is_empty() {
            return Err(ReadError::NoGrids(self.name.clone()));
        }
        if let Some(warning) = warning {
            let _ = writeln!(io::stderr(), "warning: {}, {warning}", self.name);
        }
        Ok(puzzles)
    }
}

fn parse(text: &str) -> Result<(Vec<Written>, Option<String>), Located> {
    let (mut entries, mut ids, mut puzzles) = (Entries::new(text), Ids::default(), Vec::new());
    while let Some(entry) = entries.next()? {
        let (shape, digits) =
            cells(&entry).map_err(|(cell, cause)| (entry.line_of(cell), cause))?;
        let line = entry.lines[0];
        puzzles.push(Written {
            id: ids.next(entry.record.id, line)?,
            line,
            shape,
            digits,
        });
    }
    let warning = entries.skipped_text(puzzles.first().map(|first| first.line))?;
    Ok((puzzles, warning))
}

/// An error comes after the cell that shows it.
fn cells(entry: &Entry) -> Result<(Shape, Vec<u8>), (usize, LineError)> {
    let all = entry.record.grids.iter().map(|it| (it.boxes, it.digits()));
    let empty = |digits: &[u8]| digits.iter().filter(|&&digit| digit == 0).count();
    let (boxes, digits) = all.max_by_key(|it| empty(&it.1)).unwrap_or_default();
    let usual = Shape::with_cells(digits.len()).ok_or((0, LineError::Length(digits.len())))?;
    let (shape, side) = (boxes.unwrap_or(implied_shape(usual, &digits)), usual.side());
    if shape.side() != side {
        return Err((0, GridError::Boxes(shape.boxes()).into()));
    }
    // A solution may differ from a puzzle with a slip in it. Anything else would be lost.
    for other in entry.record.grids.iter().map(|it| it.digits()) {
        let differs = |&cell: &usize| digits[cell] != 0 && other.get(cell) != Some(&digits[cell]);
        if let Some(cell) = (0..digits.len()).find(differs)
            && Grid::new(shape, other).is_err()
        {
            return Err((cell, LineError::TwoGrids(shape.cell_name(cell))));
        }
    }
    match digits.iter().position(|&digit| usize::from(digit) > side) {
        Some(at) => {
            let cell = shape.cell_name(at);
            Err((at, GridError::Digit { cell, side }.into()))
        }
        None => Ok((shape, digits)),
    }
}
