//! The settings that any config may have. They live among its options, and are left out at their defaults.

use std::time::Duration;

use super::clock::Clock;
use crate::{
    Config, Limits, Program, Sense, TimeLimit, Walltime, answers::tolerance::Tolerance,
    results::facts::is_fact,
};

pub(crate) const CORES: &str = "cores";
pub(crate) const GRACE: &str = "grace";
pub(crate) const SENSE: &str = "sense";
pub(crate) const CLOCK: &str = "limits.clock";
pub(crate) const MEMORY_LIMIT: &str = "limits.memory";
pub(crate) const TOLERANCE: &str = "minclue.tolerance";
/// What stands before a parameter's name.
pub(crate) const PARAMETER: &str = "parameters.";

const DEFAULT_GRACE: Duration = Duration::from_millis(500);
/// A solver's own clock starts late and is read seldom. All this fits in [`Walltime::needed_for`].
const LEAST_OVERTIME: Duration = Duration::from_secs(2);
const MOST_OVERTIME: Duration = Duration::from_secs(60);

impl Config {
    /// How many cores a run takes.
    pub fn cores(&self) -> usize {
        let given = self.options.get(CORES).and_then(|it| it.parse().ok());
        given.unwrap_or(1).max(1)
    }

    /// The sense that the study states.
    pub fn sense(&self) -> Option<Sense> {
        self.options.get(SENSE)?.parse().ok()
    }

    /// The study's tolerance.
    #[doc(hidden)]
    pub fn tolerance(&self) -> Tolerance {
        let given = self.options.get(TOLERANCE).and_then(|it| it.parse().ok());
        given.unwrap_or_default()
    }

    /// Its value of each of its solver's `parameters`.
    pub fn parameters(&self) -> impl Iterator<Item = (&str, &str)> {
        (self.options.iter())
            .filter_map(|(key, value)| Some((key.strip_prefix(PARAMETER)?, value.as_str())))
    }

    /// The options that only its method reads. For one of our methods, parameters are among them.
    pub fn method_options(&self) -> impl Iterator<Item = (&str, &str)> {
        let is_shared = |key: &str| {
            [CORES, GRACE, CLOCK, MEMORY_LIMIT, SENSE].contains(&key)
                || key.starts_with(PARAMETER)
                || is_fact(key)
        };
        let all = self
            .options
            .iter()
            .map(|(key, value)| (key.as_str(), value.as_str()));
        all.filter(move |(key, _)| !is_shared(key))
    }

    /// The time from asking a run to stop to killing it.
    pub fn grace(&self) -> Duration {
        self.stated_grace().unwrap_or(DEFAULT_GRACE)
    }

    /// How long past the limit a run is left alone. A program that is told the limit stops by
    /// itself, and needs a moment to print its final bounds.
    pub fn overtime(&self, limit: Duration) -> Duration {
        match self
            .program
            .as_ref()
            .is_some_and(Program::is_told_the_limit)
        {
            true => (LEAST_OVERTIME + limit / 100)
                .min(MOST_OVERTIME)
                .max(self.grace()),
            false => Duration::ZERO,
        }
    }

    /// The time that a job must have left to start a run under this limit.
    pub fn walltime_needed(&self, limit: TimeLimit) -> Duration {
        let waits = 1 + u32::from(
            self.program
                .as_ref()
                .is_some_and(Program::is_told_the_limit),
        );
        let wall = (limit.duration()).map(|it| Clock::of(self).wall_limit(it).as_secs_f64());
        Walltime::needed_for(TimeLimit(wall)) + self.stated_grace().unwrap_or_default() * waits
    }

    fn stated_grace(&self) -> Option<Duration> {
        Duration::try_from_secs_f64(self.options.get(GRACE)?.parse().ok()?).ok()
    }
}

/// The limits of a config's runs, in a study or a retry that has these.
pub fn own_limits(config: &Config, limits: Limits) -> Limits {
    let own = (config.options.get(MEMORY_LIMIT)).and_then(|it| it.parse().ok());
    Limits {
        memory_limit_mb: own.unwrap_or(limits.memory_limit_mb),
        ..limits
    }
}
