//! The signs that a machine lacks what a run needs.

use minclue_schedule::Symptom;
use minclue_study::{RunResult, Status, Task, internal::End};

pub const ADVICE: &str = "Its run went back to the queue. Load what is missing with --setup, or avoid the host \
    with --sbatch=--exclude=HOST. If the fault is the run's own, `minclue run` records it as an error.";

/// One missing file is its run's error, but a missing folder is a file system that is not mounted.
pub fn before(task: &Task) -> Option<String> {
    let folder = task.instance.file()?.parent()?;
    let error = folder.metadata().err()?;
    Some(format!("cannot see {}: {error}", folder.display()))
}

pub fn after(task: &Task, result: &RunResult) -> Option<Symptom> {
    match End::of(result).filter(|_| result.status == Status::Error)? {
        End::Missing => Some(Symptom::Missing),
        End::Exit(code) if task.config.program.as_ref()?.accepts(code) => None,
        // A shell's codes for a command that it cannot run or find. The loader uses the second too.
        End::Exit(126 | 127) | End::Unloaded => Some(Symptom::Incomplete),
        _ => None,
    }
}
