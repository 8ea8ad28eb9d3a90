//! The limits of the cluster. One that cannot be read is left to SLURM to enforce.

use std::time::Duration;

use minclue_study::Walltime;

use crate::{
    accounting::{self, Allowance},
    commands::{chosen_clusters, output, own_uid, slurm},
    options::Target,
};

/// SLURM's default.
const MAX_ARRAY_SIZE: usize = 1001;

/// What holds for the jobs of one [`Target`].
#[derive(Clone, Default)]
pub struct Cluster {
    pub target: Target,
    /// The most tasks that one array may have.
    pub largest_array: usize,
    /// The longest walltime in any of the partitions.
    pub longest_walltime: Option<Duration>,
    /// `MaxMemPerCPU`.
    pub memory_per_cpu_mb: Option<u64>,
    /// The least that any of the partitions' nodes has.
    pub smallest_node: Option<Node>,
    /// Its nodes differ in their sockets, cores or features.
    pub has_unlike_nodes: bool,
    /// The partitions that jobs go to.
    partitions: Vec<String>,
    pub allowance: Allowance,
    /// The user's jobs that count against that.
    pub jobs: usize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Node {
    /// Not counting a core's second thread.
    pub cores: usize,
    pub memory_mb: u64,
}

impl Cluster {
    pub fn read(asked: Target) -> Self {
        let config = ask("scontrol", &["show", "config"]);
        let table = ask(
            "sinfo",
            &[
                "--noheader",
                "--all",
                "--exact",
                "--format=%P %l %X %Y %m %f",
            ],
        );
        let rows = rows_of(&table, asked.partition.as_deref());
        let mut target = asked.clone();
        target.partition = rows.first().map(|row| row[0].trim_end_matches('*').into());
        let partition = (target.partition.as_ref()).map_or(String::new(), |it| {
            ask("scontrol", &["--oneliner", "show", "partition", it])
        });
        let mut cluster = Self {
            target: asked,
            largest_array: largest_array_in(&config),
            longest_walltime: longest_walltime_in(&rows),
            memory_per_cpu_mb: [&partition, &config]
                .iter()
                .find_map(|it| number(it, "MaxMemPerCPU")),
            smallest_node: smallest_node_in(&rows),
            has_unlike_nodes: rows
                .iter()
                .any(|row| [2, 3, 5].iter().any(|&it| row[it] != rows[0][it])),
            partitions: Vec::from_iter(rows.iter().map(|row| row[0].trim_end_matches('*').into())),
            ..Self::default()
        };
        let enforced = setting(&config, "AccountingStorageEnforce").unwrap_or_default();
        if enforced.contains("limits")
            && let Some(name) = setting(&config, "ClusterName")
            && let Some((allowance, account)) =
                accounting::allowance(name, &target, setting(&partition, " QoS"))
        {
            cluster.allowance = allowance;
            if let (Some(_), Some(uid)) = (allowance.jobs, own_uid()) {
                let whose = [format!("--user={uid}"), format!("--account={account}")];
                let words = [
                    "--noheader",
                    "--all",
                    "--array",
                    "--format=%i",
                    &whose[0],
                    &whose[1],
                ];
                cluster.jobs = ask("squeue", &words).lines().count();
            }
        }
        cluster
    }

    /// Takes `MemSpecLimit` off the smallest node. `sinfo` does not show it.
    pub fn leave_reserved_memory(&mut self) {
        let nodes = ask("scontrol", &["--oneliner", "show", "nodes"]);
        if let Some((node, usable)) = self
            .smallest_node
            .as_mut()
            .zip(usable_memory_in(&nodes, &self.partitions))
        {
            node.memory_mb = node.memory_mb.min(usable);
        }
    }
}

fn ask(program: &str, words: &[&str]) -> String {
    let name = chosen_clusters().filter(|it| !it.contains(','));
    output(slurm(program, name.as_deref()).args(words)).unwrap_or_default()
}

/// The least memory that a job can have of a node in these partitions.
fn usable_memory_in(nodes: &str, partitions: &[String]) -> Option<u64> {
    let is_there = |node: &&str| {
        let mut names = setting(node, " Partitions").unwrap_or_default().split(',');
        names.any(|name| partitions.iter().any(|it| it == name))
    };
    let usable = |node| {
        Some(number(node, "RealMemory")?.saturating_sub(number(node, "MemSpecLimit").unwrap_or(0)))
    };
    nodes.lines().filter(is_there).filter_map(usable).min()
}

/// From `KEY = VALUE` or `KEY=VALUE`.
fn setting<'a>(text: &'a str, key: &str) -> Option<&'a str> {
    let value = text.split_once(key)?.1.trim_start_matches([' ', '=']);
    value.split_whitespace().next()
}

fn number(text: &str, key: &str) -> Option<u64> {
    setting(text, key)?.split(',').next()?.parse().ok()
}

fn largest_array_in(config: &str) -> usize {
    let size = number(config, "MaxArraySize").unwrap_or(MAX_ARRAY_SIZE as u64);
    size.min(number(config, "max_array_tasks").unwrap_or(size)) as usize
}

/// The fields of `sinfo`'s lines for these partitions, or else for the default one.
fn rows_of<'a>(table: &'a str, partitions: Option<&str>) -> Vec<[&'a str; 6]> {
    let wanted = |name: &str| match partitions {
        Some(list) => list.split(',').any(|it| it == name.trim_end_matches('*')),
        None => name.ends_with('*'),
    };
    let rows =
        (table.lines()).filter_map(|line| Vec::from_iter(line.split_whitespace()).try_into().ok());
    rows.filter(|row: &[&str; 6]| wanted(row[0])).collect()
}

fn longest_walltime_in(rows: &[[&str; 6]]) -> Option<Duration> {
    let limits = rows.iter().map(|row| row[1].parse::<Walltime>().ok()?.0);
    limits.collect::<Option<Vec<_>>>()?.into_iter().max()
}

fn smallest_node_in(rows: &[[&str; 6]]) -> Option<Node> {
    let nodes = rows.iter().filter_map(|[_, _, sockets, cores, memory, _]| {
        Some(Node {
            cores: sockets.parse::<usize>().ok()? * cores.parse::<usize>().ok()?,
            memory_mb: memory.parse().ok()?,
        })
    });
    nodes.filter(|it| it.cores > 0).reduce(|a, b| Node {
        cores: a.cores.min(b.cores),
        memory_mb: a.memory_mb.min(b.memory_mb),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn limits_are_read_from_what_slurm_prints() {
        assert_eq!(largest_array_in(""), 1001);
        let config = "MaxArraySize            = 40\nSchedulerParameters = a,max_array_tasks=7,b\n";
        assert_eq!(largest_array_in(config), 7);

        let table = "short* 30:00 2 8 900 a\nshort* 30:00 2 4 1000 b\nlong 2-00:00:00 1 1 1 a\nfree infinite 1 1 1 a\n";
        let longest =
            |partitions| longest_walltime_in(&rows_of(table, partitions)).map(|it| it.as_secs());
        assert_eq!(longest(None), Some(1800));
        assert_eq!(longest(Some("short,long")), Some(172_800));
        assert_eq!(
            [longest(Some("long,free")), longest(Some("other"))],
            [None; 2]
        );
        let node = smallest_node_in(&rows_of(table, None)).unwrap();
        assert_eq!((node.cores, node.memory_mb), (8, 900));

        let nodes = "NodeName=a RealMemory=900 Partitions=x,y\nNodeName=b RealMemory=1000 MemSpecLimit=300 Partitions=y\n";
        let usable = |name: &str| usable_memory_in(nodes, &[name.into()]);
        assert_eq!(["x", "y", "z"].map(usable), [Some(900), Some(700), None]);
    }
}
