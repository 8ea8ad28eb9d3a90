//! What an unsolved run counts as where a mean needs a number.

use crate::{
    metric::{Metric, is_sentinel},
    objective::Values,
    runs::{Run, Runs},
};

/// A run is charged its own limit, or else the highest value in its own input. So one input's
/// means do not depend on which others share the report.
pub(crate) struct Charges<'a> {
    runs: &'a Runs,
    metric: &'a Metric,
    /// Each row's cost, if it is solved.
    of_row: &'a [Option<f64>],
    by_source: Vec<OfSource>,
    /// Of any input, for runs of which nothing is known.
    highest: f64,
    /// By config, if the metric is of objective values.
    without_value: Vec<f64>,
}

#[derive(Clone, Default)]
struct OfSource {
    highest: Option<f64>,
    has_one_config: bool,
}

impl<'a> Charges<'a> {
    pub fn new(
        runs: &'a Runs,
        metric: &'a Metric,
        of_row: &'a [Option<f64>],
        floors: &[f64],
    ) -> Self {
        let mut charges = Self {
            runs,
            metric,
            of_row,
            by_source: vec![OfSource::default(); floors.len()],
            highest: 1.0,
            without_value: Vec::new(),
        };
        if metric.is_objective() {
            charges.without_value = Values(runs).charges(of_row);
            return charges;
        }
        for rows in runs.rows.chunk_by(|a, b| a.source == b.source) {
            let highest = rows
                .iter()
                .filter_map(|it| charges.spent(it))
                .reduce(f64::max);
            charges.by_source[rows[0].source] = OfSource {
                highest: highest.map(|it| it.max(floors[rows[0].source])),
                has_one_config: rows.iter().all(|it| it.config == rows[0].config),
            };
        }
        let highest = charges.by_source.iter().filter_map(|it| it.highest);
        charges.highest = highest.reduce(f64::max).unwrap_or(1.0);
        charges
    }

    pub fn of_unsolved(&self, run: &Run) -> f64 {
        if let Some(&charge) = self.without_value.get(run.config) {
            return charge;
        }
        let source = &self.by_source[run.source];
        if self.spent(run).is_some() || !source.has_one_config || self.limit(run).is_some() {
            return self.ceiling(run);
        }
        // With no limit, no time and no rival in its file, only the other inputs can keep this
        // failure from looking better than a success.
        let rivals = self.runs.instances[run.instance].rows.iter();
        (rivals.filter_map(|&row| self.of_row[row])).fold(self.ceiling(run), f64::max)
    }

    /// For any seed of an instance on which one was wrong. It is no less than the run would have
    /// counted as, even if that overran its limit.
    pub fn of_discredited(&self, run: &Run) -> f64 {
        let own = (self.spent(run)).filter(|_| run.claims_success && !self.metric.is_objective());
        self.of_unsolved(run).max(own.unwrap_or(0.0))
    }

    pub fn of_missing(&self, config: usize) -> f64 {
        if let Some(&charge) = self.without_value.get(config) {
            return charge;
        }
        let planned = self.runs.configs[config].plan.time_limit;
        let of_runs = || {
            self.runs
                .of_config(config)
                .map(|it| self.ceiling(it))
                .reduce(f64::max)
        };
        (planned.filter(|_| self.metric.is_time()).or_else(of_runs)).unwrap_or(self.highest)
    }

    fn ceiling(&self, run: &Run) -> f64 {
        (self.limit(run).or(self.by_source[run.source].highest)).unwrap_or(self.highest)
    }

    fn limit(&self, run: &Run) -> Option<f64> {
        run.figures.time_limit.filter(|_| self.metric.is_time())
    }

    fn spent(&self, run: &Run) -> Option<f64> {
        let is_real =
            |&value: &f64| run.claims_success || !self.metric.is_time() || !is_sentinel(value);
        match self.metric.is_of_progress() {
            true => run.figures.time_used(),
            false => self.metric.of(&run.figures),
        }
        .filter(is_real)
    }
}
