//! The limits of the cluster. One that cannot be read is left to `sbatch` to enforce.

use std::time::Duration;

use minclue_study::Walltime;

use crate::commands::{output, slurm};

/// SLURM's default.
const MAX_ARRAY_SIZE: usize = 1001;

/// The most tasks that one array may have.
pub fn largest_array() -> usize {
    let config = output(slurm("scontrol").args(["show", "config"]));
    largest_array_in(&config.unwrap_or_default())
}

/// The longest walltime in any of these partitions, or else in the default one.
pub fn longest_walltime(partitions: Option<&str>) -> Option<Duration> {
    let table = output(slurm("sinfo").args(["--noheader", "--all", "--format=%P %l"]));
    longest_walltime_in(&table.ok()?, partitions)
}

fn largest_array_in(config: &str) -> usize {
    let number_after = |key: &str| {
        let value = config.split_once(key)?.1.trim_start_matches([' ', '=']);
        value
            .split(|it: char| !it.is_ascii_digit())
            .next()?
            .parse()
            .ok()
    };
    let size = number_after("MaxArraySize").unwrap_or(MAX_ARRAY_SIZE);
    size.min(number_after("max_array_tasks").unwrap_or(size))
}

fn longest_walltime_in(table: &str, partitions: Option<&str>) -> Option<Duration> {
    let wanted = |name: &str| match partitions {
        Some(list) => list.split(',').any(|it| it == name.trim_end_matches('*')),
        None => name.ends_with('*'),
    };
    let rows = table.lines().filter_map(|line| line.split_once(' '));
    let limits = rows.filter(|(name, _)| wanted(name));
    let limits = limits.map(|(_, limit)| limit.parse::<Walltime>().ok()?.0);
    limits.collect::<Option<Vec<_>>>()?.into_iter().max()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn limits_are_read_from_what_slurm_prints() {
        assert_eq!(largest_array_in(""), 1001);
        let config = "MaxArraySize            = 40\nSchedulerParameters = a,max_array_tasks=7,b\n";
        assert_eq!(largest_array_in(config), 7);

        let table = "short* 30:00\nlong 2-00:00:00\nfree infinite\n";
        let longest = |partitions| longest_walltime_in(table, partitions).map(|it| it.as_secs());
        assert_eq!(longest(None), Some(1800));
        assert_eq!(longest(Some("short,long")), Some(172_800));
        assert_eq!(
            [longest(Some("long,free")), longest(Some("other"))],
            [None; 2]
        );
    }
}
