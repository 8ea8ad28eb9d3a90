//! A worker, as `worker/src/work/client.rs` and `runner.rs` drive the decisions.

use std::time::{Duration, Instant};

use minclue_schedule::{
    Chance, Return, Shift, Turn,
    internal::{Lack, WorkerName},
    may_wait,
};
use minclue_study::Measures;

use super::{
    case::{Case, MARGIN},
    server::{Disk, Report, Row, Server},
};
use crate::queue::Offer;

const PATIENCE: u64 = 120;
const IDLE_LIMIT: u64 = 300;

/// What a worker sees in one second.
pub struct Surroundings<'a> {
    pub case: &'a Case,
    pub now: u64,
    pub clock: Instant,
    pub host: usize,
    pub disk: &'a mut Disk,
    /// Its job's time at the start, and now.
    pub time: Option<(u64, u64)>,
    /// If it can be reached.
    pub server: Option<&'a mut Server>,
    pub wasted_tries: &'a mut u32,
}

#[derive(Default)]
pub struct Worker {
    pub name: WorkerName,
    /// The task, its start and end, and its row unless it is cut short.
    run: Option<(usize, u64, u64, Option<Row>)>,
    pub undelivered: Option<Report>,
    used: bool,
    idle_since: Option<u64>,
    /// Since when it has looked for a coordinator, and for how long it will.
    search: Option<(u64, u64)>,
    pub shift: Option<Shift>,
}

impl Worker {
    pub fn named(name: WorkerName) -> Self {
        Self {
            name,
            ..Self::default()
        }
    }

    /// The task that it has been at for a second or more.
    pub fn task(&self, now: u64) -> Option<usize> {
        self.run.filter(|it| it.1 < now).map(|it| it.0)
    }

    /// Its job has stood still for so long.
    pub fn resume(&mut self, pause: u64) {
        if let Some((_, start, end, _)) = &mut self.run {
            (*start, *end) = (*start + pause, *end + pause);
        }
        self.idle_since = self.idle_since.map(|it| it + pause);
        self.search = self.search.map(|it| (it.0 + pause, it.1));
    }

    pub fn tick(&mut self, mut around: Surroundings<'_>) {
        let now = around.now;
        if let Some((task, start, end, row)) = self.run {
            let age = Duration::from_secs(now - start);
            let renew = |it: &mut &mut Server| {
                it.state
                    .queue
                    .renew(&self.name, task, Measures::default(), age, around.clock)
            };
            let is_wanted = around.server.as_mut().is_none_or(renew);
            if is_wanted && now < end {
                return;
            }
            self.run = None;
            match row {
                _ if !is_wanted => {}
                Some(row) => self.undelivered = Some((task, row, around.host, now)),
                None => {
                    *around.wasted_tries += 1;
                    return self.leave(around.server, Return::Deferred, Shift::OutOfTime);
                }
            }
        }
        let Some(server) = around.server.take() else {
            let patience = around.time.map_or(5 * PATIENCE, |(_, left)| {
                PATIENCE.min(left - (left / 2).min(60))
            });
            let (since, patience) = *self.search.get_or_insert((now, patience));
            self.shift = (now - since >= patience).then_some(Shift::Unserved);
            return;
        };
        self.search = None;
        if let Some(report) = self.undelivered.take() {
            around.disk.record(report, Some(&mut server.state));
        }
        self.ask(server, &mut around);
    }

    fn ask(&mut self, server: &mut Server, around: &mut Surroundings<'_>) {
        let (now, case) = (around.now, around.case);
        let left = around
            .time
            .map_or(Duration::MAX, |it| Duration::from_secs(it.1));
        let idled = now - self.idle_since.unwrap_or(now);
        if now < server.since + 4 {
            self.idle_since.get_or_insert(now);
            self.shift = (!may_wait(left)).then_some(Shift::OutOfTime);
            return;
        }
        let lacking = match around.time {
            Some((whole, _)) if whole < case.needed() + 3 => Shift::TooShort,
            _ => Shift::OutOfTime,
        };
        let may_leave = idled >= IDLE_LIMIT && around.time.is_some();
        let offer = server.state.queue.lease(&self.name, left, around.clock);
        match offer {
            Offer::Run(task, _) => match self.course(case.runs[task], idled, around) {
                Some(course) => {
                    let (seconds, row) = match case.symptom(task, case.hosts[around.host]) {
                        Some(symptom) => (1, Some(Row::Failed(symptom))),
                        None if case.killer == Some(task) && around.time.is_some() => (2, None),
                        None => course,
                    };
                    self.run = Some((task, now, now + seconds, row));
                    (self.used, self.idle_since) = (true, None);
                }
                None => self.leave(Some(server), Return::Unstarted, lacking),
            },
            Offer::GiveUp(task, _) => around
                .disk
                .record((task, Row::GivenUp, 0, now), Some(&mut server.state)),
            Offer::Wait if may_leave && !server.state.queue.idle.is_empty() => {
                self.shift = Some(Shift::Unneeded)
            }
            Offer::Barred if may_leave => {
                self.leave(Some(server), Return::Interrupted, Shift::Unneeded)
            }
            Offer::Wait | Offer::Throttled | Offer::Barred | Offer::Rule(_) if !may_wait(left) => {
                self.leave(Some(server), Return::Interrupted, Shift::OutOfTime);
            }
            Offer::Wait | Offer::Throttled => {
                self.idle_since.get_or_insert(now);
                server
                    .state
                    .queue
                    .idle
                    .insert(self.name.clone(), around.clock);
            }
            Offer::Barred => _ = self.idle_since.get_or_insert(now),
            Offer::Rule(evidence) => around.disk.rule(evidence, &mut server.state),
            Offer::Lack(Lack::Host) => self.shift = Some(Shift::Barred),
            Offer::Lack(Lack::Time(_)) => self.shift = Some(lacking),
            Offer::Lack(Lack::Work) | Offer::Done => self.shift = Some(Shift::Unneeded),
        }
    }

    /// How long a run of this length will go on, and its row. `None` if it is not to start.
    fn course(
        &self,
        seconds: u64,
        idled: u64,
        around: &Surroundings<'_>,
    ) -> Option<(u64, Option<Row>)> {
        let (cutoff, row) = match (around.case.limit, around.time) {
            (Some(limit), _) => (limit, Some(Row::TimeLimit)),
            (None, None) => (u64::MAX, None),
            (None, Some((whole, left))) => {
                let mut turn = Turn::default();
                [turn.walltime, turn.left, turn.margin, turn.idled] =
                    [whole, left, MARGIN, idled].map(Duration::from_secs);
                (turn.used, turn.recurs) = (self.used, true);
                match turn.chance() {
                    Chance::Whole(time) => {
                        (time.as_secs(), Some(Row::OutlastedJob(time.as_secs())))
                    }
                    Chance::Part(time) => (time.as_secs(), None),
                    _ => return None,
                }
            }
        };
        Some(if seconds <= cutoff {
            (seconds, Some(Row::Solved))
        } else {
            (cutoff, row)
        })
    }

    pub fn leave(&mut self, server: Option<&mut Server>, reason: Return, shift: Shift) {
        if let Some(server) = server {
            server.state.queue.release(&self.name, reason);
        }
        self.shift = Some(shift);
    }
}
