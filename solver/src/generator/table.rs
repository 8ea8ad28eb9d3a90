//! The placements of every digit, looked up by the rows that they leave.

use std::ops::Range;

use super::placements::{DIGITS, Layout, NINE_BITS, STAYS};
use crate::cells::Cells;
use crate::kernel::{Columns, LANES, Simd, blocks_of};

const ROW_MASKS: usize = 1 << DIGITS;
/// More moves than any set has cells.
const IMPOSSIBLE: u8 = 100;

pub(super) struct Table {
    pub placements: Columns<4>,
    /// Lists, end to end, of blocks of placements: the first of each, and the lanes that count.
    pub blocks: Vec<(u32, u16)>,
    /// By digit and the rows that it must leave: the fewest rows that it then leaves.
    pub least_moves: Box<[[u8; ROW_MASKS]; DIGITS]>,
    pub most_moves: usize,
    /// By digit and rows: where the placements start that leave just those.
    starts: Vec<u32>,
    /// By most moves, digit and rows: the bounds of a list, or zeros if it is not made yet.
    lists: Vec<[u32; 2]>,
}

impl Table {
    /// For sets of at most `size` cells, none of them `fixed`.
    pub fn new<S: Simd>(simd: S, layout: &Layout, fixed: Cells<3>, size: usize) -> Self {
        let most_moves = layout.side.min(size / 2);
        let mut table = Self {
            placements: Columns::default(),
            // So that no list ends at zero.
            blocks: vec![(0, 0)],
            least_moves: Box::new([[IMPOSSIBLE; ROW_MASKS]; DIGITS]),
            most_moves,
            starts: vec![0],
            lists: vec![[0; 2]; (most_moves + 1) * DIGITS * ROW_MASKS],
        };
        let mut by_rows = vec![Vec::new(); ROW_MASKS];
        for (digit, least) in table.least_moves.iter_mut().enumerate().take(layout.side) {
            layout.placements(simd, digit, 0, fixed, size, |placement| {
                by_rows[(!placement[0] >> STAYS & NINE_BITS) as usize].push(placement)
            });
            for (rows, placements) in by_rows.iter_mut().enumerate() {
                if !placements.is_empty() {
                    least[rows] = rows.count_ones() as u8;
                }
                placements
                    .drain(..)
                    .for_each(|it| table.placements.push(it));
                table.starts.push(table.placements.len() as u32);
            }
            for row in 0..DIGITS {
                (0..ROW_MASKS)
                    .for_each(|rows| least[rows] = least[rows].min(least[rows | 1 << row]));
            }
        }
        table.least_moves.iter_mut().for_each(|least| least[0] = 0);
        table
    }

    /// The placements of a digit that leave just these rows.
    pub fn leaving(&self, digit: usize, rows: u32) -> Range<usize> {
        let index = digit * ROW_MASKS + rows as usize;
        self.starts[index] as usize..self.starts[index + 1] as usize
    }

    /// The blocks of the placements of a digit that leave all these rows, and at most `moves` in all.
    #[inline(always)]
    pub fn list(&mut self, digit: usize, rows: u32, moves: usize) -> Range<usize> {
        let slot = (moves * DIGITS + digit) * ROW_MASKS + rows as usize;
        if self.lists[slot][1] == 0 {
            let Range { start, end } = self.make_list(digit, rows, moves);
            self.lists[slot] = [start as u32, end as u32];
        }
        let [start, end] = self.lists[slot];
        start as usize..end as usize
    }

    /// Makes a list of the placements from `first` to the last.
    pub fn list_from(&mut self, first: usize) -> Range<usize> {
        let start = self.blocks.len();
        self.add_blocks(first..self.placements.len());
        start..self.blocks.len()
    }

    #[cold]
    fn make_list(&mut self, digit: usize, rows: u32, moves: usize) -> Range<usize> {
        let (start, first_copy) = (self.blocks.len(), self.placements.len());
        if let Some(extra) = moves.checked_sub(rows.count_ones() as usize) {
            self.gather(digit, rows, !rows & NINE_BITS, extra);
        }
        start..self.list_from(first_copy).end
    }

    /// Lists the placements that leave `rows` and up to `extra` of the `free` rows. Those that would
    /// not half fill a block are copied to the end instead, where they lie together.
    fn gather(&mut self, digit: usize, rows: u32, mut free: u32, extra: usize) {
        let group = self.leaving(digit, rows);
        if group.len() >= LANES / 2 {
            self.add_blocks(group);
        } else {
            group.for_each(|index| self.placements.push(self.placements.get(index)));
        }
        while extra > 0 && free != 0 {
            let row = free & free.wrapping_neg();
            free &= !row;
            self.gather(digit, rows | row, free, extra - 1);
        }
    }

    fn add_blocks(&mut self, placements: Range<usize>) {
        let blocks = blocks_of(placements).map(|(start, lanes)| (start as u32, lanes));
        self.blocks.extend(blocks);
    }
}
