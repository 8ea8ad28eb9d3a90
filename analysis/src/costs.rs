//! One cost for each config and instance: what profiles, means and tests compare.

use crate::{metric::Metric, runs::Runs};

const HIGHEST_TIME_FLOOR: f64 = 0.001;

/// What a cost of 0 counts as, since it has no logarithm and no ratio. It is never more than a
/// measured cost, so that it cannot lose to one.
pub(crate) fn floor(metric: &Metric, runs: &Runs) -> f64 {
    let solved = runs.rows.iter().filter(|run| run.is_solved());
    let measured = solved.filter_map(|run| metric.of(&run.figures));
    let highest = match metric {
        Metric::Column(name) if name == "node_count" => 1.0,
        _ => HIGHEST_TIME_FLOOR,
    };
    measured.filter(|&cost| cost > 0.0).fold(highest, f64::min)
}

pub(crate) fn raised(cost: f64, floor: f64) -> f64 {
    if cost == 0.0 { floor } else { cost }
}

pub(crate) struct Costs {
    pub metric: Metric,
    /// By config, then instance: positive, and infinite where unsolved.
    pub by_config: Vec<Vec<f64>>,
    /// What an unsolved instance counts as where a number is needed. No solved one costs more.
    pub penalty: f64,
}

impl Costs {
    pub fn new(runs: &Runs, metric: Metric) -> Self {
        let floor = floor(&metric, runs);
        let of_config = |config: usize| {
            let solved = runs.of_config(config).filter(|run| run.is_solved());
            let mut known: Vec<(usize, f64)> = solved
                .filter_map(|run| Some((run.instance, raised(metric.of(&run.figures)?, floor))))
                .collect();
            known.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
            let mut costs = vec![f64::INFINITY; runs.instances.len()];
            for seeds in known.chunk_by(|a, b| a.0 == b.0) {
                costs[seeds[0].0] = median(seeds, runs.configs[config].seed_count);
            }
            costs
        };
        let by_config: Vec<Vec<f64>> = (0..runs.configs.len()).map(of_config).collect();

        let figures = || runs.rows.iter().map(|run| &run.figures);
        let limits = figures().filter_map(|figures| figures.time_limit);
        let limit = limits.reduce(f64::max).filter(|_| metric.is_time());
        let spent = || figures().filter_map(|it| metric.of(it)).reduce(f64::max);
        let solved = by_config.iter().flatten().filter(|cost| cost.is_finite());
        let penalty =
            (limit.or_else(spent).into_iter().chain(solved.copied())).fold(floor, f64::max);
        Self {
            metric,
            by_config,
            penalty,
        }
    }

    /// The config's costs, with the penalty for those that it did not solve.
    pub fn penalised(&self, config: usize) -> impl Iterator<Item = f64> + Clone {
        (self.by_config[config].iter()).map(|cost| cost.min(self.penalty))
    }

    /// The instances that the config solved, with their costs.
    pub fn solved(&self, config: usize) -> impl Iterator<Item = (usize, f64)> {
        let costs = self.by_config[config].iter().copied().enumerate();
        costs.filter(|(_, cost)| cost.is_finite())
    }
}

/// The median of `count` costs, of which those not given are infinite.
fn median(sorted: &[(usize, f64)], count: usize) -> f64 {
    (sorted.get(count / 2)).map_or(f64::INFINITY, |upper| {
        sorted[(count - 1) / 2].1.midpoint(upper.1)
    })
}
