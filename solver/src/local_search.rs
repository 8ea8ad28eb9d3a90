//! A walk among valid puzzles that looks for small ones.
//!
//! It has its own copy of the first sets, so the exact search's tree does not depend on where it went.

use std::ops::ControlFlow;

use minclue_instances::Grid;
use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::cells::{Cells, NARROW, WIDE, is_narrow};
use crate::engine::{Event, Listener};
use crate::kernel::{Kernel, Simd, WithSimd};
use crate::pool::Pool;
use crate::uniqueness::Verdict;

/// A puzzle that takes more guesses than this to check is passed over.
const GUESSES: u64 = 64;
const ODDS_AGAINST_GROWING: u32 = 20;
/// Beyond this many, the sets that the walk has learnt cost more to scan than they save.
const LEARNT_SETS: usize = 4096;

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
}

impl<const W: usize> LocalSearch<W> {
    pub fn new(seed: u64, pool: Pool<W>) -> Self {
        Self {
            rng: ChaCha8Rng::seed_from_u64(seed),
            clues: pool.all_cells,
            fewest: usize::MAX,
            first_sets: pool.sets.len(),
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
            if puzzle.is_some() || W == WIDE || step.is_multiple_of(16) {
                listener(Event {
                    nodes: 0,
                    lazy_cuts: 0,
                    puzzle,
                })?;
            }
        }
        ControlFlow::Continue(())
    }

    /// Adds two random cells, then drops every clue that can go, the new ones last.
    #[inline(always)]
    fn step<S: Simd>(&mut self, simd: S) {
        let mut order: Vec<usize> = self.clues.iter().collect();
        order.shuffle(&mut self.rng);
        let mut clues = self.clues;
        for _ in 0..2 {
            let free = self.pool.all_cells - clues;
            let position = self.rng.random_range(0..free.len().max(1) as u32);
            if let Some(cell) = free.iter().nth(position as usize) {
                clues |= Cells::single(cell);
                order.push(cell);
            }
        }
        for cell in order {
            let fewer = clues - Cells::single(cell);
            if self.pool.first_unhit(simd, fewer).is_none()
                && self.pool.check(simd, fewer, GUESSES) == Verdict::Unique
            {
                clues = fewer;
            }
        }
        let growth = clues.len().saturating_sub(self.clues.len());
        if growth == 0 || (growth == 1 && self.rng.random_ratio(1, ODDS_AGAINST_GROWING)) {
            self.clues = clues;
        }
        if self.pool.sets.len() > self.first_sets + LEARNT_SETS {
            self.pool.sets = self.pool.sets.iter().take(self.first_sets).collect();
        }
    }
}
