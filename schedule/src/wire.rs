//! Facts that ride in a name or a number, since the released messages can gain no field.
#![allow(missing_docs)]

use std::{fmt, str::FromStr, time::Duration};

use crate::Symptom;

pub const JOB_MARK: &str = "@job";
pub const NOTHING_WAITS: f64 = 1e15;
const BARRED: f64 = 2e15;
const LAST_RESORT: &str = "+only";

/// `HOST:PID:NUMBER`, and `@jobID` if its job can serve the study. Other clients may use any text.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct WorkerName(pub String);

impl WorkerName {
    pub fn new(host: &str, pid: u32, number: &str, job: Option<&str>) -> Self {
        let job = job.map_or(String::new(), |id| format!("{JOB_MARK}{id}"));
        Self(format!("{host}:{pid}:{number}{job}"))
    }

    /// The `number` of a worker whose job can run on no other host.
    pub fn last_resort(number: &str) -> String {
        format!("{number}{LAST_RESORT}")
    }

    pub fn is_last_resort(&self) -> bool {
        self.0[self.pool().len()..].contains(LAST_RESORT)
    }

    pub fn host(&self) -> &str {
        self.0.split_once(':').map_or(&self.0, |it| it.0)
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
    /// Its host may take none of those that wait.
    Host,
}

impl Lack {
    pub fn to_seconds(self) -> f64 {
        match self {
            Self::Time(needed) => needed.as_secs_f64(),
            Self::Work => NOTHING_WAITS,
            Self::Host => BARRED,
        }
    }

    pub fn from_seconds(seconds: f64) -> Self {
        match seconds {
            ..NOTHING_WAITS => Self::Time(Duration::from_secs(seconds as u64)),
            BARRED => Self::Host,
            _ => Self::Work,
        }
    }
}

/// Marks an error that may be its host's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sign {
    pub symptom: Symptom,
    /// Tells a result that is read or sent once more from a new failure.
    pub nonce: u64,
}

impl fmt::Display for Sign {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let named = Symptom::NAMES.iter().find(|it| it.0 == self.symptom);
        write!(out, "{} {}", named.ok_or(fmt::Error)?.1, self.nonce)
    }
}

impl FromStr for Sign {
    type Err = ();

    fn from_str(text: &str) -> Result<Self, ()> {
        let (name, nonce) = text.split_once(' ').ok_or(())?;
        let named = Symptom::NAMES.iter().find(|it| it.1 == name);
        Ok(Self {
            symptom: named.map_or(Symptom::Other, |it| it.0),
            nonce: nonce.parse().map_err(drop)?,
        })
    }
}
