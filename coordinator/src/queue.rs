//! Which task is waiting, leased or done. It does no I/O and reads no clock.

use std::{
    collections::{BTreeMap, BTreeSet, HashMap},
    time::{Duration, Instant},
};

use minclue_schedule::{
    Crowd, Return,
    internal::{Lack, WorkerName},
    may_stand_by,
};
use minclue_study::Measures;

/// A task is given up once this many workers have vanished with it, since it may be what kills them.
pub const MOST_LOSSES: u32 = 10;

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
    /// The attempts that did not end with their worker's goodbye.
    losses: u32,
    /// How often it was sent to the back of the queue.
    deferrals: u32,
}

/// Every task is in exactly one of four states: waiting, leased to one worker, given up, or done.
#[derive(Debug, Default)]
pub struct Queue {
    entries: Vec<Entry>,
    /// By the walltime that they need, then by their deferrals, then by number.
    waiting: BTreeSet<(Duration, u32, usize)>,
    leases: BTreeMap<WorkerName, Lease>,
    holders: HashMap<usize, WorkerName>,
    given_up: BTreeSet<usize>,
    /// The most leases that workers in the study's own jobs may have.
    pub throttle: Option<usize>,
}

impl Queue {
    /// A queue of the open tasks among `count`, each with the walltime that it needs.
    pub fn new(count: usize, open: impl Iterator<Item = (usize, Duration)>) -> Self {
        let mut queue = Self::default();
        queue.entries.resize(count, Entry::default());
        for (task, needs) in open {
            queue.entries[task].needs = needs;
            queue.waiting.insert(queue.key(task));
        }
        queue
    }

    /// Leases the first waiting task, if it fits. A worker that asks has lost whatever it held, so
    /// that goes back first.
    pub fn lease(&mut self, worker: &WorkerName, time_left: Duration, now: Instant) -> Offer {
        self.take_back(worker);
        let first = self.waiting.first().copied();
        let task = match first {
            Some((needs, ..))
                if self.is_throttled(worker) && (needs <= time_left || may_stand_by(time_left)) =>
            {
                return Offer::Throttled;
            }
            Some((needs, ..)) if needs > time_left => return Offer::Lack(Lack::Time(needs)),
            Some((.., task)) => task,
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
        if entry.losses >= MOST_LOSSES {
            self.given_up.insert(task);
            return Offer::GiveUp(task, entry.attempts);
        }
        entry.attempts += 1;
        entry.losses += 1;
        let offer = Offer::Run(task, entry.attempts);
        self.hold(worker, task, Measures::default(), Duration::ZERO, now);
        offer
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

    /// Takes back the task of a worker that is leaving, which is no fault of the task.
    pub fn release(&mut self, worker: &WorkerName, reason: Return) {
        let Some(task) = self.take_back(worker) else {
            return;
        };
        self.waiting.remove(&self.key(task));
        let entry = &mut self.entries[task];
        entry.losses = entry.losses.saturating_sub(1);
        entry.attempts = (entry.attempts).saturating_sub((reason == Return::Unstarted).into());
        entry.deferrals += u32::from(reason == Return::Deferred);
        self.waiting.insert(self.key(task));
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
            self.take_back(&worker);
        }
    }

    /// The leases, by worker.
    pub fn leases(&self) -> &BTreeMap<WorkerName, Lease> {
        &self.leases
    }

    pub fn waiting(&self) -> usize {
        self.waiting.len()
    }

    pub fn unfinished(&self) -> usize {
        self.waiting.len() + self.leases.len() + self.given_up.len()
    }

    pub fn crowd(&self, idle: usize, now: Instant) -> Crowd {
        let heirs = self.leases.iter().filter(|(worker, lease)| {
            worker.job().is_some() && now.saturating_duration_since(lease.renewed) <= LIVELY
        });
        let mut crowd = Crowd::default();
        (crowd.waiting, crowd.idle, crowd.heirs) = (self.waiting(), idle, heirs.count());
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
        former.iter().filter_map(|it| self.take_back(it)).count() > 0
    }

    fn is_throttled(&self, worker: &WorkerName) -> bool {
        let in_jobs = || self.leases.keys().filter_map(WorkerName::job).count();
        (self.throttle.filter(|_| worker.job().is_some()))
            .is_some_and(|most| self.leases.len() >= most && in_jobs() >= most)
    }

    fn key(&self, task: usize) -> (Duration, u32, usize) {
        (self.entries[task].needs, self.entries[task].deferrals, task)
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
mod tests {
    use proptest::{collection::vec, prelude::*, test_runner::RngSeed};

    use super::*;

    const PATIENCE: Duration = Duration::from_secs(3);
    const EVER: Duration = Duration::MAX;

    fn named(name: &str) -> WorkerName {
        WorkerName(name.into())
    }

    fn queue(count: usize) -> Queue {
        Queue::new(count, (0..count).map(|task| (task, PATIENCE)))
    }

    #[test]
    fn of_two_workers_with_one_task_the_one_further_on_keeps_it() {
        let (start, mut queue) = (Instant::now(), queue(1));
        assert_eq!(queue.lease(&named("a"), EVER, start), Offer::Run(0, 1));
        queue.expire(start + PATIENCE, PATIENCE);
        assert_eq!(queue.lease(&named("b"), EVER, start), Offer::Wait);

        let later = start + 2 * PATIENCE;
        queue.expire(later, PATIENCE);
        assert_eq!(queue.lease(&named("b"), EVER, later), Offer::Run(0, 2));
        let mut renew =
            |worker, age| queue.renew(&named(worker), 0, Measures::default(), age, later);
        assert!(renew("b", PATIENCE));
        assert!(!renew("a", PATIENCE / 2));
        assert!(renew("a", 2 * PATIENCE));
        assert!(!renew("b", PATIENCE));
    }

    #[test]
    fn losses_are_bounded_and_goodbyes_are_not() {
        let (now, mut queue) = (Instant::now(), queue(1));
        for attempt in 1..=30 + MOST_LOSSES {
            assert_eq!(queue.lease(&named("a"), EVER, now), Offer::Run(0, attempt));
            if attempt <= 30 {
                queue.release(&named("a"), Return::Interrupted);
            }
        }
        assert_eq!(queue.lease(&named("a"), EVER, now), Offer::GiveUp(0, 40));
        assert_eq!(queue.lease(&named("a"), EVER, now), Offer::Wait);
        queue.complete(0);
        assert_eq!(queue.lease(&named("a"), EVER, now), Offer::Done);
    }

    #[test]
    fn a_worker_gets_only_what_fits() {
        let (now, mut queue) = (Instant::now(), queue(1));
        assert_eq!(
            queue.lease(&named("a"), PATIENCE / 2, now),
            Offer::Lack(Lack::Time(PATIENCE))
        );
        assert_eq!(queue.lease(&named("b"), PATIENCE, now), Offer::Run(0, 1));
        assert_eq!(
            queue.lease(&named("a"), PATIENCE / 2, now),
            Offer::Lack(Lack::Work)
        );
    }

    #[test]
    fn a_deferred_task_holds_up_no_other_and_the_throttle_binds_only_jobs() {
        let (now, mut queue) = (Instant::now(), queue(3));
        queue.throttle = Some(1);
        assert_eq!(queue.lease(&named("a@job1"), EVER, now), Offer::Run(0, 1));
        queue.release(&named("a@job1"), Return::Deferred);
        assert_eq!(queue.lease(&named("a@job1"), EVER, now), Offer::Run(1, 1));
        queue.release(&named("a@job1"), Return::Unstarted);
        assert_eq!(queue.lease(&named("by hand"), EVER, now), Offer::Run(1, 1));
        assert_eq!(queue.lease(&named("a@job1"), EVER, now), Offer::Run(2, 1));
        assert_eq!(queue.lease(&named("b@job2"), EVER, now), Offer::Throttled);
        assert_eq!(
            queue.lease(&named("by hand too"), EVER, now),
            Offer::Run(0, 2)
        );
    }

    #[test]
    fn a_throttled_job_makes_way_for_a_fresh_one_only_once_that_could_run() {
        let (now, day) = (Instant::now(), Duration::from_secs(86_400));
        let mut queue = Queue::new(2, (0..2).map(|task| (task, day)));
        queue.throttle = Some(1);
        assert_eq!(queue.lease(&named("a@job1"), day, now), Offer::Run(0, 1));
        assert_eq!(
            queue.lease(&named("b@job2"), day / 2, now),
            Offer::Throttled
        );
        assert_eq!(
            queue.lease(&named("c@job3"), PATIENCE, now),
            Offer::Lack(Lack::Time(day))
        );
        queue.complete(0);
        assert_eq!(
            queue.lease(&named("b@job2"), day / 2, now),
            Offer::Lack(Lack::Time(day))
        );
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn no_task_is_lost_doubled_or_revived(
            steps in vec((0..9u8, 0..3u8, 0..8usize, 0..9u64), 0..200)
        ) {
            let mut done = [false; 8];
            let (mut now, mut queue) = (Instant::now(), queue(8));
            for (action, worker, task, seconds) in steps {
                now += Duration::from_secs(1);
                let (worker, time) = (named(&worker.to_string()), Duration::from_secs(seconds));
                match action {
                    0..4 => _ = queue.lease(&worker, time, now),
                    4 | 5 => _ = queue.renew(&worker, task, Measures::default(), time, now),
                    6 => queue.expire(now, PATIENCE),
                    7 => queue.release(&worker, [Return::Deferred, Return::Unstarted][task % 2]),
                    _ => {
                        queue.complete(task);
                        done[task] = true;
                    }
                }
                let mut open: Vec<usize> = queue.leases.values().map(|lease| lease.task).collect();
                prop_assert_eq!(open.len(), queue.holders.len());
                open.extend(queue.waiting.iter().map(|(.., task)| task).chain(&queue.given_up));
                open.sort();
                prop_assert_eq!(open, (0..8).filter(|&task| !done[task]).collect::<Vec<_>>());
            }
        }
    }
}
