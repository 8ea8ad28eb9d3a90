//! Small unavoidable sets with a given first cell, for grids of any size.
//!
//! A rival grid is built one digit at a time. Moving a digit to another cell of
//! its row displaces that cell's digit, and the digit's own holders in the new
//! column and box. When every displaced digit has a new place, the changed
//! cells are an unavoidable set.

use std::ops::ControlFlow;

use minclue_instances::{Grid, Shape};

use super::Poll;
use crate::cells::{Cells, bits};
use crate::kernel::{SetList, Simd};

const MAX_SIDE: usize = 16;
const STEPS_BETWEEN_POLLS: u32 = 1 << 16;

/// One bit mask for each digit, or for each row.
type Masks = [u16; MAX_SIDE];

/// A rival grid in the making.
#[derive(Clone, Copy)]
struct Rival<const W: usize> {
    changed: Cells<W>,
    /// For each digit, the rows in which it has left its cell in a finished turn.
    settled: Masks,
    /// For each digit, the other rows in which it must leave its cell.
    displaced: Masks,
    /// For each row, the columns that can take no new digit.
    closed: Masks,
    /// The digits with displaced rows, but for the one whose turn it is.
    waiting: u16,
}

/// The digit being moved. The masks are by the row of the digit's old cell.
#[derive(Clone, Copy)]
struct Turn {
    digit: usize,
    /// Rows that need a new place for the digit.
    open_rows: u16,
    /// Rows whose holder's column, and whose holder's box, has the digit for good.
    columns_filled: u16,
    boxes_filled: u16,
    /// A lower bound on the size of the finished set.
    least_size: usize,
}

pub(super) struct Finder<S, const W: usize> {
    simd: S,
    side: usize,
    digit_at: [[u8; MAX_SIDE]; MAX_SIDE],
    /// By digit and row.
    column_of: [[u8; MAX_SIDE]; MAX_SIDE],
    /// By digit, row and column: the rows of the digit's holders in that column and that box.
    holders: Box<[[[[u16; 2]; MAX_SIDE]; MAX_SIDE]; MAX_SIDE]>,
    /// By digit and the rows that it must leave: a lower bound on the rows that it does leave.
    least_moves: Vec<Vec<u8>>,
    /// For each digit, the rows where it is fixed.
    pinned: Masks,
    single: Vec<Cells<W>>,
    size: usize,
    /// The first few known sets that can lie inside the sets now sought.
    small: SetList<W>,
    found: Vec<Cells<W>>,
    steps: u32,
}

impl<S: Simd, const W: usize> Finder<S, W> {
    pub fn new(simd: S, grid: &Grid) -> Self {
        let shape = grid.shape();
        let mut digit_at = [[0; MAX_SIDE]; MAX_SIDE];
        let mut column_of = [[0; MAX_SIDE]; MAX_SIDE];
        let mut holders = Box::new([[[[0; 2]; MAX_SIDE]; MAX_SIDE]; MAX_SIDE]);
        for (cell, &digit) in grid.digits().iter().enumerate() {
            let ([row, column, block], digit) = (shape.units_of(cell), usize::from(digit) - 1);
            digit_at[row][column] = digit as u8;
            column_of[digit][row] = column as u8;
            for [to_row, to_column, to_block] in (0..shape.cells()).map(|to| shape.units_of(to)) {
                let [in_column, in_box] = &mut holders[digit][to_row][to_column];
                *in_column |= u16::from(to_column == column) << row;
                *in_box |= u16::from(to_block == block) << row;
            }
        }
        Self {
            simd,
            side: shape.side(),
            digit_at,
            column_of,
            holders,
            least_moves: column_of[..shape.side()]
                .iter()
                .map(|columns| least_moves(shape, columns))
                .collect(),
            pinned: [0; MAX_SIDE],
            single: (0..shape.cells()).map(Cells::single).collect(),
            size: 0,
            small: SetList::default(),
            found: Vec::new(),
            steps: 0,
        }
    }

    /// Unavoidable sets of this size whose first cell is `first`. Every minimal
    /// one is among them, unless it is `known`; some come twice, and some are not minimal.
    pub fn sets_with(
        &mut self,
        first: usize,
        size: usize,
        known: &SetList<W>,
        poll: &mut Poll,
    ) -> ControlFlow<(), Vec<Cells<W>>> {
        let fixed = Cells::below(first);
        let digit = usize::from(self.digit_at[first / self.side][first % self.side]);
        let mut rival = Rival {
            changed: self.single[first],
            settled: [0; MAX_SIDE],
            displaced: [0; MAX_SIDE],
            closed: [!(u16::MAX >> (MAX_SIDE - self.side)); MAX_SIDE],
            waiting: 1 << digit,
        };
        rival.displaced[digit] = 1 << (first / self.side);
        self.pinned = [0; MAX_SIDE];
        for (row, column) in fixed
            .iter()
            .map(|cell| (cell / self.side, cell % self.side))
        {
            rival.closed[row] |= 1 << column;
            self.pinned[usize::from(self.digit_at[row][column])] |= 1 << row;
        }
        self.size = size;
        self.small = known
            .iter()
            .filter(|set| set.misses(fixed))
            .take(64)
            .collect();
        self.next_digit(&rival, 2, poll)?;
        ControlFlow::Continue(std::mem::take(&mut self.found))
    }

    #[inline(always)]
    fn next_digit(
        &mut self,
        rival: &Rival<W>,
        least_size: usize,
        poll: &mut Poll,
    ) -> ControlFlow<()> {
        let most_displaced =
            bits(rival.waiting).max_by_key(|&digit| rival.displaced[digit].count_ones());
        let Some(digit) = most_displaced else {
            if least_size == self.size {
                self.found.push(rival.changed);
            }
            return ControlFlow::Continue(());
        };
        if self.small.any_inside(self.simd, rival.changed) {
            return ControlFlow::Continue(());
        }
        let mut rival = *rival;
        rival.waiting &= !(1 << digit);
        let blocked = rival.settled[digit] | self.pinned[digit];
        let turn = Turn {
            digit,
            open_rows: rival.displaced[digit],
            columns_filled: blocked,
            boxes_filled: blocked,
            least_size,
        };
        self.place(&rival, turn, poll)
    }

    #[inline(always)]
    fn moves(&self, digit: usize, rows: u16) -> usize {
        usize::from(self.least_moves[digit][usize::from(rows)])
    }

    /// Tries each new place for the digit in its first open row.
    fn place(&mut self, rival: &Rival<W>, turn: Turn, poll: &mut Poll) -> ControlFlow<()> {
        self.simd.run(
            #[inline(always)]
            || {
                self.steps = self.steps.wrapping_add(1);
                if self.steps.is_multiple_of(STEPS_BETWEEN_POLLS) {
                    poll()?;
                }
                let (digit, row) = (turn.digit, turn.open_rows.trailing_zeros() as usize);
                let displaced = rival.displaced[digit];
                let others = turn.least_size - self.moves(digit, displaced);
                let own_column = self.column_of[digit][row];
                for column in bits(!rival.closed[row] & !(1 << own_column)) {
                    let [in_column, in_box] = self.holders[digit][row][column];
                    if in_column & turn.columns_filled | in_box & turn.boxes_filled != 0 {
                        continue;
                    }
                    let joining = (in_column | in_box) & !displaced;
                    let victim = usize::from(self.digit_at[row][column]);
                    let victim_rows = rival.displaced[victim];
                    let evicted = 1 << row & !rival.settled[victim];
                    let least_size = others
                        + self.moves(digit, displaced | joining)
                        + self.moves(victim, victim_rows | evicted)
                        - self.moves(victim, victim_rows);
                    if least_size > self.size {
                        continue;
                    }
                    let mut next = *rival;
                    next.closed[row] |= 1 << column;
                    next.displaced[digit] |= joining;
                    next.displaced[victim] |= evicted;
                    next.waiting |= u16::from(evicted != 0) << victim;
                    next.changed |= self.single[row * self.side + column];
                    for row in bits(joining) {
                        next.changed |=
                            self.single[row * self.side + usize::from(self.column_of[digit][row])];
                    }
                    let open_rows = (turn.open_rows | joining) & !(1 << row);
                    if open_rows != 0 {
                        let (columns_filled, boxes_filled) =
                            (turn.columns_filled | in_column, turn.boxes_filled | in_box);
                        self.place(
                            &next,
                            Turn {
                                open_rows,
                                columns_filled,
                                boxes_filled,
                                least_size,
                                ..turn
                            },
                            poll,
                        )?;
                        continue;
                    }
                    // The digit's moves form a closed cycle. It gets another turn if it is displaced again.
                    next.settled[digit] |= std::mem::take(&mut next.displaced[digit]);
                    self.next_digit(&next, least_size, poll)?;
                }
                ControlFlow::Continue(())
            },
        )
    }
}

/// A digit that moves at all leaves two cells or more, and just two only if they share a band or a stack.
fn least_moves(shape: Shape, columns: &[u8; MAX_SIDE]) -> Vec<u8> {
    let band = |row: u32| row as usize / shape.box_rows();
    let stack = |row: u32| usize::from(columns[row as usize]) / shape.box_columns();
    let moves = |rows: u32| match rows.count_ones() {
        1 => 2,
        2 => {
            let (top, bottom) = (rows.trailing_zeros(), rows.ilog2());
            if band(top) == band(bottom) || stack(top) == stack(bottom) {
                2
            } else {
                3
            }
        }
        count => count as u8,
    };
    (0..1 << shape.side()).map(moves).collect()
}
