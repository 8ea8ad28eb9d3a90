//! Rows whose objective is not a number of clues. Here they are checked against
//! themselves, each other and their reference.

use std::collections::HashMap;

use minclue_analysis::Row;
use minclue_study::{
    Claim, Known, Sense, Status, columns,
    internal::{Check, facts},
    objective_value,
};

use crate::{
    Failure,
    claim::{GAP_TOLERANCE, bad_cell, check_amounts, figure, is_foreign},
    fault::Fault,
};

/// Whether the instance is a file, or another program has given values that no puzzle can have.
pub(crate) fn is_general(row: Row<'_>) -> bool {
    let cells = row.text("grid").len() as f64;
    let is_no_size = |best: f64| best.fract() != 0.0 || !(1.0..=cells).contains(&best);
    let has_other_objective = row.text(columns::SENSE) == "max"
        || row.text("best_solution").parse().is_ok_and(is_no_size);
    is_of_file(row) || (is_foreign(row) && row.text("puzzle").is_empty() && has_other_objective)
}

pub(crate) fn is_of_file(row: Row<'_>) -> bool {
    !row.text(columns::FILE).is_empty()
}

/// The cell of a column that a study may have had before we did. Ours then has its longer name.
fn ours<'a>(row: Row<'a>, key: &str) -> &'a str {
    let has = |name| row.has(name);
    match facts::column(key) {
        _ if has(key) => row.text(key),
        // A table from before all these columns has only the study's own.
        name if has(facts::BUILD.key)
            || has("build")
            || has(columns::CONTRADICTION) && name == "check" =>
        {
            row.text(name)
        }
        _ => "",
    }
}

/// Whether its solution failed the check that followed its run.
pub(crate) fn has_failed(row: Row<'_>) -> bool {
    ours(row, facts::CHECK.key).parse() == Ok(Check::Failed)
}

pub(crate) fn read(row: Row<'_>) -> Result<Claim, Fault> {
    let value = |column| match row.text(column) {
        "" => Ok(None),
        text => (text.parse().ok().and_then(objective_value).map(Some))
            .ok_or_else(|| bad_cell(row, column, "a number of a magnitude below 1e20")),
    };
    let mut claim = Claim::default();
    claim.status =
        (row.text("status").parse()).map_err(|_| bad_cell(row, "status", "a known status"))?;
    (claim.best, claim.bound) = (value("best_solution")?, value("lower_bound")?);
    claim.sense = match row.text(columns::SENSE) {
        "" => (!is_of_file(row)).then_some(Sense::Min),
        text => Some(
            text.parse()
                .map_err(|_| bad_cell(row, columns::SENSE, "min or max"))?,
        ),
    };
    claim.has_cutoff = !is_of_file(row);
    claim.tolerance = ours(row, "minclue.tolerance").parse().unwrap_or_default();
    Ok(claim)
}

pub(crate) fn check(row: Row<'_>, claim: Claim) -> Result<(), Fault> {
    check_amounts(row)?;
    let (stated, sense) = (figure(row, "gap")?, claim.sense.unwrap_or_default());
    if let (Some(best), Status::Infeasible, false) = (claim.best, claim.status, claim.has_cutoff) {
        return Err(Fault::InfeasibleWithSolution(best));
    }
    let (Some(best), Some(bound)) = (claim.best, claim.bound) else {
        return stated.map_or(Ok(()), |_| {
            Err(Fault::Missing {
                missing: "a bound",
                reason: "a gap",
            })
        });
    };
    if claim.tolerance.beats(sense, best, bound) {
        return Err(Fault::Crossed { best, bound, sense });
    }
    // Where every value is whole, a bound less than one away is a proof.
    let is_rounded = best.fract() == 0.0 && (best - bound).abs() < 1.0;
    if claim.status == Status::Optimal && claim.tolerance.differ(best, bound) && !is_rounded {
        return Err(Fault::OpenGap { best, bound });
    }
    match (stated, sense.gap(best, bound)) {
        (Some(stated), Some(actual)) if (stated - actual).abs() > GAP_TOLERANCE => {
            Err(Fault::Gap { stated, actual })
        }
        (None, Some(_)) => Err(Fault::Missing {
            missing: "gap",
            reason: "both bounds",
        }),
        (Some(stated), None) => Err(Fault::Gap {
            stated,
            actual: f64::INFINITY,
        }),
        _ => Ok(()),
    }
}

/// Works the contradiction out anew, in place of trusting the row's column for it.
pub(crate) fn check_reference(row: Row<'_>) -> Result<(), Fault> {
    let known: Known = match row.text(columns::REFERENCE) {
        "" => return Ok(()),
        text => text
            .parse()
            .map_err(|_| bad_cell(row, columns::REFERENCE, "a reference such as optimal 12"))?,
    };
    // A row that cannot be read has failed already.
    let contradiction = read(row).ok().and_then(|claim| known.contradiction(claim));
    contradiction.map_or(Ok(()), |how| Err(Fault::Stated(how)))
}

/// No row of a file may contradict the best solution that any row has for it.
pub(crate) fn check_across(claims: &[(Row<'_>, Claim)]) -> Vec<Failure> {
    let mut by_instance: HashMap<&str, Vec<(Row<'_>, Claim)>> = HashMap::new();
    for &(row, claim) in claims
        .iter()
        .filter(|it| is_of_file(it.0) && it.1.status != Status::Error && !has_failed(it.0))
    {
        by_instance
            .entry(row.text("instance"))
            .or_default()
            .push((row, claim));
    }
    by_instance
        .into_values()
        .flat_map(|rows| check_instance(&rows))
        .collect()
}

fn check_instance(rows: &[(Row<'_>, Claim)]) -> Vec<Failure> {
    let first_sense = rows
        .iter()
        .find_map(|(row, claim)| Some((claim.sense?, row.line())));
    // Two different optima contradict each other in either sense.
    let sense = first_sense.map_or(Sense::Min, |it| it.0);
    let is_comparable = |claim: &Claim| first_sense.is_some() || claim.status == Status::Optimal;
    let solutions = (rows.iter().filter(|it| is_comparable(&it.1)))
        .filter_map(|(row, claim)| Some((claim.best?, row.line())));
    let best = solutions.reduce(|best, other| {
        if rows[0].1.tolerance.beats(sense, other.0, best.0) {
            other
        } else {
            best
        }
    });
    let has_solution = |claim: &Claim| {
        claim.best.is_some()
            || matches!(
                claim.status,
                Status::Optimal | Status::Feasible | Status::Unbounded
            )
    };
    let witnesses = [
        best.map(|(value, line)| (Known::Best(value), line)),
        (rows.iter().find(|it| has_solution(&it.1))).map(|it| (Known::Feasible, it.0.line())),
        (rows.iter().find(|it| it.1.status == Status::Unbounded))
            .map(|it| (Known::Unbounded, it.0.line())),
    ];
    let fault = |&(row, mut claim): &(Row<'_>, Claim)| {
        if let Some((_, line)) = first_sense.filter(|_| claim.sense.is_some_and(|own| own != sense))
        {
            return Some(Failure::new(row, Fault::OtherSense(line)));
        }
        claim.sense = is_comparable(&claim).then_some(sense);
        let mut others = witnesses.iter().flatten().filter(|it| it.1 != row.line());
        let &(known, line) = others.find(|it| it.0.contradiction(claim).is_some())?;
        Some(Failure::new(row, Fault::Contradicted { line, known }))
    };
    rows.iter().filter_map(fault).collect()
}
