//! The contract between the driver and an exact method.

use std::ops::ControlFlow;

use crate::cells::Cells;
use crate::kernel::Simd;
use crate::pool::Pool;
use crate::uniqueness::Verdict;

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
}

impl<'a, S: Simd, const W: usize> Context<'a, S, W> {
    pub fn new(simd: S, pool: &'a mut Pool<W>, listener: &'a mut Listener<'a, W>) -> Self {
        Self {
            simd,
            sets_reported: pool.sets.len(),
            pool,
            listener,
            nodes: 0,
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

    #[cold]
    pub fn report(&mut self, puzzle: Option<Cells<W>>) -> ControlFlow<()> {
        let lazy_cuts = (self.pool.sets.len() - self.sets_reported) as u64;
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
