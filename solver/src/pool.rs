//! Every unavoidable set known so far, and the check that finds more.

use minclue_instances::Grid;

use crate::cells::Cells;
use crate::kernel::{LANES, SetList, Simd, overlap};
use crate::uniqueness::{Checker, Verdict};

#[derive(Clone)]
pub(crate) struct Pool<const W: usize> {
    pub grid: Grid,
    pub sets: SetList<W>,
    pub all_cells: Cells<W>,
    /// The cells that the exact search may use as clues: all, except in tests.
    pub allowed: Cells<W>,
    checker: Checker,
}

impl<const W: usize> Pool<W> {
    pub fn new(grid: &Grid) -> Self {
        Self {
            grid: grid.clone(),
            sets: SetList::default(),
            all_cells: Cells::below(grid.shape().cells()),
            allowed: Cells::below(grid.shape().cells()),
            checker: Checker::new(grid),
        }
    }

    /// Moves small sets to the front, where the searches look first.
    pub fn sort(&mut self) {
        let mut sets: Vec<Cells<W>> = self.sets.iter().collect();
        sets.sort_by_key(|set| set.len());
        self.sets = sets.into_iter().collect();
    }

    /// The first known set that the clues miss.
    #[inline(always)]
    pub fn first_unhit<S: Simd>(&self, simd: S, clues: Cells<W>) -> Option<Cells<W>> {
        for (index, block) in self.sets.blocks(simd).enumerate() {
            let unhit = simd.zero_lanes(overlap(simd, block, clues));
            let position = index * LANES + unhit.trailing_zeros() as usize;
            if unhit != 0 && position < self.sets.len() {
                return Some(self.sets.get(position));
            }
        }
        None
    }

    /// The clues that some known set has as its only one.
    #[inline(always)]
    pub fn needed_clues<S: Simd>(&self, simd: S, clues: Cells<W>) -> Cells<W> {
        let mut needed = [simd.splat(0); W];
        for block in self.sets.blocks(simd) {
            let mut more = simd.splat(u32::MAX);
            for (word, clues) in block.into_iter().zip(clues.0) {
                more = simd.add(more, simd.count_ones(simd.and(word, simd.splat(clues))));
            }
            for (needed, word) in needed.iter_mut().zip(block) {
                *needed = simd.if_zero(more, simd.or(*needed, word), *needed);
            }
        }
        let mut cells = clues;
        for (word, needed) in cells.0.iter_mut().zip(needed) {
            *word &= simd
                .store(needed)
                .into_iter()
                .fold(0, |any, lane| any | lane);
        }
        cells
    }

    /// Runs the Sudoku solver, and keeps the set that a rival solution gives.
    pub fn check<S: Simd>(&mut self, simd: S, clues: Cells<W>, guesses: u64) -> Verdict<W> {
        self.check_with_hint(simd, clues, None, guesses)
    }

    /// The same, for clues that are known to be a valid puzzle together with the cell `dropped`.
    pub fn check_with_hint<S: Simd>(
        &mut self,
        simd: S,
        clues: Cells<W>,
        dropped: Option<usize>,
        guesses: u64,
    ) -> Verdict<W> {
        let verdict = self.checker.check(simd, clues, dropped, guesses);
        if let Verdict::Rival(set) = verdict {
            self.sets.push(set);
        }
        verdict
    }
}
