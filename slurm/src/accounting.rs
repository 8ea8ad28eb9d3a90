//! The limits of a user's association and QoS, on a cluster that has accounting.

use std::time::Duration;

use minclue_study::Walltime;

use crate::{
    commands::{output, own_uid, slurm},
    options::Target,
};

/// What one user may submit.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Allowance {
    /// `MaxWall`.
    pub walltime: Option<Duration>,
    /// `MaxSubmitJobs`.
    pub jobs: Option<usize>,
}

/// `partition_qos` overrides the job's QoS, which overrides the association. Returns the account too.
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
    let format = "format=partition,maxwall,maxsubmit,defaultqos,qos";
    let associations = show(&[
        "association",
        &user,
        &cluster,
        &format!("account={account}"),
        format,
    ])?;
    let qoses = show(&["qos", "format=name,maxwall,maxsubmitpu"]).unwrap_or_default();
    Some((
        allowance_in(&associations, &qoses, target, partition_qos)?,
        account,
    ))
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
    layers.push(association);
    Some(Allowance {
        walltime: (layers.iter()).find_map(|it| it.get(1)?.parse::<Walltime>().ok()?.0),
        jobs: layers.iter().find_map(|it| it.get(2)?.parse().ok()),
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
        let qoses = "normal||\nlong|7-00:00:00|\ndebug|00:30:00|2\n";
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
    }
}
