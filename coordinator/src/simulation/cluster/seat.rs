//! What a job's life asks of its site and its batch system, answered by the simulated cluster.

use std::{
    convert::Infallible,
    time::{Duration, SystemTime},
};

use minclue_schedule::{
    Crowd,
    internal::{Batch, Site},
};

use super::{Cluster, Job, SILENCE};
use crate::run_dir::owner::is_older;

/// The cluster as one job sees it.
pub struct Seat<'a, 'b>(pub &'a mut Cluster<'b>, pub usize);

impl Site for Seat<'_, '_> {
    type Error = Infallible;

    fn crowd(&self) -> Option<Crowd> {
        let server = self.0.server.as_ref().filter(|it| it.job == self.1)?;
        Some(server.state.queue.crowd(self.0.clock()))
    }

    fn has_ended(&self) -> bool {
        self.0.rows() == self.0.case.runs.len()
    }

    async fn owner(&self) -> Option<(String, bool)> {
        let Cluster {
            server,
            crashed,
            case,
            jobs,
            now,
            ..
        } = &*self.0;
        let (since, beat) = (server.as_ref().map(|it| (it.since, it.beat)))
            .or(crashed.as_ref().map(|it| (0, it.0)))?;
        let time = |seconds: u64, skew: i64| {
            SystemTime::UNIX_EPOCH
                + Duration::from_secs((seconds + 1000).saturating_add_signed(skew))
        };
        let own_time = time(*now, case.skews[jobs[self.1].host]);
        let is_dead = is_older(
            Duration::from_secs(SILENCE),
            time(beat, 0),
            own_time,
            || Some(time(*now, 0)),
        );
        (!is_dead).then(|| (since.to_string(), server.is_some()))
    }

    async fn ask_owner(&self) -> Option<u64> {
        let server = self.0.server.as_ref()?;
        let answers = server.answers(self.0.case, self.0.jobs[self.1].host, self.0.now);
        answers.then(|| server.state.queue.waiting() as u64)
    }

    fn has_risky_runs(&self) -> bool {
        (self.0.server.iter()).any(|it| it.job == self.1 && it.state.queue.has_risky_runs())
    }

    fn insure(&mut self) {}

    fn has_other_host(&self) -> bool {
        self.0.bad_hosts(self.1).len() < self.0.case.hosts.len()
    }

    async fn serve(&mut self) -> Result<(), Infallible> {
        self.0.serve(self.1);
        Ok(())
    }
}

impl Batch for Seat<'_, '_> {
    fn fruitless(&self) -> u32 {
        let (rows, count) = self.0.jobs[self.1].requeues;
        if rows == self.0.disk.mark() { count } else { 0 }
    }

    fn blame_host(&mut self, _: bool) -> usize {
        self.0.barred.insert(self.0.jobs[self.1].host);
        self.0.bad_hosts(self.1).len()
    }

    fn requeue(&mut self, may_be_fruitless: bool) -> Result<(), String> {
        let requeues = (self.0.disk.mark(), self.fruitless() + 1);
        let job = &mut self.0.jobs[self.1];
        (job.is_gone, job.eligible) = (false, Some(self.0.now + self.0.case.requeue_delay));
        if may_be_fruitless {
            job.requeues = requeues;
            self.0.end.requeues += 1;
        }
        Ok(())
    }

    fn replace(&mut self) {
        if self.has_other_host() {
            self.0.jobs[self.1] = Job {
                eligible: Some(self.0.now),
                excluded: self.0.bad_hosts(self.1),
                requeues: (self.0.disk.mark(), self.fruitless() + 1),
                ..Job::default()
            };
            self.0.end.replacements += 1;
        }
    }

    fn post(&mut self, cause: &str, _: &str) {
        self.0.end.causes.push(cause.into());
    }
}
