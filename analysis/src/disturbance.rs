//! What the runs might have cost on a machine of their own.

use crate::{
    costs::{self, Costs},
    metric::Metric,
    runs::{Run, Runs},
    stats::{quantile, sorted},
    status::is_out_of_time,
};

/// A run that shared its CPU has shared its caches too, which costs time that nothing measures.
/// So it might have needed only this part of the time that it got.
const WITHOUT_SHARING: f64 = 0.8;
/// Shorter runs are mostly the start of a process.
const SHORTEST_TELLING: f64 = 0.05;
/// One share of a CPU is very different from another if it is below this part of it.
const FAIR_SHARE: f64 = 0.75;

/// The lowest costs that the lost time could explain. `None` if no run lost any.
pub(crate) fn hopeful_costs(runs: &Runs, metric: &Metric) -> Option<Costs> {
    if !runs.rows.iter().any(|run| run.figures.cpu_wait > Some(0.0)) {
        return None;
    }
    let measured = costs::of_rows(runs, metric);
    let mut lowest = vec![None; runs.instances.len()];
    for (run, &cost) in runs.rows.iter().zip(&measured) {
        lowest[run.instance] = lowest[run.instance]
            .into_iter()
            .chain(cost)
            .reduce(f64::min);
    }
    let hopeful = |(run, &cost): (&Run, &Option<f64>)| {
        let met_limit = !run.is_solved() && is_out_of_time(runs.status(run));
        let was_cut_short = run.is_disturbed() && !run.figures.has_cpu_clock && run.is_sound();
        match (cost, part_needed(run)) {
            // With the time that it lost, it might have done as well as any.
            (None, _) if was_cut_short && met_limit => {
                lowest[run.instance].map(|lowest| time_needed(run, metric).unwrap_or(lowest))
            }
            (Some(_), _) if was_cut_short && metric.is_of_values() => lowest[run.instance],
            (Some(time), Some(part)) if is_on_the_wall(run, metric) => Some(time * part),
            _ => cost,
        }
    };
    let of_row = Vec::from_iter(runs.rows.iter().zip(&measured).map(hopeful));
    Some(Costs::from_rows(runs, &of_row, metric.clone()))
}

fn is_on_the_wall(run: &Run, metric: &Metric) -> bool {
    let has_own_clock = metric.is_of_progress() && run.figures.has_cpu_clock;
    metric.is_time() && !metric.is_cpu_time() && !has_own_clock
}

/// The least part of its time that the run would have taken alone.
fn part_needed(run: &Run) -> Option<f64> {
    let elapsed = run.figures.total_time().filter(|&it| it > 0.0)?;
    let kept = (1.0 - run.figures.cpu_wait? / elapsed).max(0.0);
    Some(
        kept * if run.is_disturbed() {
            WITHOUT_SHARING
        } else {
            1.0
        },
    )
}

/// The same in seconds, for a run that was stopped and might have been about to finish.
fn time_needed(run: &Run, metric: &Metric) -> Option<f64> {
    let is_duration = metric.is_time() && !metric.is_of_progress();
    Some(run.figures.total_time().filter(|_| is_duration)? * part_needed(run)?)
}

/// Of rows that do not say what they lost: the configs that got the least and the most of a CPU,
/// with their median shares, if those are very different.
pub(crate) fn uneven_shares(runs: &Runs) -> Option<[(usize, f64); 2]> {
    let unmeasured = |run: &Run| run.figures.cpu_wait.is_none() && !run.figures.has_cpu_clock;
    if runs.metric.is_cpu_time() {
        return None;
    }
    let share = |run: &Run| {
        let elapsed = (run.figures.total_time()).filter(|&it| it >= SHORTEST_TELLING)?;
        let cores = runs.configs[run.config].plan.cores.unwrap_or(1) as f64;
        Some((run.figures.cpu_time? / elapsed / cores).min(1.0))
    };
    let median = |config: usize| {
        let shares = sorted(runs.of_config(config).filter_map(share));
        Some((config, quantile(&shares, 0.5)?))
    };
    let shares = Vec::from_iter((0..runs.configs.len()).filter_map(median));
    let by_share = |a: &&(usize, f64), b: &&(usize, f64)| a.1.total_cmp(&b.1);
    let unexplained = (shares.iter()).filter(|it| runs.of_config(it.0).any(unmeasured));
    let (least, most) = (
        *unexplained.min_by(by_share)?,
        *shares.iter().max_by(by_share)?,
    );
    // Programs that all sleep get next to nothing, in any ratio.
    (least.1 < FAIR_SHARE * most.1 && most.1 - least.1 > 0.1).then_some([least, most])
}
