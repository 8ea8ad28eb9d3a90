//! The threads of one solve. Each has its own engine, sets and local search; they share only the list of parts.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc;

use crate::Options;
use crate::engine::{Context, Engine, Event, Listener};
use crate::kernel::Simd;
use crate::local_search::LocalSearch;
use crate::pool::Pool;
use crate::proof::Evidence;

struct Member<const W: usize, E> {
    engine: E,
    pool: Pool<W>,
    local_search: LocalSearch<W>,
    /// Nodes that have not yet earned the local search a move.
    credit: u64,
}

/// Otherwise a panic would show only when the other threads end their level, which may be never.
struct StopOnPanic<'a>(&'a AtomicBool);

impl Drop for StopOnPanic<'_> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.0.store(true, Relaxed);
        }
    }
}

pub(crate) struct Crew<S, const W: usize, E> {
    simd: S,
    members: Vec<Member<W, E>>,
}

impl<S: Simd, const W: usize, E: Engine<W>> Crew<S, W, E> {
    pub fn new(simd: S, pool: &Pool<W>, options: &Options) -> Self {
        let member = |index: u64| Member {
            engine: E::default(),
            pool: pool.clone(),
            local_search: LocalSearch::new(options.seed ^ index << 32, pool.clone()),
            credit: 0,
        };
        Self {
            simd,
            members: (0..options.threads.max(1) as u64).map(member).collect(),
        }
    }

    pub fn walk(&mut self, moves: u64, listener: &mut Listener<W>) -> ControlFlow<()> {
        let simd = self.simd;
        self.together(listener, |member, listener| {
            member.local_search.walk(simd, moves, listener)
        })
    }

    /// Searches for puzzles of `clues` clues, with the local search in between. The search is complete if this continues.
    pub fn exhaust(&mut self, clues: usize, listener: &mut Listener<W>) -> ControlFlow<()> {
        let (simd, first) = (self.simd, &mut self.members[0]);
        let parts = first.engine.split(simd, &mut first.pool, clues);
        let next = AtomicUsize::new(0);
        self.together(
            listener,
            |Member {
                 engine,
                 pool,
                 local_search,
                 credit,
             },
             listener| {
                let mut walk_between = |event: Event<W>| {
                    listener(event)?;
                    *credit += event.nodes;
                    let (earned, nodes) = E::MOVES_FOR_NODES;
                    let moves = *credit / nodes * earned;
                    *credit %= nodes;
                    local_search.walk(simd, moves, listener)
                };
                let mut context = Context::new(simd, pool, &mut walk_between);
                while let Some(part) = parts.get(next.fetch_add(1, Relaxed)) {
                    engine.explore(&mut context, part)?;
                }
                context.report(None)
            },
        )
    }

    /// What the searches so far have relied on.
    pub fn evidence(&self) -> Evidence<W> {
        let mut evidence = Evidence::default();
        for member in &self.members {
            evidence.sets.extend(member.pool.sets.iter());
            member.engine.testify(&mut evidence);
        }
        evidence
    }

    /// Has every member do `work`. The listener is called on this thread, and hears every event unless it breaks.
    fn together(
        &mut self,
        listener: &mut Listener<W>,
        work: impl Fn(&mut Member<W, E>, &mut Listener<W>) -> ControlFlow<()> + Sync,
    ) -> ControlFlow<()> {
        if let [only] = self.members.as_mut_slice() {
            return work(only, listener);
        }
        let (stopped, work) = (&AtomicBool::new(false), &work);
        let (sender, events) = mpsc::channel();
        // The scope passes on a member's panic, so unfinished work never counts as done.
        std::thread::scope(|scope| {
            for (member, sender) in self.members.iter_mut().zip(std::iter::repeat(sender)) {
                scope.spawn(move || {
                    let _alarm = StopOnPanic(stopped);
                    work(member, &mut |event| {
                        let heard = sender.send(event).is_ok() && !stopped.load(Relaxed);
                        if heard {
                            ControlFlow::Continue(())
                        } else {
                            ControlFlow::Break(())
                        }
                    })
                });
            }
            let flow = events.into_iter().try_for_each(listener);
            stopped.store(true, Relaxed);
            flow
        })
    }
}
