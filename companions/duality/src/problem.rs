//! The generalised Sudoku problem, its text, and its rules.

use std::{fmt, str::FromStr};

use minclue_instances::cell_name;

use crate::{Partitions, partition::Groups};

const SYMBOLS: &[u8; 17] = b".123456789ABCDEFG";
pub(crate) const LARGEST_SIDE: usize = 16;

/// Clues on n x n cells, and three partitions of the cells into n groups of n. The clues may clash.
///
/// Its text is a symbol a cell, row by row, then a colon and the [`Partitions`] unless they are
/// those of Sudoku. The symbols are `1` to `9` and `A` to `G`, and `.` for an empty cell.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    clues: Vec<u8>,
    names: Partitions,
    pub(crate) partitions: [Groups; 3],
}

/// How some digits stand to the rules and the clues.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Judgement {
    /// The pairs of cells that hold one digit in one group.
    pub clashes: Vec<[usize; 2]>,
    /// The cells with a clue that hold something else.
    pub missed_clues: Vec<usize>,
    /// The cells that hold nothing.
    pub empty_cells: Vec<usize>,
}

impl Problem {
    /// `clues` has the digits row by row, with 0 for an empty cell. Errors are messages for the user.
    pub fn new(clues: Vec<u8>, partitions: &Partitions) -> Result<Self, String> {
        let side = side_of(&clues)?;
        Ok(Self {
            clues,
            partitions: partitions.groups(side)?,
            names: partitions.clone(),
        })
    }

    /// The n of n x n.
    pub fn side(&self) -> usize {
        self.partitions[0].len()
    }

    /// The digits row by row, with 0 for an empty cell.
    pub fn digits(&self) -> &[u8] {
        &self.clues
    }

    pub(crate) fn clues(&self) -> Vec<(usize, u8)> {
        let cells = self.clues.iter().copied().enumerate();
        cells.filter(|&(_, digit)| digit != 0).collect()
    }

    /// The groups of all three partitions, each once.
    pub(crate) fn groups(&self) -> Vec<&[usize]> {
        let mut groups = Vec::from_iter(self.partitions.iter().flatten().map(Vec::as_slice));
        groups.sort_unstable();
        groups.dedup();
        groups
    }

    /// Holds digits, one for each cell, against the rules and the clues.
    pub fn judge(&self, digits: &[u8]) -> Judgement {
        let pairs = self.groups().into_iter().flat_map(pairs);
        let clash = |&[one, other]: &[usize; 2]| digits[one] != 0 && digits[one] == digits[other];
        let mut clashes = Vec::from_iter(pairs.filter(clash));
        clashes.sort_unstable();
        clashes.dedup();
        let cells = || 0..self.clues.len();
        let is_missed = |&cell: &usize| ![0, digits[cell]].contains(&self.clues[cell]);
        Judgement {
            clashes,
            missed_clues: cells().filter(is_missed).collect(),
            empty_cells: cells().filter(|&cell| digits[cell] == 0).collect(),
        }
    }

    /// The names of cells, such as `r1c4`.
    pub fn cell_names(&self, cells: &[usize]) -> Vec<String> {
        cells
            .iter()
            .map(|&cell| cell_name(cell, self.side()))
            .collect()
    }

    /// Reads a full or partial grid of this size, written as the clues are.
    pub fn read_grid(&self, text: &str) -> Result<Vec<u8>, String> {
        let digits = digits(text);
        match side_of(&digits)? == self.side() {
            true => Ok(digits),
            false => Err("it differs in size from the puzzle".into()),
        }
    }
}

/// Each two cells of a group, in the order of the rows of the paper's matrix A(n).
pub(crate) fn pairs(group: &[usize]) -> impl Iterator<Item = [usize; 2]> {
    let with_later =
        move |first: usize| group[first + 1..].iter().map(move |&it| [group[first], it]);
    (0..group.len()).flat_map(with_later)
}

fn side_of(digits: &[u8]) -> Result<usize, String> {
    let (cells, side) = (digits.len(), digits.len().isqrt());
    if side * side != cells || !(2..=LARGEST_SIDE).contains(&side) {
        return Err(format!(
            "a puzzle has n x n cells for n from 2 to {LARGEST_SIDE}, but this has {cells}"
        ));
    }
    match digits.iter().position(|&digit| usize::from(digit) > side) {
        Some(cell) => {
            let (cell, last) = (cell_name(cell, side), char::from(SYMBOLS[side]));
            Err(format!(
                "{cell} is not a symbol from 1 to {last}, or . for an empty cell"
            ))
        }
        None => Ok(side),
    }
}

/// Leaves what is no symbol out of range. As in a grid file, `0` is 16 where it can stand for `G`.
pub(crate) fn digits(text: &str) -> Vec<u8> {
    let zero_is_16 =
        text.len() == 256 && !text.contains(['g', 'G']) && text.matches('0').count() <= 17;
    let digit = |symbol: char| match symbol {
        '0' if zero_is_16 => 16,
        '.' | '_' | '*' => 0,
        _ => symbol.to_digit(17).map_or(u8::MAX, |digit| digit as u8),
    };
    text.chars().map(digit).collect()
}

pub(crate) fn text(digits: &[u8]) -> String {
    let symbol = |&digit: &u8| char::from(SYMBOLS[usize::from(digit)]);
    digits.iter().map(symbol).collect()
}

impl FromStr for Problem {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text.split_once(':') {
            Some((cells, partitions)) => Self::new(digits(cells), &partitions.parse()?),
            None => Self::new(digits(text), &Partitions::default()),
        }
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&text(&self.clues))?;
        match self.names == Partitions::default() {
            true => Ok(()),
            false => write!(out, ":{}", self.names),
        }
    }
}
