//! The rules of Sudoku as an exact cover.
//!
//! A *placement* puts one digit in one cell. A *need* is a cell that needs a digit, or a row, column
//! or box that needs a certain digit. A solution is a set of placements that meets every need once.

use crate::Shape;

/// The four rules that a placement meets, of `4 * cells`: its cell has a digit, and its row, column
/// and box have that digit. Placement `cell * side + digit - 1` puts `digit` in `cell`.
pub fn needs_of(shape: Shape, placement: usize) -> [usize; 4] {
    let (side, cells) = (shape.side(), shape.cells());
    let (cell, digit) = (placement / side, placement % side);
    let [row, column, block] = shape.units_of(cell);
    [
        cell,
        cells + row * side + digit,
        2 * cells + column * side + digit,
        3 * cells + block * side + digit,
    ]
}
