//! A worker's loop: lease a task, run it, deliver the result.

use std::{
    io::{self, Write},
    path::PathBuf,
    time::{Duration, Instant, SystemTime},
};

use minclue_proto::{
    Client, LARGEST_REQUEST, PROTOCOL, VERSION,
    internal::pack_leave,
    v1::{self, lease_reply::Next},
};
use minclue_schedule::{
    Return,
    internal::{Lack, WorkerName},
    may_wait,
};
use minclue_study::{Measures, RunId, RunResult, Shard, Ticket, columns};
use tokio::time::{sleep, timeout};

use crate::{
    Error, Outcome,
    work::{
        link::{Link, NoReply},
        runner::{Live, Ran, Runner},
    },
};

const FIRST_HEARTBEAT: Duration = Duration::from_millis(250);
/// The pause before asking again, when other workers hold all that is left.
const IDLE: Duration = Duration::from_millis(500);
const GOODBYE: Duration = Duration::from_secs(1);

pub struct Worker {
    name: String,
    link: Link,
    runner: Runner,
    patience: Duration,
    /// A result that no coordinator has acknowledged yet.
    undelivered: Option<(RunId, RunResult)>,
}

impl Worker {
    pub fn new(runner: Runner, access_file: PathBuf, patience: Duration) -> Self {
        Self {
            name: runner.briefing.name.clone(),
            link: Link::new(access_file),
            runner,
            patience,
            undelivered: None,
        }
    }

    /// It is safe to cancel, if [`Self::leave`] follows.
    pub async fn work(&mut self, idle_limit: Option<Duration>) -> Result<Outcome, Error> {
        let mut idle_since = None::<Instant>;
        loop {
            let next = self.next().await;
            let idled = idle_since.map_or(Duration::ZERO, |since| since.elapsed());
            match next {
                Ok(Some(Next::Assignment(assignment))) => {
                    if let Some(outcome) = self.run(assignment, idled).await? {
                        return Ok(outcome);
                    }
                    idle_since = None;
                }
                Ok(Some(Next::Wait(v1::Wait { may_leave: true })))
                    if idle_limit.is_some_and(|limit| idled >= limit) =>
                {
                    return Ok(Outcome::Done);
                }
                Ok(Some(Next::Wait(_))) if !self.runner.time_left().is_none_or(may_wait) => {
                    return Ok(Outcome::OutOfTime);
                }
                Ok(Some(Next::Wait(_)) | None) => {
                    idle_since.get_or_insert_with(Instant::now);
                    sleep(IDLE).await;
                }
                Ok(Some(Next::OutOfTime(lack))) => match Lack::from_seconds(lack.seconds_needed) {
                    Lack::Time(needed) => return Ok(self.runner.lacking(needed)),
                    Lack::Work => return Ok(Outcome::Done),
                    Lack::Host => {
                        self.runner.complain();
                        return Ok(Outcome::Barred);
                    }
                },
                Ok(Some(Next::Done(_))) | Err(NoReply::Cancelled) => return Ok(Outcome::Done),
                Err(NoReply::Finished) => {
                    self.undelivered = None;
                    return Ok(Outcome::Done);
                }
                Err(NoReply::Unreachable(cause)) => {
                    let _ = writeln!(io::stderr(), "{}: no coordinator: {cause}", self.name);
                    return Ok(Outcome::Unreachable);
                }
                Err(NoReply::Refused(status)) => return Err(Error::Refused(status.into())),
            }
        }
    }

    /// Leaves an undelivered result where the next coordinator finds it, or gives the task back.
    pub async fn leave(mut self) -> Result<(), Error> {
        let kept = self.undelivered.take().map(|(id, result)| {
            let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default();
            let name = format!("{}-{}", self.name.replace([':', '/'], "-"), now.as_micros());
            let (mut shard, _) = Shard::open(self.runner.briefing.orders.run_dir(), &name)?;
            shard.append(id, result)
        });
        self.give_back(Return::Interrupted).await;
        kept.unwrap_or(Ok(())).map_err(Error::Shard)
    }

    /// Delivers the result, if there is one, and asks what to do next.
    async fn next(&mut self) -> Result<Option<Next>, NoReply> {
        let (name, runner) = (&self.name, &self.runner);
        let patience = patience_within(self.patience, runner.time_left());
        let ask = || v1::LeaseRequest {
            worker: name.clone(),
            protocol: PROTOCOL,
            version: VERSION.into(),
            seconds_left: runner.time_left().map(|left| left.as_secs_f64()),
        };
        let Some((id, result)) = &self.undelivered else {
            let lease = async |mut client: Client| client.lease(ask()).await;
            return Ok(self.link.call(patience, lease).await?.next);
        };
        let finish = async |mut client: Client| {
            let request = v1::FinishRequest {
                id: Some((*id).into()),
                result: Some(result.clone().into()),
                then: Some(ask()),
            };
            client.finish(request).await
        };
        let reply = self.link.call(patience, finish).await?;
        self.undelivered = None;
        Ok(reply.lease.and_then(|lease| lease.next))
    }

    /// Returns an outcome if the worker is to end.
    async fn run(
        &mut self,
        assignment: v1::Assignment,
        idled: Duration,
    ) -> Result<Option<Outcome>, Error> {
        let ticket = Ticket {
            id: assignment.id.unwrap_or_default().into(),
            task: assignment.task.unwrap_or_default().try_into()?,
        };
        let (live, earlier) = (Live::new(), assignment.attempt.saturating_sub(1));
        let ran = tokio::select! {
            biased;
            ran = self.runner.run(&ticket, earlier, idled, &live) => Some(ran?),
            () = hold_lease(&mut self.link, &self.name, ticket.id, &live) => None,
        };
        match ran {
            Some(Ran::Row(mut result)) => {
                result.attempts += earlier;
                fit_in_message(&mut result);
                self.undelivered = Some((ticket.id, *result));
            }
            Some(Ran::Returned(reason, outcome)) => {
                self.give_back(reason).await;
                return Ok(Some(outcome));
            }
            None => self.give_back(Return::Interrupted).await,
        }
        Ok(None)
    }

    /// If this fails, the next call or the lease's end brings the task back too.
    async fn give_back(&mut self, reason: Return) {
        if let Some(client) = &mut self.link.client {
            let request = pack_leave(WorkerName(self.name.clone()), reason);
            let _ = timeout(GOODBYE, client.leave(request)).await;
        }
    }
}

/// A job that waits to the end of its walltime is not requeued, so the wait ends before that.
fn patience_within(patience: Duration, time_left: Option<Duration>) -> Duration {
    time_left.map_or(patience, |left| {
        patience.min(left - (left / 2).min(Duration::from_secs(60)))
    })
}

/// Sends heartbeats until the run is no longer wanted. A coordinator that is away is no reason to
/// throw away hours of work.
async fn hold_lease(link: &mut Link, name: &str, id: RunId, live: &Live) {
    let beat = async |mut client: Client| {
        let measures = Measures {
            puzzle: None,
            extra: Default::default(),
            ..live.measures.borrow().clone()
        };
        let request = v1::HeartbeatRequest {
            worker: name.into(),
            id: Some(id.into()),
            measures: Some(measures.into()),
            seconds: live.started.get().elapsed().as_secs_f64(),
        };
        client.heartbeat(request).await
    };
    let mut pause = FIRST_HEARTBEAT;
    loop {
        sleep(pause).await;
        match link.call(Duration::MAX, &beat).await {
            Ok(reply) if !reply.abandon => {
                pause = Duration::try_from_secs_f64(reply.seconds_to_next).unwrap_or(pause);
            }
            Ok(_) | Err(NoReply::Finished | NoReply::Cancelled) => return,
            Err(NoReply::Unreachable(_) | NoReply::Refused(_)) => {}
        }
    }
}

/// A result that the coordinator would refuse for its size keeps its figures.
fn fit_in_message(result: &mut RunResult) {
    let measures = &mut result.measures;
    let extra = measures
        .extra
        .iter()
        .flat_map(|(name, value)| [name, value]);
    let texts = extra.chain(&measures.puzzle).chain([&result.message]);
    if texts.map(String::len).sum::<usize>() > LARGEST_REQUEST / 2 {
        measures.puzzle = None;
        measures.extra.retain(|name, _| columns::is_reserved(name));
        result.message = "its solution and other texts were too long to keep".into();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_wait_for_a_coordinator_leaves_time_to_requeue() {
        let wait = |left: Option<u64>| {
            patience_within(Duration::from_secs(600), left.map(Duration::from_secs)).as_secs()
        };
        assert_eq!(
            [None, Some(9000), Some(300), Some(20), Some(0)].map(wait),
            [600, 600, 240, 10, 0]
        );
    }
}
