//! A job from its start to its departure. It makes runs, and serves whenever no other job does.
#![allow(missing_docs)]

use std::time::Duration;

use crate::{Crowd, Shift, Situation, Step};

/// A coordinator that has been at work for this long would have been found, but for a firewall.
const ESTABLISHED: Duration = Duration::from_secs(15);

/// A job's study, on a real cluster or a simulated one.
#[allow(async_fn_in_trait)] // A job has one thread.
pub trait Site {
    type Error;
    /// Whom this job serves, if it is the coordinator.
    fn crowd(&self) -> Option<Crowd>;
    fn has_ended(&self) -> bool;
    /// Another process that coordinates the study, and whether it listens yet.
    async fn owner(&self) -> Option<(String, bool)>;
    /// The runs that wait there, if it answers.
    async fn ask_owner(&self) -> Option<u64>;
    /// Whether a job in this one's place could start on a host that is not barred.
    fn has_other_host(&self) -> bool;
    /// Whether it serves runs that may have taken a job down.
    fn has_risky_runs(&self) -> bool;
    /// Queues a job that starts only if this one is killed.
    fn insure(&mut self);
    /// Does nothing if another process comes first.
    async fn serve(&mut self) -> Result<(), Self::Error>;
}

/// What a job remembers. Its times count from its start.
#[derive(Default)]
pub struct Life {
    pub walltime: Option<Duration>,
    /// How its workers ended, once they have.
    pub shift: Option<Shift>,
    /// No other host can check what fails on this one.
    pub is_last_resort: bool,
    pub is_insured: bool,
    /// Another coordinator, and since when it has been seen at work.
    other: Option<(String, Duration)>,
    /// When it last served a worker.
    in_company: Duration,
}

impl Life {
    /// Serves the study if nobody does.
    pub async fn look<S: Site>(&mut self, site: &mut S, now: Duration) -> Result<(), S::Error> {
        let known = self.other.take();
        // Such a run may end any job, but the one that serves always has a successor.
        if !self.is_insured && site.has_risky_runs() {
            site.insure();
            self.is_insured = true;
        }
        if site.crowd().is_some() || site.has_ended() {
            return Ok(());
        }
        let Some((owner, listens)) = site.owner().await else {
            let served = site.serve().await;
            self.in_company = now;
            return served;
        };
        self.other = (known.filter(|it| it.0 == owner && listens)).or(Some((owner, now)));
        Ok(())
    }

    /// Its workers have ended. Only the job can tell a firewall from a missing coordinator.
    /// If the job has no shift after this, they are to start again, as a last resort.
    pub async fn end_shift(&mut self, site: &impl Site, shift: Shift, now: Duration) {
        if shift == Shift::Barred && !self.is_last_resort && !site.has_other_host() {
            self.is_last_resort = true;
            return;
        }
        let is_walled = shift == Shift::Unserved
            && (self.other.as_ref()).is_some_and(|(_, since)| now > *since + ESTABLISHED)
            && site.ask_owner().await.is_none();
        self.shift = Some(if is_walled { Shift::Walled } else { shift });
    }

    /// What to [`depart`](crate::departure::depart) from, once the job is not to stay.
    pub async fn review(&mut self, site: &impl Site, now: Duration) -> Option<Situation> {
        let serving = site.crowd();
        if self.shift.is_none() || serving.is_some_and(Crowd::has_workers) {
            self.in_company = now;
        }
        let shift = self.shift?;
        // Its first worker may have ended days before its last.
        let asks = serving.is_none() && shift == Shift::OutOfTime;
        let situation = Situation {
            shift,
            serving,
            nothing_waits: asks && site.ask_owner().await == Some(0),
            time: self.walltime.map(|it| (it, it.saturating_sub(now))),
            alone: now - self.in_company,
            ..Situation::default()
        };
        (situation.step() != Step::Stay || serving.is_none() && site.has_ended())
            .then_some(situation)
    }
}
