//! What a row's status does not settle: whether its answer is enough, and whether it is right.

use minclue_study::{Claim, Known, Sense, Status, internal::Witnesses};

use crate::{
    Options,
    runs::{Run, Runs},
    status::Outcome,
    text::normal,
    warning::describe,
};

/// The starts of statuses that rule each other out.
pub(crate) const OPPOSITES: [[&str; 2]; 4] = [
    ["unbounded", "optimal"],
    ["unbounded", "infeasible"],
    ["unsat", "sat"],
    ["false", "true"],
];

/// `feasible` answers a question of yes or no. Where there is an objective, it is a success only
/// with a closed gap, or one that the user accepts.
pub(crate) fn reopen_gaps(runs: &mut Runs, options: &Options) {
    if options.success.iter().any(|it| normal(it) == "feasible") {
        return;
    }
    for row in 0..runs.rows.len() {
        let run = &runs.rows[row];
        if run.is_solved() && runs.status(run) == "feasible" && is_open(runs, run, options.gap) {
            runs.rows[row].outcome = Outcome::Open;
        }
    }
}

fn is_open(runs: &Runs, run: &Run, accepted: Option<f64>) -> bool {
    // Our methods say it of a grid only when asked whether so many clues will do.
    if runs.instances[run.instance].is_sudoku && runs.is_ours(run) {
        return false;
    }
    let figures = &run.figures;
    let is_accepted = |gap: f64| gap <= 100.0 * accepted.unwrap_or(0.0) + 1e-9;
    match (figures.best, figures.bound) {
        _ if figures.gap.is_some_and(is_accepted) => false,
        (Some(best), Some(bound)) => runs.tolerance.differ(best, bound),
        (best, _) => best.or(figures.gap).is_some(),
    }
}

/// A checked solution in one input shows the rows of other inputs wrong that deny it. Within an
/// input, the column `contradiction` has said so already.
pub(crate) fn settle_disputes(runs: &mut Runs) {
    if runs.sources.len() < 2 {
        return;
    }
    for instance in 0..runs.instances.len() {
        let checked = || (runs.comparable(instance)).filter(|it| it.is_checked && it.is_sound());
        let refuted = |row: usize| {
            let (run, mut witnesses) = (&runs.rows[row], Witnesses::default());
            for other in checked().filter(|other| other.source != run.source) {
                let known = other.figures.best.map_or(Known::Feasible, Known::Best);
                witnesses.add(known, other.sense.or(Some(Sense::Min)), || {
                    describe(runs, other)
                });
            }
            let how = witnesses.refute(claim(runs, run))?;
            (!run.is_wrong()).then_some((row, how))
        };
        if checked().next().is_none() {
            continue;
        }
        let rows = runs.instances[instance].rows.iter().copied();
        for (row, how) in Vec::from_iter(rows.filter_map(refuted)) {
            runs.rows[row].contradict(how);
        }
    }
}

/// Whether two sound runs of an instance cannot both be right.
pub(crate) fn conflict(runs: &Runs, one: &Run, other: &Run) -> bool {
    let says = |run: &Run, start| run.is_solved() && runs.status(run).starts_with(start);
    let denies = |one: &Run, other: &Run| {
        let is_opposite = OPPOSITES
            .iter()
            .any(|&[a, b]| says(one, a) && says(other, b));
        is_opposite
            || known(claim(runs, one))
                .is_some_and(|it| it.contradiction(claim(runs, other)).is_some())
    };
    one.sense == other.sense && (denies(one, other) || denies(other, one))
}

/// What is known of an instance if the claim is true.
fn known(claim: Claim) -> Option<Known> {
    match (claim.status, claim.best) {
        (Status::Infeasible, _) => (!claim.has_cutoff).then_some(Known::Infeasible),
        (Status::Unbounded, _) => Some(Known::Unbounded),
        (Status::Optimal, Some(best)) => Some(Known::Optimal(best)),
        (_, Some(best)) => Some(Known::Best(best)),
        (Status::Optimal | Status::Feasible, None) => Some(Known::Feasible),
        _ => None,
    }
}

fn claim(runs: &Runs, run: &Run) -> Claim {
    let mut claim = Claim::default();
    claim.status = match runs.status(run) {
        "sat" => Status::Feasible,
        "unsat" => Status::Infeasible,
        status if run.is_solved() && status.starts_with("optimal") => Status::Optimal,
        status => status.parse().unwrap_or(Status::Unsolved),
    };
    (claim.best, claim.bound) = (run.figures.best, run.figures.bound);
    claim.sense = run.sense.or(Some(Sense::Min));
    claim.has_cutoff = runs.instances[run.instance].is_sudoku;
    claim.tolerance = runs.tolerance;
    claim
}
