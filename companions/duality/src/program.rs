//! The binary program behind both problems: each cell has one digit, and each group has each
//! digit once. A *choice* is a digit in a cell, numbered `cell * side + digit - 1`.

use minclue_milp::linear::{Deadline, Equations, Proof, minimise_binary};

use crate::{Best, Problem};

/// What may give way, at a cost of one each.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Slack {
    EmptyCells,
    MissedClues,
}

/// Improves a feasible grid until it is proven best. `known.bound` must be true.
pub fn improve(problem: &Problem, slack: Slack, known: &Best, deadline: Deadline) -> Best {
    let (side, clues, groups) = (problem.side(), problem.digits(), problem.groups());
    let mut rows = Vec::from_iter((0..clues.len() * side).map(|choice| vec![choice / side]));
    for (index, group) in groups.iter().enumerate() {
        for (&cell, digit) in group
            .iter()
            .flat_map(|cell| (0..side).map(move |it| (cell, it)))
        {
            rows[cell * side + digit].push(clues.len() + index * side + digit);
        }
    }
    let is_in = |grid: &[u8], choice: usize| usize::from(grid[choice / side]) == choice % side + 1;
    let rows_met_by = |grid: &[u8]| {
        let mut is_met = vec![false; clues.len() + groups.len() * side];
        let made = (0..rows.len()).filter(|&choice| is_in(grid, choice));
        made.flat_map(|it| &rows[it])
            .for_each(|&row| is_met[row] = true);
        is_met
    };
    // Where the clues must stay, nothing else may meet their rows.
    let is_closed = rows_met_by(clues);
    let is_allowed = |&choice: &usize| {
        slack == Slack::MissedClues
            || is_in(clues, choice)
            || rows[choice].iter().all(|&row| !is_closed[row])
    };
    let choices = Vec::from_iter((0..rows.len()).filter(is_allowed));

    let mut equations = Equations::new(vec![1; is_closed.len()]);
    let (mut costs, mut ones) = (Vec::new(), Vec::new());
    let mut add = |rows: &[usize], cost: bool, is_one: bool| {
        ones.extend(is_one.then_some(costs.len()));
        costs.push(i64::from(cost));
        equations.push(rows.iter().map(|&row| (row, 1)));
    };
    for &choice in &choices {
        let misses_clue = clues[choice / side] != 0 && !is_in(clues, choice);
        add(&rows[choice], misses_clue, is_in(&known.grid, choice));
    }
    if slack == Slack::EmptyCells {
        let is_met = rows_met_by(&known.grid);
        for row in (0..is_closed.len()).filter(|&row| !is_closed[row]) {
            add(&[row], row < clues.len(), !is_met[row]);
        }
    }

    let bound = known.bound as i64;
    let proof = minimise_binary(&equations, &costs, Proof { ones, bound }, deadline);
    let mut grid = vec![0; clues.len()];
    for &choice in proof.ones.iter().flat_map(|&column| choices.get(column)) {
        grid[choice / side] = (choice % side) as u8 + 1;
    }
    Best::new(problem, grid, proof.bound as usize)
}
