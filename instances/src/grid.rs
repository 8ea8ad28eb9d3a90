//! Full grids, and puzzles cut from them.

use std::{fmt, str::FromStr};

use crate::Shape;

/// Why some digits are not a grid.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum GridError {
    /// No supported shape has this many cells.
    #[error("a grid has 16, 36 or 81 cells, but this has {0}")]
    Length(usize),
    /// A cell holds something other than a digit of the grid.
    #[error("{cell} is not a digit from 1 to {side}")]
    Digit {
        /// The cell's name.
        cell: String,
        /// The largest digit.
        side: usize,
    },
    /// The named cell is empty, where a full grid is needed.
    #[error("{0} is empty, but a full grid is needed, not a puzzle")]
    Empty(String),
    /// A digit stands twice in a row, column or box.
    #[error("{first} and {second} both hold {digit} in one {unit}")]
    Clash {
        /// The earlier cell's name.
        first: String,
        /// The later cell's name.
        second: String,
        /// The repeated digit.
        digit: u8,
        /// `row`, `column` or `box`.
        unit: &'static str,
    },
}

/// A full grid that obeys the rules.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Grid {
    shape: Shape,
    digits: Vec<u8>,
}

impl Grid {
    /// Checks digits, counted from 1 and given row by row, against the rules.
    pub fn new(shape: Shape, digits: Vec<u8>) -> Result<Self, GridError> {
        if digits.len() != shape.cells() {
            return Err(GridError::Length(digits.len()));
        }
        if let Some(cell) = digits.iter().position(|&digit| digit == 0) {
            return Err(GridError::Empty(shape.cell_name(cell)));
        }
        check_rules(shape, &digits)?;
        Ok(Self { shape, digits })
    }

    /// The grid's geometry.
    pub fn shape(&self) -> Shape {
        self.shape
    }

    /// The digits, counted from 1, row by row.
    pub fn digits(&self) -> &[u8] {
        &self.digits
    }

    /// The puzzle that reveals the given cells.
    pub fn puzzle(&self, clues: impl IntoIterator<Item = usize>) -> Puzzle {
        let mut digits = vec![0; self.digits.len()];
        for cell in clues {
            digits[cell] = self.digits[cell];
        }
        Puzzle {
            shape: self.shape,
            digits,
        }
    }
}

impl FromStr for Grid {
    type Err = GridError;

    fn from_str(text: &str) -> Result<Self, GridError> {
        let (shape, digits) = read_digits(text)?;
        Self::new(shape, digits)
    }
}

impl fmt::Display for Grid {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_digits(&self.digits, out)
    }
}

/// A partly filled grid. It is shown on one line, with `.` for an empty cell.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Puzzle {
    pub(crate) shape: Shape,
    pub(crate) digits: Vec<u8>,
}

impl Puzzle {
    /// The puzzle's geometry.
    pub fn shape(&self) -> Shape {
        self.shape
    }

    /// The digits row by row, with 0 for an empty cell.
    pub fn digits(&self) -> &[u8] {
        &self.digits
    }

    /// The number of filled cells.
    pub fn clue_count(&self) -> usize {
        self.digits.iter().filter(|&&digit| digit != 0).count()
    }
}

impl FromStr for Puzzle {
    type Err = GridError;

    /// Reads `.` or `0` as an empty cell. Clues that clash are an error.
    fn from_str(text: &str) -> Result<Self, GridError> {
        let (shape, digits) = read_digits(text)?;
        check_rules(shape, &digits)?;
        Ok(Self { shape, digits })
    }
}

impl fmt::Display for Puzzle {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_digits(&self.digits, out)
    }
}

/// Checks the filled cells: each holds a digit of the shape, once in its row, column and box.
fn check_rules(shape: Shape, digits: &[u8]) -> Result<(), GridError> {
    let side = shape.side();
    let mut holders = vec![[None; 3]; side * side];
    for (cell, &digit) in digits.iter().enumerate().filter(|(_, digit)| **digit != 0) {
        if usize::from(digit) > side {
            return Err(GridError::Digit {
                cell: shape.cell_name(cell),
                side,
            });
        }
        for (kind, unit) in shape.units_of(cell).into_iter().enumerate() {
            if let Some(first) = holders[unit * side + usize::from(digit) - 1][kind].replace(cell) {
                return Err(GridError::Clash {
                    first: shape.cell_name(first),
                    second: shape.cell_name(cell),
                    digit,
                    unit: ["row", "column", "box"][kind],
                });
            }
        }
    }
    Ok(())
}

/// Leaves a symbol that is no digit out of range, for `check_rules` to name its cell.
fn read_digits(text: &str) -> Result<(Shape, Vec<u8>), GridError> {
    let digits: Vec<u8> = text
        .chars()
        .map(|symbol| match symbol {
            '.' => 0,
            _ => symbol.to_digit(10).map_or(u8::MAX, |digit| digit as u8),
        })
        .collect();
    let shape = Shape::ALL
        .into_iter()
        .find(|shape| shape.cells() == digits.len())
        .ok_or(GridError::Length(digits.len()))?;
    Ok((shape, digits))
}

fn write_digits(digits: &[u8], out: &mut fmt::Formatter<'_>) -> fmt::Result {
    let text: String = digits
        .iter()
        .map(|&digit| char::from(b".123456789"[usize::from(digit)]))
        .collect();
    out.pad(&text)
}
