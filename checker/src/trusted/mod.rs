//! All that a referee must read: if `Claim::check` returns `Ok`, the claim is true.

pub mod bound;
mod cells;
mod search;
pub mod sudoku;
mod unhit;

use self::bound::{Crew, Hints, refute};
use self::sudoku::Boxes;

/// No puzzle of `grid` has fewer than `bound` clues, and `puzzle` is one with just that many.
#[derive(Clone, Debug)]
pub struct Claim {
    pub boxes: Boxes,
    pub grid: Vec<u8>,
    pub bound: usize,
    pub puzzle: Option<Vec<u8>>,
}

pub enum Flaw {
    Grid,
    Rival(usize),
    Puzzle,
    Hitter(Vec<usize>),
}

impl Claim {
    /// Where each rival differs from the grid. A puzzle with no clue there would have the rival as
    /// a second solution, so the clues of every puzzle hit all these sets.
    pub fn sets(&self, rivals: &[Vec<u8>]) -> Result<Vec<Vec<usize>>, Flaw> {
        let Claim { boxes, grid, .. } = self;
        if !boxes.is_valid(grid) {
            return Err(Flaw::Grid);
        }
        match rivals.iter().position(|r| r == grid || !boxes.is_valid(r)) {
            Some(number) => Err(Flaw::Rival(number)),
            None => {
                let set = |r: &Vec<u8>| (0..grid.len()).filter(|&c| r[c] != grid[c]).collect();
                Ok(rivals.iter().map(set).collect())
            }
        }
    }

    pub fn check(&self, rivals: &[Vec<u8>], hints: &Hints, crew: Crew) -> Result<(), Flaw> {
        let (sets, cells) = (self.sets(rivals)?, self.grid.len());
        if let Some(puzzle) = &self.puzzle {
            let clues = puzzle.iter().zip(&self.grid).filter(|pair| *pair.0 != 0);
            let fits = puzzle.len() == cells && clues.clone().all(|(clue, digit)| clue == digit);
            if !(fits && clues.count() == self.bound && self.boxes.has_one_solution(puzzle)) {
                return Err(Flaw::Puzzle);
            }
        }
        match self.bound.checked_sub(1).map(|most| most.min(cells)) {
            None => Ok(()),
            Some(most) if cells <= 128 => refute::<2>(cells, &sets, most, hints, crew),
            Some(most) => refute::<4>(cells, &sets, most, hints, crew),
        }
        .map_err(Flaw::Hitter)
    }
}
