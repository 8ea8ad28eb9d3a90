//! The limits of a user's association and QoS, on a cluster that has accounting.

use std::time::Duration;

use minclue_study::Walltime;

use crate::{
    commands::{output, own_uid, slurm},
    options::Target,
};

pub const TOO_LARGE: &str =
    "Submit again with a lower --memory-limit, fewer --workers-per-job, or another --qos.";

/// What one user may submit.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Allowance {
    /// `MaxWall`.
    pub walltime: Option<Duration>,
    /// `MaxSubmitJobs`.
    pub jobs: Option<usize>,
    /// The least of the limits on a job, a user, an account and a group. No job can have more.
    cpus: Option<u64>,
    memory_mb: Option<u64>,
}

impl Allowance {
    /// The limit that a job of this size can never meet, in words.
    pub fn refuses(&self, cpus: u64, memory_mb: u64) -> Option<String> {
        let sizes = [(cpus, self.cpus, "CPUs"), (memory_mb, self.memory_mb, "MB")];
        sizes.into_iter().find_map(|(asked, most, unit)| {
            let most = most.filter(|&most| most < asked)?;
            Some(format!(
                "each asks for {asked} {unit}, and the QoS or account allows {most}"
            ))
        })
    }
}

/// One entry of a list such as `cpu=4,mem=8G`. Memory is in MB.
pub fn resource(list: &str, name: &str) -> Option<u64> {
    let value = list
        .split(',')
        .find_map(|it| it.trim().strip_prefix(name)?.strip_prefix('='))?;
    let number = value.trim_end_matches(char::is_alphabetic);
    let power = ["M", "G", "T", "P"]
        .iter()
        .position(|it| *it == &value[number.len()..]);
    Some((number.parse::<f64>().ok()? * 1024f64.powi(power.unwrap_or(0) as i32)) as u64)
}

/// `partition_qos` overrides the job's QoS, unless that has `OverPartQOS`. Both override the
/// association. Returns the account too.
pub fn allowance(
    cluster: &str,
    target: &Target,
    partition_qos: Option<&str>,
) -> Option<(Allowance, String)> {
    let show =
        |what: &[&str]| output(slurm("sacctmgr", None).args(["-nP", "show"]).args(what)).ok();
    let user =
        output(std::process::Command::new("id").args(["-nu", &own_uid()?.to_string()])).ok()?;
    let (user, cluster) = (
        format!("user={}", user.trim()),
        format!("cluster={cluster}"),
    );
    let account = match &target.account {
        Some(account) => account.to_lowercase(),
        None => show(&["user", &user, &cluster, "format=defaultaccount"])?
            .trim()
            .into(),
    };
    let format = "format=partition,maxwall,maxsubmit,defaultqos,qos,maxtres,grptres";
    let associations = show(&[
        "association",
        &user,
        &cluster,
        &format!("account={account}"),
        format,
    ])?;
    // The limits on resources have the same places in both tables.
    let format =
        "format=name,maxwall,maxsubmitpu,flags,priority,maxtres,grptres,maxtrespu,maxtrespa";
    let qoses = show(&["qos", format]).unwrap_or_default();
    let mut allowance = allowance_in(&associations, &qoses, target, partition_qos)?;
    // A limit on the whole account is not repeated in its users' rows.
    let shared = show(&[
        "association",
        &cluster,
        &format!("account={account}"),
        "format=user,grptres",
    ]);
    if let Some(limits) = shared.as_deref().and_then(|it| row(it, "")) {
        for (most, name) in [
            (&mut allowance.cpus, "cpu"),
            (&mut allowance.memory_mb, "mem"),
        ] {
            *most = most.iter().copied().chain(resource(limits[1], name)).min();
        }
    }
    Some((allowance, account))
}

fn allowance_in(
    associations: &str,
    qoses: &str,
    target: &Target,
    partition_qos: Option<&str>,
) -> Option<Allowance> {
    let partition = target.partition.as_deref().unwrap_or_default();
    let association = row(associations, partition).or_else(|| row(associations, ""))?;
    let only_qos = association
        .get(4)
        .filter(|it| !it.is_empty() && !it.contains(','));
    let default_qos = (association.get(3).filter(|it| !it.is_empty())).or(only_qos);
    let qos = (target.qos.as_deref().or(default_qos.copied())).unwrap_or("normal");
    let mut layers =
        Vec::from_iter((partition_qos.into_iter().chain([qos])).flat_map(|it| row(qoses, it)));
    if row(qoses, qos)
        .is_some_and(|it| it.get(3).is_some_and(|flags| flags.contains("OverPartQOS")))
    {
        layers.reverse();
    }
    layers.push(association);
    let least = |name| {
        let limit = |place: usize| layers.iter().find_map(|it| resource(it.get(place)?, name));
        (5..=8).filter_map(limit).min()
    };
    Some(Allowance {
        walltime: (layers.iter()).find_map(|it| it.get(1)?.parse::<Walltime>().ok()?.0),
        jobs: layers.iter().find_map(|it| it.get(2)?.parse().ok()),
        cpus: least("cpu"),
        memory_mb: least("mem"),
    })
}

fn row<'a>(table: &'a str, key: &str) -> Option<Vec<&'a str>> {
    let mut rows = table.lines().map(|line| Vec::from_iter(line.split('|')));
    rows.find(|row| row.len() > 1 && row[0].eq_ignore_ascii_case(key))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_qos_overrides_the_association_and_the_partitions_overrides_both() {
        let associations = "|12:00:00|100||long,normal\ngpu|01:00:00|||normal\n";
        let qoses = "normal||\nlong|7-00:00:00|\ndebug|00:30:00|2\nboss|01:30:00||OverPartQOS\n";
        let limits = |partition: Option<&str>, qos: Option<&str>, partition_qos| {
            let target = Target {
                partition: partition.map(Into::into),
                qos: qos.map(Into::into),
                account: None,
            };
            let found = allowance_in(associations, qoses, &target, partition_qos).unwrap();
            (found.walltime.unwrap().as_secs() / 60, found.jobs)
        };
        assert_eq!(limits(Some("main"), None, None), (720, Some(100)));
        assert_eq!(limits(Some("gpu"), None, None), (60, None));
        assert_eq!(limits(None, Some("long"), None), (10080, Some(100)));
        assert_eq!(limits(None, Some("long"), Some("debug")), (30, Some(2)));
        assert_eq!(limits(None, Some("boss"), Some("debug")), (90, Some(2)));
    }

    #[test]
    fn a_job_above_any_limit_on_resources_is_refused_for_ever() {
        let qoses = "normal|||||cpu=8||cpu=64,mem=1.50G|\n";
        let found = allowance_in("||||normal||mem=1T\n", qoses, &Target::default(), None).unwrap();
        assert_eq!(found.refuses(8, 1536), None);
        assert!(found.refuses(9, 1).unwrap().ends_with("allows 8"));
        assert!(found.refuses(1, 1537).unwrap().ends_with("allows 1536"));
    }
}
