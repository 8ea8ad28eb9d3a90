//! Objective values as costs.

use minclue_study::{Sense, values_differ};

use crate::{
    runs::{Run, Runs, best_of},
    status::Outcome,
};

/// For each row whose value counts: 1, plus its distance from the instance's best known value as a
/// share of that value. For a positive value that is minimised, this is its ratio to the best.
pub(crate) fn relative_values(runs: &Runs) -> Vec<Option<f64>> {
    // A stopped run's solution is as good as any, but the figures of a crash are not.
    let counted = |run: &Run| {
        let is_sound = !matches!(run.outcome, Outcome::Failed | Outcome::Contradicted);
        let is_comparable = run.sense == runs.instances[run.instance].sense;
        (run.figures.metric).filter(|_| is_sound && is_comparable && runs.can_have_value(run))
    };
    let mut costs = vec![None; runs.rows.len()];
    for (index, instance) in runs.instances.values().enumerate() {
        let sense = instance.sense.unwrap_or_default();
        let found = runs.of_instance(index).filter_map(counted);
        let best = match runs.metric.column() {
            // The best bound is the one that is furthest in the other direction.
            Some("lower_bound") if sense == Sense::Max => best_of(Sense::Min, found),
            Some("lower_bound") => best_of(Sense::Max, found),
            Some("best_solution") => best_of(sense, found.chain(instance.known)),
            _ => best_of(sense, found),
        };
        for &row in &instance.rows {
            let both = counted(&runs.rows[row]).zip(best);
            costs[row] = both.map(|(value, best)| 1.0 + distance(value, best));
        }
    }
    costs
}

/// From a best value of 0 the distance is absolute.
fn distance(value: f64, best: f64) -> f64 {
    let scale = if values_differ(best, 0.0) {
        best.abs()
    } else {
        1.0
    };
    match values_differ(value, best) {
        true => (value - best).abs() / scale,
        false => 0.0,
    }
}
