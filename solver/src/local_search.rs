//! A walk among valid puzzles that looks for small ones.
//!
//! It has its own copy of the first sets, so the exact search's tree does not depend on where it went.

use std::ops::ControlFlow;

use minclue_instances::Grid;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::cells::{Cells, NARROW, WIDE, is_narrow};
use crate::engine::{Event, Listener};
use crate::kernel::{Kernel, SetList, Simd, WithSimd};
use crate::pool::Pool;
use crate::uniqueness::Verdict;

/// A puzzle that takes more guesses than this to check is passed over.
const GUESSES: u64 = 128;
/// On a 16x16 grid the other moves are swaps.
const MOVES_PER_SHAKE: u32 = 10;
/// Beyond this many, the sets that the walk has learnt cost more to scan than they save.
const LEARNT_SETS: usize = 2048;

/// The clues of the smallest valid puzzle that a local search of this many moves finds.
pub fn small_puzzle(grid: &Grid, seed: u64, moves: u64) -> Vec<usize> {
    Kernel::best().dispatch(Walk { grid, seed, moves })
}

struct Walk<'a> {
    grid: &'a Grid,
    seed: u64,
    moves: u64,
}

impl WithSimd for Walk<'_> {
    type Output = Vec<usize>;

    fn call<S: Simd>(self, simd: S) -> Vec<usize> {
        if is_narrow(self.grid) {
            self.best::<S, NARROW>(simd)
        } else {
            self.best::<S, WIDE>(simd)
        }
    }
}

impl Walk<'_> {
    fn best<S: Simd, const W: usize>(self, simd: S) -> Vec<usize> {
        let pool = Pool::<W>::new(self.grid);
        let mut best = pool.all_cells;
        let _ = LocalSearch::new(self.seed, pool).walk(simd, self.moves, &mut |event| {
            best = event.puzzle.unwrap_or(best);
            ControlFlow::Continue(())
        });
        best.iter().collect()
    }
}

pub(crate) struct LocalSearch<const W: usize> {
    rng: ChaCha8Rng,
    /// Always a valid puzzle.
    clues: Cells<W>,
    fewest: usize,
    pool: Pool<W>,
    first_sets: usize,
    unhit: SetList<W>,
}

impl<const W: usize> LocalSearch<W> {
    /// A long walk gains more by roaming than a short one.
    const ODDS_AGAINST_GROWING: u32 = if W == WIDE { 3 } else { 20 };

    pub fn new(seed: u64, pool: Pool<W>) -> Self {
        Self {
            rng: ChaCha8Rng::seed_from_u64(seed),
            clues: pool.all_cells,
            fewest: usize::MAX,
            first_sets: pool.sets.len(),
            unhit: SetList::default(),
            pool,
        }
    }

    /// Makes this many moves, and reports each puzzle that is the smallest yet.
    pub fn walk<S: Simd>(
        &mut self,
        simd: S,
        moves: u64,
        listener: &mut Listener<W>,
    ) -> ControlFlow<()> {
        for step in 0..moves {
            simd.run(
                #[inline(always)]
                || self.step(simd),
            );
            let puzzle = (self.clues.len() < self.fewest).then_some(self.clues);
            self.fewest = self.fewest.min(self.clues.len());
            if puzzle.is_some() || step.is_multiple_of(16) {
                listener(Event {
                    nodes: 0,
                    lazy_cuts: 0,
                    puzzle,
                })?;
            }
        }
        ControlFlow::Continue(())
    }

    #[inline(always)]
    fn step<S: Simd>(&mut self, simd: S) {
        if W == WIDE && self.fewest < usize::MAX && !self.rng.random_ratio(1, MOVES_PER_SHAKE) {
            self.swap(simd);
        } else {
            self.shake(simd);
        }
        if self.pool.sets.len() > self.first_sets + LEARNT_SETS {
            self.forget();
        }
    }

    /// Adds two random cells, then drops every clue that can go, the new ones last.
    #[inline(always)]
    fn shake<S: Simd>(&mut self, simd: S) {
        let mut added = Cells::EMPTY;
        for _ in 0..2 {
            let cell = self.any_of(self.pool.all_cells - self.clues - added);
            added |= cell.into_iter().collect();
        }
        let clues = self.drop_clues(simd, self.clues | added, self.clues);
        let clues = self.drop_clues(simd, clues, added);
        let growth = clues.len().saturating_sub(self.clues.len());
        if growth == 0 || (growth == 1 && self.rng.random_ratio(1, Self::ODDS_AGAINST_GROWING)) {
            self.clues = clues;
        }
    }

    /// Replaces a random clue, if a cell can stand in for it, and then drops every clue that can go.
    /// Such a cell is in every set that the other clues miss, so each failure rules out many.
    #[inline(always)]
    fn swap<S: Simd>(&mut self, simd: S) {
        let Some(old) = self.any_of(self.clues) else {
            return;
        };
        let rest = self.clues - Cells::single(old);
        let free = self.pool.all_cells - self.clues;
        self.unhit
            .keep_unhit(simd, &self.pool.sets, rest, free, usize::MAX);
        let mut cells = self.unhit.iter().fold(free, |cells, set| cells & set);
        while let Some(new) = self.any_of(cells).map(Cells::single) {
            match self
                .pool
                .check_with_hint(simd, rest | new, Some(old), GUESSES)
            {
                Verdict::Unique => {
                    self.clues = self.drop_clues(simd, rest | new, rest);
                    return;
                }
                Verdict::Rival(set) => cells &= set,
                Verdict::Unknown => return,
            }
        }
    }

    /// The valid puzzle `clues`, less each of the `cells` that can go, in random order.
    #[inline(always)]
    fn drop_clues<S: Simd>(&mut self, simd: S, mut clues: Cells<W>, cells: Cells<W>) -> Cells<W> {
        let mut doubtful = cells - self.pool.needed_clues(simd, clues);
        while let Some(cell) = self.any_of(doubtful) {
            doubtful -= Cells::single(cell);
            let fewer = clues - Cells::single(cell);
            if self.pool.check_with_hint(simd, fewer, Some(cell), GUESSES) == Verdict::Unique {
                clues = fewer;
                doubtful -= self.pool.needed_clues(simd, clues);
            }
        }
        clues
    }

    #[inline(always)]
    fn any_of(&mut self, cells: Cells<W>) -> Option<usize> {
        let position = self.rng.random_range(0..cells.len().max(1) as u32);
        cells.iter().nth(position as usize)
    }

    /// Keeps the half of the learnt sets that have the fewest clues, and of those the smallest.
    #[inline(always)]
    fn forget(&mut self) {
        let mut sets = Vec::from_iter(self.pool.sets.iter());
        sets[self.first_sets..].sort_by_cached_key(|&set| ((set & self.clues).len(), set.len()));
        sets.truncate(self.first_sets + LEARNT_SETS / 2);
        self.pool.sets = sets.into_iter().collect();
    }
}
