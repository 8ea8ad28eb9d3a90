//! A batch system and a study's jobs in it, a second at a time, as `src/studies/job.rs` drives them.

use std::{
    collections::BTreeSet,
    time::{Duration, Instant},
};

use minclue_schedule::{JOB_MARK, Return, Shift, Situation, Step};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::{
    case::Case,
    worker::{Row, Server, Surroundings, Worker},
};
use crate::queue::Queue;

/// Far more than any case needs.
const FOR_EVER: u64 = 100_000;
const LEASE: Duration = Duration::from_secs(60);
/// How long a crashed coordinator seems to be alive.
const SILENCE: u64 = 30;

#[derive(Debug, Default)]
pub struct End {
    /// By task. The first to be recorded counts.
    pub rows: Vec<Option<Row>>,
    pub causes: Vec<String>,
    /// Those for runs that were waiting.
    pub requeues: u32,
    pub replacements: u32,
    pub wasted_tries: u32,
}

#[derive(Default)]
struct Job {
    /// When it may start. `None` once it has.
    eligible: Option<u64>,
    is_gone: bool,
    excluded: BTreeSet<usize>,
    /// The number of rows at its last requeue, and its requeues with that many.
    requeues: (usize, u32),
    host: usize,
    /// The end of its prolog, and of its walltime.
    began: u64,
    deadline: u64,
    in_company: u64,
    workers: Vec<Worker>,
}

pub struct Cluster<'a> {
    case: &'a Case,
    rng: ChaCha8Rng,
    start: Instant,
    now: u64,
    jobs: Vec<Job>,
    by_hand: Option<Worker>,
    server: Option<Server>,
    /// No job can take the directory before then.
    free_at: u64,
    /// Results that the next coordinator will find.
    shards: Vec<(usize, Row)>,
    bad_hosts: BTreeSet<usize>,
    preemptions: u32,
    end: End,
}

impl<'a> Cluster<'a> {
    pub fn run(case: &'a Case, seed: u64) -> End {
        let pending = |_| Job {
            eligible: Some(0),
            ..Job::default()
        };
        let mut cluster = Self {
            case,
            rng: ChaCha8Rng::seed_from_u64(!seed),
            start: Instant::now(),
            now: 0,
            jobs: (0..case.jobs).map(pending).collect(),
            by_hand: None,
            server: None,
            free_at: 0,
            shards: Vec::new(),
            bad_hosts: BTreeSet::new(),
            preemptions: 0,
            end: End {
                rows: vec![None; case.runs.len()],
                ..End::default()
            },
        };
        while cluster.rows() < case.runs.len() && !cluster.jobs.iter().all(|job| job.is_gone) {
            assert!(
                cluster.now < FOR_EVER,
                "seed {seed} goes on for ever: {case:?}\n{:?}",
                cluster.end
            );
            cluster.tick();
        }
        cluster.end
    }

    fn tick(&mut self) {
        self.now += 1;
        self.start_a_job();
        for job in 0..self.jobs.len() {
            if self.is_running(job) && self.now >= self.jobs[job].began {
                self.tick_job(job);
            }
        }
        if let Some(host) = self.case.hosts.iter().position(|&has_solver| has_solver) {
            let arrival =
                (self.case.by_hand_at == Some(self.now)).then(|| Worker::named("by hand".into()));
            if let Some(mut worker) = arrival.or(self.by_hand.take()) {
                self.tick_worker(&mut worker, host, None);
                self.by_hand = Some(worker);
            }
        }
        let clock = self.clock();
        if let Some(server) = &mut self.server {
            server.queue.expire(clock, LEASE);
        }
    }

    /// The one that has waited longest, since a requeued job loses its place.
    fn start_a_job(&mut self) {
        let (case, now) = (self.case, self.now);
        let running = (0..self.jobs.len())
            .filter(|&job| self.is_running(job))
            .count();
        let eligible = (self.jobs.iter_mut().enumerate())
            .filter(|it| it.1.eligible.is_some_and(|at| at <= now));
        let Some((number, job)) = eligible
            .min_by_key(|it| it.1.eligible)
            .filter(|_| running < case.slots)
        else {
            return;
        };
        let hosts =
            Vec::from_iter((0..case.hosts.len()).filter(|host| !job.excluded.contains(host)));
        (job.eligible, job.host) = (None, hosts[self.rng.random_range(0..hosts.len())]);
        job.began = now + self.rng.random_range(case.prolog / 2..=case.prolog);
        (job.deadline, job.in_company) = (now + case.walltime, job.began);
        let workers = if number > 0 || case.coordinator_makes_runs {
            case.workers_per_job
        } else {
            0
        };
        job.workers = (0..workers)
            .map(|it| Worker::named(format!("{now}:{it}{JOB_MARK}{number}")))
            .collect();
    }

    fn tick_job(&mut self, number: usize) {
        let Job {
            host,
            began,
            deadline,
            ..
        } = self.jobs[number];
        assert!(
            self.now <= deadline,
            "a job met its walltime: {:?}",
            self.case
        );
        if self.preemptions < self.case.preemptions && self.rng.random_ratio(1, 60) {
            return self.preempt(number);
        }
        let looks = number == 0 || (self.now - began) % 4 == 3;
        if looks && self.server.is_none() && self.now >= self.free_at {
            self.serve(number);
        }
        let time = (deadline - began, deadline - self.now);
        let mut workers = std::mem::take(&mut self.jobs[number].workers);
        for worker in &mut workers {
            self.tick_worker(worker, host, Some(time));
        }
        let shifts: Option<Vec<Shift>> = workers.iter().map(|it| it.shift).collect();
        self.jobs[number].workers = workers;
        let worst_first = [
            Shift::HostFault,
            Shift::Unserved,
            Shift::OutOfTime,
            Shift::TooShort,
            Shift::Unneeded,
        ];
        if let Some(shifts) = shifts {
            let shift = worst_first.into_iter().find(|it| shifts.contains(it));
            let step = self
                .situation(number, shift.unwrap_or(Shift::None), time)
                .step();
            self.take(number, step);
        }
    }

    fn tick_worker(&mut self, worker: &mut Worker, host: usize, time: Option<(u64, u64)>) {
        if worker.shift.is_some() {
            return;
        }
        let (case, clock) = (self.case, self.clock());
        worker.tick(Surroundings {
            case,
            now: self.now,
            clock,
            has_solver: case.hosts[host],
            time,
            server: self
                .server
                .as_mut()
                .filter(|it| !case.firewall || it.host == host),
            wasted_tries: &mut self.end.wasted_tries,
        });
        if worker.shift.is_some() {
            self.shards.extend(worker.undelivered.take());
        }
        for (task, row) in self.server.iter_mut().flat_map(|it| it.rows.drain(..)) {
            self.end.rows[task].get_or_insert(row);
        }
    }

    fn serve(&mut self, job: usize) {
        for (task, row) in self.shards.drain(..) {
            self.end.rows[task].get_or_insert(row);
        }
        let (rows, needs) = (&self.end.rows, Duration::from_secs(self.case.needed()));
        let open = (0..rows.len()).filter(|&task| rows[task].is_none());
        let mut queue = Queue::new(rows.len(), open.map(|task| (task, needs)));
        queue.throttle = (self.case.throttle).map(|it| it * self.case.workers_per_job);
        self.jobs[job].in_company = self.now;
        self.server = Some(Server {
            queue,
            job,
            host: self.jobs[job].host,
            since: self.now,
            idle: Vec::new(),
            rows: Vec::new(),
        });
    }

    fn situation(&mut self, number: usize, shift: Shift, (whole, left): (u64, u64)) -> Situation {
        let (rows, clock, job) = (self.rows(), self.clock(), &mut self.jobs[number]);
        let mut situation = Situation::default();
        situation.shift = shift;
        match &self.server {
            Some(server) if server.job == number => {
                situation.serving = Some(server.queue.crowd(server.idle.len(), clock));
                if !(server.idle.is_empty() && server.queue.leases().is_empty()) {
                    job.in_company = self.now;
                }
            }
            Some(server) if !self.case.firewall || server.host == job.host => {
                situation.nothing_waits = shift == Shift::OutOfTime && server.queue.waiting() == 0;
            }
            Some(server) if shift == Shift::Unserved && self.now > server.since + 15 => {
                situation.shift = Shift::Walled;
            }
            _ => {}
        }
        self.bad_hosts
            .extend((shift == Shift::HostFault).then_some(job.host));
        situation.time = Some((Duration::from_secs(whole), Duration::from_secs(left)));
        situation.alone = Duration::from_secs(self.now - job.in_company);
        situation.fruitless = if job.requeues.0 == rows {
            job.requeues.1
        } else {
            0
        };
        situation.bad_hosts = self.bad_hosts.len();
        situation
    }

    fn take(&mut self, number: usize, step: Step) {
        let (rows, job) = (self.rows(), &mut self.jobs[number]);
        let again = Some(self.now + self.case.requeue_delay);
        match step {
            Step::Stay => return,
            Step::Requeue => {
                job.requeues = (
                    rows,
                    1 + if job.requeues.0 == rows {
                        job.requeues.1
                    } else {
                        0
                    },
                );
                job.eligible = again;
                self.end.requeues += 1;
            }
            Step::ServeAgain => job.eligible = again,
            Step::Replace if self.bad_hosts.len() < self.case.hosts.len() => {
                *job = Job {
                    eligible: Some(self.now),
                    excluded: self.bad_hosts.clone(),
                    ..Job::default()
                };
                self.end.replacements += 1;
            }
            Step::Leave => job.is_gone = true,
            _ => {
                job.is_gone = true;
                self.end.causes.push(format!("{step:?}"));
            }
        }
        self.server.take_if(|it| it.job == number);
    }

    /// With a warning its workers say goodbye. Without one, others must wait to be sure of its end.
    fn preempt(&mut self, number: usize) {
        let (is_warned, job) = (self.rng.random::<bool>(), &mut self.jobs[number]);
        for worker in job.workers.iter_mut().filter(|_| is_warned) {
            let server = self
                .server
                .as_mut()
                .filter(|it| !self.case.firewall || it.host == job.host);
            worker.leave(server, Return::Interrupted, Shift::Unneeded);
            self.shards.extend(worker.undelivered.take());
        }
        if let Some(server) = &mut self.server {
            server
                .idle
                .retain(|name| job.workers.iter().all(|it| it.name != *name));
        }
        if self.server.take_if(|it| it.job == number).is_some() && !is_warned {
            self.free_at = self.now + SILENCE;
        }
        job.eligible = Some(self.now + self.case.requeue_delay);
        self.preemptions += 1;
    }

    fn is_running(&self, job: usize) -> bool {
        self.jobs[job].eligible.is_none() && !self.jobs[job].is_gone
    }

    fn rows(&self) -> usize {
        self.end.rows.iter().flatten().count()
    }

    fn clock(&self) -> Instant {
        self.start + Duration::from_secs(self.now)
    }
}
