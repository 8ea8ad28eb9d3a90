//! Which finished runs are to be made again, besides those with certain statuses.

use serde::{Deserialize, Serialize};

use crate::{
    Config, Limits, RunResult, Status,
    results::filter::Filter,
    task::{
        clock::Clock,
        settings::{MEMORY_LIMIT, own_limits},
    },
};

/// A solver that is told its limit may stop a little before it.
const NEAR_THE_LIMIT: f64 = 0.9;

/// A kind of row.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Kind {
    /// Any.
    All,
    /// It has a `contradiction`.
    Contradicted,
    /// It lost too much time to others.
    Disturbed,
    /// It met a limit that is now higher.
    Outgrown,
}

/// The rest of `--retry`, and `--where`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Selection {
    /// Rows of these kinds are made again too.
    pub kinds: Vec<Kind>,
    /// Only rows that pass these are.
    pub filters: Vec<Filter>,
}

impl Selection {
    /// Whether it changes nothing.
    pub fn is_empty(&self) -> bool {
        self.kinds.is_empty() && self.filters.is_empty()
    }

    /// Whether neither limit is lower than it was.
    pub fn is_raise(was: Limits, now: Limits) -> bool {
        !is_higher(was.time_limit.0, now.time_limit.0)
            && !is_higher(was.memory_limit_mb.0, now.memory_limit_mb.0)
    }

    /// Whether a run might have ended differently under these limits.
    pub fn is_outgrown(config: &Config, result: &RunResult, limits: Limits) -> bool {
        let (was, now) = (result.limits, own_limits(config, limits));
        let is_near = |limit: f64| Clock::of(config).spent(result) >= NEAR_THE_LIMIT * limit;
        let has_more_time = is_higher(now.time_limit.0, was.time_limit.0);
        match result.status {
            Status::Optimal | Status::Infeasible | Status::Unbounded => false,
            Status::MemoryLimit => is_higher(now.memory_limit_mb.0, was.memory_limit_mb.0),
            Status::TimeLimit => has_more_time,
            _ => has_more_time && was.time_limit.0.is_some_and(is_near),
        }
    }

    /// Whether two configs are the same but for a limit of their own, which any retry may change.
    pub fn differ_in_limits_alone(one: &Config, other: &Config) -> bool {
        let [one, other] = [one, other].map(|it| {
            let mut rest = it.clone();
            rest.options.remove(MEMORY_LIMIT);
            rest
        });
        one == other
    }
}

/// `None` is no limit.
fn is_higher<T: PartialOrd>(one: Option<T>, other: Option<T>) -> bool {
    other.is_some_and(|other| one.is_none_or(|one| one > other))
}
