//! A worker, as `worker/src/client.rs` and `runner.rs` drive the decisions.

use std::time::{Duration, Instant};

use minclue_schedule::{
    Chance, Return, Shift, Symptom, Turn,
    internal::{Lack, WorkerName},
    may_wait,
};
use minclue_study::Measures;

use super::case::{Case, MARGIN};
use crate::queue::{Offer, Queue};

const PATIENCE: u64 = 120;
const IDLE_LIMIT: u64 = 300;

#[derive(Clone, Copy, Debug)]
pub enum Row {
    Solved,
    TimeLimit,
    /// After so many seconds.
    OutlastedJob(u64),
    GivenUp,
}

/// A coordinator.
pub struct Server {
    pub queue: Queue,
    pub job: usize,
    pub host: usize,
    pub since: u64,
    pub idle: Vec<WorkerName>,
    pub rows: Vec<(usize, Row)>,
}

/// What a worker sees in one second.
pub struct Surroundings<'a> {
    pub case: &'a Case,
    pub now: u64,
    pub clock: Instant,
    pub has_solver: bool,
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
    pub undelivered: Option<(usize, Row)>,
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

    pub fn tick(&mut self, mut around: Surroundings<'_>) {
        let now = around.now;
        if let Some((task, start, end, row)) = self.run {
            let age = Duration::from_secs(now - start);
            let renew = |it: &mut &mut Server| {
                it.queue
                    .renew(&self.name, task, Measures::default(), age, around.clock)
            };
            let is_wanted = around.server.as_mut().is_none_or(renew);
            if is_wanted && now < end {
                return;
            }
            self.run = None;
            match row {
                _ if !is_wanted => {}
                Some(row) => self.undelivered = Some((task, row)),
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
        server.idle.retain(|it| *it != self.name);
        if let Some((task, row)) = self.undelivered.take() {
            server.queue.complete(task);
            server.rows.push((task, row));
        }
        self.ask(server, &around);
    }

    fn ask(&mut self, server: &mut Server, around: &Surroundings<'_>) {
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
        match server.queue.lease(&self.name, left, around.clock) {
            Offer::Run(..) if !around.has_solver && Symptom::Missing.blames_host(false) => {
                self.leave(Some(server), Return::Deferred, Shift::HostFault);
            }
            Offer::Run(task, _) => match self.course(case.runs[task], idled, around) {
                Some((seconds, row)) => {
                    self.run = Some((task, now, now + seconds, row));
                    (self.used, self.idle_since) = (true, None);
                }
                None => self.leave(Some(server), Return::Unstarted, lacking),
            },
            Offer::GiveUp(task, _) => self.undelivered = Some((task, Row::GivenUp)),
            Offer::Wait
                if server.idle.len() >= 2 && idled >= IDLE_LIMIT && around.time.is_some() =>
            {
                self.shift = Some(Shift::Unneeded);
            }
            Offer::Wait | Offer::Throttled => {
                self.idle_since.get_or_insert(now);
                server.idle.push(self.name.clone());
            }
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
            server.queue.release(&self.name, reason);
            server.idle.retain(|it| *it != self.name);
        }
        self.shift = Some(shift);
    }
}
