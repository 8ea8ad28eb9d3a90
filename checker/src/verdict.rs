//! Hands a certificate to the trusted part, and puts its claim and the answer into words.

use std::error::Error;
use std::fmt;

use super::notation::{cell_name, write};
use super::reading::{Certificate, region};
use super::trusted::Flaw;
use super::trusted::bound::{Plan, weights_rule_out};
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
    /// The weights of a 16x16 certificate prove only this bound, which is below its own.
    WeakWeights(usize),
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
            Self::WrongPuzzle => {
                write!(out, "the puzzle does not have the grid as its only solution")
            }
            Self::Hit(cells, _) if cells.is_empty() => write!(out, "it has no rival"),
            Self::Hit(cells, clues) => {
                let (count, names) = (cells.len(), cells.join(" "));
                write!(out, "every set is hit by these {count}: {names} (as clues: {clues})")
            }
            Self::WeakWeights(bound) => {
                write!(out, "its weights prove only the bound {bound}, and no search would end")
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

    /// Whether it also claims a puzzle of just that many clues.
    pub fn has_puzzle(&self) -> bool {
        self.claim.puzzle.is_some()
    }

    /// Proves the claim on so many threads, which tell `progress` what share is done, from 0 to 1.
    pub fn check(&self, threads: usize, progress: &(dyn Fn(f64) + Sync)) -> Result<(), Rejection> {
        self.refuse_weak_weights()?;
        let cases = [self.cases.clone(), self.own_split()].concat();
        let expected = if self.cases.is_empty() { cases.len().max(1) } else { self.cases.len() };
        let progress =
            &|case, share| progress(f64::min((case as f64 + share) / expected as f64, 1.0));
        let plan = Plan { cases, weights: &self.weights, threads, progress };
        self.claim.check(&self.rivals, &plan).map_err(|flaw| self.explain(flaw))
    }

    /// A 16x16 bound from weights is beyond any search, so a damaged file would be checked for ever.
    fn refuse_weak_weights(&self) -> Result<(), Rejection> {
        if self.claim.boxes != Boxes(4, 4) || self.weights.is_empty() {
            return Ok(());
        }
        let (cells, sets) = (self.claim.grid.len(), self.sets()?);
        let is_ruled_out = |&most: &usize| weights_rule_out(cells, &sets, most, &self.weights);
        let proven = (0..self.bound()).take_while(is_ruled_out).count();
        if proven == self.bound() {
            return Ok(());
        }
        Err(match greedy_hitter(cells, sets) {
            hitter if hitter.len() < self.bound() => self.explain(Flaw::Hitter(hitter)),
            _ => Rejection::WeakWeights(proven),
        })
    }

    /// What the hints leave out of a 9x9 grid is searched much sooner band by band than at once.
    fn own_split(&self) -> Vec<(Vec<usize>, usize)> {
        let (boxes, bound) = (self.claim.boxes, self.bound());
        let case = |band| Some((region(boxes, "band", band).ok()?, (bound + 4 - band) / 3));
        match boxes == Boxes(3, 3) && (2..=81).contains(&bound) {
            true => (1..=3).filter_map(case).collect(),
            false => Vec::new(),
        }
    }

    fn is_hit_by(&self, cells: &[usize]) -> bool {
        self.rivals
            .iter()
            .all(|rival| cells.iter().any(|&cell| rival[cell] != self.claim.grid[cell]))
    }

    pub(super) fn sets(&self) -> Result<Vec<Vec<usize>>, Rejection> {
        (self.claim.sets(&self.rivals)).map_err(|flaw| self.explain(flaw))
    }

    fn explain(&self, flaw: Flaw) -> Rejection {
        let (boxes, grid) = (self.claim.boxes, &self.claim.grid);
        let digits = self.claim.puzzle.iter().flatten().enumerate();
        let clues: Vec<usize> = digits.filter(|it| *it.1 != 0).map(|it| it.0).collect();
        match flaw {
            Flaw::Grid => Rejection::InvalidGrid,
            Flaw::Rival(n) if self.rivals[n] == *grid => Rejection::OwnRival(self.rival_lines[n]),
            Flaw::Rival(n) => Rejection::InvalidRival(self.rival_lines[n]),
            Flaw::Puzzle if clues.len() < self.bound() && self.is_hit_by(&clues) => {
                self.explain(Flaw::Hitter(clues))
            }
            Flaw::Puzzle if clues.len() != self.bound() => Rejection::PuzzleSize(clues.len()),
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

/// Takes the cell that is in most unhit sets, until there are none.
fn greedy_hitter(cells: usize, mut sets: Vec<Vec<usize>>) -> Vec<usize> {
    let mut hitter = Vec::new();
    while !sets.is_empty() {
        let mut degrees = vec![0usize; cells];
        sets.iter().flatten().for_each(|&cell| degrees[cell] += 1);
        let best = (0..cells).max_by_key(|&cell| degrees[cell]).expect("a grid has cells");
        sets.retain(|set| !set.contains(&best));
        hitter.push(best);
    }
    hitter.sort();
    hitter
}
