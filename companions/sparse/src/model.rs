//! The rules as `A x = b`. A *choice* is a digit in a cell, numbered `cell * side + digit - 1`.
//!
//! Each cell has one digit, and each row, column and box has each digit once. The choices of the
//! clues are 1, and are moved to the right-hand side.

use minclue_instances::{Puzzle, needs_of};
use minclue_milp::linear::Equations;

pub struct Model {
    pub equations: Equations,
    /// Each column's choice, and its sign in it.
    pub columns: Vec<(usize, i32)>,
    /// The value of every choice when all columns are 0.
    clues: Vec<f64>,
}

impl Model {
    /// With `x >= 0`, a choice that shares an equation with a clue is 0, and is left out.
    pub fn non_negative(puzzle: &Puzzle) -> Self {
        Self::new(puzzle, |is_open| if is_open { &[1] } else { &[] })
    }

    /// Each choice is the difference of two columns, so that it may be negative.
    pub fn signed(puzzle: &Puzzle) -> Self {
        Self::new(puzzle, |_| &[1, -1])
    }

    fn new(puzzle: &Puzzle, signs: fn(bool) -> &'static [i32]) -> Self {
        let (shape, side) = (puzzle.shape(), puzzle.shape().side());
        let mut sides = vec![1; 4 * shape.cells()];
        let mut clues = vec![0.0; shape.cells() * side];
        for (cell, digit) in puzzle.clues() {
            let choice = cell * side + usize::from(digit) - 1;
            clues[choice] = 1.0;
            needs_of(shape, choice)
                .iter()
                .for_each(|&row| sides[row] = 0);
        }
        let (mut equations, mut columns) = (Equations::new(sides.clone()), Vec::new());
        for choice in (0..clues.len()).filter(|&choice| clues[choice] == 0.0) {
            let rows = needs_of(shape, choice);
            for &sign in signs(rows.iter().all(|&row| sides[row] == 1)) {
                equations.push(rows.map(|row| (row, sign)));
                columns.push((choice, sign));
            }
        }
        Self {
            equations: equations.without_empty_rows(),
            columns,
            clues,
        }
    }

    /// The value of every choice at a point.
    pub fn choices(&self, point: &[f64]) -> Vec<f64> {
        let mut values = self.clues.clone();
        for (&(choice, sign), value) in self.columns.iter().zip(point) {
            values[choice] += f64::from(sign) * value;
        }
        values
    }
}
