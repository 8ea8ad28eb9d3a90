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
mod equivalence;
mod exact_cover;
mod grid;
mod instance;
mod learning;
mod minlex;
mod needs;
mod nine;
mod random;
mod reading;
mod shape;
mod shuffler;
mod symbol;
mod symmetry;
mod text;

pub use exact_cover::solutions;
pub use grid::{Grid, GridError, Puzzle};
pub use instance::Instance;
pub use needs::needs_of;
pub use nine::{PuzzleWalk, WalkError};
pub use random::{random_grid, random_puzzle};
pub use reading::{LineError, Loaded, ReadError, Source, Written, fields, load, read, read_from};
pub use shape::{Shape, cell_name};
pub use shuffler::Shuffler;
pub use symmetry::Symmetry;
