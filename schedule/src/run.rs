//! What a worker does with one run.

use std::time::Duration;

use crate::job::LAST_MINUTES;

/// A new coordinator makes workers wait a little less than this, which is not idling.
const PROMPT: Duration = Duration::from_secs(6);
/// A run that starts within one part in this many of its job has all but the whole job.
const EARLY_SHARE: u32 = 50;
const LONGEST_EXTRA_MARGIN: Duration = Duration::from_secs(120);

/// Where a worker stands when it is given a run with no time limit.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Turn {
    /// The time that its job had at the start.
    pub walltime: Duration,
    /// The time that it has now.
    pub left: Duration,
    /// The time that it takes to stop the run and deliver its result.
    pub margin: Duration,
    /// It has started a run before.
    pub used: bool,
    /// How long it has just been told to wait for work.
    pub idled: Duration,
    /// It is a job that is requeued, so no later try would get longer than a whole one.
    pub recurs: bool,
}

/// How long a run with no time limit may take, and what it means if it has not ended by then.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Chance {
    /// It has had a whole job, and its row is a `time_limit`.
    Whole(Duration),
    /// It goes to the back of the queue.
    Part(Duration),
    /// It is left for a fresh job.
    None,
}

impl Turn {
    /// A job risks a part of its time only straight after a run that gave a row. So there are no
    /// more wasted tries than rows, and idle workers cannot pass a long run round for ever.
    pub fn chance(self) -> Chance {
        let margin = self.margin + (self.walltime / 100).min(LONGEST_EXTRA_MARGIN);
        let Some(time) = self.left.checked_sub(margin).filter(|it| !it.is_zero()) else {
            return Chance::None;
        };
        let is_prompt = self.idled <= PROMPT;
        let is_first = !self.used && is_prompt && self.left >= self.walltime / 2;
        let is_early = self.walltime.saturating_sub(self.left) <= self.walltime / EARLY_SHARE;
        match () {
            () if !self.recurs => Chance::Part(time),
            () if is_first || is_early => Chance::Whole(time),
            () if self.used && is_prompt => Chance::Part(time),
            () => Chance::None,
        }
    }
}

/// Whether a worker with this much time left may be told to wait. Coordinators that follow each
/// other closely could otherwise keep it until its job is killed, and so not requeued.
pub fn may_wait(left: Duration) -> bool {
    left > PROMPT
}

/// Whether a worker that the throttle holds back stays, although no run fits it any more. A fresh
/// job would be held back too, so it makes way for one only when a place is free, or at its end.
pub fn may_stand_by(left: Duration) -> bool {
    left > LAST_MINUTES
}

/// A sign that a run failed for want of something on its machine.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Symptom {
    /// The program, or the folder of the instance, is not there or may not be used.
    Missing,
    /// The program ended as a shell or a loader does that misses a command or a library.
    Incomplete,
    /// Any other error. It may still be the machine's, as with a Python module that is not there.
    Other,
}

impl Symptom {
    pub(crate) const NAMES: [(Self, &str); 3] = [
        (Self::Missing, "missing"),
        (Self::Incomplete, "incomplete"),
        (Self::Other, "other"),
    ];
}

/// Why a worker gives a run back.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Return {
    /// The worker was stopped. The run keeps its place.
    #[default]
    Interrupted,
    /// It never began, so it has used no attempt.
    Unstarted,
    /// It outlasted the job, and must not hold up the runs behind it.
    Deferred,
}

impl Return {
    /// The key of the metadata that carries it in a `Leave` call.
    pub const KEY: &str = "minclue-return";

    /// Its value there.
    pub fn name(self) -> &'static str {
        match self {
            Self::Interrupted => "interrupted",
            Self::Unstarted => "unstarted",
            Self::Deferred => "deferred",
        }
    }

    /// The reason with this name, or the default.
    pub fn named(name: &str) -> Self {
        let mut others = [Self::Unstarted, Self::Deferred].into_iter();
        others.find(|it| it.name() == name).unwrap_or_default()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_run_at_the_start_of_a_recurring_job_has_had_a_whole_one() {
        let seconds = Duration::from_secs;
        let chance = |left, used, idled, recurs| {
            let turn = Turn {
                walltime: seconds(1000),
                left: seconds(left),
                margin: seconds(10),
                used,
                idled: seconds(idled),
                recurs,
            };
            turn.chance()
        };
        assert_eq!(chance(900, false, 4, true), Chance::Whole(seconds(880)));
        assert_eq!(chance(990, true, 0, true), Chance::Whole(seconds(970)));
        assert_eq!(chance(900, true, 0, true), Chance::Part(seconds(880)));
        assert_eq!(chance(1000, false, 0, false), Chance::Part(seconds(980)));
        for (left, used, idled) in [
            (900, false, 60),
            (900, true, 60),
            (400, false, 0),
            (20, true, 0),
        ] {
            assert_eq!(chance(left, used, idled, true), Chance::None);
        }
    }
}
