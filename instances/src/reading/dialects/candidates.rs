//! A 9x9 puzzle as 729 characters: for each cell, each digit if it is a candidate, or else a blank.

use crate::{Puzzle, Shape, learning, nine, reading::LineError, symbol::symbol};

pub(super) const LENGTH: usize = 729;

/// The cells with one candidate, if they are a puzzle of the grid that the candidates allow.
/// Otherwise that grid.
pub(super) fn plain(word: &str) -> Result<Option<String>, LineError> {
    let is_part = |byte: u8| byte.is_ascii_digit() || b"._*-".contains(&byte);
    if word.len() != LENGTH || !word.bytes().all(is_part) {
        return Ok(None);
    }
    let mut is_open = [false; LENGTH];
    for (cell, marks) in word.as_bytes().chunks(9).enumerate() {
        for digit in marks.iter().filter(|it| (b'1'..=b'9').contains(it)) {
            is_open[cell * 9 + usize::from(digit - b'1')] = true;
        }
    }
    let clue = |open: &[bool]| match open.iter().filter(|it| **it).count() {
        1 => open.iter().position(|it| *it).map_or(0, |at| at as u8 + 1),
        _ => 0,
    };
    let clues = Vec::from_iter(is_open.chunks(9).map(clue));
    let written = |digits: &[u8]| Some(digits.iter().copied().map(symbol).collect());
    let Ok(puzzle) = Puzzle::new(Shape::NINE, clues.clone()) else {
        // The clash is reported as in any puzzle.
        return Ok(written(&clues));
    };
    let is_allowed = |(cell, digit): (usize, &u8)| is_open[cell * 9 + usize::from(digit - 1)];
    if let [grid] = &nine::two_solutions(&puzzle)[..]
        && grid.digits().iter().enumerate().all(is_allowed)
    {
        return Ok(written(&clues));
    }
    let found = learning::solutions_among(&puzzle, 2, &|placement| is_open[placement]);
    match <[_; 2]>::try_from(found) {
        Ok(two) => Err(LineError::SeveralSolutions(Box::new(two))),
        Err(fewer) => match fewer.first() {
            Some(grid) => Ok(written(grid.digits())),
            None => Err(LineError::NoSolution(Vec::new())),
        },
    }
}
