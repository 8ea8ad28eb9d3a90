//! The methods and their settings.

use std::str::FromStr;

use minclue_milp::{linear::Algorithm, named};

/// A way to solve a puzzle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Minimises the L1 norm once.
    L1,
    /// Minimises it again and again, with weights from the last point.
    WeightedL1,
    /// Restarts `WeightedL1` from the digits that do not clash, and then with random clues.
    WarmRestart,
    /// The integer program, which is exact.
    Ilp,
}

named!(Method {
    L1 => "l1",
    WeightedL1 => "weighted-l1",
    WarmRestart => "warm-restart",
    Ilp => "ilp",
});

impl Method {
    /// The names of the [`Options`] that it heeds, besides the seed.
    pub fn keys(self) -> &'static [&'static str] {
        match self {
            Self::L1 => &["lp"],
            Self::WeightedL1 => &["epsilon", "lp", "rounds"],
            Self::WarmRestart => &["epsilon", "lp", "rounds", "tries"],
            Self::Ilp => &[],
        }
    }
}

/// A method and its settings.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The method.
    pub method: Method,
    /// A variable's weight is `1 / (|x| + epsilon)`.
    pub epsilon: Epsilon,
    /// The most rounds of weighting. The first has equal weights.
    pub rounds: Rounds,
    /// The most random clues to try, one at a time.
    pub tries: usize,
    /// What solves the linear programs. They have many optima, and it decides which is found.
    pub lp: Algorithm,
    /// The seed of the random clues.
    pub seed: u64,
}

impl Options {
    /// The defaults, which are those of the document's best row.
    pub fn new(method: Method) -> Self {
        Self {
            method,
            epsilon: Epsilon(1.0),
            rounds: Rounds(10),
            tries: 20,
            lp: Algorithm::Simplex,
            seed: 0,
        }
    }
}

/// A number from 0.0001 to 10000. Beyond that, weights drown in HiGHS's tolerances.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Epsilon(pub(crate) f64);

impl FromStr for Epsilon {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let number = text.parse().ok().filter(|it| (1e-4..=1e4).contains(it));
        number
            .map(Self)
            .ok_or("expected a number from 0.0001 to 10000")
    }
}

/// A number from 1 to 10.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rounds(pub(crate) u8);

impl FromStr for Rounds {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let number = text.parse().ok().filter(|it| (1..=10).contains(it));
        number
            .map(Self)
            .ok_or("expected a whole number from 1 to 10")
    }
}
