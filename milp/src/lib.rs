//! Everything that runs on HiGHS: a solver for integer bilevel linear programs, the Sudoku models
//! of Tjusila, Besançon, Turner and Koch, the fewest clues of any binary program, and the linear
//! systems of the companion studies.
//!
//! All of it runs on one thread. The caller watches a solve's progress and may stop it.
//!
//! ```
//! use std::ops::ControlFlow;
//! use minclue_milp::{Status, sudoku};
//!
//! let grid = "1234341221434321".parse()?;
//! let options = sudoku::Options::new(sudoku::Method::BranchAndCut);
//! let outcome = sudoku::solve(&grid, &[], &options, &mut |_| ControlFlow::Continue(()))?;
//! assert_eq!(outcome.status, Status::Optimal);
//! assert_eq!(outcome.progress.lower_bound, 4);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub mod bilevel;
mod choice;
mod clues;
mod engine;
pub mod fewest_clues;
mod formats;
pub mod linear;
mod lp;
mod mip;
mod program;
mod ranges;
pub mod sudoku;
mod tree;
pub mod whole_model;

use std::ops::ControlFlow;

pub use choice::UnknownChoice;
pub use clues::{Outcome, Progress};
pub use formats::InputError;
pub use mip::SolveError;

/// How a solve ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// The best solution is proven optimal.
    Optimal,
    /// The best solution is within the number of clues that was asked about.
    Feasible,
    /// There is no solution, or none within the number of clues that was asked about.
    Infeasible,
    /// The caller stopped it.
    Stopped,
}

/// Asks whether to go on.
type Poll<'a> = &'a mut dyn FnMut() -> ControlFlow<()>;
