//! A 9x9 solver on one 27-bit mask for each digit and band.
//!
//! The layout, and the table of minirows, follow the idea of Zhou Yundong's solver.

use minclue_instances::Grid;

use super::Verdict;
use crate::cells::{Cells, bits};

const BAND: u32 = (1 << 27) - 1;
const ROW: u32 = (1 << 9) - 1;
/// Multiplying a row's mask by this repeats it in all three rows.
const EVERY_ROW: u32 = 1 | 1 << 9 | 1 << 18;

macro_rules! table {
    ($entry:ident) => {{
        let mut table = [0; 512];
        let mut index = 0;
        while index < 512 {
            table[index] = $entry(index as u32);
            index += 1;
        }
        table
    }};
}

static OCCUPIED_MINIROWS: [u32; 512] = table!(occupied_minirows);
static USABLE_CELLS: [u32; 512] = table!(usable_cells);
static CLAIMED_COLUMNS: [u32; 512] = table!(claimed_columns);
static LONE_CELL: [u32; 512] = table!(lone_cell);

/// The boxes in which a row has a candidate.
const fn occupied_minirows(row: u32) -> u32 {
    (row & 0o7 != 0) as u32 | ((row & 0o70 != 0) as u32) << 1 | ((row & 0o700 != 0) as u32) << 2
}

/// A digit takes one minirow in each row and each box: the cells of those that can be among them.
const fn usable_cells(minirows: u32) -> u32 {
    const BOX_OF_ROW: [[u32; 3]; 6] = [
        [0, 1, 2],
        [0, 2, 1],
        [1, 0, 2],
        [1, 2, 0],
        [2, 0, 1],
        [2, 1, 0],
    ];
    let (mut cells, mut index) = (0, 0);
    while index < 6 {
        let [a, b, c] = BOX_OF_ROW[index];
        if minirows >> a & minirows >> (3 + b) & minirows >> (6 + c) & 1 != 0 {
            cells |= 7 << (3 * a) | 7 << (9 + 3 * b) | 7 << (18 + 3 * c);
        }
        index += 1;
    }
    cells
}

/// The cells, in another band, of each column that is the only one left in its box.
const fn claimed_columns(columns: u32) -> u32 {
    (lone_cell(columns & 0o7) | lone_cell(columns & 0o70) | lone_cell(columns & 0o700)) * EVERY_ROW
}

const fn lone_cell(row: u32) -> u32 {
    if row.is_power_of_two() { row } else { 0 }
}

/// Indexed by band, then digit.
type Masks = [[u32; 9]; 3];

#[derive(Clone, Copy)]
struct State {
    candidates: Masks,
    /// The candidates when each mask was last propagated.
    seen: Masks,
    unsolved: [u32; 3],
}

#[derive(Clone)]
pub(crate) struct Solver {
    /// Where the grid has each digit.
    truth: Masks,
}

impl Solver {
    pub fn new(grid: &Grid) -> Self {
        let mut truth = [[0; 9]; 3];
        for (cell, &digit) in grid.digits().iter().enumerate() {
            truth[cell / 27][usize::from(digit) - 1] |= 1 << (cell % 27);
        }
        Self { truth }
    }

    #[inline(always)]
    pub fn check<const W: usize>(&self, clues: Cells<W>, mut guesses: u64) -> Verdict<W> {
        let mut state = State {
            candidates: [[BAND; 9]; 3],
            seen: [[0; 9]; 3],
            unsolved: [BAND; 3],
        };
        for band in 0..3 {
            for digit in 0..9 {
                let own = clues.0[band] & self.truth[band][digit];
                let rows = (0..3).fold(0, |rows, row| {
                    rows | (u32::from(own >> (9 * row) & ROW != 0) * ROW) << (9 * row)
                });
                state.candidates[band][digit] = BAND & !(clues.0[band] | rows) | own;
            }
        }
        // A guess settles a cell, so there are never more alternatives than cells.
        let mut alternatives: Vec<State> = Vec::with_capacity(32);
        loop {
            if let Some(pairs) = state.propagate() {
                if state.unsolved != [0; 3] {
                    let Some(left) = guesses.checked_sub(1) else {
                        return Verdict::Unknown;
                    };
                    guesses = left;
                    alternatives.push(self.guess(&mut state, pairs));
                    continue;
                }
                let changed = self.difference(&state);
                if !changed.is_empty() {
                    return Verdict::Rival(changed);
                }
            }
            let Some(next) = alternatives.pop() else {
                return Verdict::Unique;
            };
            state = next;
        }
    }

    /// Puts a digit in a cell, one with two candidates if there is any. Returns the state without that candidate.
    #[inline(always)]
    fn guess(&self, state: &mut State, pairs: [u32; 3]) -> State {
        let choices = if pairs == [0; 3] {
            state.unsolved
        } else {
            pairs
        };
        let band = choices.iter().position(|&cells| cells != 0).unwrap_or(0);
        let position = choices[band].trailing_zeros();
        let digits_of = |masks: &Masks| {
            (0..9).fold(0, |digits, digit| {
                digits | (masks[band][digit] >> position & 1) << digit
            })
        };
        let (possible, own) = (digits_of(&state.candidates), digits_of(&self.truth));
        let digit = if possible & own != 0 { own } else { possible }.trailing_zeros() as usize;
        let mut alternative = *state;
        alternative.candidates[band][digit] &= !(1 << position);
        state.candidates[band][digit] &= !(ROW << (position / 9 * 9)) | 1 << position;
        alternative
    }

    #[inline(always)]
    fn difference<const W: usize>(&self, state: &State) -> Cells<W> {
        let mut changed = Cells::EMPTY;
        for band in 0..3 {
            for digit in 0..9 {
                changed.0[band] |= state.candidates[band][digit] & !self.truth[band][digit];
            }
        }
        changed
    }
}

impl State {
    /// Applies singles and locked candidates until nothing changes. Returns the
    /// cells with two candidates, or `None` on a contradiction.
    #[inline(always)]
    fn propagate(&mut self) -> Option<[u32; 3]> {
        loop {
            let mut busy = false;
            for band in 0..3 {
                let stale = (0..9).fold(0, |stale, digit| {
                    stale
                        | u32::from(self.candidates[band][digit] != self.seen[band][digit]) << digit
                });
                busy |= stale != 0;
                for digit in bits(stale) {
                    self.narrow(band, digit)?;
                }
            }
            if busy {
                continue;
            }
            let mut pairs = [0; 3];
            for (band, pairs) in pairs.iter_mut().enumerate() {
                let (mut once, mut twice, mut thrice) = (0, 0, 0);
                for cells in self.candidates[band] {
                    thrice |= twice & cells;
                    twice |= once & cells;
                    once |= cells;
                }
                if once != BAND {
                    return None;
                }
                *pairs = twice & !thrice;
                for position in bits(self.unsolved[band] & !twice) {
                    let cells = self.candidates[band]
                        .iter_mut()
                        .find(|cells| **cells >> position & 1 != 0)?;
                    *cells &= !(ROW << (position / 9 * 9)) | 1 << position;
                    busy = true;
                }
            }
            if !busy {
                return Some(pairs);
            }
        }
    }

    /// Draws the consequences of one digit's candidates in one band.
    #[inline(always)]
    fn narrow(&mut self, band: usize, digit: usize) -> Option<()> {
        let rows =
            |cells: u32| [cells & ROW, cells >> 9 & ROW, cells >> 18 & ROW].map(|row| row as usize);
        let [a, b, c] = rows(self.candidates[band][digit]);
        let minirows = OCCUPIED_MINIROWS[a] | OCCUPIED_MINIROWS[b] << 3 | OCCUPIED_MINIROWS[c] << 6;
        let cells = self.candidates[band][digit] & USABLE_CELLS[(minirows & ROW) as usize];
        if cells == 0 {
            return None;
        }
        let [a, b, c] = rows(cells);
        let solved = LONE_CELL[a] | LONE_CELL[b] << 9 | LONE_CELL[c] << 18;
        for other in 0..3 {
            self.candidates[other][digit] &= !CLAIMED_COLUMNS[a | b | c];
        }
        for other in &mut self.candidates[band] {
            *other &= !solved;
        }
        self.unsolved[band] &= !solved;
        self.candidates[band][digit] = cells;
        self.seen[band][digit] = cells;
        Some(())
    }
}
