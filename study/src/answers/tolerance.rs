//! When two objective values are the same.

use std::{fmt, str::FromStr};

use crate::Sense;

/// MIP solvers call a solution optimal once their bounds are this close, relative to its value.
const DEFAULT: f64 = 1e-4;
/// Near zero, values may differ by a hundredth of the tolerance, within these limits.
const ABSOLUTE: [f64; 2] = [1e-9, 1e-6];
/// What floating-point sums lose, relatively.
const NOISE: f64 = 1e-12;

/// A study's `tolerance`, relative to the larger value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tolerance(f64);

impl Default for Tolerance {
    fn default() -> Self {
        Self(DEFAULT)
    }
}

impl Tolerance {
    /// Whether the two are further apart than this allows.
    pub fn differ(self, one: f64, other: f64) -> bool {
        let are_whole = one.fract() == 0.0 && other.fract() == 0.0;
        let relative = if are_whole { self.0 } else { self.0.max(NOISE) };
        let absolute = (self.0 / 100.0).clamp(ABSOLUTE[0], ABSOLUTE[1]);
        (one - other).abs() > absolute + relative * one.abs().max(other.abs())
    }

    /// Whether `one` is better than `other` by more than this allows.
    pub fn beats(self, sense: Sense, one: f64, other: f64) -> bool {
        self.differ(one, other) && (one < other) == (sense == Sense::Min)
    }

    /// Its value, if it allows less than the default.
    pub fn if_stricter(self) -> Option<f64> {
        (self.0 < DEFAULT).then_some(self.0)
    }
}

impl FromStr for Tolerance {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let share = text.parse().ok().filter(|it| (0.0..1.0).contains(it));
        share.map(|it: f64| Self(it + 0.0)).ok_or_else(|| {
            format!("tolerance is a share from 0 to below 1, such as 1e-6, not {text:?}")
        })
    }
}

impl fmt::Display for Tolerance {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(out)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn zero_allows_only_the_noise_of_floating_point() {
        let exact: Tolerance = "0".parse().unwrap();
        assert!(exact.differ(1e15, 1e15 + 1.0) && exact.differ(0.5, 0.5000001));
        assert!(!exact.differ(17.0, 16.999999999999996) && !exact.differ(0.0, 1e-12));
        for text in ["-1e-9", "1", "nan", "1%"] {
            assert!(text.parse::<Tolerance>().is_err(), "{text}");
        }
    }
}
