//! Edge-matching puzzles, as in Eternity II, by the convex iteration of Asteri and Chrysogelos, and by two baselines.
//!
//! M x M square pieces must cover a board so that touching edges have one colour, and grey edges
//! face the frame. A [`Board`] never breaks those rules, so a full one is a solution.
//!
//! ```
//! use minclue_edge_matching::{Method, Options, Puzzle, solve};
//!
//! let puzzle = Puzzle::generate(4, 22, 1)?;
//! let outcome = solve(&puzzle, &Options::new(Method::ConvexIteration), None, &mut |_| ())?;
//! assert_eq!(outcome.board.placed(), 16);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod backtracking;
mod board;
mod convex;
mod model;
mod options;
mod propagation;
mod puzzle;
mod reading;
mod svg;

pub use board::Board;
use minclue_milp::{
    SolveError,
    linear::{Answer, Deadline, find_binary, is_past, possible_ones},
};
use minclue_study::Status;
pub use model::Sizes;
pub use options::{Elimination, Method, Noise, Options, Rounding, Start};
pub use puzzle::{Placement, Puzzle};
pub use reading::load;
use serde_json::{Value, json};

/// What a method has found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outcome {
    /// `Solved`, `Unsolved` or `TimeLimit`.
    pub status: Status,
    /// The board with the most pieces.
    pub board: Board,
    /// The pieces placed at each iteration.
    pub placed_by_iteration: Vec<usize>,
    /// How often the iteration stalled, and got noise.
    pub stalls: usize,
    /// The variables that are left after elimination.
    pub variables: usize,
    /// Whether it stopped because the equations have no solution. That may rest on HiGHS's word.
    pub seems_impossible: bool,
    /// The nodes of `mip`.
    pub nodes: Option<u64>,
}

impl Outcome {
    /// Its own columns in results.
    pub fn columns(&self) -> Vec<(&'static str, Value)> {
        vec![
            ("placed", json!(self.board.placed())),
            ("pieces", json!(self.board.cells().len())),
            ("iterations", json!(self.placed_by_iteration.len())),
            ("placed_by_iteration", json!(self.placed_by_iteration)),
            ("stalls", json!(self.stalls)),
            ("variables", json!(self.variables)),
            ("seems_impossible", json!(self.seems_impossible)),
            ("board", json!(self.board.to_string())),
        ]
    }

    fn offer(&mut self, board: Board) {
        if board.placed() > self.board.placed() {
            self.board = board;
        }
    }
}

/// Runs a method, and shows `watch` the outcome so far after each iteration.
pub fn solve(
    puzzle: &Puzzle,
    options: &Options,
    deadline: Deadline,
    watch: &mut dyn FnMut(&Outcome),
) -> Result<Outcome, SolveError> {
    let mut placements = model::within_boundary(puzzle);
    let mut outcome = Outcome {
        status: Status::Unsolved,
        board: Board::filled(puzzle, []),
        placed_by_iteration: Vec::new(),
        stalls: 0,
        variables: placements.len(),
        seems_impossible: false,
        nodes: None,
    };
    watch(&outcome);
    let elimination = match options.method {
        Method::Backtracking => Elimination::Boundary,
        _ => options.elimination,
    };
    if elimination != Elimination::Boundary {
        propagation::narrow(puzzle, &mut placements, deadline);
        outcome.variables = placements.len();
    }
    if is_past(deadline) {
        outcome.status = Status::TimeLimit;
        return Ok(outcome);
    }
    let equations =
        |placements: &[Placement]| model::equations(puzzle, placements).without_empty_rows();
    if elimination == Elimination::Lp {
        let Some(is_possible) = possible_ones(&equations(&placements), deadline) else {
            outcome.status = Status::TimeLimit;
            return Ok(outcome);
        };
        let kept = placements.into_iter().zip(is_possible).filter(|it| it.1);
        placements = kept.map(|it| it.0).collect();
        outcome.variables = placements.len();
    }
    let end = match options.method {
        Method::ConvexIteration => {
            let iteration = convex::Iteration {
                puzzle,
                placements: &placements,
                options,
                deadline,
            };
            iteration.run(&equations(&placements), &mut outcome, watch)?
        }
        Method::Backtracking => backtracking::run(puzzle, options, deadline, &mut outcome, watch),
        Method::Mip => {
            let (answer, nodes) = find_binary(&equations(&placements), options.seed, deadline)?;
            outcome.nodes = Some(nodes);
            answer.map(|ones| {
                outcome.offer(Board::filled(puzzle, ones.iter().map(|&it| placements[it])))
            })
        }
    };
    outcome.seems_impossible = end == Answer::Infeasible;
    outcome.status = match end {
        _ if outcome.board.is_full() => Status::Solved,
        Answer::Stopped => Status::TimeLimit,
        _ => Status::Unsolved,
    };
    Ok(outcome)
}
