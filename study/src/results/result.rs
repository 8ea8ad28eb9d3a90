//! What a run found, and how it ended.

use std::{collections::BTreeMap, fmt, str::FromStr};

use serde::{Deserialize, Serialize};

use super::facts::UNCHECKED;
use crate::{Limits, Sense, columns};

/// How a run ended.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Status {
    /// The best solution is proven to be the best there is.
    Optimal,
    /// A solution as good as was asked for exists.
    Feasible,
    /// No solution as good as was asked for exists.
    Infeasible,
    /// A solver that proves no bounds did what it was asked.
    Solved,
    /// Such a solver ended in time, and without success.
    Unsolved,
    /// Time ran out.
    TimeLimit,
    /// Memory ran out.
    MemoryLimit,
    /// The run failed; its message says why.
    #[default]
    Error,
    /// There are solutions, and no best one.
    Unbounded,
}

impl Status {
    const ALL: [Self; 9] = [
        Self::Optimal,
        Self::Feasible,
        Self::Infeasible,
        Self::Unbounded,
        Self::Solved,
        Self::Unsolved,
        Self::TimeLimit,
        Self::MemoryLimit,
        Self::Error,
    ];

    /// Its name in results.
    pub fn name(self) -> &'static str {
        match self {
            Self::Optimal => "optimal",
            Self::Feasible => "feasible",
            Self::Infeasible => "infeasible",
            Self::Unbounded => "unbounded",
            Self::Solved => "solved",
            Self::Unsolved => "unsolved",
            Self::TimeLimit => "time_limit",
            Self::MemoryLimit => "memory_limit",
            Self::Error => "error",
        }
    }
}

/// Takes any letter case, and a space or hyphen for the underscore.
impl FromStr for Status {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let name = text.trim().to_lowercase().replace([' ', '-'], "_");
        (Self::ALL.into_iter().find(|status| status.name() == name)).ok_or_else(|| {
            let known = Self::ALL.map(Self::name).join(", ");
            format!("{text:?} is not a status (statuses: {known})")
        })
    }
}

/// What a method has found so far. A method leaves out what it does not measure.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Measures {
    /// The value of the best solution.
    pub best_solution: Option<f64>,
    /// No solution has a better value: when maximising, this is an upper bound.
    pub lower_bound: Option<f64>,
    /// Seconds spent solving, which stay 0 until the first cuts are made.
    pub runtime: f64,
    /// Seconds spent making the first cuts.
    pub cut_time: Option<f64>,
    /// Search nodes.
    pub node_count: Option<u64>,
    /// Cuts found after the first ones.
    pub lazy_cuts: Option<u64>,
    /// The best solution.
    pub puzzle: Option<String>,
    /// The method's own columns.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub extra: BTreeMap<String, String>,
}

impl Measures {
    /// The seconds that count against the time limit.
    pub fn elapsed(&self) -> f64 {
        self.runtime + self.cut_time.unwrap_or(0.0)
    }

    /// The sense that the run has reported, or taken from its config.
    pub fn sense(&self) -> Option<Sense> {
        self.extra.get(columns::SENSE)?.parse().ok()
    }

    /// The distance between the bounds, in percent of the best solution.
    pub fn gap(&self) -> Option<f64> {
        (self.sense().unwrap_or_default()).gap(self.best_solution?, self.lower_bound?)
    }
}

impl fmt::Display for Measures {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [best, bound] = [self.best_solution, self.lower_bound]
            .map(|value| value.map_or("-".into(), |value| value.to_string()));
        // A method with columns of its own may never have bounds.
        if self.extra.is_empty() || self.best_solution.or(self.lower_bound).is_some() {
            write!(out, "best {best}, bound {bound}, ")?;
        }
        if let Some(nodes) = self.node_count {
            write!(out, "{nodes} nodes, ")?;
        }
        write!(out, "{:.2} s", self.elapsed())
    }
}

/// The bounds of a run at a moment when one of them changed.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct BoundsAt {
    /// Seconds since the run began, cut time included.
    pub time: f64,
    /// The value of the best solution.
    pub best: Option<f64>,
    /// The proven bound.
    pub bound: Option<f64>,
}

/// A finished run.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct RunResult {
    /// How it ended.
    pub status: Status,
    /// The last that the method reported.
    pub measures: Measures,
    /// Seconds of CPU.
    pub cpu_time: f64,
    /// The most memory that was resident, in units of 2^20 bytes.
    pub peak_memory_mb: f64,
    /// The limits that it ran under.
    pub limits: Limits,
    /// The machine's name.
    pub host: String,
    /// The processor's model name.
    pub cpu_type: String,
    /// How often the task was started.
    pub attempts: u32,
    /// The version of minclue that ran it.
    pub version: String,
    /// The cause of a failure.
    pub message: String,
    /// Its bounds over time.
    pub trace: Vec<BoundsAt>,
}

impl RunResult {
    /// Its message, and why its solution went unchecked.
    pub(crate) fn remarks(&self) -> String {
        match (self.message.as_str(), UNCHECKED.get(&self.measures)) {
            (message, None) => message.into(),
            ("", Some(cause)) => format!("not checked: {cause}"),
            (message, Some(cause)) => format!("{message}; not checked: {cause}"),
        }
    }
}

impl fmt::Display for RunResult {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}, {}", self.status.name(), self.measures)?;
        if let Some(gap) = self.measures.gap().filter(|&gap| gap > 0.0) {
            write!(out, ", gap {gap:.1}%")?;
        }
        match self.remarks().as_str() {
            "" => Ok(()),
            message => write!(out, " ({})", message.replace(char::is_control, " ")),
        }
    }
}
