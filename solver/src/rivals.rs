//! From an unavoidable set back to a rival grid, since the searches keep only the cells.

use minclue_instances::{Grid, solutions};

use crate::cells::Cells;

/// Nearly every set takes about a step for each cell. The plain solver takes over after this many.
const STEPS: u32 = 2000;

pub(crate) struct Rivals<'a> {
    grid: &'a Grid,
    /// For each cell, its row, column and box as indices of `lacking`.
    units: Vec<[usize; 3]>,
    /// By unit, the digits that are not placed.
    lacking: [u32; 48],
    open: Vec<usize>,
    digits: Vec<u8>,
    steps: u32,
    /// Each digit as the grid writes it.
    symbols: [char; 17],
    text: String,
}

impl<'a> Rivals<'a> {
    pub fn new(grid: &'a Grid) -> Self {
        let units = |cell| {
            let [row, column, block] = grid.shape().units_of(cell);
            [row, 16 + column, 32 + block]
        };
        let (text, mut symbols) = (format!("{grid:#}"), ['.'; 17]);
        for (&digit, symbol) in grid.digits().iter().zip(text.chars()) {
            symbols[usize::from(digit)] = symbol;
        }
        Self {
            grid,
            units: (0..grid.shape().cells()).map(units).collect(),
            lacking: [0; 48],
            open: Vec::new(),
            digits: grid.digits().to_vec(),
            steps: 0,
            symbols,
            text,
        }
    }

    /// The text of a valid grid that differs from ours, but only within the set.
    pub fn text_within<const W: usize>(&mut self, set: Cells<W>) -> Option<&str> {
        self.digits.copy_from_slice(self.grid.digits());
        self.open.clear();
        self.open.extend(set.iter());
        (self.lacking, self.steps) = ([0; 48], 0);
        set.iter().for_each(|cell| self.toggle(cell));
        if set.is_empty() || !self.change_all(0) {
            let outside = Cells::below(self.digits.len()) - set;
            let found = solutions(&self.grid.puzzle(outside.iter()), 2);
            let rival = found.iter().find(|&other| other != self.grid)?;
            self.digits.copy_from_slice(rival.digits());
        }
        self.text.clear();
        let symbols = self.digits.iter().map(|&it| self.symbols[usize::from(it)]);
        self.text.extend(symbols);
        Some(&self.text)
    }

    /// Gives another digit to each open cell from the `done`th on, the most constrained first.
    fn change_all(&mut self, done: usize) -> bool {
        let mut best = (u32::MAX, done, 0);
        for (index, &cell) in self.open.iter().enumerate().skip(done) {
            let [row, column, block] = self.units[cell].map(|unit| self.lacking[unit]);
            let choices = row & column & block & !(1 << self.grid.digits()[cell]);
            best = best.min((choices.count_ones(), index, choices));
            if best.0 <= 1 {
                break;
            }
        }
        if done == self.open.len() {
            return true;
        }
        let (_, index, mut choices) = best;
        self.open.swap(done, index);
        let cell = self.open[done];
        while choices != 0 && self.steps < STEPS {
            self.steps += 1;
            self.digits[cell] = choices.trailing_zeros() as u8;
            choices &= choices - 1;
            self.toggle(cell);
            if self.change_all(done + 1) {
                return true;
            }
            self.toggle(cell);
        }
        false
    }

    /// Takes the cell's digit out of its units, or puts it in.
    fn toggle(&mut self, cell: usize) {
        for unit in self.units[cell] {
            self.lacking[unit] ^= 1 << self.digits[cell];
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_set_with_a_spare_cell_has_a_rival_and_an_avoidable_one_has_none() {
        let grid: Grid = "1234341221434321".parse().unwrap();
        let mut rivals = Rivals::new(&grid);
        let mut within = |cells: &[usize]| {
            let set: Cells<3> = cells.iter().copied().collect();
            rivals.text_within(set).map(str::to_owned)
        };
        let rival = Some("2134341212434321".to_owned());
        assert_eq!(within(&[0, 1, 8, 9]), rival);
        assert_eq!(within(&[0, 1, 8, 9, 15]), rival);
        assert_eq!(within(&[0, 1, 8]), None);
        assert_eq!(within(&[]), None);
    }
}
