//! Calls SLURM's commands.

use std::{
    env, fs, io,
    os::unix::fs::MetadataExt,
    process::{Command, Stdio},
};

use crate::Error;

/// They send `sbatch` to another cluster. The first has the last word.
const CLUSTER_VARIABLES: [&str; 2] = ["SBATCH_CLUSTERS", "SLURM_CLUSTERS"];

/// A job's setup may change what SLURM's commands need, so its script saves these first.
pub const SAVED: [&str; 3] = ["PATH", "LD_LIBRARY_PATH", "SLURM_CONF"];
pub const SAVED_AS: &str = "MINCLUE_SAVED_";

/// One of SLURM's commands, for the local cluster or a named one, without the variables through
/// which users filter, format and redirect it.
pub fn slurm(program: &str, cluster: Option<&str>) -> Command {
    let mut command = Command::new(program);
    for (name, _) in env::vars_os() {
        let mut prefixes = ["SQUEUE_", "SINFO_", "SCANCEL_"]
            .iter()
            .chain(&CLUSTER_VARIABLES);
        if prefixes.any(|it| name.to_string_lossy().starts_with(it)) {
            command.env_remove(name);
        }
    }
    for name in SAVED {
        match env::var_os(format!("{SAVED_AS}{name}")) {
            Some(value) if value.is_empty() => command.env_remove(name),
            Some(value) => command.env(name, value),
            None => continue,
        };
    }
    command.args(cluster.map(|name| format!("--clusters={name}")));
    command.stdin(Stdio::null());
    command
}

/// The clusters that the user's environment sends jobs to, with commas.
pub fn chosen_clusters() -> Option<String> {
    let mut values = CLUSTER_VARIABLES.iter().flat_map(env::var);
    values.find(|it| !it.is_empty())
}

pub fn own_uid() -> Option<u32> {
    Some(fs::metadata("/proc/self").ok()?.uid())
}

/// The standard output of a command that succeeds.
pub fn output(command: &mut Command) -> Result<String, Error> {
    Ok(output_and_warnings(command)?.0)
}

/// With its standard error.
pub fn output_and_warnings(command: &mut Command) -> Result<(String, String), Error> {
    let program = command.get_program().to_string_lossy().into_owned();
    let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
    let cause = match &command.output() {
        Ok(done) if done.status.success() => return Ok((text(&done.stdout), text(&done.stderr))),
        Ok(done) if done.stderr.is_empty() => done.status.to_string(),
        Ok(done) => text(&done.stderr).trim().into(),
        Err(error) if error.kind() == io::ErrorKind::NotFound => {
            "it is not on PATH. Is this a node of a SLURM cluster?".into()
        }
        Err(error) => error.to_string(),
    };
    Err(Error::Command { program, cause })
}
