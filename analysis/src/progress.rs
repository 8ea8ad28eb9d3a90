//! A run's solutions over time: which came too late, and how soon it had good ones.

use crate::{
    figures::Point,
    metric::Metric,
    runs::{Run, Runs},
};

/// A solver needs a moment to notice its limit and print: this share of it, and these seconds.
const GRACE: (f64, f64) = (0.01, 0.1);

/// The runs whose best solution came after their time limit.
#[derive(Clone, Copy, Default)]
pub(crate) struct Late {
    /// They are compared by an earlier one.
    pub set_aside: usize,
    /// No earlier one is known of them.
    pub counted: usize,
}

pub(crate) fn late(runs: &Runs) -> Late {
    let mut late = Late::default();
    for run in runs.rows.iter().filter(|run| run.is_sound()) {
        match in_time(run).last() {
            None => late.counted += usize::from(!run.solutions.is_empty()),
            Some(last) => late.set_aside += usize::from(Some(last.1) != run.figures.best),
        }
    }
    late
}

fn in_time(run: &Run) -> &[Point] {
    let limit = run.figures.time_limit.unwrap_or(f64::INFINITY);
    let deadline = limit + (GRACE.0 * limit).max(GRACE.1);
    &run.solutions[..run.solutions.partition_point(|it| it.0 <= deadline)]
}

/// The value that a run is compared by: its last in time, or else its only one.
pub(crate) fn value_in_time(run: &Run) -> Option<f64> {
    in_time(run).last().map(|it| it.1).or(run.figures.best)
}

/// Berthold's primal gap, from "Measuring the impact of primal heuristics" (2013).
fn primal_gap(value: f64, best: f64) -> f64 {
    match value * best {
        _ if value == best => 0.0,
        ..0.0 => 1.0,
        _ => (best - value).abs() / best.abs().max(value.abs()),
    }
}

/// Judges the solutions of runs against the best that is known of their instances.
pub(crate) struct Progress<'a> {
    runs: &'a Runs,
    best_known: Vec<Option<f64>>,
    /// For runs without a limit: the time of the longest run.
    longest: f64,
}

impl<'a> Progress<'a> {
    pub fn new(runs: &'a Runs) -> Self {
        let times = runs.rows.iter().filter_map(|run| run.figures.time_used());
        Self {
            runs,
            best_known: Vec::from_iter((0..runs.instances.len()).map(|it| runs.best_known(it))),
            longest: times.fold(0.0, f64::max),
        }
    }

    /// Where its integral ends.
    pub fn horizon(&self, run: &Run) -> f64 {
        run.figures.time_limit.unwrap_or(self.longest)
    }

    /// The same for a run of the config that is missing.
    pub fn horizon_of(&self, config: usize) -> f64 {
        let horizons = self.runs.of_config(config).map(|run| self.horizon(run));
        let planned = self.runs.configs[config].plan.time_limit;
        horizons
            .reduce(f64::max)
            .or(planned)
            .unwrap_or(self.longest)
    }

    /// The best known value, if the run has solutions that can be set against it.
    fn best_for(&self, run: &Run) -> Option<f64> {
        self.best_known[run.instance].filter(|_| self.runs.has_comparable_value(run))
    }

    /// Its primal gap from each moment on at which it changed. Before the first it is 1.
    pub fn gaps(&self, run: &Run) -> impl Iterator<Item = Point> {
        let (best, end) = (self.best_for(run), self.horizon(run));
        let before_end = run.solutions.iter().take_while(move |it| it.0 <= end);
        before_end.filter_map(move |&(time, value)| Some((time, primal_gap(value, best?))))
    }

    /// `None` if it has no solution that counts.
    pub fn integral(&self, run: &Run) -> Option<f64> {
        self.best_for(run).and(run.figures.best)?;
        let (mut area, mut since, mut gap) = (0.0, 0.0, 1.0);
        for (time, next) in self.gaps(run).chain([(self.horizon(run), 0.0)]) {
            area += gap * (time - since);
            (since, gap) = (time, next);
        }
        Some(area)
    }

    /// When it first had a value within this share of the best known one.
    pub fn time_to(&self, run: &Run, target: f64) -> Option<f64> {
        let best = self.best_for(run)?;
        let is_near = |it: &&Point| self.runs.distance(it.1, best) <= target * (1.0 + 1e-9);
        Some(in_time(run).iter().find(is_near)?.0.min(self.horizon(run)))
    }
}

/// Gives each run its cost under a metric that is of its solutions.
pub(crate) fn fill_metric(runs: &mut Runs, target: f64) {
    if !runs.metric.is_of_progress() && !runs.compares_solutions {
        return;
    }
    let progress = Progress::new(runs);
    let cost = |run: &Run| match runs.metric {
        Metric::PrimalIntegral => progress.integral(run),
        Metric::TimeToTarget => progress.time_to(run, target),
        _ => value_in_time(run),
    };
    let costs = Vec::from_iter(runs.rows.iter().map(cost));
    for (run, cost) in runs.rows.iter_mut().zip(costs) {
        run.figures.metric = cost;
    }
}
