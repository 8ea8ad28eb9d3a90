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
//! let outcome = solve(&problem, Sides::Both, None, &mut |_| ());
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

use std::time::Instant;

use minclue_milp::{
    linear::{Deadline, is_past},
    named,
};
pub use outcome::{Best, Outcome, Side};
pub use partition::Partitions;
pub use problem::{Judgement, Problem};
pub use reading::load;
pub use signs::Signs;

use crate::{completion::Completer, program::Slack};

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

/// Solves to proven optimality, unless the deadline passes first. `watch` sees the outcome so far
/// after each step.
pub fn solve(
    problem: &Problem,
    sides: Sides,
    deadline: Deadline,
    watch: &mut dyn FnMut(&Outcome),
) -> Outcome {
    let mut completer = Completer::new(problem, deadline);
    let mut outcome = Outcome {
        problem: problem.clone(),
        primal: (sides != Sides::Dual).then(|| primal::start(problem, &mut completer)),
        dual: (sides != Sides::Primal).then_some(Side::Unknown),
    };
    watch(&outcome);
    if sides == Sides::Both {
        // Neither problem may starve the other. The primal one gets back what the dual leaves.
        let now = Instant::now();
        let halfway = deadline.map(|end| now + end.saturating_duration_since(now) / 2);
        improve(problem, Slack::EmptyCells, &mut outcome.primal, halfway);
        watch(&outcome);
    }
    if sides != Sides::Primal {
        outcome.dual = Some(dual::start(problem, &mut completer));
        watch(&outcome);
        improve(problem, Slack::MissedClues, &mut outcome.dual, deadline);
        watch(&outcome);
    }
    improve(problem, Slack::EmptyCells, &mut outcome.primal, deadline);
    outcome
}

fn improve(problem: &Problem, slack: Slack, side: &mut Option<Side>, deadline: Deadline) {
    if let Some(Side::Best(best)) = side
        && best.bound < best.cells.len()
        && !is_past(deadline)
    {
        *best = program::improve(problem, slack, best, deadline);
    }
}
