//! The fewest cells that must stay empty.

use minclue_milp::linear::Answer;

use crate::{Best, Problem, Side, completion::Completer};

/// A first point and bound, which are often the last.
pub fn start(problem: &Problem, completer: &mut Completer) -> Side {
    if !problem.judge(problem.digits()).clashes.is_empty() {
        return Side::Empty;
    }
    let bound = match completer.complete(&problem.clues()) {
        Answer::Found(grid) => return Side::Best(Best::new(problem, grid, 0)),
        // One cell alone never stays empty. Only one digit would stand n - 1 times, and in each
        // partition the group that lacks it would be that cell's. So the digit would fit.
        Answer::Infeasible => 2,
        Answer::Stopped => 0,
    };
    Side::Best(Best::new(problem, filled_greedily(problem), bound))
}

fn filled_greedily(problem: &Problem) -> Vec<u8> {
    let (mut grid, groups) = (problem.digits().to_vec(), problem.groups());
    for cell in (0..grid.len()).filter(|&cell| problem.digits()[cell] == 0) {
        let peers = groups.iter().filter(|group| group.contains(&cell));
        let taken = Vec::from_iter(peers.flat_map(|group| group.iter().map(|&peer| grid[peer])));
        let free = (1..=problem.side() as u8).find(|digit| !taken.contains(digit));
        grid[cell] = free.unwrap_or(0);
    }
    grid
}
