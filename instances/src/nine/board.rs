//! Clues, and sets of them.

use std::array;

use super::lanes::Lanes;
use crate::{Grid, Puzzle, Shape};

/// A digit, counted from 0, in a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Clue {
    pub cell: u8,
    pub digit: u8,
}

impl Clue {
    pub fn all_in(puzzle: &Puzzle) -> Vec<Self> {
        let clue = |(cell, digit): (usize, u8)| Self {
            cell: cell as u8,
            digit: digit - 1,
        };
        puzzle.clues().map(clue).collect()
    }

    pub fn puzzle(clues: &[Self]) -> Puzzle {
        let mut digits = vec![0; 81];
        for clue in clues {
            digits[usize::from(clue.cell)] = clue.digit + 1;
        }
        Puzzle::new(Shape::NINE, digits).expect("clues with a solution do not clash")
    }
}

/// A set of clues, as the cells of each digit.
#[derive(Clone, Copy)]
pub(super) struct Board(pub [Lanes; 9]);

impl Board {
    pub const NONE: Self = Self([Lanes::EMPTY; 9]);

    pub fn remove(&mut self, clue: Clue) {
        let places = &mut self.0[usize::from(clue.digit)];
        *places = *places & !Lanes::cell(clue.cell.into());
    }

    pub fn and(&self, other: &Self) -> Self {
        Self(array::from_fn(|digit| self.0[digit] & other.0[digit]))
    }

    pub fn or(&self, other: &Self) -> Self {
        Self(array::from_fn(|digit| self.0[digit] | other.0[digit]))
    }

    pub fn without(&self, other: &Self) -> Self {
        Self(array::from_fn(|digit| self.0[digit] & !other.0[digit]))
    }

    pub fn pop(&mut self) -> Option<Clue> {
        let digit = self.0.iter().position(|cells| !cells.is_empty())?;
        let clue = Clue {
            cell: self.0[digit].first()? as u8,
            digit: digit as u8,
        };
        self.remove(clue);
        Some(clue)
    }

    /// The grid of a solution.
    pub fn grid(mut self) -> Grid {
        let mut digits = vec![0; 81];
        while let Some(clue) = self.pop() {
            digits[usize::from(clue.cell)] = clue.digit + 1;
        }
        Grid::new(Shape::NINE, digits).expect("a solution obeys the rules")
    }
}
