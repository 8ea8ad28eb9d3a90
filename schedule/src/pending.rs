//! What SLURM's reasons for a pending job mean. They are listed in `man squeue`.

/// Why a job is pending.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Delay {
    /// It will not start unless somebody acts.
    pub is_stuck: bool,
    /// What the reason means, and what to do.
    pub advice: &'static str,
}

/// Parts of reasons, whether such a job is stuck, and the advice. The first match counts.
const REASONS: [(&[&str], bool, &str); 18] = [
    (
        &["MaxWall", "PartitionTimeLimit"],
        true,
        "The walltime is above a limit. Submit again with a shorter --walltime or --coordinator-walltime, or another --partition or --qos.",
    ),
    (
        &[
            "PerJob",
            "PerNode",
            "MaxMemPerLimit",
            "PartitionConfig",
            "BadConstraints",
            "QOSMin",
        ],
        true,
        "No job of this size may run there. Submit again with fewer --workers-per-job, a shorter --walltime, or another --partition, --qos or --constraint.",
    ),
    (
        &["PartitionNodeLimit"],
        false,
        "The partition has too few usable nodes for it; see `sinfo`. Wait, or submit again with another --partition.",
    ),
    (
        &["ReservationDeleted", "ReservationInvalid"],
        true,
        "Its reservation is gone or cannot be used. Submit again with another, or with none.",
    ),
    (
        &["DeadLine"],
        true,
        "It cannot end before its deadline. Submit again with a later one, or a shorter --walltime.",
    ),
    (
        &["Constraints"],
        false,
        "No node with its features is free. Wait, or submit again with another --constraint.",
    ),
    (
        &["AccountingPolicy", "MaxPoweredUpNodes", "BurstBuffer"],
        false,
        "A policy of the site holds it back; see `scontrol show job`. It starts when that allows.",
    ),
    (
        &["InvalidAccount", "InvalidQOS", "NotAllowed"],
        true,
        "The account or QoS may not be used there. Submit again with another --account, --qos or --partition.",
    ),
    (
        &[
            "DependencyNeverSatisfied",
            "requeued held",
            "JobHoldMaxRequeue",
        ],
        true,
        "SLURM has given up on it. Submit again to replace it.",
    ),
    (
        &["JobHeld", "held state"],
        false,
        "It is held. Free it with `scontrol release`, or ask the administrators why.",
    ),
    (
        &["RunMinutes", "RunMins"],
        false,
        "Running jobs have booked all the time that is allowed at once. Wait, or submit again with a shorter --walltime.",
    ),
    (
        &["Minutes", "GrpWall", "UsageThreshold"],
        false,
        "The allocation is used up. Ask for more, or submit again with another --account.",
    ),
    (
        &["JobArrayTaskLimit"],
        false,
        "The throttle is reached. Wait, or submit again with a higher --throttle.",
    ),
    (
        &["MaxJobs", "GrpJobs", "JobLimit"],
        false,
        "No more jobs may run at once. Wait, or submit again with --workers-per-job to do more in each.",
    ),
    (
        &["Assoc", "QOS", "PerAccount"],
        false,
        "You or your group use all that is allowed at once. It starts when other jobs end.",
    ),
    (
        &["NodeNotAvail", "Down", "DOWN", "Inactive", "Reserv"],
        false,
        "Its nodes are down or reserved; see `sinfo`. Wait, or submit again with another --partition or a --walltime that ends before the maintenance.",
    ),
    (
        &["Priority", "Resources", "Licenses"],
        false,
        "The cluster is busy. Wait; jobs with a shorter --walltime often start sooner.",
    ),
    (
        &[
            "None",
            "BeginTime",
            "Dependency",
            "Prolog",
            "Cleaning",
            "WaitingForScheduling",
            "SchedDefer",
        ],
        false,
        "It starts by itself.",
    ),
];

impl Delay {
    /// For a reason as `squeue` prints it.
    pub fn of(reason: &str) -> Self {
        let found = (REASONS.iter()).find(|(parts, ..)| parts.iter().any(|it| reason.contains(it)));
        let (is_stuck, advice) = found.map_or((false, "See `man squeue`."), |it| (it.1, it.2));
        Self { is_stuck, advice }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_limits_on_the_job_itself_are_for_ever() {
        for (reason, is_stuck, advice) in [
            ("AssocMaxWallDurationPerJobLimit", true, "--walltime"),
            ("QOSMaxCpuMinutesPerJobLimit", true, "this size"),
            ("QOSMaxMemoryPerNode", true, "this size"),
            ("job requeued in held state", false, "scontrol release"),
            ("launch failed requeued held", true, "Submit again"),
            ("DependencyNeverSatisfied", true, "Submit again"),
            ("Dependency", false, "by itself"),
            ("AssocMaxJobsLimit", false, "--workers-per-job"),
            ("QOSMaxCpuPerUserLimit", false, "other jobs end"),
            ("AssocGrpCPURunMinutesLimit", false, "booked"),
            ("AssocGrpBillingMinutes", false, "used up"),
            ("ReqNodeNotAvail, Reserved for maintenance", false, "sinfo"),
            ("PartitionNodeLimit", false, "usable nodes"),
            ("ReservationDeleted", true, "reservation"),
            ("Reservation", false, "sinfo"),
            ("DeadLine", true, "deadline"),
            ("BadConstraints", true, "this size"),
            ("Constraints", false, "features"),
            ("MaxCpuRunMinsPerUser", false, "booked"),
            ("SomethingNew", false, "man squeue"),
        ] {
            let delay = Delay::of(reason);
            assert!(
                delay.is_stuck == is_stuck && delay.advice.contains(advice),
                "{reason}"
            );
        }
    }
}
