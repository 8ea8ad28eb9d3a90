//! A study and a cluster. All times are whole seconds.

use minclue_schedule::Symptom;
use minclue_study::{Config, Instance, Study, TimeLimit};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// What a run needs of its job besides its time limit.
pub const MARGIN: u64 = 10;

#[derive(Debug)]
pub struct Case {
    /// How long each run takes if it is left alone.
    pub runs: Vec<u64>,
    pub limit: Option<u64>,
    /// With the coordinator's, which is the first.
    pub jobs: usize,
    pub workers_per_job: usize,
    pub coordinator_makes_runs: bool,
    /// In jobs. SLURM does not count the coordinator's.
    pub throttle: Option<usize>,
    pub walltime: u64,
    /// Each start takes between half of this and all of it.
    pub prolog: u64,
    /// How many jobs run at once.
    pub slots: usize,
    pub requeue_delay: u64,
    /// Tasks take turns between so many configs.
    pub configs: usize,
    /// Whether each host is healthy.
    pub hosts: Vec<bool>,
    /// How the first config fails on the others.
    pub sickness: Symptom,
    /// How the second config fails everywhere.
    pub typo: Option<Symptom>,
    /// Whether each task crashes wherever it runs.
    pub crashes: Vec<bool>,
    /// A task that has its job killed.
    pub killer: Option<usize>,
    /// How often a job is suspended.
    pub suspensions: u32,
    /// By host, how far its clock is ahead of the file server's.
    pub skews: Vec<i64>,
    /// No host can reach another.
    pub firewall: bool,
    /// How often a job is killed and requeued, with or without warning.
    pub preemptions: u32,
    /// When a worker is started by hand on the first healthy host.
    pub by_hand_at: Option<u64>,
}

impl Case {
    pub fn draw(seed: u64) -> Self {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let (walltime, jobs) = (60 * rng.random_range(1..=5), rng.random_range(1..=6));
        let longest = [5, walltime / 2, walltime * 2][rng.random_range(0..3)];
        let has_bad_hosts = rng.random_bool(0.3);
        let throttle = rng.random_bool(0.2).then(|| rng.random_range(1..=3));
        let (configs, hosts) = (rng.random_range(1..=2), rng.random_range(1..=4));
        let tasks = configs * rng.random_range(1..=12 / configs);
        let symptoms = [Symptom::Incomplete, Symptom::Other, Symptom::Missing];
        let crash_rate = [0.0, 0.0, 0.1, 0.5][rng.random_range(0..4)];
        Self {
            configs,
            sickness: symptoms[rng.random_range(0..3)],
            typo: (configs == 2 && rng.random_bool(0.3)).then(|| symptoms[rng.random_range(0..2)]),
            crashes: (0..tasks).map(|_| rng.random_bool(crash_rate)).collect(),
            killer: rng.random_bool(0.15).then(|| rng.random_range(0..tasks)),
            suspensions: [0, 0, 1, 3][rng.random_range(0..4)],
            skews: (0..hosts)
                .map(|_| [0, 900, -900][rng.random_range(0..3)])
                .collect(),
            runs: (0..tasks).map(|_| rng.random_range(1..=longest)).collect(),
            limit: rng
                .random_bool(0.5)
                .then(|| rng.random_range(1..walltime - MARGIN)),
            jobs,
            workers_per_job: rng.random_range(1..=2),
            coordinator_makes_runs: jobs == 1 || rng.random_bool(0.8),
            throttle,
            walltime,
            prolog: [0, 0, 10, 40][rng.random_range(0..4)],
            slots: rng.random_range(1..=jobs.min(throttle.map_or(jobs, |it| it + 1))),
            requeue_delay: [1, 10, 120][rng.random_range(0..3)],
            hosts: (0..hosts).map(|_| !has_bad_hosts || rng.random()).collect(),
            firewall: rng.random_bool(0.2),
            preemptions: [0, 0, 2, 6][rng.random_range(0..4)],
            by_hand_at: rng.random_bool(0.2).then(|| rng.random_range(0..walltime)),
        }
    }

    pub fn study(&self) -> Study {
        let instance = |id: usize| Instance {
            id: id.to_string(),
            ..Instance::default()
        };
        let config = |id: usize| Config {
            label: id.to_string(),
            ..Config::default()
        };
        let mut study = Study {
            instances: (0..self.runs.len() / self.configs).map(instance).collect(),
            configs: (0..self.configs).map(config).collect(),
            seeds: vec![0],
            ..Study::default()
        };
        study.limits.time_limit = TimeLimit(self.limit.map(|it| it as f64));
        study
    }

    /// How the task fails on a host of this health, if it does.
    pub fn symptom(&self, task: usize, is_healthy: bool) -> Option<Symptom> {
        let of_config = match task % self.configs {
            0 => Some(self.sickness).filter(|_| !is_healthy),
            _ => self.typo,
        };
        of_config.or(self.crashes[task].then_some(Symptom::Other))
    }

    pub fn is_sound(&self, task: usize) -> bool {
        self.symptom(task, true).is_none() && self.killer != Some(task)
    }

    /// Whether the first config can fail alike on two hosts, and so seem broken.
    pub fn deceives_two_hosts(&self) -> bool {
        let crashes = self.crashes.iter().step_by(self.configs).any(|it| *it);
        self.bad_hosts() >= 2 || self.bad_hosts() == 1 && crashes && self.sickness == Symptom::Other
    }

    pub fn needed(&self) -> u64 {
        self.limit.map_or(0, |it| it + it.div_ceil(100)) + MARGIN
    }

    pub fn bad_hosts(&self) -> usize {
        self.hosts.iter().filter(|&&is_healthy| !is_healthy).count()
    }

    /// The least that a run may have had when its row says that it had a whole job.
    pub fn half_a_job(&self) -> u64 {
        ((self.walltime - self.prolog) / 2).saturating_sub(MARGIN + 1 + self.walltime / 100)
    }

    /// Whether nothing but the scheduler could keep it from being finished. A firewall is no
    /// excuse, unless the one job that can always reach the coordinator makes no runs.
    pub fn is_workable(&self) -> bool {
        let takeover = 25;
        self.walltime >= self.prolog + takeover + self.needed()
            && self.hosts.contains(&true)
            && (self.coordinator_makes_runs || !self.firewall)
    }
}
