//! The methods and their settings.

use std::str::FromStr;

use minclue_milp::{linear::Algorithm, named};

/// A way to solve a puzzle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Alternates between the linear programs P2 and P3.
    ConvexIteration,
    /// The same equations as a binary program, which is exact.
    Mip,
    /// Places pieces row by row, and leaves a cell empty where it gets no further.
    Backtracking,
}

named!(Method { ConvexIteration => "convex-iteration", Mip => "mip", Backtracking => "backtracking" });

impl Method {
    /// The names of the [`Options`] that it heeds, besides the seed.
    pub fn keys(self) -> &'static [&'static str] {
        match self {
            Self::ConvexIteration => &[
                "elimination",
                "iterations",
                "lp",
                "noise",
                "rounding",
                "start",
            ],
            Self::Mip => &["elimination"],
            Self::Backtracking => &["iterations"],
        }
    }
}

/// The first weights of convex iteration.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Start {
    /// Uniform from 0 to 1.
    Random,
    /// All 0.5.
    Half,
    /// Uniform from 0.4 to 0.6.
    NearHalf,
}

named!(Start { Random => "random", Half => "half", NearHalf => "near-half" });

/// How a point of the linear program becomes a board.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rounding {
    /// The placements above one half, as in the document.
    Threshold,
    /// Every placement that still fits, from the greatest value down.
    Greedy,
}

named!(Rounding { Threshold => "threshold", Greedy => "greedy" });

/// Which variables are removed first. Each choice includes those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Elimination {
    /// Those that turn a colour to the frame, or go against a fixed piece's cell.
    Boundary,
    /// Those that one equation rules out, once a corner is pinned against turning the board. That
    /// alone solves most small puzzles with many colours.
    Propagation,
    /// Those that no point of the linear program has at 1.
    Lp,
}

named!(Elimination { Boundary => "boundary", Propagation => "propagation", Lp => "lp" });

/// A method and its settings.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The method.
    pub method: Method,
    /// Which variables are removed first.
    pub elimination: Elimination,
    /// The first weights.
    pub start: Start,
    /// The most iterations.
    pub iterations: usize,
    /// The noise at every stall. With `None` it grows while stalls set no record.
    pub noise: Option<Noise>,
    /// What solves P2.
    pub lp: Algorithm,
    /// How a point becomes a board.
    pub rounding: Rounding,
    /// The seed of the weights and the noise.
    pub seed: u64,
}

impl Options {
    /// The defaults, which keep to the document's model.
    pub fn new(method: Method) -> Self {
        Self {
            method,
            elimination: Elimination::Boundary,
            start: Start::NearHalf,
            iterations: 200,
            noise: None,
            lp: Algorithm::Pdlp,
            rounding: Rounding::Threshold,
            seed: 0,
        }
    }
}

/// The most that noise moves a weight: a number from 0 to 100.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Noise(pub(crate) f64);

impl FromStr for Noise {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let number = text.parse().ok().filter(|it| (0.0..=100.0).contains(it));
        number.map(Self).ok_or("expected a number from 0 to 100")
    }
}
