//! A plain Sudoku solver (Knuth's Algorithm X). It checks the fast solver, so it shares no code with it.

use crate::{Grid, Puzzle, Shape, learning, needs_of};

/// The grids that complete a puzzle, up to `limit` of them. A limit of 2 decides uniqueness.
pub fn solutions(puzzle: &Puzzle, limit: usize) -> Vec<Grid> {
    match puzzle.shape() {
        Shape::SIXTEEN => learning::solutions(puzzle, limit),
        _ => solutions_in_order(puzzle, limit, &mut |_| {}),
    }
}

/// As [`solutions`], with `reorder` choosing the order in which each node tries its placements.
pub(crate) fn solutions_in_order(
    puzzle: &Puzzle,
    limit: usize,
    reorder: &mut dyn FnMut(&mut [usize]),
) -> Vec<Grid> {
    let side = puzzle.shape().side();
    let mut cover = Cover::new(puzzle.shape());
    for (cell, &digit) in puzzle.digits().iter().enumerate() {
        // The clues of a `Puzzle` never clash.
        if digit != 0 {
            cover.place(cell * side + usize::from(digit) - 1);
        }
    }
    let mut found = Vec::new();
    cover.search(limit, reorder, &mut found);
    found
}

struct Cover {
    shape: Shape,
    needs_of: Vec<[usize; 4]>,
    placements_of: Vec<Vec<usize>>,
    is_met: Vec<bool>,
    /// For each placement, how many of its needs are met. It is open while none is.
    conflicts: Vec<u8>,
    /// For each need, how many of its placements are open.
    open: Vec<usize>,
    digits: Vec<u8>,
}

impl Cover {
    fn new(shape: Shape) -> Self {
        let (side, cells) = (shape.side(), shape.cells());
        let needs_of =
            Vec::from_iter((0..cells * side).map(|placement| needs_of(shape, placement)));
        let mut placements_of = Vec::from_iter((0..4 * cells).map(|_| Vec::with_capacity(side)));
        for (placement, needs) in needs_of.iter().enumerate() {
            for &need in needs {
                placements_of[need].push(placement);
            }
        }
        Self {
            shape,
            needs_of,
            placements_of,
            is_met: vec![false; 4 * cells],
            conflicts: vec![0; cells * side],
            open: vec![side; 4 * cells],
            digits: vec![0; cells],
        }
    }

    fn search(
        &mut self,
        limit: usize,
        reorder: &mut dyn FnMut(&mut [usize]),
        found: &mut Vec<Grid>,
    ) {
        if found.len() >= limit {
            return;
        }
        let unmet = (0..self.is_met.len()).filter(|&need| !self.is_met[need]);
        let forced = unmet.clone().find(|&need| self.open[need] <= 1);
        let Some(tightest) = forced.or_else(|| unmet.min_by_key(|&need| self.open[need])) else {
            let grid = Grid::new(self.shape, self.digits.clone());
            found.push(grid.expect("an exact cover obeys the rules"));
            return;
        };
        let mut choices = self.placements_of[tightest].clone();
        choices.retain(|&placement| self.conflicts[placement] == 0);
        reorder(&mut choices);
        for placement in choices {
            self.place(placement);
            self.search(limit, reorder, found);
            self.take_back(placement);
        }
    }

    fn place(&mut self, placement: usize) {
        let side = self.shape.side();
        self.digits[placement / side] = (placement % side + 1) as u8;
        for need in self.needs_of[placement] {
            self.is_met[need] = true;
            for &rival in &self.placements_of[need] {
                self.conflicts[rival] += 1;
                if self.conflicts[rival] == 1 {
                    for other in self.needs_of[rival] {
                        self.open[other] -= 1;
                    }
                }
            }
        }
    }

    fn take_back(&mut self, placement: usize) {
        for need in self.needs_of[placement] {
            self.is_met[need] = false;
            for &rival in &self.placements_of[need] {
                self.conflicts[rival] -= 1;
                if self.conflicts[rival] == 0 {
                    for other in self.needs_of[rival] {
                        self.open[other] += 1;
                    }
                }
            }
        }
    }
}
