//! Solves a bilevel model of a fewest-clue problem, and reports it in clues.

use std::ops::ControlFlow;

use super::Tracker;
use crate::{
    bilevel::{Options, Problem},
    tree::State,
};

/// The model's first `items` columns choose the clues, and its last is z, which is 1 exactly where
/// they leave one solution. Its objective is the number of clues less `penalty` times z.
pub fn solve(
    problem: &Problem,
    items: usize,
    penalty: i64,
    options: &Options,
    tracker: &mut Tracker,
) -> ControlFlow<()> {
    let mut report = |state: &State| {
        if let Some((_, point)) = &state.best
            && point.last() == Some(&1)
        {
            tracker.offer((0..items).filter(|&item| point[item] == 1).collect());
        }
        // The best valid clues are a solution of the model, so its bound holds for them.
        tracker.raise_bound(state.bound.map_or(0, |bound| (bound + penalty).max(0)) as usize);
        tracker.progress.nodes = state.nodes;
        tracker.progress.lazy_cuts = state.cuts;
        tracker.poll()
    };
    let mut state = State::default();
    let _ = problem.search(options, &mut state, &mut report);

    report(&state)
}
