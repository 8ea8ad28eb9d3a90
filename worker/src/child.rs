//! The process that runs one task. It reads the task from standard input, and writes its progress
//! to standard output, a JSON line each time, so that its last bounds survive a kill.

use std::io;

use minclue_study::Task;

use crate::{Error, methods, process, reporter::Reporter};

/// Runs the task on standard input.
pub fn child() -> Result<(), Error> {
    process::set_name(c"minclue-solve");
    let task: Task = serde_json::from_reader(io::stdin().lock())?;
    let mut reporter = Reporter::start(&task);
    let end = methods::find_for(&task.config.method, task.instance.file().is_some())
        .and_then(|it| it.run(&task, &mut reporter));
    reporter.finish(end);
    Ok(())
}
