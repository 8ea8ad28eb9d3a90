//! Checks a row's puzzle with the plain solver.

use std::collections::HashSet;

use minclue_instances::{Grid, Puzzle, solutions};

use crate::{
    claim::{Claim, is_foreign},
    fault::Fault,
};

/// Remembers the puzzles that need all their clues, since the configs of a study often share one.
#[derive(Default)]
pub(crate) struct PuzzleChecker {
    minimal: HashSet<Puzzle>,
}

impl PuzzleChecker {
    /// The number of clues in the row's puzzle, if it has one.
    pub fn check(&mut self, claim: &Claim<'_>) -> Result<Option<usize>, Fault> {
        let missing = |missing, reason| Err(Fault::Missing { missing, reason });
        let (puzzle, stated) = match (&claim.puzzle, claim.best) {
            (Some(puzzle), Some(best)) => (puzzle, best),
            (Some(_), None) => return missing("best_solution", "a puzzle"),
            (None, _) if is_foreign(claim.row) => return Ok(None),
            (None, Some(_)) => return missing("puzzle", "a best_solution"),
            (None, None) => return Ok(None),
        };
        let actual = puzzle.clue_count();
        if actual != stated {
            return Err(Fault::ClueCount { stated, actual });
        }
        check_only_solution(puzzle, &claim.grid)?;
        if claim.bound == Some(actual) && !self.minimal.contains(puzzle) {
            if let Some(cell) = spare_clue(puzzle, &claim.grid) {
                let cell = puzzle.shape().cell_name(cell);
                return Err(Fault::SpareClue {
                    bound: actual,
                    cell,
                });
            }
            self.minimal.insert(puzzle.clone());
        }
        Ok(Some(actual))
    }
}

fn check_only_solution(puzzle: &Puzzle, grid: &Grid) -> Result<(), Fault> {
    if puzzle.shape() != grid.shape() {
        return Err(Fault::Shapes);
    }
    if let Some(cell) = clues(puzzle).find(|&cell| puzzle.digits()[cell] != grid.digits()[cell]) {
        return Err(Fault::ForeignClue(grid.shape().cell_name(cell)));
    }
    match solutions(puzzle, 2).iter().find(|&found| found != grid) {
        Some(other) => Err(Fault::SecondSolution(other.to_string())),
        None => Ok(()),
    }
}

/// A clue that the puzzle can lose and stay unique. An optimal puzzle has none.
fn spare_clue(puzzle: &Puzzle, grid: &Grid) -> Option<usize> {
    clues(puzzle).find(|&spare| {
        let fewer = grid.puzzle(clues(puzzle).filter(|&cell| cell != spare));
        solutions(&fewer, 2).len() == 1
    })
}

fn clues(puzzle: &Puzzle) -> impl Iterator<Item = usize> {
    puzzle.clues().map(|(cell, _)| cell)
}
