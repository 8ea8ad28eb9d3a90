//! How many jobs, how long, and in which arrays.

use std::{env, num::NonZeroUsize, time::Duration};

use minclue_study::{Limits, SlurmSettings, Walltime};

use crate::{Error, Role, cluster, script::Array};

const DEFAULT_WORKERS: usize = 100;
/// What a job may use up before its first run.
const START: Duration = Duration::from_secs(15);
/// The most that we ask for unasked, unless one run needs more. Jobs requeue themselves.
const LONGEST_DEFAULT: Duration = Duration::from_secs(24 * 3600);

/// The role and number of the array tasks, and the most runs that each is expected to make.
pub fn divide(settings: &SlurmSettings, runs: usize) -> (Role, usize, usize) {
    let workers = settings.workers.map(NonZeroUsize::get);
    let (role, tasks) = match (settings.fixed_shards, settings.runs_per_task) {
        (true, Some(each)) => (Role::Shard, runs.div_ceil(each.get())),
        (true, None) => (Role::Shard, workers.unwrap_or(runs).min(runs)),
        (false, _) => (Role::Worker, workers.unwrap_or(DEFAULT_WORKERS).min(runs)),
    };
    // Throttled workers beyond the first find nothing left.
    let busy = match (role, settings.throttle) {
        (Role::Worker, Some(throttle)) => tasks.min(throttle.get()),
        _ => tasks,
    };
    (role, tasks, runs.div_ceil(busy))
}

pub fn widest(limits: impl Iterator<Item = Limits>) -> Limits {
    let wider = |mut a: Limits, b: Limits| {
        a.time_limit.0 = (a.time_limit.0.zip(b.time_limit.0)).map(|(a, b)| a.max(b));
        a.memory_limit_mb.0 = (a.memory_limit_mb.0.zip(b.memory_limit_mb.0)).map(|(a, b)| a.max(b));
        a
    };
    limits.reduce(wider).unwrap_or_default()
}

/// The walltime of an array task, and that of a coordinator.
pub fn walltimes(
    settings: &SlurmSettings,
    limits: Limits,
    runs_each: usize,
) -> Result<[Walltime; 2], Error> {
    let (limit, partition) = (limits.time_limit, settings.partition.clone());
    let partition = partition.or(env::var("SBATCH_PARTITION").ok());
    let needed = Walltime::needed_for(limit) + START;
    let longest = cluster::longest_walltime(partition.as_deref());
    let walltime = settings
        .walltime
        .map(Walltime::rounded_up)
        .unwrap_or_else(|| {
            let others = limit.duration().map_or(LONGEST_DEFAULT, |limit| {
                (limit + Duration::from_secs(1)).saturating_mul(runs_each as u32 - 1)
            });
            let wanted = needed
                .saturating_add(others)
                .min(LONGEST_DEFAULT.max(needed));
            Walltime(Some(wanted.min(longest.unwrap_or(wanted)))).rounded_up()
        });
    if walltime.0.is_some_and(|walltime| walltime < needed) {
        let whose = settings
            .walltime
            .map_or("the partition's longest walltime", |_| "the walltime");
        return Err(Error::Refused(format!(
            "no run can ever fit: the time limit {limit} needs jobs of {} with its margin, and \
             {whose} is {walltime}. A bare walltime is minutes, and a bare time limit is seconds",
            Walltime(Some(needed)).rounded_up()
        )));
    }
    let coordinator = settings
        .coordinator_walltime
        .unwrap_or(match (&settings.qos, walltime.0) {
            // Workers may wait long in the queue. A QoS may have limits that we cannot read.
            (None, Some(each)) => Walltime(Some(
                each.max(LONGEST_DEFAULT.min(longest.unwrap_or(Duration::MAX))),
            )),
            _ => walltime,
        });
    let both = [walltime, coordinator.rounded_up()];
    let too_long =
        |time: &&Walltime| longest.is_some_and(|longest| time.0.is_none_or(|it| it > longest));
    // A QoS may also lift the partition's limit.
    match both
        .iter()
        .find(too_long)
        .filter(|_| settings.qos.is_none())
    {
        Some(time) => Err(Error::Refused(format!(
            "the walltime {time} is above the partition's {}, so the job would never start",
            Walltime(longest)
        ))),
        None => Ok(both),
    }
}

/// Arrays that SLURM takes, each with the one that must end before it starts.
pub fn split(
    tasks: usize,
    throttle: Option<NonZeroUsize>,
) -> Result<Vec<(Array, Option<usize>)>, Error> {
    match cluster::largest_array() {
        0 => Err(Error::Refused("this cluster allows no job arrays".into())),
        largest => Ok(split_at(tasks, largest, throttle.map(NonZeroUsize::get))),
    }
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
