//! The user's own `sbatch` options. `sbatch` takes any unique prefix of a name, but nobody writes those.

use std::env;

use minclue_study::SlurmSettings;

use crate::Error;

/// Options that the plan depends on, with what to use instead.
const OURS: [(&[&str], &str); 7] = [
    (
        &["--time", "-t"],
        "use --walltime or --coordinator-walltime",
    ),
    (&["--array", "-a"], "use --workers and --throttle"),
    (
        &["--clusters", "-M"],
        "submit on that cluster, or set SBATCH_CLUSTERS",
    ),
    (&["--wait", "-W"], "use minclue's own --wait"),
    (
        &["--no-requeue"],
        "jobs requeue themselves when their walltime runs short",
    ),
    (&["--wrap"], "the scripts are minclue's"),
    (&["--test-only"], "use --dry-run"),
];
const PARTITION: &[&str] = &["--partition", "-p"];
pub const MEMORY: &[&str] = &["--mem", "--mem-per-cpu", "--mem-per-gpu"];
pub const CPUS: &[&str] = &["--cpus-per-task", "-c"];
pub const EXCLUSIVE: &[&str] = &["--exclusive"];
/// What runs need, and a job that only serves does not.
const FOR_RUNS: [&[&str]; 4] = [
    MEMORY,
    CPUS,
    EXCLUSIVE,
    &[
        "--gres",
        "--gpus",
        "-G",
        "--gpus-per-node",
        "--gpus-per-task",
        "--licenses",
        "-L",
        "--mincpus",
        "--tmp",
    ],
];
/// They cannot change where a job runs or what it has, and so the time that a run takes.
const HARMLESS: &[&str] = &[
    "--account",
    "-A",
    "--begin",
    "-b",
    "--comment",
    "--error",
    "-e",
    "--hold",
    "-H",
    "--job-name",
    "-J",
    "--mail-type",
    "--mail-user",
    "--nice",
    "--output",
    "-o",
    "--priority",
    "--qos",
    "-q",
    "--wckey",
];

/// Where a job is sent, as far as the user has said.
#[derive(Clone, Default, PartialEq)]
pub struct Target {
    pub partition: Option<String>,
    pub account: Option<String>,
    pub qos: Option<String>,
}

impl Target {
    pub fn of(settings: &SlurmSettings, options: &[String]) -> Self {
        let pick = |names, key: &Option<String>, variable| {
            let given = value_of(options, names).map(String::from);
            given.or(key.clone()).or(env::var(variable).ok())
        };
        Self {
            partition: pick(PARTITION, &settings.partition, "SBATCH_PARTITION"),
            account: pick(&["--account", "-A"], &settings.account, "SBATCH_ACCOUNT"),
            qos: pick(&["--qos", "-q"], &settings.qos, "SBATCH_QOS"),
        }
    }
}

/// The value of the last option with one of these names. That of a bare flag is empty.
pub fn value_of<'a>(options: &'a [String], names: &[&str]) -> Option<&'a str> {
    options.iter().rev().find_map(|option| value(option, names))
}

fn value<'a>(option: &'a str, names: &[&str]) -> Option<&'a str> {
    names.iter().find_map(|name| {
        let rest = option.strip_prefix(name)?;
        let is_whole = !name.starts_with("--") || rest.is_empty() || rest.starts_with(['=', ' ']);
        is_whole.then(|| rest.trim_start_matches(['=', ' ']))
    })
}

/// Whether the coordinator's job is like the workers', as runs that are compared need it to be.
pub fn leave_coordinator_alike(settings: &SlurmSettings) -> bool {
    (settings.coordinator_sbatch.iter()).all(|option| value(option, HARMLESS).is_some())
}

/// The options of the coordinator's job, of which later ones override earlier.
pub fn of_coordinator(settings: &SlurmSettings, makes_runs: bool) -> Vec<String> {
    let is_for_runs = |option: &str| FOR_RUNS.iter().any(|it| value(option, it).is_some());
    let shared = (settings.sbatch.iter()).filter(|it| makes_runs || !is_for_runs(it));
    shared
        .chain(&settings.coordinator_sbatch)
        .cloned()
        .collect()
}

pub fn check(settings: &SlurmSettings) -> Result<(), Error> {
    let refuse = |option: &str, advice| {
        let name = option.split(['=', ' ']).next().unwrap_or_default();
        Err(Error::Refused(format!(
            "cannot pass {name} to sbatch: {advice}"
        )))
    };
    for option in settings.sbatch.iter().chain(&settings.coordinator_sbatch) {
        if !option.starts_with('-') {
            return Err(Error::Refused(format!(
                "{option:?} is no sbatch option: write each as one word, such as --nice=10"
            )));
        }
        if let Some((_, advice)) = OURS.iter().find(|it| value(option, it.0).is_some()) {
            return refuse(option, *advice);
        }
    }
    match (settings.sbatch.iter()).find(|it| value(it, PARTITION).is_some()) {
        Some(option) => refuse(option, "use --partition"),
        None => Ok(()),
    }
}
