//! One solve: make the first sets, then raise the bound level by level until it meets the best puzzle.

use std::collections::BTreeSet;
use std::ops::ControlFlow;

use minclue_instances::{Grid, Puzzle};

use crate::anytime::Anytime;
use crate::bands::Bands;
use crate::cells::{Cells, NARROW, WIDE, is_narrow};
use crate::crew::Crew;
use crate::engine::{Engine, Event};
use crate::kernel::{Simd, WithSimd};
use crate::local_search::LocalSearch;
use crate::pool::Pool;
use crate::proof::{Evidence, Proof};
use crate::search::Search;
use crate::{Method, Options, Outcome, Progress, Status, fractional, generator};

const FIRST_MOVES: u64 = 100;

/// Finds the fewest clues that make `grid` the only solution, and proves it.
///
/// `monitor` is called whenever a bound changes, and every few milliseconds besides.
/// It stops the solve by returning `Break`. The same grid and options give the same
/// outcome, node count included, on any CPU, if there is one thread.
pub fn solve(
    grid: &Grid,
    options: &Options,
    monitor: &mut dyn FnMut(&Progress) -> ControlFlow<()>,
) -> Outcome {
    solve_into(grid, options, monitor, None)
}

/// As [`solve`], with the same outcome, and with the proof of its lower bound however it ends.
/// [`Method::certifies`] says whether that can be checked in practice.
pub fn solve_with_proof(
    grid: &Grid,
    options: &Options,
    monitor: &mut dyn FnMut(&Progress) -> ControlFlow<()>,
) -> (Outcome, Proof) {
    let mut proof = Proof::new(grid);
    let outcome = solve_into(grid, options, monitor, Some(&mut proof));
    proof.close(outcome.progress.best.as_ref());
    (outcome, proof)
}

fn solve_into(
    grid: &Grid,
    options: &Options,
    monitor: &mut dyn FnMut(&Progress) -> ControlFlow<()>,
    proof: Option<&mut Proof>,
) -> Outcome {
    options.kernel.dispatch(Solve {
        grid,
        options,
        monitor,
        proof,
        progress: Progress::default(),
        minimum_puzzles: BTreeSet::new(),
        listed_all: false,
    })
}

struct Solve<'a> {
    grid: &'a Grid,
    options: &'a Options,
    monitor: &'a mut dyn FnMut(&Progress) -> ControlFlow<()>,
    proof: Option<&'a mut Proof>,
    progress: Progress,
    /// Collected only if all are wanted.
    minimum_puzzles: BTreeSet<Puzzle>,
    listed_all: bool,
}

impl WithSimd for Solve<'_> {
    type Output = Outcome;

    fn call<S: Simd>(mut self, simd: S) -> Outcome {
        let _ = match self.options.method {
            Method::Bands if Method::Bands.supports(self.grid.shape()) => {
                self.run::<S, NARROW, Bands>(simd)
            }
            Method::Anytime if is_narrow(self.grid) => self.run::<S, NARROW, Anytime<NARROW>>(simd),
            Method::Anytime => self.run::<S, WIDE, Anytime<WIDE>>(simd),
            _ if is_narrow(self.grid) => self.run::<S, NARROW, Search>(simd),
            _ => self.run::<S, WIDE, Search>(simd),
        };
        Outcome {
            status: self.answer().unwrap_or(Status::Stopped),
            progress: self.progress,
            puzzles: self.minimum_puzzles.into_iter().collect(),
        }
    }
}

impl Solve<'_> {
    fn best_size(&self) -> usize {
        self.progress
            .best
            .as_ref()
            .map_or(usize::MAX, |puzzle| puzzle.clue_count())
    }

    /// The status, if the bounds already answer the question.
    fn answer(&self) -> Option<Status> {
        match self.options.max_clues {
            Some(most) if self.progress.best.is_some() && self.best_size() <= most => {
                Some(Status::Feasible)
            }
            Some(most) => (self.progress.lower_bound > most).then_some(Status::Infeasible),
            None if self.options.all => self.listed_all.then_some(Status::Optimal),
            None => (self.progress.lower_bound == self.best_size()).then_some(Status::Optimal),
        }
    }

    /// Tells the monitor, and breaks if it says so or the question is answered.
    fn publish(&mut self) -> ControlFlow<()> {
        (self.monitor)(&self.progress)?;
        if self.answer().is_some() {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }

    /// The one place where the bound rises, so that the proof keeps up with it.
    fn raise_bound<const W: usize>(
        &mut self,
        bound: usize,
        evidence: impl FnOnce() -> Evidence<W>,
    ) {
        self.progress.lower_bound = bound;
        if let Some(proof) = &mut self.proof {
            proof.raise(bound, evidence());
        }
    }

    fn record<const W: usize>(&mut self, event: Event<W>) -> ControlFlow<()> {
        self.progress.nodes += event.nodes;
        self.progress.lazy_cuts += event.lazy_cuts;
        if let Some(clues) = event.puzzle.filter(|clues| clues.len() < self.best_size()) {
            self.progress.best = Some(self.grid.puzzle(clues.iter()));
        }
        if let Some(clues) = event
            .puzzle
            .filter(|clues| self.wants_all() && clues.len() == self.progress.lower_bound)
        {
            self.minimum_puzzles.insert(self.grid.puzzle(clues.iter()));
        }
        self.publish()
    }

    fn make_cuts<S: Simd, const W: usize>(
        &mut self,
        simd: S,
        pool: &mut Pool<W>,
    ) -> ControlFlow<()> {
        if let Some(sets) = &self.options.first_sets {
            for set in sets {
                let set: Cells<W> = set
                    .iter()
                    .copied()
                    .filter(|&cell| cell < self.grid.shape().cells())
                    .collect();
                // The check adds a set only if it finds a rival, so a wrong one cannot spoil a proof.
                pool.check(simd, pool.all_cells - set, u64::MAX);
                (self.monitor)(&self.progress)?;
            }
            return ControlFlow::Continue(());
        }
        generator::enumerate(simd, self.grid, self.options.cuts, &mut |set| match set {
            Some(set) => {
                pool.sets.push(set);
                ControlFlow::Continue(())
            }
            None => (self.monitor)(&self.progress),
        })
    }

    fn run<S: Simd, const W: usize, E: Engine<W>>(&mut self, simd: S) -> ControlFlow<()> {
        let mut pool = Pool::<W>::new(self.grid);
        // So that a run stopped while it makes its cuts has a puzzle to show.
        LocalSearch::new(self.options.seed, pool.clone())
            .walk(simd, 1, &mut |event| self.record(event))?;
        self.make_cuts(simd, &mut pool)?;
        self.progress.cuts_ready = true;
        self.publish()?;
        if W == WIDE {
            let mut flow = ControlFlow::Continue(());
            let (bound, evidence) = fractional::lower_bound(&pool.sets, || {
                flow = self.publish();
                flow.is_continue()
            });
            self.raise_bound(bound, || evidence);
            flow?;
            self.publish()?;
        }
        let mut crew = Crew::<S, W, E>::new(simd, &pool, self.options);
        crew.walk(FIRST_MOVES, &mut |event| self.record(event))?;
        loop {
            let clues = self.next_level::<W, E>();
            let (listing, mut is_met) = (self.wants_all(), false);
            let flow = crew.exhaust(clues, &mut |event| {
                self.record(event)?;
                is_met = !listing && self.best_size() <= clues;
                if is_met {
                    ControlFlow::Break(())
                } else {
                    ControlFlow::Continue(())
                }
            });
            if is_met {
                // A puzzle settles its level, which proves nothing.
                continue;
            }
            flow?;
            if self.minimum_puzzles.is_empty() {
                self.raise_bound(clues + 1, || crew.evidence());
            } else {
                self.listed_all = true;
            }
            self.publish()?;
        }
    }

    /// The clues to search for next. A level with no puzzle proves the bound by itself, so those below it may be skipped.
    fn next_level<const W: usize, E: Engine<W>>(&self) -> usize {
        let bound = self.progress.lower_bound;
        match self.options.max_clues {
            Some(most) => E::level_for_question(bound, most),
            None if self.options.all => bound,
            None => E::level_for_optimum(bound, self.best_size()),
        }
    }

    fn wants_all(&self) -> bool {
        self.options.all && self.options.max_clues.is_none()
    }
}
