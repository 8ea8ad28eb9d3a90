//! What a caller can ask of a solve.

use minclue_instances::Shape;

use crate::Kernel;

/// An exact method.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// A hitting-set search over the whole grid.
    Search,
    /// For 9x9 grids: hitting sets of two bands first, then of the third.
    Bands,
    /// For 16x16 grids: branch and bound on the linear relaxation, in turns with the local search.
    Anytime,
}

impl Method {
    /// Every method.
    pub const ALL: &[Self] = &[Self::Search, Self::Bands, Self::Anytime];

    /// The method's name on the command line and in results.
    pub fn name(self) -> &'static str {
        match self {
            Self::Search => "search",
            Self::Bands => "bands",
            Self::Anytime => "anytime",
        }
    }

    /// Whether the method takes grids of this shape.
    pub fn supports(self, shape: Shape) -> bool {
        self != Self::Bands || shape == Shape::NINE
    }

    /// Whether the checker can confirm the method's bounds. It has no linear relaxation, so it would not finish on those of `anytime`.
    pub fn certifies(self) -> bool {
        self != Self::Anytime
    }

    /// The fastest method for grids of this shape.
    pub fn fastest_for(shape: Shape) -> Self {
        if Self::Bands.supports(shape) {
            Self::Bands
        } else if shape == Shape::SIXTEEN {
            Self::Anytime
        } else {
            Self::Search
        }
    }
}

/// The settings of one solve. Start from [`Options::default`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The exact method. [`Method::Search`] stands in for one that does not support the grid.
    pub method: Method,
    /// How many of the smallest minimal unavoidable sets the search starts from.
    pub cuts: usize,
    /// Sets to start from in place of those, as lists of cells. Each is replaced by the
    /// cells in which a rival grid differs within it, so one that is not unavoidable is left out.
    pub first_sets: Option<Vec<Vec<usize>>>,
    /// Seeds the local search.
    pub seed: u64,
    /// Ask only whether a puzzle of at most this many clues exists.
    pub max_clues: Option<usize>,
    /// List every puzzle of the minimum size. Ignored with `max_clues`.
    pub all: bool,
    /// With more than one, the counts and the choice among equally small puzzles vary from run to run.
    pub threads: usize,
    /// The instruction set. It does not change any result or count.
    pub kernel: Kernel,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            method: Method::Search,
            cuts: 1000,
            first_sets: None,
            seed: 0,
            max_clues: None,
            all: false,
            threads: 1,
            kernel: Kernel::best(),
        }
    }
}
