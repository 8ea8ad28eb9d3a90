//! Unavoidable sets and exact minimum-clue search.
//!
//! A puzzle has its grid as only solution exactly when its clues hit every
//! unavoidable set of the grid. This crate finds the fewest such clues. It does no
//! I/O and reads no clock: the caller watches its progress and may stop it.
//!
//! ```
//! use std::ops::ControlFlow;
//! use minclue_solver::{Options, Status, solve};
//!
//! let grid = "1234341221434321".parse()?;
//! let outcome = solve(&grid, &Options::default(), &mut |_| ControlFlow::Continue(()));
//! assert_eq!(outcome.status, Status::Optimal);
//! assert_eq!(outcome.progress.lower_bound, 4);
//! # Ok::<(), minclue_instances::GridError>(())
//! ```

mod anytime;
mod bands;
mod branching;
mod cells;
mod crew;
mod driver;
mod engine;
mod fractional;
mod generator;
mod kernel;
mod local_search;
mod options;
mod pool;
mod progress;
mod proof;
mod rivals;
#[cfg(test)]
mod sabotage;
mod search;
mod separator;
mod uniqueness;

pub use driver::{solve, solve_with_proof};
pub use generator::smallest_sets;
pub use kernel::{Kernel, KernelError};
pub use local_search::small_puzzle;
pub use options::{Method, Options};
pub use progress::{Outcome, Progress, Status};
pub use proof::Proof;
pub use separator::Separator;
