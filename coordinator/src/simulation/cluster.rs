//! A batch system and a study's jobs in it, a second at a time. Each job lives the real [`Life`].

use std::{
    collections::BTreeSet,
    convert::Infallible,
    pin::pin,
    task::{Context, Poll, Waker},
    time::{Duration, Instant},
};

use minclue_schedule::{
    Crowd, Return, Shift,
    internal::{Batch, Life, Site, WorkerName, depart},
};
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
    life: Life,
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
            let arrival = (self.case.by_hand_at == Some(self.now))
                .then(|| Worker::named(WorkerName("by hand".into())));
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
        (job.deadline, job.life) = (now + case.walltime, Life::default());
        job.life.walltime = Some(Duration::from_secs(job.deadline - job.began));
        let workers = if number > 0 || case.coordinator_makes_runs {
            case.workers_per_job
        } else {
            0
        };
        job.workers = (0..workers)
            .map(|it| {
                Worker::named(WorkerName::new(
                    "host",
                    now as u32,
                    &it.to_string(),
                    Some(&number.to_string()),
                ))
            })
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
        let mut life = std::mem::take(&mut self.jobs[number].life);
        let age = Duration::from_secs(self.now - began);
        if looks {
            let Ok(()) = at_once(life.look(&mut Seat(self, number), age));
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
        let mut seat = Seat(self, number);
        if let Some(shifts) = shifts.filter(|_| life.shift.is_none()) {
            let shift = worst_first.into_iter().find(|it| shifts.contains(it));
            at_once(life.end_shift(&seat, shift.unwrap_or(Shift::None), age));
        }
        let Some(situation) = at_once(life.review(&seat, age)) else {
            self.jobs[number].life = life;
            return;
        };
        seat.0.server.take_if(|it| it.job == number);
        seat.0.jobs[number].is_gone = true;
        let last_words = depart(situation, &mut seat).err();
        self.end.causes.extend(last_words);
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
        self.server = Some(Server {
            queue,
            job,
            host: self.jobs[job].host,
            since: self.now,
            idle: Vec::new(),
            rows: Vec::new(),
        });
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

/// The cluster as one job sees it.
struct Seat<'a, 'b>(&'a mut Cluster<'b>, usize);

impl Site for Seat<'_, '_> {
    type Error = Infallible;

    fn crowd(&self) -> Option<Crowd> {
        let server = self.0.server.as_ref().filter(|it| it.job == self.1)?;
        Some(server.queue.crowd(server.idle.len(), self.0.clock()))
    }

    fn has_ended(&self) -> bool {
        self.0.rows() == self.0.case.runs.len()
    }

    async fn owner(&self) -> Option<(String, bool)> {
        let crashed = (self.0.now < self.0.free_at).then_some(0);
        let since = self.0.server.as_ref().map(|it| it.since).or(crashed)?;
        Some((since.to_string(), self.0.server.is_some()))
    }

    async fn ask_owner(&self) -> Option<u64> {
        let server = self.0.server.as_ref()?;
        let is_in_reach = !self.0.case.firewall || server.host == self.0.jobs[self.1].host;
        is_in_reach.then(|| server.queue.waiting() as u64)
    }

    async fn serve(&mut self) -> Result<(), Infallible> {
        self.0.serve(self.1);
        Ok(())
    }
}

impl Batch for Seat<'_, '_> {
    fn fruitless(&self) -> u32 {
        let (rows, count) = self.0.jobs[self.1].requeues;
        if rows == self.0.rows() { count } else { 0 }
    }

    fn blame_host(&mut self) -> usize {
        self.0.bad_hosts.insert(self.0.jobs[self.1].host);
        self.0.bad_hosts.len()
    }

    fn requeue(&mut self, may_be_fruitless: bool) -> Result<(), String> {
        let requeues = (self.0.rows(), self.fruitless() + 1);
        let job = &mut self.0.jobs[self.1];
        (job.is_gone, job.eligible) = (false, Some(self.0.now + self.0.case.requeue_delay));
        if may_be_fruitless {
            job.requeues = requeues;
            self.0.end.requeues += 1;
        }
        Ok(())
    }

    fn replace(&mut self) {
        if self.0.bad_hosts.len() < self.0.case.hosts.len() {
            self.0.jobs[self.1] = Job {
                eligible: Some(self.0.now),
                excluded: self.0.bad_hosts.clone(),
                ..Job::default()
            };
            self.0.end.replacements += 1;
        }
    }

    fn post(&mut self, cause: &str, _: &str) {
        self.0.end.causes.push(cause.into());
    }
}

/// Nothing here takes time.
fn at_once<T>(future: impl Future<Output = T>) -> T {
    match pin!(future).poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(value) => value,
        Poll::Pending => unreachable!(),
    }
}
