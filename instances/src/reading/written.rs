//! Reads puzzles as they are written, without solving them or holding them to the rules.

use std::io::{self, Write};

use super::{
    LineError, Located, ReadError, Source,
    cells::is_grid_like,
    entries::{Entries, Entry},
    fields,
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
    /// Whether it has 3x2 boxes for that reason alone.
    pub shape_is_guessed: bool,
    /// The digits row by row, with 0 for an empty cell.
    pub digits: Vec<u8>,
}

impl Source {
    /// Its puzzles, in any form of a grid file, with a warning on standard error if text was
    /// skipped. Of a puzzle beside its solution, only the puzzle is read.
    pub fn puzzles(&self) -> Result<Vec<Written>, ReadError> {
        if let Some((line, _)) = self.lines().find(|(_, text)| names_regions(text)) {
            return Err(self.error((line, LineError::Regions)));
        }
        let (puzzles, warnings) = parse(&self.text).map_err(|cause| self.error(cause))?;
        if puzzles.is_empty() {
            return Err(ReadError::NoGrids(self.name.clone()));
        }
        for warning in warnings {
            let _ = writeln!(io::stderr(), "warning: {}, {warning}", self.name);
        }
        Ok(puzzles)
    }
}

/// What follows a grid is passed over, but `PUZZLE:latin` and the like are other puzzles.
fn names_regions(line: &str) -> bool {
    let words = fields(line).into_iter().flat_map(str::split_whitespace);
    words
        .filter_map(|word| word.split_once(':'))
        .any(|(cells, suffix)| {
            let is_number = suffix.len() < 16 && suffix.parse::<f64>().is_ok();
            is_grid_like(cells)
                && !suffix.is_empty()
                && !is_number
                && Shape::with_boxes(suffix).is_none()
        })
}

fn parse(text: &str) -> Result<(Vec<Written>, Vec<String>), Located> {
    let (mut entries, mut ids, mut puzzles) = (Entries::new(text), Ids::default(), Vec::new());
    while let Some(entry) = entries.next()? {
        let (shape, digits) =
            cells(&entry).map_err(|(cell, cause)| (entry.line_of(cell), cause))?;
        let line = entry.lines[0];
        let shape_is_guessed = shape == Shape::SIX_TALL && entry.record.grids[0].boxes.is_none();
        puzzles.push(Written {
            id: ids.next(entry.record, line)?,
            line,
            shape,
            shape_is_guessed,
            digits,
        });
    }
    let mut warnings = entries.warnings(puzzles.first().map(|first| first.line))?;
    warnings.extend(ids.finish(puzzles.iter_mut().map(|it| &mut it.id)));
    Ok((puzzles, warnings))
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
