//! The one-line text of grids and puzzles, as tasks and results carry it.

use std::{fmt, str::FromStr};

use crate::{Grid, GridError, Puzzle, Shape, grid::check_rules, symbol::symbol};

impl FromStr for Grid {
    type Err = GridError;

    fn from_str(text: &str) -> Result<Self, GridError> {
        let (shape, digits) = read(text, None)?;
        Self::new(shape, digits)
    }
}

impl FromStr for Puzzle {
    type Err = GridError;

    /// Reads `.` as an empty cell, and `0` too below 16x16. Clues that clash are an error.
    fn from_str(text: &str) -> Result<Self, GridError> {
        let (shape, digits) = read(text, None)?;
        Self::new(shape, digits)
    }
}

impl Puzzle {
    /// As `parse`, but a text of the size of `shape` that names no boxes has those of `shape`.
    pub fn parse_as(shape: Shape, text: &str) -> Result<Self, GridError> {
        let (shape, digits) = read(text, Some(shape))?;
        Self::new(shape, digits)
    }
}

impl fmt::Display for Grid {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write(self.shape(), self.digits(), out)
    }
}

impl fmt::Display for Puzzle {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write(self.shape(), self.digits(), out)
    }
}

/// Leaves a symbol that is no digit out of range, for `check_rules` to name its cell.
fn read(text: &str, expected: Option<Shape>) -> Result<(Shape, Vec<u8>), GridError> {
    let (cells, boxes) = text.split_once(':').unzip();
    let cells = cells.unwrap_or(text);
    let length = cells.chars().count();
    let usual = Shape::with_cells(length).ok_or(GridError::Length(length))?;
    let digit = |symbol: char| match symbol {
        '.' => 0,
        '0' if usual == Shape::SIXTEEN => 16,
        _ => symbol.to_digit(16).map_or(u8::MAX, |digit| digit as u8),
    };
    let digits: Vec<u8> = cells.chars().map(digit).collect();
    let sized = |shape: Option<Shape>| shape.filter(|shape| shape.cells() == length);
    let shape = match boxes {
        Some(name) => sized(Shape::with_boxes(name)).ok_or(GridError::Boxes(name.to_owned()))?,
        None => sized(expected).unwrap_or_else(|| implied_shape(usual, &digits)),
    };
    Ok((shape, digits))
}

/// The shape that digits have when their text names none.
pub(crate) fn implied_shape(shape: Shape, digits: &[u8]) -> Shape {
    let fits = |shape| check_rules(shape, digits).is_ok();
    match shape.side() {
        6 if !fits(Shape::SIX) && fits(Shape::SIX_TALL) => Shape::SIX_TALL,
        6 => Shape::SIX,
        _ => shape,
    }
}

fn write(shape: Shape, digits: &[u8], out: &mut fmt::Formatter<'_>) -> fmt::Result {
    let mut text: String = digits.iter().copied().map(symbol).collect();
    if !out.alternate() && implied_shape(shape, digits) != shape {
        text = format!("{text}:{}", shape.boxes());
    }
    out.pad(&text)
}
