//! The primal and dual optimisation problems of T. Fischer's "Duality for Sudoku".
//!
//! A [`Problem`] has n x n cells, some clues, and three partitions of the cells into n groups of n.
//! The primal problem keeps every clue and leaves as few cells empty as it can. The dual problem
//! is over [`Signs`], which stand for full grids, and misses as few clues as it can.
//!
//! ```
//! use minclue_duality::{Problem, Sides, solve};
//!
//! // No two clues clash, but the first row cannot be completed.
//! let problem: Problem = "12....3.........".parse()?;
//! let outcome = solve(&problem, Sides::Both, None);
//! assert_eq!((outcome.primal_value(), outcome.dual_value()), (Some(2), Some(-1)));
//! # Ok::<(), String>(())
//! ```

mod builtin;
mod completion;
mod dual;
mod outcome;
mod partition;
mod primal;
mod problem;
mod program;
mod reading;
mod signs;

use minclue_milp::{linear::Deadline, named};
pub use outcome::{Best, Outcome, Side};
pub use partition::Partitions;
pub use problem::{Judgement, Problem};
pub use reading::load;
pub use signs::Signs;

use crate::completion::Completer;

/// Which of the two problems to solve.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Sides {
    /// The fewest empty cells.
    Primal,
    /// The fewest clues to drop.
    Dual,
    /// Both, and so the gap.
    #[default]
    Both,
}

named!(Sides { Primal => "primal", Dual => "dual", Both => "both" });

/// Solves to proven optimality, unless the deadline passes first.
pub fn solve(problem: &Problem, sides: Sides, deadline: Deadline) -> Outcome {
    let mut completer = Completer::new(problem, deadline);
    // The dual problem is nearly always the quicker, so it goes first under a deadline.
    let dual = (sides != Sides::Primal).then(|| dual::solve(problem, &mut completer, deadline));
    let primal = (sides != Sides::Dual).then(|| primal::solve(problem, &mut completer, deadline));
    Outcome {
        problem: problem.clone(),
        primal,
        dual,
    }
}
