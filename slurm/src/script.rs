//! Batch scripts.

use std::{fmt::Write, path::Path};

use minclue_study::{SlurmSettings, Walltime};

use crate::{Error, Role};

/// Options that the plan depends on, with what to use instead. `sbatch` takes any unique prefix
/// of a name, but nobody writes those.
const OURS: [(&str, &str, &str); 8] = [
    ("--time", "-t", "use --walltime"),
    ("--array", "-a", "use --workers and --throttle"),
    ("--partition", "-p", "use --partition"),
    ("--clusters", "-M", "submit on that cluster"),
    ("--wait", "-W", "use minclue's own --wait"),
    (
        "--no-requeue",
        "--no-requeue",
        "jobs requeue themselves when their walltime runs short",
    ),
    ("--wrap", "--wrap", "the scripts are minclue's"),
    ("--test-only", "--test-only", "use --dry-run"),
];

/// One `sbatch` call.
pub struct Script {
    pub role: Role,
    /// The number of its first array task within the submission.
    pub first: usize,
    pub text: String,
    /// The script whose job must have started (`after`) or ended (`afterany`) before this one.
    pub follows: Option<(&'static str, usize)>,
}

/// What the scripts of a submission have in common.
#[derive(Clone, Copy)]
pub struct Template<'a> {
    pub settings: &'a SlurmSettings,
    pub executable: &'a str,
    pub run_dir: &'a str,
    /// The submission's directory, which takes the logs.
    pub directory: &'a str,
    pub submission: usize,
    pub walltime: Walltime,
}

/// An array's first task, size and throttle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Array {
    pub first: usize,
    pub size: usize,
    pub throttle: Option<usize>,
}

impl Template<'_> {
    pub fn render(&self, role: Role, array: Option<Array>, memory_mb: Option<u64>) -> String {
        let (settings, name) = (self.settings, role.name());
        let stem = Path::new(self.run_dir)
            .file_name()
            .unwrap_or_default()
            .to_string_lossy();
        let log = array.map_or("%j", |_| "%A_%a");
        // SLURM would expand a % in the working directory of a relative name too.
        let logs = self.directory.replace('%', "%%");
        let mut options = vec![
            format!(
                "--job-name={}",
                directive(&format!("minclue-{name}-{stem}"))
            ),
            format!("--chdir={}", directive(self.directory)),
            format!(
                "--output={}",
                directive(&format!("{logs}/{name}-{log}.log"))
            ),
            "--open-mode=append".into(),
            "--requeue".into(),
            "--ntasks=1".into(),
            "--cpus-per-task=1".into(),
            format!("--time={}", self.walltime),
        ];
        options.extend(array.map(|Array { size, throttle, .. }| {
            let throttle = throttle.map_or(String::new(), |most| format!("%{most}"));
            format!("--array=0-{}{throttle}", size - 1)
        }));
        // sbatch refuses two kinds of memory request.
        let own_memory =
            |option: &String| option.starts_with("--mem=") || option.starts_with("--mem-per-");
        if !settings.sbatch.iter().any(own_memory) {
            options.extend(memory_mb.map(|megabytes| format!("--mem={megabytes}M")));
        }
        for (key, value) in [
            ("partition", &settings.partition),
            ("account", &settings.account),
            ("qos", &settings.qos),
            ("constraint", &settings.constraint),
        ] {
            options.extend(
                value
                    .iter()
                    .map(|value| format!("--{key}={}", directive(value))),
            );
        }
        options.extend(settings.sbatch.iter().map(|option| extra(option)));

        let mut text = String::from("#!/bin/sh\n");
        for option in options {
            let _ = writeln!(text, "#SBATCH {option}");
        }
        let _ = writeln!(
            text,
            "\n{}",
            self.command(role, array.map_or(0, |it| it.first))
        );
        text
    }

    /// `exec`, since SLURM kills all that is left of a job as soon as its shell ends.
    fn command(&self, role: Role, first: usize) -> String {
        let [minclue, dir] = [self.executable, self.run_dir]
            .map(|path| shlex::try_quote(path).expect("paths hold no NUL"));
        let (submission, walltime) = (self.submission, self.walltime);
        let work = match role {
            Role::Coordinator => format!("serve --resume {dir} --patience 2m"),
            Role::Worker => format!("worker {dir} --idle-limit 5m"),
            Role::Shard => {
                format!("slurm shard {dir} {submission} \"$(({first} + SLURM_ARRAY_TASK_ID))\"")
            }
        };
        format!("exec {minclue} {work} --walltime {walltime} --requeue")
    }
}

/// Refuses what would break a script, or the plan behind it.
pub fn check(settings: &SlurmSettings, paths: [&str; 2]) -> Result<(), Error> {
    let SlurmSettings {
        partition,
        account,
        qos,
        constraint,
        sbatch,
        ..
    } = settings;
    let values = [partition, account, qos, constraint]
        .into_iter()
        .flatten()
        .chain(sbatch);
    let mut texts = values.map(String::as_str).chain(paths);
    if let Some(text) = texts.find(|text| text.contains(char::is_control)) {
        return Err(Error::Refused(format!(
            "a batch script cannot hold {text:?}"
        )));
    }
    let [_, run_dir] = paths;
    if run_dir.contains('\\') {
        return Err(Error::Refused(format!(
            "SLURM cannot write logs under {run_dir}, which has a backslash"
        )));
    }
    for option in sbatch {
        if !option.starts_with('-') {
            return Err(Error::Refused(format!(
                "{option:?} is no sbatch option: write each as one word, such as --nice=10"
            )));
        }
        let name = option.split(['=', ' ']).next().unwrap_or_default();
        let ours =
            |(long, short, _): &&(&str, &str, &str)| name == *long || name.starts_with(short);
        if let Some((_, _, advice)) = OURS.iter().find(ours) {
            return Err(Error::Refused(format!(
                "cannot pass {name} to sbatch: {advice}"
            )));
        }
    }
    Ok(())
}

/// A user's option, whose value follows `=` or a space.
fn extra(option: &str) -> String {
    match option.find(['=', ' ']) {
        Some(at) => format!("{}{}", &option[..=at], directive(&option[at + 1..])),
        None => directive(option),
    }
}

/// Quotes a value for an `#SBATCH` line, which no shell reads.
fn directive(value: &str) -> String {
    let plain = |it: char| it.is_ascii_alphanumeric() || "-_./,:@%+=".contains(it);
    if !value.is_empty() && value.chars().all(plain) {
        return value.into();
    }
    format!("\"{}\"", value.replace('\\', "\\\\").replace('"', "\\\""))
}
