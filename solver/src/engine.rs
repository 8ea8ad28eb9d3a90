//! The contract between the driver and an exact method.

use std::ops::ControlFlow;

use crate::cells::Cells;
use crate::kernel::Simd;
use crate::pool::Pool;
use crate::proof::Evidence;
use crate::uniqueness::Verdict;

/// An exact method: it reports a puzzle of at most K clues if there is one, and every
/// puzzle of K clues if there is no smaller one.
pub(crate) trait Engine<const W: usize>: Default + Send {
    /// A share of the search that any thread can do.
    type Part: Sync;

    /// The local search gets so many moves for so many nodes. That is a small share of the
    /// time, but most of it on 16x16 grids, where no proof is in reach.
    const MOVES_FOR_NODES: (u64, u64);

    /// The level to search next for the optimum: at least the `bound`, and below the `best` puzzle.
    fn level_for_optimum(bound: usize, _best: usize) -> usize {
        bound
    }

    /// The level to search next if only a puzzle of `clues` clues is asked for: from the `bound` to that.
    fn level_for_question(bound: usize, clues: usize) -> usize {
        // The last levels below the one asked for would cost a fifth as much again.
        if clues < bound + 3 { clues } else { bound }
    }

    /// Parts that together cover the puzzles of `clues` clues, most promising first.
    fn split<S: Simd>(&mut self, simd: S, pool: &mut Pool<W>, clues: usize) -> Vec<Self::Part>;

    fn explore<S: Simd>(
        &mut self,
        context: &mut Context<S, W>,
        part: &Self::Part,
    ) -> ControlFlow<()>;

    /// Adds the sets that it has used and that are not in the pool, and the cases of its last split.
    fn testify(&self, _evidence: &mut Evidence<W>) {}
}

/// Work done since the last event, and maybe a valid puzzle.
#[derive(Clone, Copy)]
pub(crate) struct Event<const W: usize> {
    pub nodes: u64,
    pub lazy_cuts: u64,
    pub puzzle: Option<Cells<W>>,
}

pub(crate) type Listener<'a, const W: usize> = dyn FnMut(Event<W>) -> ControlFlow<()> + 'a;

const NODES_BETWEEN_EVENTS: u64 = 1 << 13;
const GUESSES_BETWEEN_EVENTS: u64 = 1 << 12;

/// What an exact search needs from outside: the known sets, and someone to report to.
pub(crate) struct Context<'a, S, const W: usize> {
    pub simd: S,
    pub pool: &'a mut Pool<W>,
    listener: &'a mut Listener<'a, W>,
    nodes: u64,
    sets_reported: usize,
    sets_outside_pool: usize,
}

impl<'a, S: Simd, const W: usize> Context<'a, S, W> {
    pub fn new(simd: S, pool: &'a mut Pool<W>, listener: &'a mut Listener<'a, W>) -> Self {
        Self {
            simd,
            sets_reported: pool.sets.len(),
            pool,
            listener,
            nodes: 0,
            sets_outside_pool: 0,
        }
    }

    #[inline(always)]
    pub fn count_nodes(&mut self, nodes: usize) -> ControlFlow<()> {
        self.nodes += nodes as u64;
        if self.nodes < NODES_BETWEEN_EVENTS {
            ControlFlow::Continue(())
        } else {
            self.report(None)
        }
    }

    /// Counts new sets that the engine keeps to itself.
    pub fn count_sets(&mut self, sets: usize) {
        self.sets_outside_pool += sets;
    }

    #[cold]
    pub fn report(&mut self, puzzle: Option<Cells<W>>) -> ControlFlow<()> {
        let lazy_cuts = (self.pool.sets.len() - self.sets_reported
            + std::mem::take(&mut self.sets_outside_pool)) as u64;
        self.sets_reported = self.pool.sets.len();
        (self.listener)(Event {
            nodes: std::mem::take(&mut self.nodes),
            lazy_cuts,
            puzzle,
        })
    }

    /// A new unavoidable set that the clues miss, or `None` if they are a valid puzzle.
    pub fn new_set(&mut self, clues: Cells<W>) -> ControlFlow<(), Option<Cells<W>>> {
        let mut allowance = GUESSES_BETWEEN_EVENTS;
        loop {
            match self.pool.check(self.simd, clues, allowance) {
                Verdict::Unique => return ControlFlow::Continue(None),
                Verdict::Rival(set) => return ControlFlow::Continue(Some(set)),
                Verdict::Unknown => self.report(None)?,
            }
            allowance = allowance.saturating_mul(2);
        }
    }
}
