//! Objective values as costs.

use minclue_study::Sense;

use crate::runs::{Run, Runs, best_of};

/// Below this size a best value is 0, and distances from it are absolute.
const ZERO: f64 = 1e-6;
/// A run without a value counts as at least 100% off the best known one.
const LEAST_WITHOUT_VALUE: f64 = 2.0;

impl Runs {
    /// From the best value, as a share of it.
    pub fn distance(&self, value: f64, best: f64) -> f64 {
        let scale = if best.abs() > ZERO { best.abs() } else { 1.0 };
        match self.tolerance.differ(value, best) {
            true => (value - best).abs() / scale,
            false => 0.0,
        }
    }

    /// Whether a value of the run can be set against those of its instance's other runs.
    pub fn has_comparable_value(&self, run: &Run) -> bool {
        run.is_sound() && self.could_have_value(run)
    }

    fn could_have_value(&self, run: &Run) -> bool {
        run.sense == self.instances[run.instance].sense && self.can_have_value(run)
    }
}

/// The values that runs are compared by: those of an objective metric, or else their solutions.
#[derive(Clone, Copy)]
pub(crate) struct Values<'a>(pub &'a Runs);

impl Values<'_> {
    pub fn are_solutions(self) -> bool {
        self.0.compares_solutions || !self.0.metric.is_objective()
    }

    fn stated(self, run: &Run) -> Option<f64> {
        match self.0.metric.is_objective() {
            true => run.figures.metric,
            false => crate::progress::value_in_time(run),
        }
    }

    pub fn of(self, run: &Run) -> Option<f64> {
        self.stated(run)
            .filter(|_| self.0.has_comparable_value(run))
    }

    pub fn sense(self, instance: usize) -> Sense {
        let own = self.0.instances[instance].sense.unwrap_or_default();
        match (self.0.metric.column(), own) {
            // The best bound is the one that is furthest in the other direction.
            (Some("lower_bound"), Sense::Max) => Sense::Min,
            (Some("lower_bound"), _) => Sense::Max,
            _ => self.0.metric_sense.unwrap_or(own),
        }
    }

    pub fn best(self, instance: usize) -> Option<f64> {
        let found = self.0.of_instance(instance).filter_map(|run| self.of(run));
        match self.are_solutions() {
            true => self.0.best_known(instance),
            false => best_of(self.sense(instance), found),
        }
    }

    /// For each row whose value counts: 1, plus its distance from the instance's best known value.
    /// For a positive value that is minimised, this is its ratio to the best.
    pub fn relative(self) -> Vec<Option<f64>> {
        let runs = self.0;
        let mut costs = vec![None; runs.rows.len()];
        for (index, instance) in runs.instances.values().enumerate() {
            let best = self.best(index);
            for &row in &instance.rows {
                let both = self.of(&runs.rows[row]).zip(best);
                costs[row] = both.map(|(value, best)| 1.0 + runs.distance(value, best));
            }
        }
        costs
    }

    /// What each config's runs without a value count as: the highest of the `relative` costs. A
    /// config's wrong values are among them for itself, so that it never gains by being found out.
    pub fn charges(self, relative: &[Option<f64>]) -> Vec<f64> {
        let runs = self.0;
        let highest = (relative.iter().flatten().copied()).fold(LEAST_WITHOUT_VALUE, f64::max);
        let charge = |config: usize| {
            let wrong = runs.of_config(config).filter(|run| run.is_wrong());
            (wrong.filter_map(|run| self.highest_if_right(run))).fold(highest, f64::max)
        };
        (0..runs.configs.len()).map(charge).collect()
    }

    /// The highest relative cost on the instance of a wrong run, had its config been right there.
    fn highest_if_right(self, wrong: &Run) -> Option<f64> {
        let runs = self.0;
        let counts = |run: &&Run| run.is_sound() || run.is_wrong() && run.config == wrong.config;
        let rivals = runs.of_instance(wrong.instance).filter(counts);
        let rivals = rivals.filter(|run| runs.could_have_value(run));
        let values = rivals.filter_map(|run| self.stated(run));
        let known = values.clone().chain(self.best(wrong.instance));
        let best = best_of(self.sense(wrong.instance), known)?;
        (values.map(|value| 1.0 + runs.distance(value, best))).reduce(f64::max)
    }
}
