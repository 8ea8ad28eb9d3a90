//! Full grids, and puzzles cut from them.

use crate::{Shape, symbol::symbol};

/// Why some digits are not a grid.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum GridError {
    /// No supported shape has this many cells.
    #[error("a grid has 16, 36, 81 or 256 cells, but this has {0}")]
    Length(usize),
    /// A cell holds something other than a digit of the grid.
    #[error("{cell} is not {}", symbols(*side))]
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
    #[error("{first} and {second} both hold {symbol} in one {unit}")]
    Clash {
        /// The earlier cell's name.
        first: String,
        /// The later cell's name.
        second: String,
        /// The repeated digit, as it is written.
        symbol: String,
        /// `row`, `column` or `box`.
        unit: &'static str,
    },
    /// What follows the `:` names no box shape of this size.
    #[error("a grid of this size has no boxes of {0:?} (a 6x6 grid may end in :2x3 or :3x2)")]
    Boxes(String),
}

fn symbols(side: usize) -> String {
    match side {
        16 => "one of the grid's 16 symbols".to_owned(),
        _ => format!("a digit from 1 to {side}"),
    }
}

/// A full grid that obeys the rules.
///
/// Its text is a symbol a cell, row by row: `1` to `9`, then `A` to `F`, then `0` for 16. A 6x6 grid
/// has boxes of 2 rows by 3 columns if it obeys them. One that obeys them but has the other shape
/// ends in `:3x2`, which `{:#}` leaves out.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Grid {
    pub(crate) shape: Shape,
    pub(crate) digits: Vec<u8>,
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
        check_rules(shape, &digits).map_err(|(_, error)| error)?;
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

/// A partly filled grid. Its text is that of a [`Grid`], with `.` for an empty cell.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Puzzle {
    pub(crate) shape: Shape,
    pub(crate) digits: Vec<u8>,
}

impl Puzzle {
    /// Checks digits, given row by row with 0 for an empty cell, against the rules.
    pub fn new(shape: Shape, digits: Vec<u8>) -> Result<Self, GridError> {
        if digits.len() != shape.cells() {
            return Err(GridError::Length(digits.len()));
        }
        check_rules(shape, &digits).map_err(|(_, error)| error)?;
        Ok(Self { shape, digits })
    }

    /// The puzzle's geometry.
    pub fn shape(&self) -> Shape {
        self.shape
    }

    /// The digits row by row, with 0 for an empty cell.
    pub fn digits(&self) -> &[u8] {
        &self.digits
    }

    /// The filled cells, each with its digit.
    pub fn clues(&self) -> impl Iterator<Item = (usize, u8)> {
        let cells = self.digits.iter().copied().enumerate();
        cells.filter(|&(_, digit)| digit != 0)
    }

    /// The number of filled cells.
    pub fn clue_count(&self) -> usize {
        self.clues().count()
    }
}

/// Checks the filled cells: each holds a digit of the shape, once in its row, column and box.
/// Fails with the first cell that does not.
pub(crate) fn check_rules(shape: Shape, digits: &[u8]) -> Result<(), (usize, GridError)> {
    let side = shape.side();
    let mut used = [[0u32; 16]; 3];
    for (cell, &digit) in digits.iter().enumerate().filter(|(_, digit)| **digit != 0) {
        if usize::from(digit) > side {
            let name = shape.cell_name(cell);
            return Err((cell, GridError::Digit { cell: name, side }));
        }
        for (kind, unit) in shape.units_of(cell).into_iter().enumerate() {
            if used[kind][unit] >> digit & 1 == 1 {
                let first = (0..cell)
                    .find(|&other| digits[other] == digit && shape.units_of(other)[kind] == unit);
                let clash = GridError::Clash {
                    first: shape.cell_name(first.unwrap_or(cell)),
                    second: shape.cell_name(cell),
                    symbol: symbol(digit).to_string(),
                    unit: ["row", "column", "box"][kind],
                };
                return Err((cell, clash));
            }
            used[kind][unit] |= 1 << digit;
        }
    }
    Ok(())
}
