//! The signs that a machine lacks what a run needs.

use std::io;

use minclue_schedule::Symptom;
use minclue_study::{Program, RunResult, Status, Task};

use crate::verdict::ENDED_WITH;

pub const ADVICE: &str = "Its run went back to the queue. Load what is missing with --setup, or avoid the host \
    with --sbatch=--exclude=HOST. If the fault is the run's own, `minclue run` records it as an error.";
const CANNOT_START: &str = "cannot start ";
/// A shell's codes for a command that it cannot run or find. The loader uses the second too.
const SHELL_CODES: [&str; 2] = ["exit status: 126", "exit status: 127"];
/// What the loader says, with code 1, of a system that is older than the program's.
const OLD_LIBRARY: &str = "' not found (required by ";

/// The message of a run whose program could not be started.
pub fn cannot_start(program: &Program, error: &io::Error) -> String {
    let name = program.executable();
    match error.kind() {
        // These come of the task's own words.
        io::ErrorKind::ArgumentListTooLong | io::ErrorKind::InvalidInput => {
            format!("cannot pass its arguments to {}: {error}", name.display())
        }
        _ => format!("{CANNOT_START}{}: {error}", name.display()),
    }
}

/// One missing file is its run's error, but a missing folder is a file system that is not mounted.
pub fn before(task: &Task) -> Option<String> {
    let folder = task.instance.file()?.parent()?;
    let error = folder.metadata().err()?;
    Some(format!("cannot see {}: {error}", folder.display()))
}

pub fn after(result: &RunResult) -> Option<Symptom> {
    if result.status != Status::Error {
        return None;
    }
    if result.message.starts_with(CANNOT_START) {
        return Some(Symptom::Missing);
    }
    let end = result.message.strip_prefix(ENDED_WITH)?;
    (SHELL_CODES.iter().any(|it| end.starts_with(it)) || end.contains(OLD_LIBRARY))
        .then_some(Symptom::Incomplete)
}
