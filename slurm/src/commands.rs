//! Calls SLURM's commands.

use std::{
    env, io,
    process::{Command, Stdio},
};

use crate::Error;

/// One of SLURM's commands, without the variables through which users filter and format its output.
pub fn slurm(program: &str) -> Command {
    let mut command = Command::new(program);
    for (name, _) in env::vars_os() {
        let prefixes = ["SQUEUE_", "SINFO_", "SCANCEL_"];
        if prefixes
            .iter()
            .any(|it| name.to_string_lossy().starts_with(it))
        {
            command.env_remove(name);
        }
    }
    command.stdin(Stdio::null());
    command
}

/// The standard output of a command that succeeds.
pub fn output(command: &mut Command) -> Result<String, Error> {
    let program = command.get_program().to_string_lossy().into_owned();
    let cause = match command.output() {
        Ok(done) if done.status.success() => {
            return Ok(String::from_utf8_lossy(&done.stdout).into());
        }
        Ok(done) if done.stderr.is_empty() => done.status.to_string(),
        Ok(done) => String::from_utf8_lossy(&done.stderr).trim().into(),
        Err(error) if error.kind() == io::ErrorKind::NotFound => {
            "it is not on PATH. Is this a node of a SLURM cluster?".into()
        }
        Err(error) => error.to_string(),
    };
    Err(Error::Command { program, cause })
}
