//! Solves puzzles with a SAT solver. Backtracking can take hours over a sparse 16x16 puzzle, where
//! learning clauses takes about a second.

use batsat::{BasicSolver, Lit, SolverInterface, lbool};

use crate::{Grid, Puzzle, needs_of};

/// The grids that complete a puzzle, up to `limit` of them.
pub(crate) fn solutions(puzzle: &Puzzle, limit: usize) -> Vec<Grid> {
    solutions_among(puzzle, limit, &|_| true)
}

/// The same with only some placements, numbered `cell * side + digit - 1`, allowed in empty cells.
pub(crate) fn solutions_among(
    puzzle: &Puzzle,
    limit: usize,
    is_allowed: &dyn Fn(usize) -> bool,
) -> Vec<Grid> {
    let (shape, side) = (puzzle.shape(), puzzle.shape().side());
    let mut solver = BasicSolver::default();
    let placements = encode(puzzle, is_allowed, &mut solver);
    let mut found = Vec::new();
    while found.len() < limit && solver.solve_limited(&[]) == lbool::TRUE {
        let mut digits = puzzle.digits().to_vec();
        let mut differs = Vec::new();
        for &(placement, made) in &placements {
            if solver.value_lit(made) == lbool::TRUE {
                digits[placement / side] = (placement % side + 1) as u8;
                differs.push(!made);
            }
        }
        found.push(Grid::new(shape, digits).expect("the clauses state the rules"));
        solver.add_clause_reuse(&mut differs);
    }
    found
}

/// States the exact cover: each need that the clues leave is met exactly once. Returns the open
/// placements with their variables.
fn encode(
    puzzle: &Puzzle,
    is_allowed: &dyn Fn(usize) -> bool,
    solver: &mut BasicSolver,
) -> Vec<(usize, Lit)> {
    let (shape, side) = (puzzle.shape(), puzzle.shape().side());
    let mut is_met = vec![false; 4 * shape.cells()];
    for (cell, digit) in puzzle.clues() {
        for need in needs_of(shape, cell * side + usize::from(digit) - 1) {
            is_met[need] = true;
        }
    }
    let mut placements = Vec::new();
    let mut ways = vec![Vec::new(); is_met.len()];
    for placement in 0..shape.cells() * side {
        let needs = needs_of(shape, placement);
        if is_allowed(placement) && needs.iter().all(|&need| !is_met[need]) {
            let made = Lit::new(solver.new_var_default(), true);
            placements.push((placement, made));
            needs.iter().for_each(|&need| ways[need].push(made));
        }
    }
    for (mut ways, _) in ways.into_iter().zip(is_met).filter(|(_, met)| !met) {
        for (index, &one) in ways.iter().enumerate() {
            for &other in &ways[..index] {
                solver.add_clause_reuse(&mut vec![!one, !other]);
            }
        }
        solver.add_clause_reuse(&mut ways);
    }
    placements
}
