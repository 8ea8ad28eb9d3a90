//! What a time limit counts.

use std::{str::FromStr, time::Duration};

use super::settings::CLOCK;
use crate::{Config, RunResult};

/// Lets a run with a short limit start slowly, or wait for a licence.
const GUARD_MARGIN: Duration = Duration::from_secs(10);

/// The study key `clock`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Clock {
    /// The time that passes.
    #[default]
    Wall,
    /// The CPU time of all of a run's processes.
    Cpu,
}

impl Clock {
    pub(crate) const CPU: &str = "cpu";

    /// That of a config's runs.
    pub fn of(config: &Config) -> Self {
        (config.options.get(CLOCK)).map_or(Self::Wall, |_| Self::Cpu)
    }

    /// Makes it that.
    pub fn set(self, config: &mut Config) {
        match self {
            Self::Wall => config.options.remove(CLOCK),
            Self::Cpu => config.options.insert(CLOCK.into(), Self::CPU.into()),
        };
    }

    /// The time that may pass under this limit. A run that hangs would never use up its CPU time.
    pub fn wall_limit(self, limit: Duration) -> Duration {
        match self {
            Self::Wall => limit,
            Self::Cpu => 2 * limit + GUARD_MARGIN,
        }
    }

    /// The seconds that count against the limit.
    pub fn spent(self, result: &RunResult) -> f64 {
        match self {
            Self::Wall => result.measures.elapsed(),
            Self::Cpu => result.cpu_time,
        }
    }

    /// Whether the run went on until its limit.
    pub fn has_run_out(self, result: &RunResult) -> bool {
        result.limits.time_limit.duration().is_some_and(|limit| {
            self.spent(result) >= limit.as_secs_f64()
                || result.measures.elapsed() >= self.wall_limit(limit).as_secs_f64()
        })
    }
}

impl FromStr for Clock {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text.trim().to_lowercase().as_str() {
            "wall" => Ok(Self::Wall),
            Self::CPU => Ok(Self::Cpu),
            _ => Err(format!("the clock is \"wall\" or \"cpu\", not {text:?}")),
        }
    }
}
