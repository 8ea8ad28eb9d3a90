//! Sudoku grids and puzzles, and their text forms.

mod grid;
mod shape;

pub use grid::{Grid, GridError, Puzzle};
pub use shape::Shape;
