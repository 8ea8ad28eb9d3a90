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

    /// Runs the Sudoku solver, and keeps the set that a rival solution gives.
    pub fn check<S: Simd>(&mut self, simd: S, clues: Cells<W>, guesses: u64) -> Verdict<W> {
        let verdict = simd.run(
            #[inline(always)]
            || self.checker.check(clues, guesses),
        );
        if let Verdict::Rival(set) = verdict {
            self.sets.push(set);
        }
        verdict
    }
}
