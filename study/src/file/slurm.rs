//! The `[slurm]` table of a study file, and a job's walltime.

use std::{fmt, num::NonZeroUsize, str::FromStr, time::Duration};

use serde::Deserialize;

use crate::{LimitError, TimeLimit, file::value::parsed, task::slurm_time::slurm_time};

/// How a study's jobs are submitted. None of it is part of the study: it may change at any time.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct SlurmSettings {
    /// The partition, or several with commas.
    pub partition: Option<String>,
    /// The account to charge.
    pub account: Option<String>,
    /// The quality of service.
    pub qos: Option<String>,
    /// The features that the nodes need.
    pub constraint: Option<String>,
    /// The number of array tasks.
    pub workers: Option<NonZeroUsize>,
    /// How many of them may run at once.
    pub throttle: Option<NonZeroUsize>,
    /// The time limit of each array task.
    #[serde(deserialize_with = "parsed")]
    pub walltime: Option<Walltime>,
    /// The time limit of the coordinator's job.
    #[serde(deserialize_with = "parsed")]
    pub coordinator_walltime: Option<Walltime>,
    /// Fixed shards, with no coordinator.
    #[serde(rename = "static")]
    pub fixed_shards: bool,
    /// The size of a fixed shard.
    pub runs_per_task: Option<NonZeroUsize>,
    /// More options for `sbatch`.
    pub sbatch: Vec<String>,
    /// Options for the coordinator's job alone, which override those.
    pub coordinator_sbatch: Vec<String>,
    /// How many runs go at once in each job.
    #[serde(deserialize_with = "parsed")]
    pub workers_per_job: Option<WorkersPerJob>,
    /// Lines of shell that each job runs first.
    pub setup: Vec<String>,
    /// All runs are made on the CPU type of the study's first row.
    pub same_cpu: bool,
    /// Each job is submitted by itself.
    pub no_arrays: bool,
    /// Who gets SLURM's mail when the study ends or stops.
    pub mail: Option<String>,
}

/// How many runs go at once in a job.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum WorkersPerJob {
    /// This many.
    Count(NonZeroUsize),
    /// As many as a whole node has cores and memory for.
    Node,
}

impl FromStr for WorkersPerJob {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text
            .trim()
            .parse::<u16>()
            .map(|it| NonZeroUsize::new(it.into()))
        {
            Ok(Some(count)) => Ok(Self::Count(count)),
            _ if text.trim().eq_ignore_ascii_case("node") => Ok(Self::Node),
            _ => Err(format!(
                "{text:?} is not a number of workers: write 1 to 65535, or node"
            )),
        }
    }
}

/// A job's time limit; `None` is unlimited. As in SLURM, a bare number is minutes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Walltime(pub Option<Duration>);

impl Walltime {
    /// The time that a job must have left to start a run: its limit, and a margin for stopping it
    /// and delivering the result. A run with no limit needs only the margin.
    pub fn needed_for(limit: TimeLimit) -> Duration {
        let limit = limit.duration().unwrap_or_default();
        limit + Duration::from_secs(10) + (limit / 100).min(Duration::from_secs(300))
    }

    /// This walltime as SLURM grants it, in whole minutes.
    pub fn rounded_up(self) -> Self {
        let minutes = self.0.map(|time| (time.as_secs_f64() / 60.0).ceil() as u64);
        Self(minutes.map(|minutes| Duration::from_secs(60 * minutes)))
    }
}

impl FromStr for Walltime {
    type Err = LimitError;

    fn from_str(text: &str) -> Result<Self, LimitError> {
        let lower = text.trim().to_lowercase();
        if ["0", "unlimited", "infinite", "none"].contains(&lower.as_str()) {
            return Ok(Self(None));
        }
        (slurm_time(&lower).or_else(|| humantime::parse_duration(&lower).ok()))
            .filter(|time| time.as_secs() <= u32::MAX.into())
            .map(|time| Self(Some(time)))
            .ok_or_else(|| LimitError::Walltime(text.into()))
    }
}

impl fmt::Display for Walltime {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(time) = self.0.map(|time| time.as_secs_f64().ceil() as u64) else {
            return out.write_str("UNLIMITED");
        };
        if time >= 86400 {
            write!(out, "{}-", time / 86400)?;
        }
        let (hours, minutes, seconds) = (time / 3600 % 24, time / 60 % 60, time % 60);
        write!(out, "{hours:02}:{minutes:02}:{seconds:02}")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_form_of_sbatch_is_read_and_written_back() {
        for (text, written) in [
            ("90", "01:30:00"),
            ("2:30", "00:02:30"),
            ("36:00:05", "1-12:00:05"),
            ("1-2", "1-02:00:00"),
            ("1-2:03", "1-02:03:00"),
            ("14-00:00:00", "14-00:00:00"),
            ("2h", "02:00:00"),
            ("infinite", "UNLIMITED"),
        ] {
            let time: Walltime = text.parse().unwrap();
            assert_eq!(time.to_string(), written);
            assert_eq!(written.parse::<Walltime>().unwrap(), time);
        }
        for text in ["", "-1", "1-", "1:2:3:4", "1.5", "INVALID", "NOT_SET"] {
            assert!(text.parse::<Walltime>().is_err(), "{text}");
        }
    }

    #[test]
    fn the_margin_suits_short_and_long_jobs() {
        let needed = |seconds| Walltime::needed_for(TimeLimit(Some(seconds))).as_secs();
        assert_eq!([needed(100.0), needed(86400.0)], [111, 86710]);
    }
}
