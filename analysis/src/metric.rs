//! The figures of a run, and the one of them that a report compares.

use minclue_study::Sense;
pub(crate) use minclue_study::internal::sheet::is_sentinel;

use crate::text::{normal, rounded, with_separators};

/// The names that mean objective values in any file.
const OBJECTIVES: [&str; 7] = [
    "best_solution",
    "lower_bound",
    "objective",
    "objective_value",
    "objectivevalue",
    "obj",
    "fval",
];
/// The columns of seconds, other than `runtime`.
const TIMES: [&str; 5] = ["cpu_time", "cut_time", "cputime", "walltime", "wall_time"];

/// A figure that is missing, NaN or of a magnitude of 1e20 or more is `None`.
#[derive(Clone, Copy, Default)]
pub(crate) struct Figures {
    pub runtime: Option<f64>,
    pub cut_time: Option<f64>,
    pub node_count: Option<f64>,
    /// The value of the metric's own column, if it has one.
    pub metric: Option<f64>,
    pub best: Option<f64>,
    pub bound: Option<f64>,
    pub gap: Option<f64>,
    pub time_limit: Option<f64>,
    pub cpu_time: Option<f64>,
    /// The seconds that it lost to others on its CPUs.
    pub cpu_wait: Option<f64>,
    /// Its limit and its trace count CPU time.
    pub has_cpu_clock: bool,
}

impl Figures {
    pub fn total_time(&self) -> Option<f64> {
        Some(self.runtime? + self.cut_time.unwrap_or(0.0))
    }

    /// The seconds that count against its limit.
    pub fn time_used(&self) -> Option<f64> {
        match self.has_cpu_clock {
            true => self.cpu_time,
            false => self.total_time(),
        }
    }

    /// Many tools give a failed run a time that only stands for "never".
    pub fn without_sentinels(mut self, is_solved: bool) -> Self {
        self.runtime = self.runtime.filter(|&it| is_solved || !is_sentinel(it));
        self
    }

    /// The stated gap, unless there is none or it was worked out for the other sense.
    pub fn final_gap(&self, sense: Sense) -> Option<f64> {
        match (self.gap, self.best, self.bound) {
            (None | Some(..0.0), Some(best), Some(bound)) => sense.gap(best, bound),
            (stated, ..) => stated,
        }
    }
}

#[derive(Clone, PartialEq)]
pub(crate) enum Metric {
    Runtime,
    /// With the time to make the cuts.
    TotalTime,
    Column(String),
    /// A column of objective values, which are compared by their distance from the best known.
    Objective(String),
    PrimalIntegral,
    TimeToTarget,
}

impl Metric {
    pub fn named(name: Option<&str>) -> Self {
        match name.map(normal).as_deref() {
            None | Some("runtime") => Self::Runtime,
            Some("total_time") => Self::TotalTime,
            Some("primal_integral") => Self::PrimalIntegral,
            Some("time_to_target") => Self::TimeToTarget,
            Some(column) => Self::Column(column.to_owned()),
        }
    }

    pub fn of(&self, figures: &Figures) -> Option<f64> {
        match self {
            Self::Runtime => figures.runtime,
            Self::TotalTime => figures.total_time(),
            _ => figures.metric,
        }
    }

    pub fn name(&self) -> String {
        match self {
            Self::Runtime => "runtime".to_owned(),
            Self::TotalTime => "total time".to_owned(),
            Self::PrimalIntegral => "primal integral".to_owned(),
            Self::TimeToTarget => "time to target".to_owned(),
            Self::Column(name) | Self::Objective(name) => name.replace('_', " "),
        }
    }

    /// What its costs are, with their unit.
    pub fn title(&self) -> String {
        match self {
            Self::Objective(_) => format!("{} relative to the best known", self.name()),
            _ if self.is_time() => format!("{} (s)", self.name()),
            _ => self.name(),
        }
    }

    /// A cost with its unit, rounded if it has many digits.
    pub fn show(&self, cost: f64) -> String {
        let digits = Some(cost.to_string()).filter(|digits| digits.len() <= 8);
        self.with_unit(with_separators(&digits.unwrap_or_else(|| rounded(cost))))
    }

    pub fn with_unit(&self, digits: String) -> String {
        digits + if self.is_time() { " s" } else { "" }
    }

    /// Its costs' decimals in tables, where the values are not to decide.
    pub fn decimals(&self) -> Option<usize> {
        self.is_objective().then_some(4)
    }

    pub fn is_objective(&self) -> bool {
        matches!(self, Self::Objective(_))
    }

    /// Whether it is worked out from solutions over time.
    pub fn is_of_progress(&self) -> bool {
        matches!(self, Self::PrimalIntegral | Self::TimeToTarget)
    }

    /// Whether it judges what runs found, so that a stopped run has a cost too.
    pub fn is_of_values(&self) -> bool {
        self.is_objective() || self.is_of_progress()
    }

    /// What a config did with an instance that has a cost.
    pub fn verb(&self) -> &'static str {
        match self {
            Self::TimeToTarget => "reached the target on",
            _ if self.is_of_values() => "found a value for",
            _ => "solved",
        }
    }

    /// What such an instance is called.
    pub fn adjective(&self) -> &'static str {
        match self {
            Self::TimeToTarget => "on target",
            _ if self.is_of_values() => "with a value",
            _ => "solved",
        }
    }

    pub fn has_name_of_objective(&self) -> bool {
        self.column().is_some_and(|name| OBJECTIVES.contains(&name))
    }

    pub fn column(&self) -> Option<&str> {
        match self {
            Self::Column(name) | Self::Objective(name) => Some(name),
            _ => None,
        }
    }

    /// The primal integral is one too: seconds, weighted by the gap.
    pub fn is_time(&self) -> bool {
        self.column().is_none_or(|name| TIMES.contains(&name))
    }

    /// Whether a lower cost may be called faster.
    pub fn tells_speed(&self) -> bool {
        self.is_time() && *self != Self::PrimalIntegral
    }

    pub fn is_cpu_time(&self) -> bool {
        self.is_time() && self.column().is_some_and(|name| name.starts_with("cpu"))
    }

    pub fn may_be_negative(&self) -> bool {
        !self.is_time() && self.column() != Some("node_count")
    }
}
