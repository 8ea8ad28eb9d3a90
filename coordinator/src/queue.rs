//! Which task is waiting, leased or done. It does no I/O and reads no clock.

use std::{
    collections::{BTreeMap, BTreeSet},
    time::{Duration, Instant},
};

use minclue_study::Measures;

/// A worker's hold on a task.
#[derive(Debug)]
pub struct Lease {
    pub task: usize,
    pub measures: Measures,
    renewed: Instant,
}

/// Every task is in exactly one of three states: waiting, leased to one worker, or done.
#[derive(Debug)]
pub struct Queue {
    waiting: BTreeSet<usize>,
    leases: BTreeMap<String, Lease>,
    attempts: Vec<u32>,
}

impl Queue {
    /// A queue of the tasks whose entry is false.
    pub fn new(done: &[bool]) -> Self {
        Self {
            waiting: (0..done.len()).filter(|&task| !done[task]).collect(),
            leases: BTreeMap::new(),
            attempts: vec![0; done.len()],
        }
    }

    /// Leases the first waiting task, and returns it with its attempt number. A worker that asks
    /// has lost whatever it held, so that goes back first.
    pub fn lease(&mut self, worker: &str, now: Instant) -> Option<(usize, u32)> {
        self.release(worker);
        let task = self.waiting.pop_first()?;
        self.attempts[task] += 1;
        self.hold(worker, task, Measures::default(), now);
        Some((task, self.attempts[task]))
    }

    /// Renews a lease. One that has expired is restored if nobody took the task meanwhile, which
    /// saves the work done. False means that the worker should drop the task.
    pub fn renew(&mut self, worker: &str, task: usize, measures: Measures, now: Instant) -> bool {
        let keep = match self.leases.get(worker) {
            Some(lease) => lease.task == task,
            None => self.waiting.remove(&task),
        };
        if keep {
            self.hold(worker, task, measures, now);
        }
        keep
    }

    /// Marks a task as done, whoever holds it.
    pub fn complete(&mut self, task: usize) {
        self.waiting.remove(&task);
        self.leases.retain(|_, lease| lease.task != task);
    }

    /// Takes back the tasks of workers that have been silent for longer than `patience`.
    pub fn expire(&mut self, now: Instant, patience: Duration) {
        self.leases.retain(|_, lease| {
            let alive = now.saturating_duration_since(lease.renewed) <= patience;
            if !alive {
                self.waiting.insert(lease.task);
            }
            alive
        });
    }

    /// The leases, by worker.
    pub fn leases(&self) -> &BTreeMap<String, Lease> {
        &self.leases
    }

    pub fn waiting(&self) -> usize {
        self.waiting.len()
    }

    pub fn unfinished(&self) -> usize {
        self.waiting.len() + self.leases.len()
    }

    fn release(&mut self, worker: &str) {
        if let Some(lease) = self.leases.remove(worker) {
            self.waiting.insert(lease.task);
        }
    }

    fn hold(&mut self, worker: &str, task: usize, measures: Measures, renewed: Instant) {
        let lease = Lease {
            task,
            measures,
            renewed,
        };
        self.leases.insert(worker.into(), lease);
    }
}

#[cfg(test)]
mod tests {
    use proptest::{collection::vec, prelude::*, test_runner::RngSeed};

    use super::*;

    const PATIENCE: Duration = Duration::from_secs(3);

    #[test]
    fn a_silent_worker_keeps_its_task_only_if_nobody_took_it() {
        let (start, mut queue) = (Instant::now(), Queue::new(&[true, false]));
        assert_eq!(queue.lease("a", start), Some((1, 1)));
        queue.expire(start + PATIENCE, PATIENCE);
        assert_eq!(queue.lease("b", start), None);

        queue.expire(start + 2 * PATIENCE, PATIENCE);
        assert!(queue.renew("a", 1, Measures::default(), start));
        assert_eq!(queue.lease("b", start), None);

        queue.expire(start + 2 * PATIENCE, PATIENCE);
        assert_eq!(queue.lease("b", start), Some((1, 2)));
        assert!(!queue.renew("a", 1, Measures::default(), start));
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn no_task_is_lost_doubled_or_revived(steps in vec((0..6u8, 0..3u8, 0..8usize), 0..80)) {
            let mut done = [false; 8];
            let (mut now, mut queue) = (Instant::now(), Queue::new(&done));
            for (action, worker, task) in steps {
                now += Duration::from_secs(1);
                let worker = worker.to_string();
                match action {
                    0 | 1 => _ = queue.lease(&worker, now),
                    2 | 3 => _ = queue.renew(&worker, task, Measures::default(), now),
                    4 => queue.expire(now, PATIENCE),
                    _ => {
                        queue.complete(task);
                        done[task] = true;
                    }
                }
                let mut open: Vec<usize> = queue.leases.values().map(|lease| lease.task).collect();
                open.extend(&queue.waiting);
                open.sort();
                prop_assert_eq!(open, (0..8).filter(|&task| !done[task]).collect::<Vec<_>>());
            }
        }
    }
}
