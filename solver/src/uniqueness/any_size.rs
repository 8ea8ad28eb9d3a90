//! A solver for every shape, on one mask of digits for each cell.

use minclue_instances::Grid;

use super::Verdict;
use crate::cells::Cells;

const MAX_CELLS: usize = 256;

#[derive(Clone, Copy)]
struct State {
    /// Zero once a cell is solved.
    candidates: [u16; MAX_CELLS],
    solution: [u16; MAX_CELLS],
    unsolved: usize,
}

#[derive(Clone)]
pub(crate) struct Solver {
    all_digits: u16,
    truth: Vec<u16>,
    /// The cells of each row, column and box.
    units: Vec<Vec<u8>>,
    /// For each cell, all ones at itself and at the cells that share a unit with it.
    peers: Vec<[u16; MAX_CELLS]>,
}

impl Solver {
    pub fn new(grid: &Grid) -> Self {
        let shape = grid.shape();
        let mut units = vec![Vec::new(); 3 * shape.side()];
        for cell in 0..shape.cells() {
            for (kind, unit) in shape.units_of(cell).into_iter().enumerate() {
                units[kind * shape.side() + unit].push(cell as u8);
            }
        }
        let mut peers = vec![[0; MAX_CELLS]; shape.cells()];
        for unit in &units {
            for &cell in unit {
                unit.iter()
                    .for_each(|&peer| peers[usize::from(cell)][usize::from(peer)] = u16::MAX);
            }
        }
        let truth = grid.digits().iter().map(|digit| 1 << (digit - 1)).collect();
        Self {
            all_digits: u16::MAX >> (16 - shape.side()),
            truth,
            units,
            peers,
        }
    }

    #[inline(always)]
    pub fn check<const W: usize>(&self, clues: Cells<W>, mut guesses: u64) -> Verdict<W> {
        let cells = self.truth.len();
        let mut state = State {
            candidates: [0; MAX_CELLS],
            solution: [0; MAX_CELLS],
            unsolved: cells,
        };
        state.candidates[..cells].fill(self.all_digits);
        for cell in clues.iter() {
            self.assign(&mut state, cell, self.truth[cell]);
        }
        let mut alternatives: Vec<State> = Vec::new();
        loop {
            if self.propagate(&mut state).is_some() {
                let open = (0..cells).filter(|&cell| state.candidates[cell] != 0);
                if let Some(cell) = open.min_by_key(|&cell| state.candidates[cell].count_ones()) {
                    let Some(left) = guesses.checked_sub(1) else {
                        return Verdict::Unknown;
                    };
                    guesses = left;
                    let (possible, own) = (state.candidates[cell], self.truth[cell]);
                    let digit = if possible & own != 0 {
                        own
                    } else {
                        1 << possible.trailing_zeros()
                    };
                    let mut alternative = state;
                    alternative.candidates[cell] &= !digit;
                    alternatives.push(alternative);
                    self.assign(&mut state, cell, digit);
                    continue;
                }
                let changed: Cells<W> = (0..cells)
                    .filter(|&cell| state.solution[cell] != self.truth[cell])
                    .collect();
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

    #[inline(always)]
    fn assign(&self, state: &mut State, cell: usize, digit: u16) {
        for (candidates, peer) in state.candidates.iter_mut().zip(&self.peers[cell]) {
            *candidates &= !(digit & peer);
        }
        state.candidates[cell] = 0;
        state.solution[cell] = digit;
        state.unsolved -= 1;
    }

    /// Applies naked and hidden singles until nothing changes. `None` is a contradiction.
    #[inline(always)]
    fn propagate(&self, state: &mut State) -> Option<()> {
        loop {
            let before = state.unsolved;
            for cell in 0..self.truth.len() {
                let digits = state.candidates[cell];
                if digits | state.solution[cell] == 0 {
                    return None;
                }
                if digits.is_power_of_two() {
                    self.assign(state, cell, digits);
                }
            }
            for unit in &self.units {
                let cells = unit.iter().map(|&cell| usize::from(cell));
                let (mut once, mut twice, mut placed) = (0, 0, 0);
                for cell in cells.clone() {
                    twice |= once & state.candidates[cell];
                    once |= state.candidates[cell];
                    placed |= state.solution[cell];
                }
                if once | placed != self.all_digits {
                    return None;
                }
                if once == twice {
                    continue;
                }
                for cell in cells {
                    let hidden = state.candidates[cell] & once & !twice;
                    if hidden != 0 {
                        self.assign(state, cell, 1 << hidden.trailing_zeros());
                    }
                }
            }
            if state.unsolved == before {
                return Some(());
            }
        }
    }
}
