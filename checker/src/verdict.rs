//! Hands a certificate to the trusted part, and puts its claim and the answer into words.

use std::error::Error;
use std::fmt;

use super::notation::{cell_name, write};
use super::reading::{Certificate, region};
use super::trusted::Flaw;
use super::trusted::bound::Hints;
use super::trusted::sudoku::Boxes;

/// Why a certificate does not prove its claim.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rejection {
    /// The grid breaks the rules of Sudoku.
    InvalidGrid,
    /// The rival on this line breaks the rules of Sudoku.
    InvalidRival(usize),
    /// The rival on this line is the grid itself.
    OwnRival(usize),
    /// The puzzle has this many clues, which is not the bound.
    PuzzleSize(usize),
    /// The grid is not the only solution of the puzzle, or is none.
    WrongPuzzle,
    /// These cells are fewer than the bound and hit every set. They are given by name, and as clues.
    Hit(Vec<String>, String),
}

impl fmt::Display for Rejection {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::InvalidGrid => write!(out, "the grid is not a valid grid"),
            Self::InvalidRival(line) => write!(out, "line {line}: the rival is not a valid grid"),
            Self::OwnRival(line) => write!(out, "line {line}: the rival is the grid itself"),
            Self::PuzzleSize(clues) => {
                write!(out, "the puzzle has {clues} clues, which is not the bound")
            }
            Self::WrongPuzzle => write!(
                out,
                "the puzzle does not have the grid as its only solution"
            ),
            Self::Hit(cells, _) if cells.is_empty() => write!(out, "it has no rival"),
            Self::Hit(cells, clues) => {
                let (count, names) = (cells.len(), cells.join(" "));
                write!(
                    out,
                    "every set is hit by these {count}: {names} (as clues: {clues})"
                )
            }
        }
    }
}

impl Error for Rejection {}

/// The claim, as the trusted part gets it.
impl fmt::Display for Certificate {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let how = self.claim.puzzle.as_ref().map_or("at least", |_| "exactly");
        write!(out, "{} needs {how} {} clues", self.grid(), self.bound())
    }
}

impl Certificate {
    /// The grid, as `results.csv` writes it.
    pub fn grid(&self) -> String {
        write(self.claim.boxes, &self.claim.grid)
    }

    /// The claim is that no puzzle of the grid has fewer clues.
    pub fn bound(&self) -> usize {
        self.claim.bound
    }

    /// Proves the claim on so many threads, which tell `progress` what share is done, from 0 to 1.
    pub fn check(&self, threads: usize, progress: &(dyn Fn(f64) + Sync)) -> Result<(), Rejection> {
        let outcome = (self.claim).check(&self.rivals, &self.full_hints(), (threads, progress));
        outcome.map_err(|flaw| self.explain(flaw))
    }

    /// Cases that the hints leave out are searched much sooner band by band than all at once.
    fn full_hints(&self) -> Hints {
        let mut hints = self.hints.clone();
        if self.claim.boxes == Boxes(3, 3) && (14..30).contains(&self.bound()) {
            let band = |place| {
                region(Boxes(3, 3), "band", place)
                    .map(|cells| (cells, (self.bound() + 4 - place) / 3))
            };
            hints.cases.extend((1..=3).flat_map(band));
        }
        hints
    }

    pub(super) fn explain(&self, flaw: Flaw) -> Rejection {
        let (boxes, grid) = (self.claim.boxes, &self.claim.grid);
        let clues = self
            .claim
            .puzzle
            .iter()
            .flatten()
            .filter(|&&clue| clue != 0)
            .count();
        match flaw {
            Flaw::Grid => Rejection::InvalidGrid,
            Flaw::Rival(n) if self.rivals[n] == *grid => Rejection::OwnRival(self.rival_lines[n]),
            Flaw::Rival(n) => Rejection::InvalidRival(self.rival_lines[n]),
            Flaw::Puzzle if clues != self.bound() => Rejection::PuzzleSize(clues),
            Flaw::Puzzle => Rejection::WrongPuzzle,
            Flaw::Hitter(cells) => {
                let mut puzzle = vec![0; grid.len()];
                cells.iter().for_each(|&cell| puzzle[cell] = grid[cell]);
                let names = cells.iter().map(|&cell| cell_name(boxes, cell)).collect();
                Rejection::Hit(names, write(boxes, &puzzle))
            }
        }
    }
}
