//! The fewest clues to drop.
//!
//! By Theorems 4.4 and 4.5 the dual feasible signs are exactly those of full grids, so the search
//! is over grids.

use minclue_milp::linear::Answer;

use crate::{Best, Problem, Side, completion::Completer};

/// A first point and bound, which are often the last.
pub fn start(problem: &Problem, completer: &mut Completer) -> Side {
    let clues = problem.clues();
    let best = |grid, bound| Best::new(problem, grid, bound);
    match completer.complete(&clues) {
        Answer::Found(grid) => return Side::Best(best(grid, 0)),
        Answer::Infeasible => {}
        Answer::Stopped => return Side::Unknown,
    }
    let any_grid = match completer.complete(&[]) {
        Answer::Found(grid) => grid,
        Answer::Infeasible => return Side::Empty,
        Answer::Stopped => return Side::Unknown,
    };
    // The usual cause is one wrong clue, which is quick to find this way.
    for dropped in 0..clues.len() {
        match completer.complete(&[&clues[..dropped], &clues[dropped + 1..]].concat()) {
            Answer::Found(grid) => return Side::Best(best(grid, 1)),
            Answer::Infeasible => {}
            Answer::Stopped => return Side::Best(best(any_grid, 1)),
        }
    }
    Side::Best(best(kept_greedily(any_grid, &clues, completer), 2))
}

/// A grid with each clue that suits those kept before it.
fn kept_greedily(mut grid: Vec<u8>, clues: &[(usize, u8)], completer: &mut Completer) -> Vec<u8> {
    let mut kept = Vec::new();
    for &(cell, digit) in clues {
        kept.push((cell, digit));
        if grid[cell] != digit {
            match completer.complete(&kept) {
                Answer::Found(found) => grid = found,
                Answer::Infeasible => _ = kept.pop(),
                Answer::Stopped => break,
            }
        }
    }
    grid
}
