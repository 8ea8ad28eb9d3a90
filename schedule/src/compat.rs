//! What only released callers need.

use crate::{Delay, wire};

/// Stands in a worker's name, before its job's id, if that job can serve the study.
pub const JOB_MARK: &str = wire::JOB_MARK;

/// The seconds that a worker is told it lacks when nothing is waiting, and what may yet come back
/// would not fit it. No job is that long, so none is requeued for it.
pub const NOTHING_WAITS: f64 = wire::NOTHING_WAITS;

impl Delay {
    /// Whether a submission replaces this pending job.
    pub fn calls_for_replacement(self, settings_differ: bool) -> bool {
        settings_differ || self.is_stuck
    }
}

impl crate::Symptom {
    /// Whether one failure alone casts doubt on its host.
    pub fn blames_host(self, config_has_worked: bool) -> bool {
        self == Self::Missing || self == Self::Incomplete && !config_has_worked
    }
}
