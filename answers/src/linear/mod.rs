//! Checks a solution of an MPS or LP model.

mod point;
mod rules;

use std::path::Path;

use self::{point::Point, rules::Findings};
use crate::{
    check::{Claim, Sound, Verdict},
    model::Model,
    text::{Fault, LARGE_READER},
};

/// An error is about the model.
pub fn check(instance: &Path, solution: &Path, claim: Claim) -> Result<Verdict, Fault> {
    let model = Model::read(LARGE_READER, instance)?;
    Ok(match Point::read(solution, &model) {
        Ok(point) => judge(&model, &point, claim),
        Err(fault) => claim.of_unreadable(fault),
    })
}

fn judge(model: &Model, point: &Point, claim: Claim) -> Verdict {
    let findings = Findings::of(model, &point.values);
    let (objective, value) = (findings.objective, findings.objective.rounded());
    let misstated = (point.stated_value).filter(|&stated| !objective.has_value(stated, None));
    let is_turned = |stated: f64| objective.has_value(stated + 2.0 * model.offset, None);
    if findings.worst.is_none() && misstated.is_some_and(is_turned) {
        let cause = "the solver gives the objective's constant the other sign, as GLPK does in MPS";
        return Verdict::Unchecked(cause.into());
    }
    let misstatement =
        |stated| format!("the solution's value is {value}, and its file says {stated}");
    let fault = findings.worst.or(misstated.map(misstatement));
    if let Some(mut fault) = fault {
        fault.extend(point.stranger.iter().map(|it| format!(" ({it})")));
        return match point.is_whole {
            true => Verdict::Failed(fault),
            false => claim.unless_killed(fault),
        };
    }
    if let Some(claimed) = (claim.value).filter(|&it| !objective.has_value(it, claim.tolerance)) {
        return claim.of_other_value(value, claimed);
    }
    if let Some(stranger) = &point.stranger {
        return Verdict::Unchecked(format!("the solution has a value too many: {stranger}"));
    }
    let has_objective = model.offset != 0.0 || model.columns.iter().any(|it| it.cost != 0.0);
    Verdict::Passed(Sound {
        value: has_objective.then_some(value),
        maximises: (!model.maximise_by_comment).then_some(model.maximise),
        is_borderline: findings.is_borderline,
    })
}
