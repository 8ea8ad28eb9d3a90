//! Sudoku by sparse optimisation, after Xu, Wang and Tan, and the warm restarts of Tang, Wu and Zhu.
//!
//! A grid is a vector of zeros and ones that solves `A x = b`, and the sparsest one that does.
//! The methods look for it by minimising an L1 norm. They never see a solution: an answer counts
//! if it obeys the rules.
//!
//! ```
//! use minclue_sparse::{Method, Options, solve};
//!
//! let puzzle = "1..4.4...1.34.2.".parse()?;
//! let outcome = solve(&puzzle, &Options::new(Method::L1), None)?;
//! assert_eq!(outcome.solution.unwrap().to_string(), "1234341221434321");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod model;
mod norm;
mod options;
mod reading;
mod restart;

use minclue_instances::{Grid, Puzzle};
use minclue_milp::{
    SolveError,
    linear::{Answer, Deadline, find_binary},
};
use minclue_study::Status;
pub use options::{Epsilon, Method, Options, Rounds};
pub use reading::load;
use serde_json::{Value, json};

use crate::{model::Model, norm::Minimiser};

/// What a method found, and the work that it took.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outcome {
    /// `Solved`, `Unsolved` or `TimeLimit`.
    pub status: Status,
    /// A grid that obeys the rules and keeps the clues.
    pub solution: Option<Grid>,
    /// The linear programs that were solved.
    pub lp_solves: u64,
    /// The last step of a warm restart that was begun, from 1 to 3, or 0.
    pub step: u8,
    /// The random clues that were tried.
    pub tries: usize,
    /// The nodes of `ilp`.
    pub nodes: Option<u64>,
}

impl Outcome {
    /// Its own columns in results.
    pub fn columns(&self) -> Vec<(&'static str, Value)> {
        vec![
            (
                "solution",
                json!(self.solution.as_ref().map(Grid::to_string)),
            ),
            ("lp_solves", json!(self.lp_solves)),
            ("step", json!(self.step)),
            ("tries", json!(self.tries)),
        ]
    }
}

/// Why a method ends before its last step.
enum Halt {
    Solved(Grid),
    OutOfTime,
    Failed(SolveError),
}

/// Runs a method on a puzzle, which may have any number of solutions.
pub fn solve(
    puzzle: &Puzzle,
    options: &Options,
    deadline: Deadline,
) -> Result<Outcome, SolveError> {
    let mut outcome = Outcome {
        status: Status::Unsolved,
        solution: None,
        lp_solves: 0,
        step: 0,
        tries: 0,
        nodes: None,
    };
    let mut minimiser = Minimiser::new(options, deadline);
    let end = match options.method {
        Method::L1 | Method::WeightedL1 => minimiser.guess(puzzle).map(drop),
        Method::WarmRestart => restart::run(puzzle, options, &mut minimiser, &mut outcome),
        Method::Ilp => exactly(puzzle, options.seed, deadline, &mut outcome),
    };
    outcome.lp_solves = minimiser.lp_solves;
    match end {
        Ok(()) => {}
        Err(Halt::Solved(grid)) => {
            (outcome.status, outcome.solution) = (Status::Solved, Some(grid))
        }
        Err(Halt::OutOfTime) => outcome.status = Status::TimeLimit,
        Err(Halt::Failed(error)) => return Err(error),
    }
    Ok(outcome)
}

fn exactly(
    puzzle: &Puzzle,
    seed: u64,
    deadline: Deadline,
    outcome: &mut Outcome,
) -> Result<(), Halt> {
    let model = Model::non_negative(puzzle);
    let (answer, nodes) = find_binary(&model.equations, seed, deadline).map_err(Halt::Failed)?;
    outcome.nodes = Some(nodes);
    match answer {
        Answer::Found(ones) => {
            let mut point = vec![0.0; model.equations.columns()];
            ones.into_iter().for_each(|column| point[column] = 1.0);
            norm::round(puzzle, &model.choices(&point)).map(drop)
        }
        Answer::Infeasible => Ok(()),
        Answer::Stopped => Err(Halt::OutOfTime),
    }
}
