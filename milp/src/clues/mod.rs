//! What all fewest-clue methods share. The clues are items numbered from 0: cells, or variables.

pub(crate) mod bilevel;
pub(crate) mod branch_and_cut;
pub(crate) mod cutting_plane;
mod pool;

use std::ops::ControlFlow::{self, Break, Continue};

use crate::{Poll, Status};

/// Where a fewest-clue solve stands.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The fewest clues found that leave one solution, in rising order.
    pub best: Option<Vec<usize>>,
    /// Fewer clues than this leave a second solution.
    pub lower_bound: usize,
    /// Branch-and-bound nodes.
    pub nodes: u64,
    /// Cuts found during the solve.
    pub lazy_cuts: u64,
}

/// How a fewest-clue solve ended, and with what.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outcome {
    /// What the bounds prove.
    pub status: Status,
    /// The last progress.
    pub progress: Progress,
}

/// Knows the solutions that compete with the wanted one.
pub(crate) trait Rivals {
    fn items(&self) -> usize;

    /// The items, none of them a clue, in which some other solution differs. `None` proves that
    /// there is no such solution.
    fn unhit_set(&mut self, clues: &[usize], poll: Poll) -> ControlFlow<(), Option<Vec<usize>>>;

    /// Whether [`Self::unhit_set`] costs far less than an LP.
    fn is_quick(&self) -> bool;

    /// Clues that leave one solution, from a short heuristic run.
    fn guess(&mut self) -> Option<Vec<usize>>;
}

/// Keeps the progress, shows it to the caller, and knows when the work is done.
pub(crate) struct Tracker<'a> {
    pub progress: Progress,
    max_clues: Option<usize>,
    watch: &'a mut dyn FnMut(&Progress) -> ControlFlow<()>,
}

impl<'a> Tracker<'a> {
    pub fn new(
        max_clues: Option<usize>,
        watch: &'a mut dyn FnMut(&Progress) -> ControlFlow<()>,
    ) -> Self {
        Self {
            progress: Progress::default(),
            max_clues,
            watch,
        }
    }

    /// Takes clues that are known to leave one solution.
    pub fn offer(&mut self, mut clues: Vec<usize>) {
        if (self.progress.best.as_ref()).is_none_or(|best| clues.len() < best.len()) {
            clues.sort_unstable();
            self.progress.best = Some(clues);
        }
    }

    pub fn raise_bound(&mut self, bound: usize) {
        let bound = (self.max_clues).map_or(bound, |most| bound.min(most.saturating_add(1)));
        self.progress.lower_bound = self.progress.lower_bound.max(bound);
    }

    /// Breaks when the question is answered or the caller has had enough.
    pub fn poll(&mut self) -> ControlFlow<()> {
        (self.watch)(&self.progress)?;
        match self.status() {
            Status::Stopped => Continue(()),
            _ => Break(()),
        }
    }

    pub fn into_outcome(self) -> Outcome {
        Outcome {
            status: self.status(),
            progress: self.progress,
        }
    }

    /// What the bounds prove. No method sets a status in any other way.
    fn status(&self) -> Status {
        let best = self.progress.best.as_ref().map(Vec::len);
        let crossed = best.is_some_and(|best| best < self.progress.lower_bound);
        assert!(!crossed, "the bound has passed a valid solution");
        match self.max_clues {
            Some(most) if best.is_some_and(|best| best <= most) => Status::Feasible,
            Some(most) if self.progress.lower_bound > most => Status::Infeasible,
            None if best == Some(self.progress.lower_bound) => Status::Optimal,
            _ => Status::Stopped,
        }
    }
}
