//! The other ways to place one digit once in every row, column and box, for grids up to 9x9.
//!
//! Cells are *renumbered* here as 9 * digit + row, so that the cells of a digit are nine bits in a row.

use minclue_instances::Grid;

use crate::cells::{Cells, bits};
use crate::kernel::Simd;

pub(super) const DIGITS: usize = 9;
pub(super) const NINE_BITS: u32 = (1 << DIGITS) - 1;

/// The renumbered cells of a digit in these rows.
#[inline(always)]
pub(super) fn cells_of(digit: usize, rows: u32) -> Cells<3> {
    let field = (rows & NINE_BITS) << (digit % 3 * DIGITS);
    Cells([0, 1, 2].map(|word| if word == digit / 3 { field } else { 0 }))
}

/// The rows in which a digit has one of these renumbered cells.
#[inline(always)]
pub(super) fn rows_of(digit: usize, cells: Cells<3>) -> u32 {
    cells.0[digit / 3] >> (digit % 3 * DIGITS) & NINE_BITS
}

/// A placement's first word has three masks: the digits that it displaces once, those that it
/// leaves alone, and the rows in which it stays. The others are the cells that it leaves or enters.
pub(super) type Placement = [u32; 4];
pub(super) const LEFT_ALONE: usize = DIGITS;
pub(super) const STAYS: usize = 2 * DIGITS;

/// The grid, as a digit on the move sees it.
pub(super) struct Layout {
    pub side: usize,
    box_rows: usize,
    digit_at: [[u8; DIGITS]; DIGITS],
    /// By digit and row.
    column_of: [[u8; DIGITS]; DIGITS],
    /// By digit, row and column: the rows of the digit's holders in that column and that box.
    holders: [[[u16; DIGITS]; DIGITS]; DIGITS],
    /// By column, the columns of its box.
    stack_of: [u32; DIGITS],
}

/// A placement as far as some row.
#[derive(Clone, Copy)]
struct Draft {
    row: usize,
    /// The columns that have the digit, and those of this band's boxes that have it.
    columns: u32,
    boxes: u32,
    /// The rows, earlier or later, in which it must move.
    moved: u32,
    entered: Cells<3>,
    /// The digits that it displaces at least once, and at least twice.
    once: u32,
    twice: u32,
}

impl Layout {
    pub fn new(grid: &Grid) -> Self {
        let shape = grid.shape();
        let width = shape.box_columns();
        let mut layout = Self {
            side: shape.side(),
            box_rows: shape.box_rows(),
            digit_at: Default::default(),
            column_of: Default::default(),
            holders: Default::default(),
            stack_of: std::array::from_fn(|column| ((1 << width) - 1) << (column / width * width)),
        };
        let units = Vec::from_iter((0..shape.cells()).map(|cell| shape.units_of(cell)));
        for (&[row, column, block], &digit) in units.iter().zip(grid.digits()) {
            let digit = usize::from(digit) - 1;
            layout.digit_at[row][column] = digit as u8;
            layout.column_of[digit][row] = column as u8;
            for &[to_row, to_column, to_block] in &units {
                layout.holders[digit][to_row][to_column] |=
                    u16::from(to_column == column || to_block == block) << row;
            }
        }
        layout
    }

    /// The digit and the row of a cell of the grid.
    pub fn locate(&self, cell: usize) -> (usize, usize) {
        let row = cell / self.side;
        (usize::from(self.digit_at[row][cell % self.side]), row)
    }

    pub fn renumber<const W: usize>(&self, cells: Cells<W>) -> Cells<3> {
        let located = cells.iter().map(|cell| self.locate(cell));
        located.map(|(digit, row)| DIGITS * digit + row).collect()
    }

    #[inline(always)]
    pub fn restore<const W: usize>(&self, cells: Cells<3>) -> Cells<W> {
        let cell = |digit: usize, row| row * self.side + usize::from(self.column_of[digit][row]);
        (cells.iter().map(|it| cell(it / DIGITS, it % DIGITS))).collect()
    }

    /// Calls `each` with the placements of a digit that move it in the rows `moved`, change no `fixed` cell,
    /// and can be part of a set of `size` cells.
    pub fn placements<S: Simd>(
        &self,
        simd: S,
        digit: usize,
        moved: u32,
        fixed: Cells<3>,
        size: usize,
        mut each: impl FnMut(Placement),
    ) {
        let mut drafts = vec![Draft {
            row: 0,
            columns: 0,
            boxes: 0,
            moved,
            entered: Cells::EMPTY,
            once: 0,
            twice: 0,
        }];
        simd.run(
            #[inline(always)]
            || {
                while let Some(draft) = drafts.pop() {
                    if draft.row < self.side {
                        self.place_in_row(digit, draft, fixed, size, &mut drafts);
                    } else if draft.moved != 0 {
                        each(finish(digit, draft));
                    }
                }
            },
        );
    }

    #[inline(always)]
    fn place_in_row(
        &self,
        digit: usize,
        draft: Draft,
        fixed: Cells<3>,
        size: usize,
        out: &mut Vec<Draft>,
    ) {
        let row = draft.row;
        let ends_band = (row as u32 + 1).is_multiple_of(self.box_rows as u32);
        let pinned = rows_of(digit, fixed);
        let mut columns = !(draft.columns | draft.boxes) & ((1 << self.side) - 1);
        let own = 1 << self.column_of[digit][row];
        if pinned >> row & 1 != 0 {
            columns &= own;
        } else if draft.moved >> row & 1 != 0 {
            columns &= !own;
        }
        for column in bits(columns) {
            let mut next = draft;
            next.row += 1;
            next.columns |= 1 << column;
            next.boxes = (draft.boxes | self.stack_of[column]) * u32::from(!ends_band);
            let victim = usize::from(self.digit_at[row][column]);
            if victim != digit {
                next.moved |= 1 << row | u32::from(self.holders[digit][row][column]);
                next.entered |= cells_of(victim, 1 << row);
                next.twice |= draft.once & 1 << victim;
                next.once |= 1 << victim;
                // A digit that moves at all leaves two cells or more.
                let displaced = next.entered.len() as u32 + (next.once & !next.twice).count_ones();
                let moves = next.moved.count_ones();
                if (moves + displaced.max(moves)) as usize > size
                    || next.moved & pinned != 0
                    || !next.entered.misses(fixed)
                {
                    continue;
                }
            }
            out.push(next);
        }
    }
}

#[inline(always)]
fn finish(digit: usize, draft: Draft) -> Placement {
    let masks = draft.once & !draft.twice
        | (!draft.once & NINE_BITS) << LEFT_ALONE
        | (!draft.moved & NINE_BITS) << STAYS;
    let Cells([first, second, third]) = draft.entered | cells_of(digit, draft.moved);
    [masks, first, second, third]
}
