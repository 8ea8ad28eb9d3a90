//! Objective values: their direction, and when two of them are the same.

use std::{fmt, str::FromStr};

use crate::answers::tolerance::Tolerance;

/// Solvers print this, or more, in place of infinity.
const NO_VALUE: f64 = 1e20;

/// Whether smaller or larger values are better.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sense {
    /// Smaller ones.
    #[default]
    Min,
    /// Larger ones.
    Max,
}

impl Sense {
    /// Its name in studies and results.
    pub fn name(self) -> &'static str {
        match self {
            Self::Min => "min",
            Self::Max => "max",
        }
    }

    /// Whether `one` is better than `other` by more than the tolerance.
    pub fn beats(self, one: f64, other: f64) -> bool {
        Tolerance::default().beats(self, one, other)
    }

    /// The distance between the bounds, in percent of the best solution. There is none for a best
    /// solution of zero, nor for a minimisation whose bound is above it.
    pub fn gap(self, best: f64, bound: f64) -> Option<f64> {
        if best == bound {
            return Some(0.0);
        }
        if self == Self::Min && self.beats(best, bound) {
            return None;
        }
        Some(100.0 * (best - bound).abs() / best.abs()).filter(|gap| gap.is_finite())
    }
}

/// Takes `min` and `max`, the words that they begin, and 1 and -1 as solvers use them.
impl FromStr for Sense {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let word = text.trim().to_lowercase();
        let begins = |short: &str, stem: &str| word == short || word.starts_with(stem);
        if word == "1" || begins("min", "minim") {
            Ok(Self::Min)
        } else if word == "-1" || begins("max", "maxim") {
            Ok(Self::Max)
        } else {
            Err(format!("the sense {text:?} is neither min nor max"))
        }
    }
}

impl fmt::Display for Sense {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.name())
    }
}

/// Whether two objective values are more than 1e-6, plus 0.01% of the larger, apart.
pub fn values_differ(one: f64, other: f64) -> bool {
    Tolerance::default().differ(one, other)
}

/// The number, unless it is NaN or of a magnitude of 1e20 or more.
pub fn objective_value(number: f64) -> Option<f64> {
    // Adding zero turns -0 into 0.
    (number.abs() < NO_VALUE).then_some(number + 0.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn gaps_hold_for_every_sign_and_sense() {
        for (sense, best, bound, gap) in [
            (Sense::Min, -100.0, -110.0, Some(10.0)),
            (Sense::Max, 100.0, 110.0, Some(10.0)),
            (Sense::Max, -100.0, -90.0, Some(10.0)),
            (Sense::Min, 0.5, 0.25, Some(50.0)),
            (Sense::Min, 0.0, 0.0, Some(0.0)),
            (Sense::Min, 0.0, -5.0, None),
            (Sense::Min, 100.0, 110.0, None),
        ] {
            assert_eq!(sense.gap(best, bound), gap, "{sense} {best} {bound}");
        }
    }

    #[test]
    fn the_tolerance_is_relative_and_has_a_floor() {
        assert!(!values_differ(1000.05, 1000.0) && values_differ(1000.2, 1000.0));
        assert!(!values_differ(0.0, 1e-7) && values_differ(0.0, 1e-5));
        assert!(Sense::Max.beats(-1.0, -2.0) && !Sense::Min.beats(-1.0, -2.0));
    }
}
