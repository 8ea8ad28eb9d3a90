//! Puzzles as `results.csv` writes them.

/// The side of the square that a puzzle's text fills, and the usual height of its boxes.
pub(crate) fn puzzle_shape(puzzle: &str) -> Option<(usize, usize)> {
    let side = puzzle.len().isqrt();
    let is_cell = |cell: u8| cell == b'.' || cell.is_ascii_alphanumeric();
    let is_square = side * side == puzzle.len() && side <= 25 && puzzle.bytes().all(is_cell);
    let box_height = (2..=side.isqrt()).rfind(|&height| side.is_multiple_of(height))?;
    is_square.then_some((side, box_height))
}

/// A 0 is an empty cell too, except in the grids where it stands for 16.
pub(crate) fn is_clue(cell: u8, side: usize) -> bool {
    cell != b'.' && (cell != b'0' || side >= 16)
}

pub(crate) fn clue_count(puzzle: &str) -> Option<usize> {
    let (side, _) = puzzle_shape(puzzle)?;
    Some(puzzle.bytes().filter(|&cell| is_clue(cell, side)).count())
}
