//! The time and memory that one run may take, and how users write them.

use std::{fmt, str::FromStr, time::Duration};

use bytesize::{ByteSize, MIB};
use serde::{Deserialize, Serialize};

use crate::task::slurm_time::slurm_time;

/// Why some text is not a limit.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum LimitError {
    /// It is not a positive duration.
    #[error("{0:?} is not a time limit: write a positive time such as 90s, 10m or 2h30m, or none")]
    Time(String),
    /// It is not a size of a megabyte or more.
    #[error("{0:?} is not a memory limit: write 1M or more with its unit, such as 16G, or none")]
    Memory(String),
    /// It is not a time that SLURM or a time limit would take.
    #[error("{0:?} is not a walltime: write 1-00:00:00, 2:30:00, 90m, or a number of minutes")]
    Walltime(String),
}

/// The limits of one run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Limits {
    /// The wall-clock limit.
    pub time_limit: TimeLimit,
    /// The limit on resident memory.
    pub memory_limit_mb: MemoryLimit,
}

/// A limit in seconds, or none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct TimeLimit(pub Option<f64>);

impl TimeLimit {
    /// The limit as a duration.
    pub fn duration(self) -> Option<Duration> {
        Duration::try_from_secs_f64(self.0?).ok()
    }
}

impl FromStr for TimeLimit {
    type Err = LimitError;

    fn from_str(text: &str) -> Result<Self, LimitError> {
        let trimmed = text.trim();
        if trimmed.eq_ignore_ascii_case("none") {
            return Ok(Self(None));
        }
        let duration = match trimmed.parse::<f64>() {
            Ok(seconds) => Duration::try_from_secs_f64(seconds).ok(),
            Err(_) if trimmed.contains([':', '-']) => slurm_time(trimmed),
            // Lower case, because humantime reads "10M" as ten months.
            Err(_) => humantime::parse_duration(&trimmed.to_lowercase()).ok(),
        };
        duration
            .filter(|duration| !duration.is_zero() && duration.as_secs() <= u32::MAX.into())
            .map(|duration| Self(Some(duration.as_secs_f64())))
            .ok_or_else(|| LimitError::Time(text.into()))
    }
}

impl fmt::Display for TimeLimit {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.duration() {
            Some(duration) => humantime::format_duration(duration).fmt(out),
            None => out.write_str("none"),
        }
    }
}

/// A limit in megabytes of 2^20 bytes, or none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct MemoryLimit(pub Option<u64>);

impl MemoryLimit {
    /// The limit of the paper's experiments, and of every study that names no other.
    pub const PAPER: Self = Self(Some(16 * 1024));
}

impl FromStr for MemoryLimit {
    type Err = LimitError;

    fn from_str(text: &str) -> Result<Self, LimitError> {
        let lower = text.trim().to_lowercase();
        if lower == "none" {
            return Ok(Self(None));
        }
        // G, GB and GiB are all binary, as they are to SLURM. A bare number fails to parse.
        let stem = lower.strip_suffix("ib").or(lower.strip_suffix('b'));
        format!("{}ib", stem.unwrap_or(&lower))
            .parse::<ByteSize>()
            .ok()
            .map(|size| size.as_u64() / MIB)
            .filter(|&megabytes| megabytes > 0)
            .map(|megabytes| Self(Some(megabytes)))
            .ok_or_else(|| LimitError::Memory(text.into()))
    }
}

impl fmt::Display for MemoryLimit {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Some(megabytes) if megabytes % 1024 == 0 => write!(out, "{}G", megabytes / 1024),
            Some(megabytes) => write!(out, "{megabytes}M"),
            None => out.write_str("none"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn times_are_read_as_users_mean_them() {
        for (text, seconds) in [
            ("90", 90.0),
            ("0.5", 0.5),
            ("250ms", 0.25),
            ("10M", 600.0),
            ("1.5h", 5400.0),
            (" 2h 30m", 9000.0),
            ("1-00:00:00", 86400.0),
        ] {
            assert_eq!(text.parse::<TimeLimit>().unwrap().0, Some(seconds));
        }
        assert_eq!("None".parse::<TimeLimit>().unwrap().0, None);
        for text in ["", "0", "0s", "-1", "-5s", "nan", "inf", "1e18", "soon"] {
            assert!(text.parse::<TimeLimit>().is_err(), "{text}");
        }
    }

    #[test]
    fn sizes_are_binary_and_need_a_unit() {
        for (text, megabytes) in [
            ("16G", 16384),
            ("16 GB", 16384),
            ("1.5GiB", 1536),
            ("500m", 500),
        ] {
            assert_eq!(text.parse::<MemoryLimit>().unwrap().0, Some(megabytes));
        }
        for text in ["", "16", "0G", "-1G", "100K", "G", "lots"] {
            assert!(text.parse::<MemoryLimit>().is_err(), "{text}");
        }
    }
}
