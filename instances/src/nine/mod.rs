//! Fast work on 9x9 puzzles whose solution is not known in advance.

mod board;
mod candidates;
mod lanes;
mod moves;
mod walk;

pub use walk::{PuzzleWalk, WalkError};

use self::{
    board::{Board, Clue},
    candidates::{Candidates, Solutions},
};
use crate::{Grid, Puzzle};

/// Up to two of the grids that complete a 9x9 puzzle.
pub(crate) fn two_solutions(puzzle: &Puzzle) -> Vec<Grid> {
    match Candidates::of(Clue::all_in(puzzle)).solve(&Board::NONE) {
        Solutions::None => vec![],
        Solutions::One(only) => vec![only.grid()],
        Solutions::Several(first, second) => vec![first.grid(), second.grid()],
    }
}
