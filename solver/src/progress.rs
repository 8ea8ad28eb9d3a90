//! What a solve reports.

use minclue_instances::Puzzle;

/// The state of a solve. The best puzzle only shrinks and the bound only rises.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The smallest valid puzzle so far.
    pub best: Option<Puzzle>,
    /// It is proven that no valid puzzle has fewer clues.
    pub lower_bound: usize,
    /// Nodes of the exact search.
    pub nodes: u64,
    /// Unavoidable sets that the exact search added to the first `cuts`.
    pub lazy_cuts: u64,
    /// Whether the first `cuts` sets have been made.
    pub cuts_ready: bool,
}

/// How a solve ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// The best puzzle has as few clues as the bound.
    Optimal,
    /// The best puzzle has at most `max_clues` clues.
    Feasible,
    /// No puzzle has at most `max_clues` clues.
    Infeasible,
    /// The monitor stopped the solve.
    Stopped,
}

/// The end of a solve.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outcome {
    /// How it ended.
    pub status: Status,
    /// Its last state.
    pub progress: Progress,
    /// With [`Options::all`](crate::Options::all), the puzzles of the minimum size, sorted.
    /// The list is complete only if the status is [`Status::Optimal`].
    pub puzzles: Vec<Puzzle>,
}
