//! One cost for each config and instance: what profiles, means and tests compare.

use indexmap::IndexMap;

use crate::{
    charges::Charges,
    metric::Metric,
    objective::Values,
    runs::{Run, Runs},
    stats::shifted_geomean,
    text::some_of,
};

const HIGHEST_TIME_FLOOR: f64 = 0.001;
/// Runs that meet one limit still stop at slightly different times.
const SAME_LIMIT: f64 = 0.9;
const MOST_CHARGES_NAMED: usize = 6;

/// For each input, what a cost of 0 counts as, since it has no logarithm and no ratio. It is never
/// more than a cost that was measured there, so that it cannot lose to one.
pub(crate) fn floors(metric: &Metric, runs: &Runs) -> Vec<f64> {
    let highest = match metric.column() {
        Some("node_count") => 1.0,
        _ => HIGHEST_TIME_FLOOR,
    };
    let mut floors = vec![highest; runs.sources.len()];
    for run in runs
        .rows
        .iter()
        .filter(|run| run.claims_success || metric.is_of_progress())
    {
        let measured = metric.of(&run.figures).filter(|&cost| cost > 0.0);
        floors[run.source] = floors[run.source].min(measured.unwrap_or(highest));
    }
    floors
}

pub(crate) fn raised(cost: f64, floor: f64) -> f64 {
    if cost == 0.0 { floor } else { cost }
}

/// Each row's cost, if it has one that counts.
pub(crate) fn of_rows(runs: &Runs, metric: &Metric) -> Vec<Option<f64>> {
    let counts = |run: &Run| run.is_solved() || metric.is_of_progress();
    let measured = |run: &Run| metric.of(&run.figures).filter(|_| counts(run));
    match metric {
        Metric::Objective(_) => Values(runs).relative(),
        _ => runs.rows.iter().map(measured).collect(),
    }
}

pub(crate) struct Costs {
    pub metric: Metric,
    /// By config, then instance: positive, and infinite where unsolved.
    pub by_config: Vec<Vec<f64>>,
    /// The same for means: finite, with a [`Charges`] charge where unsolved.
    pub charged: Vec<Vec<f64>>,
    /// What 0 counts as in `by_config`: the lowest floor of any input.
    pub floor: f64,
    /// The most that any config would be charged.
    highest_limit: f64,
}

impl Costs {
    pub fn new(runs: &Runs, metric: Metric) -> Self {
        Self::from_rows(runs, &of_rows(runs, &metric), metric)
    }

    /// An instance's cost is the median over its seeds, and it has none if any seed was wrong.
    pub fn from_rows(runs: &Runs, of_row: &[Option<f64>], metric: Metric) -> Self {
        let floors = floors(&metric, runs);
        let charges = Charges::new(runs, &metric, of_row, &floors);
        let floor = floors.iter().copied().fold(1.0, f64::min);
        let (mut by_config, mut charged, mut highest_limit) = (Vec::new(), Vec::new(), 0.0_f64);
        for (index, config) in runs.configs.values().enumerate() {
            let limit = charges.of_missing(index);
            let mut costs = vec![f64::INFINITY; runs.instances.len()];
            let mut finite = vec![limit; runs.instances.len()];
            let mut rows = config.rows.clone();
            let cost = |row: usize| of_row[row].unwrap_or(f64::INFINITY);
            let instance = |row: usize| runs.rows[row].instance;
            rows.sort_by(|&a, &b| {
                (instance(a).cmp(&instance(b))).then(cost(a).total_cmp(&cost(b)))
            });
            for seeds in rows.chunk_by(|&a, &b| instance(a) == instance(b)) {
                let median = |cost: &dyn Fn(usize) -> f64| median(seeds, config.seed_count, cost);
                let at = instance(seeds[0]);
                let of_seeds = seeds.iter().map(|&row| &runs.rows[row]);
                if of_seeds.clone().any(Run::is_wrong) {
                    let least = if seeds.len() < config.seed_count {
                        limit
                    } else {
                        0.0
                    };
                    finite[at] =
                        (of_seeds.map(|it| charges.of_discredited(it))).fold(least, f64::max);
                    continue;
                }
                costs[at] = median(&|row| raised(cost(row), floor));
                finite[at] = if costs[at].is_finite() {
                    median(&|row| raised(cost(row), floors[runs.rows[row].source]))
                } else {
                    let unsolved = seeds.iter().filter(|&&row| of_row[row].is_none());
                    let own = unsolved.map(|&row| charges.of_unsolved(&runs.rows[row]));
                    own.reduce(f64::max).unwrap_or(limit)
                };
            }
            if !rows.is_empty() {
                highest_limit = highest_limit.max(limit);
            }
            by_config.push(costs);
            charged.push(finite);
        }
        Self {
            metric,
            by_config,
            charged,
            floor,
            highest_limit,
        }
    }

    /// The instances that the config solved, with their costs.
    pub fn solved(&self, config: usize) -> impl Iterator<Item = (usize, f64)> {
        let costs = self.by_config[config].iter().copied().enumerate();
        costs.filter(|(_, cost)| cost.is_finite())
    }

    /// What the config is charged for each instance that it did not solve.
    pub fn charges(&self, config: usize) -> impl Iterator<Item = f64> + Clone {
        let both = self.by_config[config].iter().zip(&self.charged[config]);
        both.filter_map(|(cost, &charge)| cost.is_infinite().then_some(charge))
    }

    /// The config's shifted geometric mean over these instances, with its charges.
    pub fn mean(&self, config: usize, instances: &[usize], shift: f64) -> f64 {
        shifted_geomean(instances.iter().map(|&it| self.charged[config][it]), shift)
    }

    pub fn solves(&self, config: usize, instance: usize) -> bool {
        self.by_config[config][instance].is_finite()
    }

    pub fn has_charges(&self, config: usize) -> bool {
        self.charges(config).next().is_some()
    }

    /// Whether no config gains by a limit that is shorter than another's.
    pub fn is_level(&self) -> bool {
        self.is_level_on(0..self.charged.first().map_or(0, Vec::len))
    }

    pub fn is_level_on(&self, instances: impl Iterator<Item = usize> + Clone) -> bool {
        let least = SAME_LIMIT * self.highest_limit;
        self.metric.is_objective()
            || self
                .by_config
                .iter()
                .zip(&self.charged)
                .all(|(costs, charged)| {
                    (instances.clone()).all(|it| costs[it].is_finite() || charged[it] >= least)
                })
    }

    /// Such as "60 s", or "2 s for a, b; 60 s for c". It is empty if all is solved.
    pub fn describe_charges(&self, runs: &Runs) -> String {
        let mut by_charge: IndexMap<String, Vec<&str>> = IndexMap::new();
        for (config, name) in runs.configs.keys().enumerate() {
            let charges = self.charges(config);
            let ends = (charges.clone().reduce(f64::min)).zip(charges.reduce(f64::max));
            let range = match ends.map(|(low, high)| [low, high].map(|it| self.metric.show(it))) {
                None => continue,
                Some([low, high]) if low == high => low,
                Some([low, high]) => format!("{low} to {high}"),
            };
            by_charge.entry(range).or_default().push(name);
        }
        if by_charge.len() == 1 && self.is_level() {
            return by_charge.into_keys().collect();
        }
        let parts =
            (by_charge.iter()).map(|(range, names)| format!("{range} for {}", some_of(names)));
        let mut parts = Vec::from_iter(parts);
        if parts.len() > MOST_CHARGES_NAMED {
            parts.splice(MOST_CHARGES_NAMED.., ["and so on".to_owned()]);
        }
        parts.join("; ")
    }
}

/// The median of `count` costs. `rows` has the lowest of them in order, and the rest are infinite.
fn median(rows: &[usize], count: usize, cost: &dyn Fn(usize) -> f64) -> f64 {
    (rows.get(count / 2)).map_or(f64::INFINITY, |&upper| {
        cost(rows[(count - 1) / 2]).midpoint(cost(upper))
    })
}
