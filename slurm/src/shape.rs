//! The CPUs and memory that a job asks for, and what they cost.

use std::time::Duration;

use minclue_study::{SlurmSettings, Study, Walltime, WorkersPerJob};

use crate::{Error, cluster::Cluster, options};

/// Room for the workers, and for what runs can allocate between two readings of their memory.
const HEADROOM_MB: u64 = 512;
const WORKER_MB: u64 = 16;
/// Measured by bench/scale.sh, with a margin.
const RUNS_A_MB_SERVED: u64 = 2000;
const RUNS_A_MB_REPORTED: u64 = 500;
/// The instances are held as text while they are read, too.
const COPIES_OF_INSTANCES: u64 = 4;

/// One job.
#[derive(Clone, Copy)]
pub struct Shape {
    /// None, if it only serves.
    pub workers: usize,
    pub cpus: usize,
    /// `None` leaves it to the cluster.
    pub memory_mb: Option<u64>,
    pub is_whole_node: bool,
}

impl Shape {
    /// A job that makes runs under this memory limit, of which the study has `runs` left.
    pub fn for_runs(
        study: &Study,
        settings: &SlurmSettings,
        cluster: &Cluster,
        run_mb: Option<u64>,
        runs: usize,
    ) -> Result<Self, Error> {
        let cores = study.most_cores();
        let memory_mb = |workers: usize| {
            let workers = workers as u64;
            let all = run_mb?.saturating_mul(workers);
            let working = all.saturating_add(HEADROOM_MB.max(all / 20).max(WORKER_MB * workers));
            Some(match settings.fixed_shards {
                true => working,
                // Any job may come to serve the study, and to write its report once the runs have ended.
                false => working
                    .saturating_add(serving_mb(study))
                    .max(reporting_mb(study)),
            })
        };
        let workers = match (settings.workers_per_job, cluster.smallest_node) {
            (None, _) => 1,
            (Some(WorkersPerJob::Count(count)), _) => count.get(),
            (Some(_), Some(node)) => (1..=node.cores / cores)
                .rfind(|&count| memory_mb(count).is_none_or(|it| it <= node.memory_mb))
                .ok_or_else(|| {
                    Error::Refused(format!(
                        "no run fits the partition's smallest node, of {} cores and {} MB: lower `cores` or \
                         --memory-limit, or give --workers-per-job a number",
                        node.cores, node.memory_mb
                    ))
                })?,
            (Some(_), None) => {
                let cause = "sinfo does not tell the size of the nodes: give --workers-per-job a number";
                return Err(Error::Refused(cause.into()));
            }
        };
        let workers = workers.min(runs);
        let large_report =
            Some(reporting_mb(study)).filter(|&it| it > 2 * HEADROOM_MB && !settings.fixed_shards);
        let is_whole_node = settings.workers_per_job == Some(WorkersPerJob::Node);
        let node_mb = cluster
            .smallest_node
            .filter(|_| is_whole_node)
            .map(|it| it.memory_mb);
        Ok(Self {
            workers,
            cpus: workers * cores,
            memory_mb: (memory_mb(workers).or(node_mb))
                .or(large_report.map(|it| it * workers as u64)),
            is_whole_node,
        })
    }

    /// A coordinator's job that makes no runs.
    pub fn for_serving(study: &Study) -> Self {
        Self {
            workers: 0,
            cpus: 1,
            memory_mb: Some(reporting_mb(study)),
            is_whole_node: false,
        }
    }

    /// None if the user's options ask for memory, since sbatch refuses two kinds of request.
    pub fn asked_memory_mb(&self, options: &[String]) -> Option<u64> {
        (self.memory_mb).filter(|_| options::value_of(options, options::MEMORY).is_none())
    }

    /// The CPUs that SLURM sets aside for it, and why if those are more than it asks for.
    pub fn charged(&self, options: &[String], cluster: &Cluster) -> (usize, Option<String>) {
        let own = options::value_of(options, options::CPUS).and_then(|it| it.parse().ok());
        let asked: usize = own.unwrap_or(self.cpus);
        if self.is_whole_node || options::value_of(options, options::EXCLUSIVE) == Some("") {
            let cores = cluster
                .smallest_node
                .map_or(asked, |it| it.cores.max(asked));
            let note = format!(
                "warning: each job takes a whole node of {cores} cores, and uses {}; see --workers-per-job",
                self.cpus
            );
            return (
                cores,
                (cores >= 2 * self.cpus && !self.is_whole_node).then_some(note),
            );
        }
        let memory = self.asked_memory_mb(options);
        match memory.zip(cluster.memory_per_cpu_mb.filter(|&it| it > 0)) {
            Some((memory, each)) if memory > each * asked as u64 => {
                let cpus = memory.div_ceil(each) as usize;
                let note = format!(
                    "warning: MaxMemPerCPU is {each} MB, so a job's {memory} MB take {cpus} CPUs in place of {asked}. \
                     If the runs need less, lower --memory-limit"
                );
                (cpus, Some(note))
            }
            _ => (asked, None),
        }
    }

    /// The most that the runs can use, in words. `cpus` are those that a job is charged for.
    pub fn cost(
        &self,
        cpus: usize,
        runs: usize,
        limit: Option<Duration>,
        walltime: Walltime,
    ) -> String {
        // A run with no limit has at most a whole job, and pays for at most one try that was cut short.
        let Some(each) = limit.or(walltime.0.map(|it| 2 * it)) else {
            return "The core-hours have no bound, since neither the runs nor the jobs have a time limit".into();
        };
        let (hours, cpus_each) = (
            each.as_secs_f64() / 3600.0,
            cpus as f64 / self.workers as f64,
        );
        format!(
            "At most {} core-hours go into the runs (runs: {runs}, hours each: {}, CPUs each: {})",
            rounded_up(runs as f64 * hours * cpus_each),
            rounded_up(hours),
            rounded_up(cpus_each),
        )
    }
}

fn rounded_up(number: f64) -> f64 {
    let scale = if number < 100.0 { 100.0 } else { 1.0 };
    (number * scale - 1e-9).ceil() / scale
}

fn serving_mb(study: &Study) -> u64 {
    let instances: usize = (study.instances.iter())
        .map(|it| it.id.len() + it.text.len())
        .sum();
    study.task_count() as u64 / RUNS_A_MB_SERVED + ((instances as u64 * COPIES_OF_INSTANCES) >> 20)
}

/// With what the allocator may have kept of serving.
fn reporting_mb(study: &Study) -> u64 {
    HEADROOM_MB + serving_mb(study) + study.task_count() as u64 / RUNS_A_MB_REPORTED
}
