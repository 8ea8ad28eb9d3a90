//! Small unavoidable sets of grids up to 9x9.
//!
//! A rival grid is built a whole digit at a time, from a [`Table`] of placements. A placement displaces other
//! digits, which must be placed in turn. When no digit waits, the changed cells are an unavoidable set.

use std::ops::{ControlFlow, Range, RangeInclusive};

use super::Poll;
use super::placements::{
    DIGITS, LEFT_ALONE, Layout, NINE_BITS, Placement, STAYS, cells_of, rows_of,
};
use super::table::Table;
use crate::cells::{Cells, bits};
use crate::kernel::{SetList, Simd, overlap};

const STEPS_BETWEEN_POLLS: u32 = 1 << 15;
/// Branches are tested against this many of the smallest known sets.
const SMALL_SETS: usize = 64;

/// A rival grid in the making, in renumbered cells.
#[derive(Clone, Copy)]
struct Rival {
    changed: Cells<3>,
    /// Where the placed digits are now, and where they were.
    taken: Cells<3>,
    placed: Cells<3>,
}

impl Rival {
    const GRID: Self = Self {
        changed: Cells::EMPTY,
        taken: Cells::EMPTY,
        placed: Cells::EMPTY,
    };

    #[inline(always)]
    fn with(self, digit: usize, [_, first, second, third]: Placement) -> Self {
        let (own, touched) = (cells_of(digit, u32::MAX), Cells([first, second, third]));
        Self {
            changed: self.changed | touched,
            taken: self.taken | (touched - own) | (own - touched),
            placed: self.placed | own,
        }
    }
}

/// Finds sets of some sizes. Every minimal one that is asked for is among them, unless it
/// is known; some come twice, and some are not minimal.
pub(super) struct Rivals<'a, S, const W: usize> {
    simd: S,
    layout: &'a Layout,
    table: Table,
    fixed: Cells<3>,
    sizes: RangeInclusive<usize>,
    small: SetList<3>,
    stack: Vec<Rival>,
    found: Vec<Cells<W>>,
    steps: u32,
}

impl<'a, S: Simd, const W: usize> Rivals<'a, S, W> {
    pub fn new(simd: S, layout: &'a Layout, fixed: Cells<W>, sizes: RangeInclusive<usize>) -> Self {
        let fixed = layout.renumber(fixed);
        Self {
            simd,
            layout,
            table: Table::new(simd, layout, fixed, *sizes.end()),
            fixed,
            sizes,
            small: SetList::default(),
            stack: Vec::new(),
            found: Vec::new(),
            steps: 0,
        }
    }

    /// From now on, a branch ends when it holds one of the first of these sets.
    pub fn avoid(&mut self, known: &SetList<W>) {
        let renumbered = known.iter().map(|set| self.layout.renumber(set));
        let open = renumbered.filter(|set| set.misses(self.fixed));
        self.small = open.take(SMALL_SETS).collect();
    }

    /// The sets with no fixed cell. Each is built from the first of the digits that move most in it.
    pub fn all(&mut self, poll: &mut Poll) -> ControlFlow<(), Vec<Cells<W>>> {
        for first in 0..self.layout.side {
            for rows in 1..=NINE_BITS {
                let moves = rows.count_ones() as usize;
                let roots = self
                    .table
                    .leaving(first, rows)
                    .map(|index| self.table.placements.get(index));
                self.stack
                    .extend(roots.map(|root| Rival::GRID.with(first, root)));
                let most_moves = std::array::from_fn(|digit| moves - usize::from(digit < first));
                self.complete(most_moves, *self.sizes.end(), poll)?;
            }
        }
        ControlFlow::Continue(std::mem::take(&mut self.found))
    }

    /// The sets of at most `size` cells whose only fixed cells are these two of one row, which swap their digits.
    pub fn with_swap(
        &mut self,
        pair: [usize; 2],
        size: usize,
        poll: &mut Poll,
    ) -> ControlFlow<(), Vec<Cells<W>>> {
        let (simd, layout) = (self.simd, self.layout);
        let [(one, row), (other, _)] = pair.map(|cell| layout.locate(cell));
        let fixed = self.fixed - cells_of(one, 1 << row) - cells_of(other, 1 << row);
        let (mut ones, first_other) = (Vec::new(), self.table.placements.len());
        layout.placements(simd, one, 1 << row, fixed, size, |it| ones.push(it));
        layout.placements(simd, other, 1 << row, fixed, size, |it| {
            self.table.placements.push(it)
        });
        let others = self.table.list_from(first_other);
        for placement in ones {
            let rival = Rival::GRID.with(one, placement);
            simd.run(
                #[inline(always)]
                || self.branch(rival, other, others.clone(), size),
            );
            self.complete([self.table.most_moves; DIGITS], size, poll)?;
        }
        ControlFlow::Continue(std::mem::take(&mut self.found))
    }

    /// Finishes the rivals on the stack in every way that changes at most `size` cells.
    fn complete(
        &mut self,
        most_moves: [usize; DIGITS],
        size: usize,
        poll: &mut Poll,
    ) -> ControlFlow<()> {
        let simd = self.simd;
        simd.run(
            #[inline(always)]
            || {
                while let Some(rival) = self.stack.pop() {
                    self.steps = self.steps.wrapping_add(1);
                    if self.steps.is_multiple_of(STEPS_BETWEEN_POLLS) {
                        poll()?;
                    }
                    let waiting = rival.changed - rival.placed;
                    let (mut least_size, mut most_displaced) = ((rival.changed - waiting).len(), 0);
                    for digit in 0..DIGITS {
                        let rows = rows_of(digit, waiting);
                        least_size += usize::from(self.table.least_moves[digit][rows as usize]);
                        most_displaced = most_displaced.max(rows.count_ones() << 4 | digit as u32);
                    }
                    if least_size > size || self.small.any_inside(simd, rival.changed) {
                        continue;
                    }
                    if waiting.is_empty() {
                        if least_size >= *self.sizes.start() {
                            self.found.push(self.layout.restore(rival.changed));
                        }
                        continue;
                    }
                    let digit = most_displaced as usize & 15;
                    let rows = rows_of(digit, waiting);
                    let least = usize::from(self.table.least_moves[digit][rows as usize]);
                    let moves = most_moves[digit].min(least + size - least_size);
                    let list = self.table.list(digit, rows, moves);
                    self.branch(rival, digit, list, size);
                }
                ControlFlow::Continue(())
            },
        )
    }

    /// Stacks the rival with each listed placement of the digit that has no taken cell and keeps within the size.
    ///
    /// A digit that is displaced just once leaves a second cell, which is not yet among the changed ones.
    #[inline(always)]
    fn branch(&mut self, rival: Rival, digit: usize, list: Range<usize>, size: usize) {
        let simd = self.simd;
        let own = cells_of(digit, u32::MAX);
        let mut displaced_once = 0;
        for other in 0..DIGITS {
            // A placed digit has two changed cells or more.
            let count = rows_of(other, rival.changed | own).count_ones();
            displaced_once |=
                u32::from(count == 0) << other | u32::from(count == 1) << (LEFT_ALONE + other);
        }
        let must_leave = simd.splat(rows_of(digit, rival.changed) << STAYS);
        let limit = simd.splat(size as u32);
        for &(start, real) in &self.table.blocks[list] {
            let start = start as usize;
            let ([masks, first, second, third], _) = self.table.placements.block(simd, start);
            let touched = [first, second, third];
            let mut least = simd.count_ones(simd.and(masks, simd.splat(displaced_once)));
            for (touched, changed) in touched.into_iter().zip(rival.changed.0) {
                least = simd.add(
                    least,
                    simd.count_ones(simd.or(touched, simd.splat(changed))),
                );
            }
            let excess = simd.sub(least, simd.min(least, limit));
            let clash = simd.or(
                overlap(simd, touched, rival.taken - own),
                simd.and(masks, must_leave),
            );
            let fitting = simd.zero_lanes(simd.or(excess, clash));
            for lane in bits(fitting & real) {
                let placement = self.table.placements.get(start + lane);
                self.stack.push(rival.with(digit, placement));
            }
        }
    }
}
