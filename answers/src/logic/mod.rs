//! Checks an assignment of a CNF, WCNF or OPB instance, which is never held whole. All of it is exact.

mod assignment;
mod clauses;
mod opb;

use std::path::Path;

use self::assignment::Assignment;
use crate::{
    check::{Claim, Format, Sound, Verdict},
    text::Fault,
};

/// What an instance makes of an assignment.
#[derive(Default)]
struct Tally {
    /// The clause or constraint that is broken by most, or else first.
    worst: Option<String>,
    worst_excess: i128,
    broken: usize,
    /// `None` with no objective.
    value: Option<i128>,
    maximises: bool,
    /// The first variable in use that has no value.
    unassigned: Option<u64>,
}

impl Tally {
    fn note_broken(&mut self, excess: i128, describe: impl FnOnce() -> String) {
        self.broken += 1;
        if excess > self.worst_excess {
            (self.worst, self.worst_excess) = (Some(describe()), excess);
        }
    }

    fn is_true(&mut self, assignment: &Assignment, variable: u64, is_positive: bool) -> bool {
        let value = assignment.get(variable);
        if value.is_none() {
            self.unassigned.get_or_insert(variable);
        }
        value == Some(is_positive)
    }
}

/// An error is about the instance.
pub fn check(
    format: Format,
    instance: &Path,
    solution: &Path,
    claim: Claim,
) -> Result<Verdict, Fault> {
    let assignment = Assignment::read(solution);
    // An instance that we cannot read may have a form of solution that we cannot either.
    let blank = Assignment::default();
    let tally = match format {
        Format::Opb => opb::tally(instance, assignment.as_ref().unwrap_or(&blank)),
        _ => clauses::tally(instance, assignment.as_ref().unwrap_or(&blank)),
    }?;
    Ok(match assignment {
        Ok(assignment) => judge(
            tally,
            format == Format::Clauses && assignment.has_end,
            claim,
        ),
        Err(fault) => claim.of_unreadable(fault),
    })
}

fn judge(tally: Tally, is_closed_list: bool, claim: Claim) -> Verdict {
    // Only a formula that its true literals satisfy may leave the other variables open.
    let may_be_partial = is_closed_list && tally.value.is_none();
    if let Some(variable) = tally.unassigned.filter(|_| !may_be_partial) {
        return claim.unless_killed(format!(
            "the solution gives no value to variable {variable}"
        ));
    }
    if let Some(worst) = tally.worst {
        if tally.value.is_none() && claim.value == Some(tally.broken as f64) {
            let cause = "the run counts broken clauses, and the instance has no soft ones; write it as WCNF";
            return Verdict::Unchecked(cause.into());
        }
        return Verdict::Failed(match tally.broken {
            1 => format!("the solution breaks {worst}"),
            count => format!("the solution breaks {worst}, and {} more", count - 1),
        });
    }
    let value = tally.value.map(|it| it as f64);
    match value.zip(claim.value) {
        Some((actual, claimed)) if actual != claimed => claim.of_other_value(actual, claimed),
        _ => Verdict::Passed(Sound {
            value,
            maximises: value.map(|_| tally.maximises),
            is_borderline: false,
        }),
    }
}
