//! Warnings about rows of one instance that cannot all be right.

use minclue_study::Sense;

use crate::{
    judging::OPPOSITES,
    runs::{Run, Runs},
    warning::{Warning, describe},
};

pub(super) fn find(runs: &Runs, instance: usize) -> Vec<Warning> {
    let mut warnings = Vec::new();
    warnings.extend(other_grid(runs, instance));
    warnings.extend(other_sense(runs, instance));
    warnings.extend(infeasible_beside_solution(runs, instance));
    warnings.extend(opposite_answers(runs, instance));
    // Two optima beat each other's bounds too, which need not be said again.
    match two_optima(runs, instance) {
        Some(warning) => warnings.push(warning),
        None => warnings.extend(beaten_bounds(runs, instance)),
    }
    warnings
}

/// A status such as "optimal solution found" counts once it is a success.
fn optimum(runs: &Runs, run: &Run) -> Option<f64> {
    (run.figures.best).filter(|_| run.is_solved() && runs.status(run).starts_with("optimal"))
}

fn other_grid(runs: &Runs, instance: usize) -> Option<Warning> {
    let run = runs.of_instance(instance).find(|run| run.has_other_grid)?;
    let doubt = "an earlier row gives this instance another grid";
    Some(Warning::of_run(
        "instances with two grids",
        runs,
        run,
        doubt,
    ))
}

fn other_sense(runs: &Runs, instance: usize) -> Option<Warning> {
    let sense = runs.instances[instance].sense?;
    let mut rows = runs.of_instance(instance);
    let run = rows.find(|run| run.sense != Some(sense))?;
    let doubt = format!(
        "its sense is {}, but an earlier row's is {sense}, so their values are not compared",
        run.sense?
    );
    Some(Warning::of_run(
        "instances with two senses",
        runs,
        run,
        &doubt,
    ))
}

fn two_optima(runs: &Runs, instance: usize) -> Option<Warning> {
    let optima = (runs.comparable(instance)).filter_map(|run| Some((optimum(runs, run)?, run)));
    let low = optima.clone().min_by(|a, b| a.0.total_cmp(&b.0))?;
    let high = optima.max_by(|a, b| a.0.total_cmp(&b.0))?;
    runs.tolerance.differ(low.0, high.0).then(|| {
        let other = describe(runs, low.1);
        let doubt = format!(
            "there are two optima: its {}, and the {} of {other}",
            high.0, low.0
        );
        Warning::of_run("instances with two optima", runs, high.1, &doubt)
    })
}

fn infeasible_beside_solution(runs: &Runs, instance: usize) -> Option<Warning> {
    // Of a grid, `infeasible` with a bound says only that no puzzle is below that bound.
    let is_cutoff = |run: &Run| runs.instances[instance].is_sudoku && run.figures.bound.is_some();
    let denies = |run: &Run| runs.status(run) == "infeasible";
    let denial = (runs.comparable(instance)).find(|run| denies(run) && !is_cutoff(run))?;
    let has_solution = |run: &&Run| {
        let says_so = matches!(runs.status(run), "optimal" | "feasible");
        says_so || run.figures.best.is_some() && !denies(run)
    };
    let holder = describe(runs, runs.comparable(instance).find(has_solution)?);
    let doubt = format!("it is infeasible, but {holder} has a solution");
    let kind = "instances that are infeasible and have a solution";
    Some(Warning::of_run(kind, runs, denial, &doubt))
}

fn opposite_answers(runs: &Runs, instance: usize) -> Option<Warning> {
    let with = |start: &str| {
        (runs.comparable(instance)).find(|it| it.is_solved() && runs.status(it).starts_with(start))
    };
    let mut pairs = OPPOSITES.iter();
    let (one, other) = pairs.find_map(|[one, other]| Some((with(one)?, with(other)?)))?;
    let doubt = format!(
        "its answer is {}, but that of {} is {}",
        runs.status(one),
        describe(runs, other),
        runs.status(other)
    );
    let kind = "instances with opposite answers";
    Some(Warning::of_run(kind, runs, one, &doubt))
}

fn beaten_bounds(runs: &Runs, instance: usize) -> Vec<Warning> {
    let Some(best) = runs.best_known(instance) else {
        return Vec::new();
    };
    let sense = runs.instances[instance].sense.unwrap_or_default();
    let holds_best = move |run: &&Run| run.figures.best == Some(best);
    let warning = |run: &Run| {
        let claims = [
            ("bound", run.figures.bound),
            ("optimum", optimum(runs, run)),
        ];
        let (name, value) = (claims.into_iter()).find_map(|(name, value)| {
            Some((
                name,
                value.filter(|&it| runs.tolerance.beats(sense, best, it))?,
            ))
        })?;
        let holder = runs.comparable(instance).find(holds_best);
        let of = holder.map_or("that was known".into(), |it| {
            format!("of {}", describe(runs, it))
        });
        let passes = if sense == Sense::Max {
            "is below"
        } else {
            "exceeds"
        };
        let doubt = format!("its {name} {value} {passes} the solution {best} {of}");
        let kind = "runs whose bound another solution beats";
        Some(Warning::of_run(kind, runs, run, &doubt))
    };
    let others = runs.comparable(instance).filter(|run| !holds_best(run));
    others.filter_map(warning).collect()
}
