//! Which task is waiting, leased or done. It does no I/O and reads no clock.

mod barred;

use std::{
    collections::{BTreeMap, BTreeSet, HashMap},
    time::{Duration, Instant},
};

use minclue_schedule::{
    Crowd, Return,
    internal::{Blame, Lack, MOST_LOSSES, Trial, WorkerName},
    may_stand_by,
};
use minclue_study::{Measures, internal::journal::Evidence};

use crate::ledger::evidence::SharedBlame;

/// A worker that has been silent for longer is not counted on to serve the study.
const LIVELY: Duration = Duration::from_secs(3);

/// A worker's hold on a task.
#[derive(Debug)]
pub struct Lease {
    pub task: usize,
    pub measures: Measures,
    /// The age of the run, when last heard of.
    age: Duration,
    renewed: Instant,
}

#[derive(Debug, PartialEq)]
pub enum Offer {
    /// A task and its attempt number.
    Run(usize, u32),
    /// A task to record as an error, and its attempts. It is held until then.
    GiveUp(usize, u32),
    /// The journal is to get this, after which the worker may get a run.
    Rule(Evidence),
    /// Tasks are waiting that this worker may not take, and others will see to them.
    Barred,
    /// All that fits is leased.
    Wait,
    /// A task is waiting, and the study's jobs have as many as they may.
    Throttled,
    Lack(Lack),
    Done,
}

#[derive(Clone, Debug, Default)]
struct Entry {
    needs: Duration,
    attempts: u32,
    /// A place in [`Queue::configs`].
    config: usize,
    /// How often it was sent to the back of the queue, or -1 at the front.
    deferrals: i32,
}

/// A change to a task's losses that the journal has yet to get.
#[derive(Debug, PartialEq)]
pub struct Loss {
    pub task: usize,
    pub host: String,
    /// The worker has turned out to be alive.
    pub is_undone: bool,
}

/// Every task is in exactly one of four states: waiting, leased to one worker, given up, or done.
#[derive(Debug, Default)]
pub struct Queue {
    entries: Vec<Entry>,
    /// By the walltime that they need, then by their deferrals, then by number.
    waiting: BTreeSet<(Duration, i32, usize)>,
    leases: BTreeMap<WorkerName, Lease>,
    holders: HashMap<usize, WorkerName>,
    given_up: BTreeSet<usize>,
    /// The most leases that workers in the study's own jobs may have.
    pub throttle: Option<usize>,
    /// The workers that were told to wait, and when. They would take a task at once.
    pub idle: BTreeMap<WorkerName, Instant>,
    /// The labels of the study's configs.
    configs: Vec<String>,
    blame: SharedBlame,
    pub losses: Vec<Loss>,
    /// The tasks of workers that have fallen silent.
    expired: BTreeMap<WorkerName, usize>,
    barred: barred::Waiters,
}

impl Queue {
    /// Tasks that are all done, each with its config and the walltime that it needs. A worker that
    /// is barred waits `grace` for one on another host.
    pub fn new(
        configs: Vec<String>,
        tasks: impl Iterator<Item = (usize, Duration)>,
        blame: SharedBlame,
        grace: Duration,
    ) -> Self {
        let entry = |(config, needs)| Entry {
            needs,
            config,
            ..Entry::default()
        };
        Self {
            entries: tasks.map(entry).collect(),
            configs,
            blame,
            barred: barred::Waiters::new(grace),
            ..Self::default()
        }
    }

    /// Lets a task wait that has no row, or whose error is in doubt. Such a one goes to the back,
    /// since its host may yet prove itself, unless a host waits for the verdict.
    pub fn open(&mut self, task: usize, has_failed: bool) {
        let shared = self.blame.clone();
        let blame = shared.lock();
        if let Some(holder) = self.holders.get(&task).cloned() {
            if blame.admits(self.trial(task, &holder)) {
                return;
            }
            self.take_back(&holder);
        }
        self.given_up.remove(&task);
        self.defer(task, usize::from(has_failed) + blame.losses(task));
        let config = &self.configs[self.entries[task].config];
        for task in blame.urgent(task, config) {
            if self.waiting.remove(&self.key(task)) {
                self.entries[task].deferrals = -1;
                self.waiting.insert(self.key(task));
            }
        }
    }

    /// Leases the first waiting task that the worker may take, if it fits. A worker that asks has
    /// lost whatever it held, so that goes back first.
    pub fn lease(&mut self, worker: &WorkerName, time_left: Duration, now: Instant) -> Offer {
        self.lose(worker);
        self.forget(worker);
        if self.is_mended(worker) {
            return Offer::Rule(Evidence::Mended(worker.host().into()));
        }
        let shared = self.blame.clone();
        let first = self.first_for(worker, &shared.lock());
        let task = match first.map(|task| (self.entries[task].needs, task)) {
            Some((needs, _))
                if self.is_throttled(worker) && (needs <= time_left || may_stand_by(time_left)) =>
            {
                return Offer::Throttled;
            }
            Some((needs, _)) if needs > time_left => return Offer::Lack(Lack::Time(needs)),
            Some((_, task)) => task,
            None if !self.waiting.is_empty() => return self.turn_away(worker, now, &shared.lock()),
            None => {
                let mut held = self.holders.keys().chain(&self.given_up);
                return match held.any(|&task| self.entries[task].needs <= time_left) {
                    true => Offer::Wait,
                    false if self.take_back_from_predecessors(worker) => {
                        self.lease(worker, time_left, now)
                    }
                    false if self.unfinished() > 0 => Offer::Lack(Lack::Work),
                    false => Offer::Done,
                };
            }
        };
        self.waiting.remove(&self.key(task));
        let entry = &mut self.entries[task];
        if shared.lock().is_doomed(task, &self.configs[entry.config]) {
            self.given_up.insert(task);
            return Offer::GiveUp(task, entry.attempts.max(MOST_LOSSES as u32));
        }
        entry.attempts += 1;
        let offer = Offer::Run(task, entry.attempts);
        self.hold(worker, task, Measures::default(), Duration::ZERO, now);
        offer
    }

    /// A job goes down with all its runs. So a run has its last try alone in its job, and none is
    /// given up for its neighbour's fault.
    fn first_for(&self, worker: &WorkerName, blame: &Blame) -> Option<usize> {
        let is_last_try = |task| worker.job().is_some() && blame.losses(task) == MOST_LOSSES - 1;
        let has_neighbours =
            blame.lost_tasks().next().is_some() && self.neighbours(worker).next().is_some();
        if has_neighbours && self.neighbours(worker).any(is_last_try) {
            return None;
        }
        let mut tasks = self.waiting.iter().map(|it| it.2);
        tasks.find(|&task| {
            blame.admits(self.trial(task, worker)) && !(has_neighbours && is_last_try(task))
        })
    }

    /// The tasks that the workers of this one's pool hold.
    fn neighbours(&self, worker: &WorkerName) -> impl Iterator<Item = usize> {
        let pool = format!("{}:", worker.pool());
        (self.leases.range(WorkerName(pool.clone())..))
            .take_while(move |it| it.0.0.starts_with(&pool))
            .map(|it| it.1.task)
    }

    /// Renews a lease. One that has expired, or that an earlier coordinator gave, is restored
    /// unless another worker is further on with the task. False means that the worker should stop.
    pub fn renew(
        &mut self,
        worker: &WorkerName,
        task: usize,
        measures: Measures,
        age: Duration,
        now: Instant,
    ) -> bool {
        let keep = match self.leases.get(worker) {
            Some(lease) => lease.task == task,
            None => {
                if self.expired.remove(worker) == Some(task) {
                    self.count_loss(task, worker, true);
                }
                if let Some(rival) = self.holders.get(&task).cloned() {
                    let lease = &self.leases[&rival];
                    if age > lease.age + now.saturating_duration_since(lease.renewed) {
                        self.release(&rival, Return::Interrupted);
                    }
                }
                self.waiting.remove(&self.key(task))
            }
        };
        if keep {
            self.hold(worker, task, measures, age, now);
        }
        keep
    }

    /// Takes back the task of a worker that is leaving.
    pub fn release(&mut self, worker: &WorkerName, reason: Return) {
        self.forget(worker);
        if let Some(task) = self.take_back(worker) {
            let entry = &mut self.entries[task];
            entry.attempts = (entry.attempts).saturating_sub((reason == Return::Unstarted).into());
            self.defer(task, (reason == Return::Deferred).into());
        }
    }

    /// A task of the last coordinator's own job, which went down with it. If it was only suspended,
    /// its worker's next heartbeat undoes this.
    pub fn lose_with_coordinator(&mut self, worker: &WorkerName, task: usize) {
        if self.waiting.contains(&self.key(task)) {
            self.count_loss(task, worker, false);
            self.expired.insert(worker.clone(), task);
            self.defer(task, 1);
        }
    }

    /// Marks a task as done, whoever holds it.
    pub fn complete(&mut self, task: usize) {
        self.waiting.remove(&self.key(task));
        self.given_up.remove(&task);
        if let Some(worker) = self.holders.remove(&task) {
            self.leases.remove(&worker);
        }
    }

    /// Takes back the tasks of workers that have been silent for longer than `patience`.
    pub fn expire(&mut self, now: Instant, patience: Duration) {
        let silent = (self.leases.iter())
            .filter(|(_, lease)| now.saturating_duration_since(lease.renewed) > patience);
        for worker in Vec::from_iter(silent.map(|(worker, _)| worker.clone())) {
            let task = self.lose(&worker);
            self.expired.extend(task.map(|task| (worker, task)));
        }
    }

    /// Stops counting on workers that have not asked for longer than `patience`.
    pub fn forget_silent(&mut self, now: Instant, patience: Duration) {
        self.idle
            .retain(|_, asked| now.saturating_duration_since(*asked) < patience);
        self.barred.forget_silent(now, patience);
    }

    /// The leases, by worker.
    pub fn leases(&self) -> &BTreeMap<WorkerName, Lease> {
        &self.leases
    }

    pub fn waiting(&self) -> usize {
        self.waiting.len()
    }

    /// Whether an open task has been lost with its worker.
    pub fn has_risky_runs(&self) -> bool {
        let is_open =
            |task| self.holders.contains_key(&task) || self.waiting.contains(&self.key(task));
        self.blame.lock().lost_tasks().any(is_open)
    }

    pub fn unfinished(&self) -> usize {
        self.waiting.len() + self.leases.len() + self.given_up.len()
    }

    pub fn crowd(&self, now: Instant) -> Crowd {
        let heirs = self.leases.iter().filter(|(worker, lease)| {
            worker.job().is_some() && now.saturating_duration_since(lease.renewed) <= LIVELY
        });
        let mut crowd = Crowd::default();
        (crowd.waiting, crowd.idle, crowd.heirs) = (self.waiting(), self.idle.len(), heirs.count());
        crowd.dependants = self.leases.len() - crowd.heirs;
        crowd
    }

    /// A job that was killed and requeued must not leave because its former self seems to have the
    /// last run. Returns whether it did have one.
    fn take_back_from_predecessors(&mut self, worker: &WorkerName) -> bool {
        let is_former = |other: &&WorkerName| {
            worker.job().is_some() && other.job() == worker.job() && other.pool() != worker.pool()
        };
        let former = Vec::from_iter(self.leases.keys().filter(is_former).cloned());
        former.iter().filter_map(|it| self.lose(it)).count() > 0
    }

    fn is_throttled(&self, worker: &WorkerName) -> bool {
        let in_jobs = || self.leases.keys().filter_map(WorkerName::job).count();
        (self.throttle.filter(|_| worker.job().is_some()))
            .is_some_and(|most| self.leases.len() >= most && in_jobs() >= most)
    }

    fn key(&self, task: usize) -> (Duration, i32, usize) {
        (self.entries[task].needs, self.entries[task].deferrals, task)
    }

    fn trial<'a>(&'a self, task: usize, worker: &'a WorkerName) -> Trial<'a> {
        let (config, host) = (&self.configs[self.entries[task].config], worker.host());
        Trial { task, config, host }
    }

    /// Puts a task that nobody holds this many rounds further back.
    fn defer(&mut self, task: usize, rounds: usize) {
        self.waiting.remove(&self.key(task));
        self.entries[task].deferrals += rounds as i32;
        self.waiting.insert(self.key(task));
    }

    fn forget(&mut self, worker: &WorkerName) {
        self.idle.remove(worker);
        self.barred.forget(worker);
    }

    /// Takes back the task of a worker that has gone down, since the task may be what killed it.
    fn lose(&mut self, worker: &WorkerName) -> Option<usize> {
        let task = self.take_back(worker)?;
        self.count_loss(task, worker, false);
        self.defer(task, 1);
        Some(task)
    }

    fn count_loss(&mut self, task: usize, worker: &WorkerName, is_undone: bool) {
        let host = worker.host().to_owned();
        match is_undone {
            true => self.blame.lock().found(task, &host),
            false => self.blame.lock().lost(task, &host),
        }
        self.losses.push(Loss {
            task,
            host,
            is_undone,
        });
    }

    fn take_back(&mut self, worker: &WorkerName) -> Option<usize> {
        let task = self.leases.remove(worker)?.task;
        self.holders.remove(&task);
        self.waiting.insert(self.key(task));
        Some(task)
    }

    fn hold(
        &mut self,
        worker: &WorkerName,
        task: usize,
        measures: Measures,
        age: Duration,
        now: Instant,
    ) {
        let lease = Lease {
            task,
            measures,
            age,
            renewed: now,
        };
        self.leases.insert(worker.clone(), lease);
        self.holders.insert(task, worker.clone());
    }
}

#[cfg(test)]
mod tests;
