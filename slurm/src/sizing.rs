//! How many jobs, how long, and in which arrays.

use std::{num::NonZeroUsize, time::Duration};

use minclue_coordinator::Ledger;
use minclue_study::{Limits, SlurmSettings, Walltime};

use crate::{Error, Jobs, Role, cluster::Cluster, jobs::Job, script::Array};

const DEFAULT_WORKERS: usize = 100;
/// The least that a job uses up before its first run.
const START: Duration = Duration::from_secs(15);
/// What a prolog, the setup and reading a large study may take. A job is not charged for what it leaves.
const SLOW_START: Duration = Duration::from_secs(600);
/// The most that we ask for unasked, unless one run needs more. Jobs requeue themselves.
const LONGEST_DEFAULT: Duration = Duration::from_secs(24 * 3600);

/// The most that any of the runs needs.
pub struct Demand {
    pub limits: Limits,
    walltime: Duration,
}

impl Demand {
    pub fn of(ledger: &Ledger, runs: &[usize]) -> Self {
        let wider = |mut a: Limits, b: Limits| {
            a.time_limit.0 = (a.time_limit.0.zip(b.time_limit.0)).map(|(a, b)| a.max(b));
            a.memory_limit_mb.0 =
                (a.memory_limit_mb.0.zip(b.memory_limit_mb.0)).map(|(a, b)| a.max(b));
            a
        };
        let walltimes = runs.iter().map(|&task| ledger.walltime_needed(task));
        Self {
            limits: (runs.iter().map(|&task| ledger.limits(task)).reduce(wider))
                .unwrap_or_default(),
            walltime: START + walltimes.max().unwrap_or_default(),
        }
    }

    /// Whether a run fares in a job of this length as it would in a worker's.
    pub fn suits(&self, walltime: Walltime, workers: Walltime) -> bool {
        let least = match self.limits.time_limit.0 {
            Some(_) => self.walltime,
            None => workers.0.unwrap_or(Duration::MAX),
        };
        walltime.0.is_none_or(|it| it >= least)
    }
}

/// The role and number of the array tasks, each of which has `width` workers.
pub fn divide(settings: &SlurmSettings, runs: usize, width: usize, kept: &Jobs) -> (Role, usize) {
    let (asked, most) = (
        settings.workers.map(NonZeroUsize::get),
        runs.div_ceil(width),
    );
    // A spare job of one worker costs little, but a spare node does not.
    let most_unasked = most - usize::from(width > 1 && coordinator_is_a_worker(settings, kept));
    match (settings.fixed_shards, settings.runs_per_task) {
        (true, Some(each)) => (Role::Shard, runs.div_ceil(each.get())),
        (true, None) => (Role::Shard, asked.unwrap_or(most).min(most)),
        (false, _) => (
            Role::Worker,
            asked
                .unwrap_or(DEFAULT_WORKERS.div_ceil(width).min(most_unasked))
                .min(most),
        ),
    }
}

/// Whether the coordinator's job is sure to make runs as the others do.
fn coordinator_is_a_worker(settings: &SlurmSettings, kept: &Jobs) -> bool {
    let is_other = |job: &Job| job.role == Role::Coordinator && job.has_other_settings;
    settings.coordinator_sbatch.is_empty()
        && settings.coordinator_walltime.is_none()
        && !kept.0.iter().any(is_other)
}

/// The most runs that one worker is expected to make.
pub fn runs_each(settings: &SlurmSettings, runs: usize, tasks: usize, width: usize) -> usize {
    // Throttled workers beyond the first find nothing left.
    let busy = match settings.throttle.filter(|_| !settings.fixed_shards) {
        Some(throttle) => tasks.min(throttle.get()),
        None => tasks,
    };
    runs.div_ceil(busy.max(1) * width)
}

/// That of an array task.
pub fn walltime(
    settings: &SlurmSettings,
    demand: &Demand,
    runs_each: usize,
    cluster: &Cluster,
) -> Result<Walltime, Error> {
    let (limit, needed, longest) = (demand.limits.time_limit, demand.walltime, longest(cluster));
    let walltime = settings
        .walltime
        .map(Walltime::rounded_up)
        .unwrap_or_else(|| {
            let others = limit.duration().map_or(LONGEST_DEFAULT, |limit| {
                (limit + Duration::from_secs(1)).saturating_mul(runs_each as u32 - 1)
            });
            let one = needed + SLOW_START;
            let wanted = one.saturating_add(others).min(LONGEST_DEFAULT.max(one));
            Walltime(Some(wanted.min(longest))).rounded_up()
        });
    if walltime.0.is_some_and(|walltime| walltime < needed) {
        let (whose, remedy) = match settings.walltime {
            Some(_) => ("the walltime", "a longer --walltime"),
            None if cluster.longest_walltime == Some(longest) => {
                ("the partition's longest walltime", "another --partition")
            }
            None => ("the MaxWall of your association or QoS", "another --qos"),
        };
        return Err(Error::Refused(format!(
            "no run can ever fit: the time limit {limit} needs jobs of {} with its margin, and \
             {whose} is {walltime}. Give {remedy} or a shorter --time-limit. \
             A bare walltime is minutes, and a bare time limit is seconds",
            Walltime(Some(needed)).rounded_up()
        )));
    }
    Ok(walltime)
}

/// A job that only serves may outlast many of the workers'.
pub fn coordinator_walltime(workers: Walltime, makes_runs: bool, cluster: &Cluster) -> Walltime {
    let least = if makes_runs {
        Duration::ZERO
    } else {
        LONGEST_DEFAULT
    };
    let time = workers
        .0
        .unwrap_or(Duration::MAX)
        .max(least)
        .min(longest(cluster));
    Walltime(Some(time).filter(|&it| it < Duration::MAX))
}

fn longest(cluster: &Cluster) -> Duration {
    let limits = [cluster.longest_walltime, cluster.allowance.walltime];
    limits.into_iter().flatten().min().unwrap_or(Duration::MAX)
}

/// Refuses a walltime that is sure never to start, and warns of one that is likely not to.
pub fn check(walltime: Walltime, cluster: &Cluster, notes: &mut Vec<String>) -> Result<(), Error> {
    let exceeds =
        |limit: Option<Duration>| limit.is_some_and(|limit| walltime.0.is_none_or(|it| it > limit));
    // A QoS may lift the partition's limit.
    if exceeds(cluster.longest_walltime) && cluster.target.qos.is_none() {
        return Err(Error::Refused(format!(
            "the walltime {walltime} is above the partition's {}, so the job would never start",
            Walltime(cluster.longest_walltime)
        )));
    }
    let warning = format!(
        "warning: the walltime {walltime} is above the MaxWall {} of your association or QoS, so the job is likely never to start",
        Walltime(cluster.allowance.walltime)
    );
    if exceeds(cluster.allowance.walltime) && !notes.contains(&warning) {
        notes.push(warning);
    }
    Ok(())
}

/// Arrays that SLURM takes, each with the one that must end before it starts. Where the
/// largest is 0, each is a plain job.
pub fn split(
    tasks: usize,
    largest: usize,
    throttle: Option<NonZeroUsize>,
) -> Vec<(Array, Option<usize>)> {
    let mut arrays = split_at(tasks, largest.max(1), throttle.map(NonZeroUsize::get));
    arrays
        .iter_mut()
        .for_each(|it| it.0.is_plain = largest == 0);
    arrays
}

/// A throttle holds within one array, so the arrays share it. Where there are more arrays than it
/// has places, they take turns.
fn split_at(tasks: usize, largest: usize, throttle: Option<usize>) -> Vec<(Array, Option<usize>)> {
    let count = tasks.div_ceil(largest);
    let throttle = throttle.filter(|&most| most < tasks);
    let lanes = throttle.map_or(count, |most| most.min(count));
    let share = |total: usize, parts, part| total / parts + usize::from(part < total % parts);
    let mut first = 0;
    let array = |index: usize| {
        let size = share(tasks, count, index);
        first += size;
        let array = Array {
            first: first - size,
            size,
            throttle: throttle.map(|most| share(most, lanes, index % lanes)),
            is_plain: false,
        };
        (array, index.checked_sub(lanes))
    };
    (0..count).map(array).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn arrays_cover_every_task_once_and_keep_the_throttle_together() {
        for (tasks, largest) in
            (0..40).flat_map(|tasks| (1..9).map(move |largest| (tasks, largest)))
        {
            for throttle in 1..12 {
                let arrays = split_at(tasks, largest, Some(throttle));
                let numbers = arrays
                    .iter()
                    .flat_map(|(it, _)| it.first..it.first + it.size);
                assert!(numbers.eq(0..tasks));
                assert!(
                    arrays
                        .iter()
                        .all(|(it, _)| (1..=largest).contains(&it.size))
                );
                let heads = arrays.iter().filter(|(_, follows)| follows.is_none());
                let at_once: usize = heads.map(|(it, _)| it.throttle.unwrap_or(it.size)).sum();
                assert_eq!(at_once, throttle.min(tasks));
                for (array, follows) in &arrays {
                    assert!(
                        follows.is_none_or(|earlier| arrays[earlier].0.throttle == array.throttle)
                    );
                }
            }
        }
    }
}
