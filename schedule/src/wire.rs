//! Facts that ride in a name or a number, since the released messages can gain no field.
#![allow(missing_docs)]

use std::time::Duration;

pub const JOB_MARK: &str = "@job";
pub const NOTHING_WAITS: f64 = 1e15;

/// `HOST:PID:NUMBER`, and `@jobID` if its job can serve the study. Other clients may use any text.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct WorkerName(pub String);

impl WorkerName {
    pub fn new(host: &str, pid: u32, number: &str, job: Option<&str>) -> Self {
        let job = job.map_or(String::new(), |id| format!("{JOB_MARK}{id}"));
        Self(format!("{host}:{pid}:{number}{job}"))
    }

    pub fn job(&self) -> Option<&str> {
        Some(self.0.split_once(JOB_MARK)?.1)
    }

    /// What the workers that were started together share.
    pub fn pool(&self) -> &str {
        self.0.rsplit_once(':').map_or(&self.0, |it| it.0)
    }
}

/// Why a worker gets no run, and is to end.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Lack {
    /// The shortest waiting run needs this long.
    Time(Duration),
    /// None is waiting, and none that may come back would fit.
    Work,
}

impl Lack {
    pub fn to_seconds(self) -> f64 {
        match self {
            Self::Time(needed) => needed.as_secs_f64(),
            Self::Work => NOTHING_WAITS,
        }
    }

    pub fn from_seconds(seconds: f64) -> Self {
        match seconds < NOTHING_WAITS {
            true => Self::Time(Duration::from_secs(seconds as u64)),
            false => Self::Work,
        }
    }
}
