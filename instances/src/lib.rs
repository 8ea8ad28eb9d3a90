//! Sudoku grids and puzzles: their text forms, symmetries and generators, and a plain solver.
//!
//! ```
//! use minclue_instances::{Grid, Puzzle, solutions};
//!
//! let grid: Grid = "1234341221434321".parse()?;
//! let puzzle: Puzzle = "1......2.1....2.".parse()?;
//! assert!(solutions(&puzzle, 10).contains(&grid));
//! # Ok::<(), minclue_instances::GridError>(())
//! ```

mod builtin;
mod exact_cover;
mod grid;
mod instance;
mod lines;
mod random;
mod shape;
mod source;
mod symmetry;
mod text;

pub use exact_cover::solutions;
pub use grid::{Grid, GridError, Puzzle};
pub use instance::Instance;
pub use lines::LineError;
pub use random::random_grid;
pub use shape::Shape;
pub use source::{ReadError, load};
pub use symmetry::Symmetry;
