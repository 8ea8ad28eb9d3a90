//! What a job does once it makes no more runs itself.

use std::time::Duration;

/// A job gives up after this many requeues in a row during which the study gained no row.
pub const MOST_FRUITLESS: u32 = 5;
/// A fault on more hosts than this is the study's, and no job is replaced for it any more.
pub const MOST_BAD_HOSTS: usize = 8;
/// A job that only serves, and serves nobody for this long, may be what keeps the workers waiting.
const LONELY: Duration = Duration::from_secs(60);
pub(crate) const LAST_MINUTES: Duration = Duration::from_secs(120);

/// How a job's own workers ended.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shift {
    /// It has none, and only serves.
    #[default]
    None,
    /// Nothing was waiting for them.
    Unneeded,
    /// A fresh job could do what they could not.
    OutOfTime,
    /// Even at its start the job had too little time for any waiting run.
    TooShort,
    /// No coordinator was there when they needed one.
    Unserved,
    /// One was there all the time, and they could not reach it.
    Walled,
    /// Their machine cannot make runs.
    HostFault,
    /// It may make none of those that are left, for what has failed there.
    Barred,
}

/// The workers of a coordinator, and the work for them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Crowd {
    /// Runs that nobody has.
    pub waiting: usize,
    /// Workers that would take one at once.
    pub idle: usize,
    /// Busy workers whose jobs can serve the study in their turn.
    pub heirs: usize,
    /// Busy workers that cannot, such as those started by hand, or that may have died.
    pub dependants: usize,
}

impl Crowd {
    /// Whether any worker is there, busy or idle.
    pub fn has_workers(self) -> bool {
        self.idle + self.heirs + self.dependants > 0
    }
}

/// All that the decision rests on.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Situation {
    /// How the job's workers ended.
    pub shift: Shift,
    /// Whom it serves, if it is the coordinator.
    pub serving: Option<Crowd>,
    /// Another coordinator has just said that no run is waiting.
    pub nothing_waits: bool,
    /// The time that it had at its start, and has now, unless that is unlimited.
    pub time: Option<(Duration, Duration)>,
    /// How long it has served no worker.
    pub alone: Duration,
    /// Its requeues in a row that no new row has followed.
    pub fruitless: u32,
    /// The hosts on which the study's jobs have failed, its own included.
    pub bad_hosts: usize,
}

/// What to do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Step {
    /// Go on serving, and ask again.
    Stay,
    /// End. Any runs that are left are in other hands.
    Leave,
    /// Go back to the queue. This counts as fruitless until a row follows.
    Requeue,
    /// Go back to the queue to serve runs that are under way, however long they take.
    ServeAgain,
    /// End, and submit a job in its place that avoids the bad hosts.
    Replace,
    /// End, and tell the user.
    Stop(Cause),
}

/// Why a job gives up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cause {
    /// See [`Shift::TooShort`].
    TooShort,
    /// See [`Shift::Walled`].
    Walled,
    /// See [`MOST_BAD_HOSTS`].
    BadHosts,
    /// See [`MOST_FRUITLESS`].
    NoProgress,
}

impl Situation {
    /// A job that ends leaves no run behind without a word: either the run's holder can serve the
    /// study itself, or this job comes back, or it stops with a cause.
    pub fn step(&self) -> Step {
        let Some(crowd) = self.serving else {
            // A job that only serves waits for its turn to.
            if self.shift == Shift::None && !self.is_nearly_over() {
                return Step::Stay;
            }
            return self.on_its_own(!self.nothing_waits && self.shift != Shift::Unneeded);
        };
        let is_depended_on = crowd.dependants > 0 && crowd.heirs == 0;
        let is_short_handed = crowd.waiting > 0 && crowd.idle == 0;
        if !self.is_nearly_over() {
            let stays = match self.shift {
                Shift::None => self.alone < LONELY,
                Shift::HostFault | Shift::Barred => is_depended_on,
                _ => is_depended_on || !is_short_handed,
            };
            if stays {
                return Step::Stay;
            }
        }
        let is_busy = crowd.heirs + crowd.dependants > 0;
        match self.shift {
            Shift::HostFault | Shift::Barred => self.on_its_own(true),
            Shift::None if is_busy => Step::ServeAgain,
            _ if is_depended_on => Step::ServeAgain,
            _ => self.on_its_own(crowd.waiting > 0 || !is_busy),
        }
    }

    /// The end of the walltime, which is kept for handing over.
    fn is_nearly_over(&self) -> bool {
        (self.time).is_some_and(|(whole, left)| left <= (whole / 4).min(LAST_MINUTES))
    }

    fn on_its_own(&self, work_waits: bool) -> Step {
        let may_requeue = self.fruitless < MOST_FRUITLESS;
        match self.shift {
            Shift::Barred if !may_requeue => Step::Stop(Cause::BadHosts),
            Shift::HostFault | Shift::Barred if self.bad_hosts <= MOST_BAD_HOSTS => Step::Replace,
            Shift::HostFault | Shift::Barred => Step::Stop(Cause::BadHosts),
            Shift::Walled => Step::Stop(Cause::Walled),
            // The workers' jobs serve themselves.
            Shift::None if self.serving.is_none() || !may_requeue => Step::Leave,
            _ if !work_waits => Step::Leave,
            Shift::TooShort => Step::Stop(Cause::TooShort),
            _ if may_requeue => Step::Requeue,
            _ => Step::Stop(Cause::NoProgress),
        }
    }
}
