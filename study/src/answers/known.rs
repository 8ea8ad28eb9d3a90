//! What is known of an instance beforehand, and when a result contradicts it.

use std::{fmt, str::FromStr};

use serde::{Deserialize, Serialize};

use super::tolerance::Tolerance;
use crate::{Sense, Status};

/// An entry of a study's `reference`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Known {
    /// The optimum.
    Optimal(f64),
    /// The value of some solution.
    Best(f64),
    /// It has a solution.
    Feasible,
    /// It has none.
    Infeasible,
    /// It has solutions, and no best one.
    Unbounded,
}

/// What a run says of its instance.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Claim {
    /// How it ended.
    pub status: Status,
    /// The value of its best solution.
    pub best: Option<f64>,
    /// Its proven bound.
    pub bound: Option<f64>,
    /// `None` if its output does not tell.
    pub sense: Option<Sense>,
    /// `infeasible` means only that no solution is as good as was asked for, as it does for a grid.
    pub has_cutoff: bool,
    #[doc(hidden)]
    pub tolerance: Tolerance,
}

impl Known {
    /// How the claim contradicts this, if it does.
    pub fn contradiction(self, claim: Claim) -> Option<String> {
        let what = self.denied_by(claim)?;
        Some(format!(
            "the run says {what}, and the reference says {self}"
        ))
    }

    /// What the claim says that cannot be true beside this.
    pub(crate) fn denied_by(self, claim: Claim) -> Option<String> {
        let status = claim.status;
        let has_solution =
            claim.best.is_some() || matches!(status, Status::Optimal | Status::Feasible);
        Some(match (self, status) {
            (Self::Infeasible, Status::Unbounded) => "it is unbounded".into(),
            (Self::Infeasible, _) => has_solution.then(|| "it has a solution".into())?,
            (_, Status::Infeasible) if !claim.has_cutoff => "it is infeasible".into(),
            (Self::Optimal(_), Status::Unbounded) => "it is unbounded".into(),
            (Self::Unbounded, Status::Optimal) => "it has an optimum".into(),
            (Self::Optimal(optimum), _) => against_optimum(claim, optimum)?,
            (Self::Best(value), _) => against_solution(claim, value)?,
            _ => return None,
        })
    }
}

fn against_optimum(claim: Claim, optimum: f64) -> Option<String> {
    let tolerance = claim.tolerance;
    match (claim.best, claim.bound, claim.sense) {
        (Some(best), ..) if claim.status == Status::Optimal && tolerance.differ(best, optimum) => {
            Some(format!("the optimum is {best}"))
        }
        (Some(best), _, Some(sense)) if tolerance.beats(sense, best, optimum) => {
            Some(format!("it has a solution of {best}"))
        }
        // Whatever the sense, the optimum lies between the two.
        (Some(best), Some(bound), None)
            if tolerance.beats(Sense::Min, optimum, best.min(bound))
                || tolerance.beats(Sense::Max, optimum, best.max(bound)) =>
        {
            Some(format!("the optimum is between {bound} and {best}"))
        }
        _ => against_solution(claim, optimum),
    }
}

fn against_solution(claim: Claim, value: f64) -> Option<String> {
    let sense = claim.sense?;
    let optimum = claim.best.filter(|_| claim.status == Status::Optimal);
    let beaten = [claim.bound, optimum]
        .into_iter()
        .flatten()
        .find(|&bound| claim.tolerance.beats(sense, value, bound))?;
    Some(format!("no solution is better than {beaten}"))
}

impl fmt::Display for Known {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Optimal(value) => write!(out, "optimal {value}"),
            Self::Best(value) => write!(out, "best {value}"),
            Self::Feasible => out.write_str("feasible"),
            Self::Infeasible => out.write_str("infeasible"),
            Self::Unbounded => out.write_str("unbounded"),
        }
    }
}

/// Reads what [`fmt::Display`] writes.
impl FromStr for Known {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (word, value) = text.split_once(' ').unwrap_or((text, ""));
        match (word, value.parse().ok().and_then(crate::objective_value)) {
            ("optimal", Some(value)) => Ok(Self::Optimal(value)),
            ("best", Some(value)) => Ok(Self::Best(value)),
            ("feasible", None) => Ok(Self::Feasible),
            ("infeasible", None) => Ok(Self::Infeasible),
            ("unbounded", None) => Ok(Self::Unbounded),
            _ => Err(format!(
                "{text:?} is not a reference such as \"optimal 12\""
            )),
        }
    }
}

#[cfg(test)]
mod tests {
    use Sense::*;
    use Status::*;

    use super::*;

    #[test]
    fn only_what_cannot_both_be_true_is_a_contradiction() {
        for (known, status, best, bound, sense, contradicts) in [
            ("optimal 10", Optimal, Some(10.0005), None, Some(Min), false),
            ("optimal 10", Optimal, Some(11.0), None, None, true),
            (
                "optimal 10",
                TimeLimit,
                Some(11.0),
                Some(9.0),
                Some(Min),
                false,
            ),
            ("optimal 10", TimeLimit, Some(9.0), None, Some(Min), true),
            (
                "optimal 10",
                TimeLimit,
                Some(9.0),
                Some(12.0),
                Some(Max),
                false,
            ),
            ("optimal 10", TimeLimit, None, Some(9.0), Some(Max), true),
            ("optimal 10", TimeLimit, Some(9.0), Some(8.0), None, true),
            ("optimal -10", TimeLimit, Some(-9.0), None, None, false),
            ("optimal 0", Infeasible, None, None, None, true),
            ("optimal 0", Unbounded, None, None, None, true),
            ("best 10", Optimal, Some(9.0), Some(9.0), Some(Min), false),
            ("best 10", Optimal, Some(9.0), None, Some(Max), true),
            ("best 10", Unbounded, None, None, Some(Min), false),
            ("feasible", Infeasible, None, None, None, true),
            ("infeasible", Feasible, None, None, None, true),
            ("infeasible", TimeLimit, Some(3.0), None, None, true),
            ("infeasible", Infeasible, None, Some(3.0), None, false),
            ("unbounded", Optimal, Some(3.0), None, None, true),
            ("unbounded", TimeLimit, Some(3.0), None, None, false),
        ] {
            let entry: Known = known.parse().unwrap();
            assert_eq!(entry.to_string(), known);
            let claim = Claim {
                status,
                best,
                bound,
                sense,
                ..Claim::default()
            };
            assert_eq!(
                entry.contradiction(claim).is_some(),
                contradicts,
                "{known}: {claim:?}"
            );
        }
    }
}
