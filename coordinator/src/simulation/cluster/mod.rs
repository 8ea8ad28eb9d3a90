//! A batch system and a study's jobs in it, a second at a time. Each job lives the real [`Life`].

mod seat;

use std::{
    collections::BTreeSet,
    pin::pin,
    task::{Context, Poll, Waker},
    time::{Duration, Instant},
};

use minclue_schedule::{
    Return, Shift,
    internal::{Culprit, Life, WorkerName, depart},
};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use self::seat::Seat;
use super::{
    case::Case,
    server::{Disk, LEASE, Row, Server},
    worker::{Surroundings, Worker},
};
use crate::serving::state::State;

/// Far more than any case needs.
const FOR_EVER: u64 = 100_000;
/// How long a crashed coordinator seems to be alive. A job then watches it as long again.
const SILENCE: u64 = 15;

#[derive(Debug, Default)]
pub struct End {
    /// By task.
    pub rows: Vec<Option<Row>>,
    pub causes: Vec<String>,
    /// Those for runs that were waiting.
    pub requeues: u32,
    pub replacements: u32,
    pub wasted_tries: u32,
    pub killed_jobs: u32,
    /// A run killed a job that had no heir, and no job that serves was left to make runs.
    pub was_killed_alone: bool,
    /// The hosts that the evidence puts at fault.
    pub blamed: Vec<usize>,
}

#[derive(Default)]
struct Job {
    /// When it may start. `None` once it has.
    eligible: Option<u64>,
    is_gone: bool,
    excluded: BTreeSet<usize>,
    /// The journal's length at its last requeue, and its requeues at that length.
    requeues: (usize, u32),
    host: usize,
    /// The end of its prolog, and of its walltime.
    began: u64,
    deadline: u64,
    /// It is suspended until then.
    resumes: u64,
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
    /// The last beat of a coordinator that has crashed, and the runs that its job had.
    crashed: Option<(u64, Vec<(WorkerName, usize)>)>,
    disk: Disk,
    barred: BTreeSet<usize>,
    preemptions: u32,
    suspensions: u32,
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
            crashed: None,
            disk: Disk::new(case.study()),
            barred: BTreeSet::new(),
            preemptions: 0,
            suspensions: 0,
            end: End::default(),
        };
        while cluster.rows() < case.runs.len() && !cluster.jobs.iter().all(|job| job.is_gone) {
            assert!(
                cluster.now < FOR_EVER,
                "seed {seed} goes on for ever: {case:?}\n{:?}",
                cluster.end
            );
            cluster.tick();
        }
        cluster.end.rows = cluster.disk.rows();
        for culprit in cluster.disk.ledger.doubts.blame.lock().culprits() {
            if let Culprit::Host { host, .. } = culprit {
                cluster.end.blamed.push(host.parse().unwrap());
            }
        }
        cluster.end
    }

    fn tick(&mut self) {
        self.now += 1;
        self.start_a_job();
        for job in 0..self.jobs.len() {
            if self.is_running(job) && self.now >= self.jobs[job].began.max(self.jobs[job].resumes)
            {
                self.tick_job(job);
            }
        }
        if let Some(host) = self.case.hosts.iter().position(|&is_healthy| is_healthy) {
            let arrival = (self.case.by_hand_at == Some(self.now))
                .then(|| Worker::named(WorkerName::new(&host.to_string(), 0, "0", None)));
            if let Some(mut worker) = arrival.or(self.by_hand.take()) {
                self.tick_worker(&mut worker, host, None);
                self.by_hand = Some(worker);
            }
        }
        let clock = self.clock();
        let now = self.now;
        if let Some(server) = self.server.as_mut().filter(|it| it.beat == now) {
            if now - server.awake_since > LEASE.as_secs() {
                server.state.queue.expire(clock, LEASE);
            }
            server
                .state
                .queue
                .forget_silent(clock, Duration::from_secs(5));
            self.disk.note_losses(&mut server.state);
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
        job.resumes = 0;
        self.jobs[number].workers = self.pool(number, false);
    }

    fn pool(&self, job: usize, is_last_resort: bool) -> Vec<Worker> {
        let makes_runs = job > 0 || self.case.coordinator_makes_runs;
        let (host, id) = (self.jobs[job].host.to_string(), job.to_string());
        let worker = |index: usize| {
            let mut number = index.to_string();
            if is_last_resort {
                number = WorkerName::last_resort(&number);
            }
            let pid = 10 * self.now as u32 + job as u32;
            Worker::named(WorkerName::new(&host, pid, &number, Some(&id)))
        };
        (0..self.case.workers_per_job)
            .filter(|_| makes_runs)
            .map(worker)
            .collect()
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
            self.preemptions += 1;
            let is_warned = self.rng.random();
            return self.kill(number, is_warned, self.case.requeue_delay);
        }
        if self.jobs[number]
            .workers
            .iter()
            .any(|it| self.has_killer(it))
        {
            // SLURM does not bring such a job back.
            let has_heir = std::mem::take(&mut self.jobs[number].life).is_insured;
            self.kill(number, false, 0);
            self.jobs[number].is_gone = !has_heir;
            self.jobs[number].eligible.take_if(|_| !has_heir);
            self.end.killed_jobs += 1;
            let can_go_on =
                |job: &Job| !job.is_gone && job.workers.iter().any(|it| it.shift.is_none());
            let has_successor = self.case.coordinator_makes_runs && self.jobs.iter().any(can_go_on);
            self.end.was_killed_alone |= !has_heir && !has_successor;
            return;
        }
        if self.suspensions < self.case.suspensions && self.rng.random_ratio(1, 60) {
            return self.suspend(number);
        }
        if let Some(server) = self.server.as_mut().filter(|it| it.job == number) {
            server.beat = self.now;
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
            Shift::Barred,
            Shift::Unserved,
            Shift::OutOfTime,
            Shift::TooShort,
            Shift::Unneeded,
        ];
        let mut seat = Seat(self, number);
        if let Some(shifts) = shifts.filter(|_| life.shift.is_none()) {
            let shift = worst_first.into_iter().find(|it| shifts.contains(it));
            at_once(life.end_shift(&seat, shift.unwrap_or(Shift::None), age));
            if life.shift.is_none() {
                seat.0.jobs[number].workers = seat.0.pool(number, true);
            }
        }
        let Some(situation) = at_once(life.review(&seat, age)) else {
            self.jobs[number].life = life;
            return;
        };
        seat.0.stop_serving(number);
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
            host,
            disk: &mut self.disk,
            time,
            server: self
                .server
                .as_mut()
                .filter(|it| it.answers(case, host, self.now)),
            wasted_tries: &mut self.end.wasted_tries,
        });
        if worker.shift.is_some() {
            self.disk.shards.extend(worker.undelivered.take());
        }
    }

    fn serve(&mut self, job: usize) {
        let beat =
            (self.server.as_ref().map(|it| it.beat)).or(self.crashed.as_ref().map(|it| it.0));
        if let Some(silence) = beat.map(|it| self.now - it).filter(|&it| it < 2 * SILENCE) {
            return assert!(
                silence >= SILENCE,
                "a living coordinator was taken for dead"
            );
        }
        if let Some(old) = &self.server {
            self.crash(old.job);
        }
        self.disk.reopen();
        let throttle = (self.case.throttle).map(|it| it * self.case.workers_per_job);
        let mut state = State::new(&self.disk.ledger, LEASE, throttle);
        for (worker, task) in self.crashed.take().into_iter().flat_map(|it| it.1) {
            state.queue.lose_with_coordinator(&worker, task);
        }
        self.server = Some(Server {
            state,
            job,
            host: self.jobs[job].host,
            since: self.now,
            beat: self.now,
            awake_since: self.now,
        });
    }

    fn stop_serving(&mut self, job: usize) {
        if let Some(mut server) = self.server.take_if(|it| it.job == job) {
            self.disk.note_losses(&mut server.state);
        }
    }

    fn crash(&mut self, job: usize) {
        if let Some(server) = self.server.take_if(|it| it.job == job) {
            let leases = server.state.queue.leases().iter();
            let own = leases.filter(|it| it.0.job() == Some(&job.to_string()));
            self.crashed = Some((
                server.beat,
                own.map(|it| (it.0.clone(), it.1.task)).collect(),
            ));
        }
    }

    fn has_killer(&self, worker: &Worker) -> bool {
        let task = worker
            .task(self.now)
            .filter(|_| worker.shift.is_none() && worker.name.job().is_some());
        let is_healthy = self.case.hosts[worker.name.host().parse::<usize>().unwrap()];
        task.is_some_and(|it| {
            self.case.killer == Some(it) && self.case.symptom(it, is_healthy).is_none()
        })
    }

    /// With a warning its workers say goodbye. Without one, others must wait to be sure of its end.
    fn kill(&mut self, number: usize, is_warned: bool, delay: u64) {
        let (host, workers) = (
            self.jobs[number].host,
            std::mem::take(&mut self.jobs[number].workers),
        );
        for mut worker in workers.into_iter().filter(|_| is_warned) {
            let server = self
                .server
                .as_mut()
                .filter(|it| it.answers(self.case, host, self.now));
            worker.leave(server, Return::Interrupted, Shift::Unneeded);
            self.disk.shards.extend(worker.undelivered);
        }
        match is_warned {
            true => self.stop_serving(number),
            false => self.crash(number),
        }
        self.jobs[number].eligible = Some(self.now + delay);
    }

    /// Its walltime stands still too.
    fn suspend(&mut self, number: usize) {
        let (pause, job) = (
            [10, 50, 200][self.rng.random_range(0..3)],
            &mut self.jobs[number],
        );
        (job.began, job.deadline, job.resumes) =
            (job.began + pause, job.deadline + pause, self.now + pause);
        job.workers.iter_mut().for_each(|it| it.resume(pause));
        if let Some(server) = self.server.as_mut().filter(|it| it.job == number) {
            server.awake_since = job.resumes;
        }
        self.suspensions += 1;
    }

    /// The hosts that a job in this one's place would avoid.
    fn bad_hosts(&self, job: usize) -> BTreeSet<usize> {
        let ledger = &self.disk.ledger;
        let is_barred = |host: &usize| {
            !ledger.missing().any(|it| {
                ledger.admits(it, &host.to_string())
                    && !ledger.admits(it, &self.jobs[job].host.to_string())
            })
        };
        self.barred
            .iter()
            .copied()
            .filter(is_barred)
            .chain([self.jobs[job].host])
            .collect()
    }

    fn is_running(&self, job: usize) -> bool {
        self.jobs[job].eligible.is_none() && !self.jobs[job].is_gone
    }

    fn rows(&self) -> usize {
        self.case.runs.len() - self.disk.ledger.missing().count()
    }

    fn clock(&self) -> Instant {
        self.start + Duration::from_secs(self.now)
    }
}

/// Nothing here takes time.
fn at_once<T>(future: impl Future<Output = T>) -> T {
    match pin!(future).poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(value) => value,
        Poll::Pending => unreachable!(),
    }
}
