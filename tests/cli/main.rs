//! Tests that run the real binary as a user would.

mod answers;
mod bad_input;
mod bilevel;
mod cases;
mod certificates;
mod chaos;
mod commands;
mod companions;
mod fairness;
mod faults;
mod files;
mod growth;
mod guides;
mod install;
mod instances;
mod limits;
mod mending;
mod milp;
mod mutation;
mod output;
mod outside_check;
mod real_solvers;
mod released;
mod remote;
mod report;
mod run;
mod setup;
mod slurm;
mod solve;
mod support;
mod verify;

use std::{
    path::Path,
    process::{Command, Output, Stdio},
};

/// The binary with some arguments, to be run in `dir`.
fn minclue(dir: &Path, args: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_minclue"));
    command.current_dir(dir).args(args).stdin(Stdio::null());
    command
}

/// Runs the binary, checks its exit status, and returns its standard output and standard error.
#[track_caller]
fn expect_exit(status: i32, dir: &Path, args: &[&str]) -> (String, String) {
    let Output {
        status: actual,
        stdout,
        stderr,
    } = minclue(dir, args).output().unwrap();
    let [stdout, stderr] = [stdout, stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert_eq!(actual.code(), Some(status), "{args:?}\n{stdout}\n{stderr}");
    (stdout, stderr)
}

#[test]
fn an_unknown_subcommand_is_bad_input() {
    let (_, stderr) = expect_exit(2, Path::new("."), &["frobnicate"]);
    assert!(stderr.contains("frobnicate"), "{stderr}");
}
