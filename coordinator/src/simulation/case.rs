//! A study and a cluster. All times are whole seconds.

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
    /// Whether each host has the solver.
    pub hosts: Vec<bool>,
    /// No host can reach another.
    pub firewall: bool,
    /// How often a job is killed and requeued, with or without warning.
    pub preemptions: u32,
    /// When a worker is started by hand on the first host that has the solver.
    pub by_hand_at: Option<u64>,
}

impl Case {
    pub fn draw(seed: u64) -> Self {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let (walltime, jobs) = (60 * rng.random_range(1..=5), rng.random_range(1..=6));
        let longest = [5, walltime / 2, walltime * 2][rng.random_range(0..3)];
        let has_bad_hosts = rng.random_bool(0.3);
        let throttle = rng.random_bool(0.2).then(|| rng.random_range(1..=3));
        Self {
            runs: (0..rng.random_range(1..=12))
                .map(|_| rng.random_range(1..=longest))
                .collect(),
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
            hosts: (0..rng.random_range(1..=4))
                .map(|_| !has_bad_hosts || rng.random())
                .collect(),
            firewall: rng.random_bool(0.2),
            preemptions: [0, 0, 2, 6][rng.random_range(0..4)],
            by_hand_at: rng.random_bool(0.2).then(|| rng.random_range(0..walltime)),
        }
    }

    pub fn needed(&self) -> u64 {
        self.limit.unwrap_or(0) + MARGIN
    }

    pub fn bad_hosts(&self) -> usize {
        self.hosts.iter().filter(|&&has_solver| !has_solver).count()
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
