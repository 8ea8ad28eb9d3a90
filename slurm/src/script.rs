//! Batch scripts.

use std::{fmt::Write, path::Path, process::Command};

use minclue_study::{SlurmSettings, Walltime};

use crate::{
    Error, Role,
    commands::{SAVED, SAVED_AS},
    shape::Shape,
};

/// `module` is a shell function, which a job has only if the submitting shell exported it.
const FIND_MODULE: &str = "type module >/dev/null 2>&1 || for file in /etc/profile.d/{modules,*lmod}.sh; do \
    [ ! -r \"$file\" ] || . \"$file\"; done";

/// One `sbatch` call.
pub struct Script {
    pub role: Role,
    pub array: Option<Array>,
    pub text: String,
    /// The script whose job must have started (`after`) or ended (`afterany`) before this one.
    pub follows: Option<(&'static str, usize)>,
}

impl Script {
    pub fn name(&self) -> String {
        self.role.script(self.array.map_or(0, |it| it.first))
    }
}

/// What one kind of job asks for.
pub struct Order {
    pub role: Role,
    pub shape: Shape,
    pub walltime: Walltime,
    /// The user's.
    pub options: Vec<String>,
}

/// What the scripts of a submission have in common.
pub struct Template<'a> {
    pub settings: &'a SlurmSettings,
    pub executable: &'a str,
    pub run_dir: &'a str,
    /// Where the user is, and so where the setup runs.
    pub working_dir: &'a str,
    /// The submission's directory, which takes the logs.
    pub directory: &'a str,
    pub submission: usize,
    /// The workers of an array task.
    pub width: usize,
}

/// An array's first task, size and throttle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Array {
    pub first: usize,
    pub size: usize,
    pub throttle: Option<usize>,
    /// It is one job, which SLURM does not know as an array.
    pub is_plain: bool,
}

impl Array {
    pub fn option(self) -> String {
        let throttle = self
            .throttle
            .map_or(String::new(), |most| format!("%{most}"));
        format!("--array=0-{}{throttle}", self.size - 1)
    }
}

impl Template<'_> {
    pub fn script(&self, order: &Order, array: Option<Array>) -> Script {
        let shell = if self.settings.setup.is_empty() {
            "sh"
        } else {
            "bash"
        };
        let mut text = format!("#!/bin/{shell}\n");
        for option in self.options(order, array) {
            let _ = writeln!(text, "#SBATCH {option}");
        }
        let gone = format!("error: this node has no program {}", self.executable);
        let (minclue, gone) = (quoted(self.executable), quoted(&gone));
        let _ = writeln!(
            text,
            "\n[ -x {minclue} ] || {{ printf '%s\\n' {gone} >&2; exit 127; }}"
        );
        let _ = match order.role {
            Role::Mail => writeln!(text, "{}", self.command(order, array)),
            _ => writeln!(text, "{}", self.after_setup(self.command(order, array))),
        };
        Script {
            role: order.role,
            array,
            text,
            follows: None,
        }
    }

    fn options(&self, order: &Order, array: Option<Array>) -> Vec<String> {
        let (settings, name, shape) = (self.settings, order.role.name(), order.shape);
        let stem = Path::new(self.run_dir)
            .file_name()
            .unwrap_or_default()
            .to_string_lossy();
        let array = array.filter(|it| !it.is_plain);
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
            format!("--cpus-per-task={}", shape.cpus),
            format!("--time={}", order.walltime),
        ];
        options.extend(array.map(Array::option));
        options.extend(shape.is_whole_node.then(|| "--exclusive".into()));
        let memory_mb = shape.asked_memory_mb(&order.options);
        options.extend(memory_mb.map(|megabytes| format!("--mem={megabytes}M")));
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
        options.extend(order.options.iter().map(|option| extra(option)));
        options
    }

    /// `exec`, since SLURM kills all that is left of a job as soon as its shell ends.
    fn command(&self, order: &Order, array: Option<Array>) -> String {
        let (minclue, dir) = (quoted(self.executable), quoted(self.run_dir));
        let (submission, first) = (self.submission, array.map_or(0, |it| it.first));
        let Shape { workers, cpus, .. } = order.shape;
        let mut work = match order.role {
            Role::Coordinator => format!("job {dir} --serve-first"),
            Role::Worker => format!("job {dir}"),
            Role::Mail => {
                let address = quoted(self.settings.mail.as_deref().unwrap_or_default());
                return format!("exec {minclue} slurm mail {dir} --to={address}");
            }
            Role::Shard => {
                format!("shard {dir} {submission} \"$(({first} + SLURM_ARRAY_TASK_ID))\"")
            }
        };
        if let Some(jobs) = self.settings.throttle.filter(|_| order.role != Role::Shard) {
            let _ = write!(
                work,
                " --most-runs {}",
                jobs.get().saturating_mul(self.width)
            );
        }
        if self.settings.same_cpu && workers > 0 {
            work += " --same-cpu";
        }
        format!(
            "exec {minclue} slurm {work} --workers {workers} --cores {cpus} --walltime {} --requeue",
            order.walltime
        )
    }

    /// A line that fails is reported through the command, so that `status` can show it.
    fn after_setup(&self, command: String) -> String {
        let setup = &self.settings.setup;
        if setup.is_empty() {
            return command;
        }
        let mut text = format!("minclue_job() {{ {command} \"$@\"; }}\n");
        let saved = SAVED.map(|name| format!("{SAVED_AS}{name}=\"${name}\""));
        let _ = writeln!(text, "export {}", saved.join(" "));
        if setup
            .iter()
            .any(|line| line.contains("module ") || line.starts_with("ml "))
        {
            let _ = writeln!(text, "{FIND_MODULE}");
        }
        for line in [format!("cd {}", quoted(self.working_dir))]
            .iter()
            .chain(setup)
        {
            let failed = quoted(line);
            let _ = writeln!(
                text,
                "{line}\n[ $? -eq 0 ] || minclue_job --failed-setup={failed}"
            );
        }
        text + "minclue_job"
    }
}

fn quoted(text: &str) -> String {
    shlex::try_quote(text).expect("it holds no NUL").into()
}

/// Refuses what would break a script, or the plan behind it.
pub fn check(settings: &SlurmSettings, paths: [&str; 2]) -> Result<(), Error> {
    let (setup, it) = (&settings.setup, settings);
    let keys = [
        &it.partition,
        &it.account,
        &it.qos,
        &it.constraint,
        &it.mail,
    ];
    let values = (keys.into_iter().flatten()).chain(it.sbatch.iter().chain(&it.coordinator_sbatch));
    let mut texts = values.map(String::as_str).chain(paths);
    let is_odd = |it: char| it.is_control() && !"\n\t".contains(it);
    let odd_setup = setup
        .iter()
        .map(String::as_str)
        .find(|it| it.contains(is_odd));
    if let Some(text) = texts
        .find(|text| text.contains(char::is_control))
        .or(odd_setup)
    {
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
    setup.iter().try_for_each(|line| check_syntax(line))
}

/// A script with an open quote would end before it could say why.
fn check_syntax(line: &str) -> Result<(), Error> {
    match Command::new("/bin/bash")
        .args(["-n", "-c", "--", line])
        .output()
    {
        Ok(done) if !done.status.success() => Err(Error::Refused(format!(
            "the setup {line:?} is not a whole shell command: {}",
            String::from_utf8_lossy(&done.stderr).trim()
        ))),
        _ => Ok(()),
    }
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
