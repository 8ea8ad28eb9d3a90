//! What the check of a run's solution found, and when the run found that solution.

use std::{fmt, str::FromStr};

use crate::BoundsAt;

/// The column `check`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Check {
    /// The solution obeys the instance.
    Passed,
    /// It does not, or is missing.
    Failed,
}

impl fmt::Display for Check {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Passed => "passed",
            Self::Failed => "failed",
        })
    }
}

impl FromStr for Check {
    type Err = ();

    fn from_str(text: &str) -> Result<Self, ()> {
        match text {
            "passed" => Ok(Self::Passed),
            "failed" => Ok(Self::Failed),
            _ => Err(()),
        }
    }
}

/// The second at which a trace first has this value. Progress lines show fewer digits than a
/// summary, so the value rounded to six digits or more counts too.
pub fn first_reported(trace: &[BoundsAt], value: f64) -> Option<f64> {
    let is_rounding = |shown: f64| {
        let rounds_to = |places| format!("{value:.places$e}").parse() == Ok(shown);
        shown == value || (shown - value).abs() <= 1e-5 * value.abs() && (5..16).any(rounds_to)
    };
    let first = trace.iter().find(|it| it.best.is_some_and(is_rounding));
    first.map(|point| point.time)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn more_digits_are_no_improvement() {
        let trace = [(1.0, 1234.569), (2.0, 1234.568), (9.0, 1234.56789)];
        let trace = trace.map(|(time, best)| BoundsAt {
            time,
            best: Some(best),
            bound: None,
        });
        assert_eq!(first_reported(&trace, 1234.56789), Some(2.0));
        assert_eq!(first_reported(&trace, 1234.5), None);
    }
}
