//! A 16x16 solver on one mask of columns for each row and digit.
//!
//! Its loops over the digits have no branches, so the compiler makes each a few vector instructions.

use minclue_instances::Grid;

use super::Verdict;
use crate::cells::Cells;

const SIDE: usize = 16;
/// The first column of each box.
const BOX_STARTS: u16 = 0x1111;

/// For each digit, the columns in which a row can have it.
type Row = [u16; SIDE];

#[derive(Clone, Copy, PartialEq)]
#[repr(align(32))]
struct State([Row; SIDE]);

#[derive(Clone)]
pub(crate) struct Solver {
    truth: State,
}

impl Solver {
    pub fn new(grid: &Grid) -> Self {
        let mut truth = State([[0; SIDE]; SIDE]);
        for (cell, &digit) in grid.digits().iter().enumerate() {
            truth.0[cell / SIDE][usize::from(digit) - 1] = 1 << (cell % SIDE);
        }
        Self { truth }
    }

    /// Seeks only rivals that differ from the grid in the cell `differing`, if there is one.
    #[inline(always)]
    pub fn check<const W: usize>(
        &self,
        clues: Cells<W>,
        differing: Option<usize>,
        mut guesses: u64,
    ) -> Verdict<W> {
        let mut state = self.truth;
        for (index, row) in state.0.iter_mut().enumerate() {
            let given = (clues.0[index / 2] >> (index % 2 * SIDE)) as u16;
            let barred =
                differing.map_or(0, |cell| u16::from(cell / SIDE == index) << (cell % SIDE));
            for own in row {
                *own = if *own & given != 0 {
                    *own
                } else {
                    !given & !(*own & barred)
                };
            }
        }
        let mut alternatives: Vec<State> = Vec::new();
        loop {
            if state.propagate() {
                if let Some((row, column)) = state.open_cell() {
                    let Some(left) = guesses.checked_sub(1) else {
                        return Verdict::Unknown;
                    };
                    guesses = left;
                    let holder = |row: &Row| row.iter().position(|columns| columns & column != 0);
                    let own =
                        holder(&self.truth.0[row]).filter(|&it| state.0[row][it] & column != 0);
                    let digit = own.or(holder(&state.0[row])).unwrap_or(0);
                    let mut alternative = state;
                    alternative.0[row][digit] &= !column;
                    alternatives.push(alternative);
                    state.0[row][digit] = column;
                    continue;
                }
                if state != self.truth {
                    return Verdict::Rival(self.difference(&state));
                }
            }
            let Some(next) = alternatives.pop() else {
                return Verdict::Unique;
            };
            state = next;
        }
    }

    #[inline(always)]
    fn difference<const W: usize>(&self, state: &State) -> Cells<W> {
        let mut changed = Cells::EMPTY;
        for (index, (row, truth)) in state.0.iter().zip(&self.truth.0).enumerate() {
            let columns = (row.iter().zip(truth)).fold(0, |all, (now, own)| all | now & !own);
            changed.0[index / 2] |= u32::from(columns) << (index % 2 * SIDE);
        }
        changed
    }
}

impl State {
    /// Applies singles and locked candidates until nothing changes. False on a contradiction.
    ///
    /// The last round finds each digit in every row, column and box. So if no cell is open, this is a grid.
    #[inline(always)]
    fn propagate(&mut self) -> bool {
        loop {
            let before = *self;
            if !(self.lock_candidates() && self.settle_cells()) {
                return false;
            }
            let mut change = 0;
            for (now, before) in self.0.as_flattened().iter().zip(before.0.as_flattened()) {
                change |= now ^ before;
            }
            if change == 0 {
                return true;
            }
        }
    }

    /// Where a line has a digit in one box only, or a box in one line only, the other has it nowhere else.
    /// That covers the hidden singles. False if a digit has no place in some row, column or box.
    #[inline(always)]
    fn lock_candidates(&mut self) -> bool {
        let mut columns = [[0; SIDE]; 4];
        for (rows, columns) in self.0.chunks_exact_mut(4).zip(&mut columns) {
            for digit in 0..SIDE {
                let cells = [
                    rows[0][digit],
                    rows[1][digit],
                    rows[2][digit],
                    rows[3][digit],
                ];
                let boxes = each(cells, boxes_of);
                let (shared, claimed) = (of_others(boxes), of_others(each(boxes, lone)));
                for row in 0..4 {
                    let own = boxes[row] & !shared[row];
                    let kept = if own != 0 { lone(own) } else { BOX_STARTS };
                    rows[row][digit] = cells[row] & cells_of(kept & !claimed[row]);
                    columns[digit] |= rows[row][digit];
                }
            }
        }
        let (mut kept, mut missing) = ([[0; SIDE]; 4], [0; SIDE]);
        for digit in 0..SIDE {
            let bands = [
                columns[0][digit],
                columns[1][digit],
                columns[2][digit],
                columns[3][digit],
            ];
            let (shared, claimed) = (of_others(bands), of_others(each(bands, lone_in_box)));
            missing[digit] = !(bands[0] | shared[0]);
            for band in 0..4 {
                let own = bands[band] & !shared[band];
                kept[band][digit] = (own | !cells_of(boxes_of(own))) & !claimed[band];
                missing[digit] |= BOX_STARTS & !boxes_of(bands[band]);
            }
        }
        for (index, row) in self.0.iter_mut().enumerate() {
            for digit in 0..SIDE {
                row[digit] &= kept[index / 4][digit];
                missing[digit] |= u16::from(row[digit] == 0);
            }
        }
        missing.iter().fold(0, |any, it| any | it) == 0
    }

    /// A digit with one place in a row takes that cell, and a cell with one candidate takes that digit.
    /// False if a cell has no digit, or two.
    #[inline(always)]
    fn settle_cells(&mut self) -> bool {
        let mut placed = self.0;
        for columns in placed.as_flattened_mut() {
            *columns = lone(*columns);
        }
        let ((taken, taken_twice), (once, twice)) = (tally(&placed), tally(&self.0));
        // One flat loop: the compiler would vectorise a loop over the rows the wrong way round.
        let by_digit = |masks: Row| masks.map(|mask| [mask; SIDE]);
        let (all_taken, all_twice) = (by_digit(taken), by_digit(twice));
        for (index, columns) in self.0.as_flattened_mut().iter_mut().enumerate() {
            let naked = *columns & !all_twice.as_flattened()[index];
            let free = placed.as_flattened()[index] | !all_taken.as_flattened()[index];
            *columns = if naked != 0 { lone(naked) } else { *columns } & free;
        }
        (0..SIDE).fold(0, |clash, row| clash | taken_twice[row] | !once[row]) == 0
    }

    /// The row, and the column as a mask, of a cell with several candidates: two if there is such a cell.
    #[inline(always)]
    fn open_cell(&self) -> Option<(usize, u16)> {
        let mut open = None;
        for (index, row) in self.0.iter().enumerate() {
            let (mut once, mut twice, mut thrice) = (0, 0, 0u16);
            for columns in row {
                thrice |= twice & columns;
                twice |= once & columns;
                once |= columns;
            }
            if twice != thrice {
                return Some((index, 1 << (twice & !thrice).trailing_zeros()));
            }
            open = open.or((twice != 0).then(|| (index, 1 << twice.trailing_zeros())));
        }
        open
    }
}

/// By row, the columns in at least one digit's mask, and those in at least two.
///
/// Each of four passes merges neighbours and halves the list, which takes few shuffles of vectors.
#[inline(always)]
fn tally(rows: &[Row; SIDE]) -> (Row, Row) {
    let (once, twice) = merge::<128>(rows.as_flattened(), &[0; SIDE * SIDE]);
    let (once, twice) = merge::<64>(&once, &twice);
    let (once, twice) = merge::<32>(&once, &twice);
    merge(&once, &twice)
}

#[inline(always)]
fn merge<const N: usize>(once: &[u16], twice: &[u16]) -> ([u16; N], [u16; N]) {
    let mut merged = ([0; N], [0; N]);
    for index in 0..N {
        let (a, b) = (2 * index, 2 * index + 1);
        merged.0[index] = once[a] | once[b];
        merged.1[index] = twice[a] | twice[b] | once[a] & once[b];
    }
    merged
}

#[inline(always)]
fn each([a, b, c, d]: [u16; 4], change: impl Fn(u16) -> u16) -> [u16; 4] {
    [change(a), change(b), change(c), change(d)]
}

/// For each mask, the union of the other three.
#[inline(always)]
fn of_others([a, b, c, d]: [u16; 4]) -> [u16; 4] {
    [b | c | d, a | c | d, a | b | d, a | b | c]
}

/// The mask if it has one bit, and otherwise nothing.
#[inline(always)]
fn lone(mask: u16) -> u16 {
    if mask & mask.wrapping_sub(1) == 0 {
        mask
    } else {
        0
    }
}

/// The columns that are the only ones of their boxes. Every box must have one.
#[inline(always)]
fn lone_in_box(columns: u16) -> u16 {
    columns & !cells_of(boxes_of(columns & columns.wrapping_sub(BOX_STARTS)))
}

/// The boxes of these columns, each marked at its first column.
#[inline(always)]
fn boxes_of(columns: u16) -> u16 {
    let halves = columns | columns >> 2;
    (halves | halves >> 1) & BOX_STARTS
}

#[inline(always)]
fn cells_of(boxes: u16) -> u16 {
    boxes.wrapping_mul(15)
}
