//! Marks the errors that may be their machine's. The coordinator weighs them.

use std::hash::{BuildHasher, RandomState};

use minclue_schedule::{Symptom, internal::Sign};
use minclue_study::{
    RunResult, Status, Task,
    internal::{
        End,
        facts::{END, SIGN},
    },
};

use crate::child::supervise::blank_result;

pub const ADVICE: &str = "Such runs wait for another host to try them. If this one lacks something, load it \
    with --setup. `minclue run` makes them here, and records each failure as an error.";

/// One missing file is its run's error, but a missing folder is a file system that is not mounted.
pub fn before(task: &Task) -> Option<RunResult> {
    let folder = task.instance.file()?.parent()?;
    let error = folder.metadata().err()?;
    let mut result = RunResult {
        message: format!("cannot see {}: {error}", folder.display()),
        // No CPU has made a run.
        cpu_type: String::new(),
        ..blank_result(task.limits)
    };
    END.set(&mut result.measures, End::Missing);
    mark(task, &mut result);
    Some(result)
}

/// Returns whether the result is such an error.
pub fn mark(task: &Task, result: &mut RunResult) -> bool {
    let accepts = |code| {
        task.config
            .program
            .as_ref()
            .is_some_and(|it| it.accepts(code))
    };
    let symptom = match End::of(result) {
        _ if result.status != Status::Error => return false,
        Some(End::Malformed) => return false,
        Some(End::Missing) => Symptom::Missing,
        // A shell's codes for a command that it cannot run or find. The loader uses the second too.
        Some(End::Exit(code @ (126 | 127))) if !accepts(code) => Symptom::Incomplete,
        Some(End::Unloaded | End::Signal(libc::SIGILL)) => Symptom::Incomplete,
        _ => Symptom::Other,
    };
    let nonce = RandomState::new().hash_one(());
    SIGN.set(&mut result.measures, Sign { symptom, nonce });
    true
}
