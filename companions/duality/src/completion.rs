//! Decides whether some clues extend to a full grid, with a SAT solver.

use batsat::{BasicSolver, Lit, SolverInterface, lbool};
use minclue_milp::linear::{Answer, Deadline, is_past};

use crate::Problem;

pub struct Completer<'a> {
    problem: &'a Problem,
    solver: BasicSolver,
    /// By cell, then digit.
    holds: Vec<Vec<Lit>>,
}

impl<'a> Completer<'a> {
    pub fn new(problem: &'a Problem, deadline: Deadline) -> Self {
        let (side, mut solver) = (problem.side(), BasicSolver::default());
        solver.cb_mut().set_stop(move || is_past(deadline));
        let mut cell =
            |_| Vec::from_iter((0..side).map(|_| Lit::new(solver.new_var_default(), true)));
        let holds = Vec::from_iter((0..side * side).map(&mut cell));
        for digits in &holds {
            exactly_one(&mut solver, digits.clone());
        }
        for group in problem.groups() {
            for digit in 0..side {
                let places = group.iter().map(|&cell| &holds[cell]);
                exactly_one(&mut solver, places.map(|it| it[digit]).collect());
            }
        }
        Self {
            problem,
            solver,
            holds,
        }
    }

    /// A full grid with these digits in these cells.
    pub fn complete(&mut self, clues: &[(usize, u8)]) -> Answer<Vec<u8>> {
        // Renaming digits turns any grid into one whose first group counts up. So if that cannot
        // be, nothing can, and the solver need not refute each renaming in turn.
        if clues.len() < self.problem.side() {
            let counting = self.problem.partitions[0][0].iter().copied().zip(1..);
            match self.solve(&Vec::from_iter(counting)) {
                Answer::Found(_) if !clues.is_empty() => {}
                answer => return answer,
            }
        }
        self.solve(clues)
    }

    fn solve(&mut self, clues: &[(usize, u8)]) -> Answer<Vec<u8>> {
        let literal = |&(cell, digit): &(usize, u8)| self.holds[cell][usize::from(digit) - 1];
        let answer = self
            .solver
            .solve_limited(&Vec::from_iter(clues.iter().map(literal)));
        if answer == lbool::FALSE {
            return Answer::Infeasible;
        }
        if answer != lbool::TRUE {
            return Answer::Stopped;
        }
        let is_true = |&literal: &Lit| self.solver.value_lit(literal) == lbool::TRUE;
        let digit = |cell: &Vec<Lit>| cell.iter().position(is_true).map_or(0, |it| it as u8 + 1);
        Answer::Found(self.holds.iter().map(digit).collect())
    }
}

fn exactly_one(solver: &mut BasicSolver, mut literals: Vec<Lit>) {
    for (index, &one) in literals.iter().enumerate() {
        for &other in &literals[..index] {
            solver.add_clause_reuse(&mut vec![!one, !other]);
        }
    }
    solver.add_clause_reuse(&mut literals);
}
