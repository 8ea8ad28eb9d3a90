//! The process that runs one task. It reads the task from standard input, and writes its progress
//! to standard output, a JSON line each time, so that its last bounds survive a kill.

pub mod certificates;
pub mod reporter;
pub mod supervise;

use std::io;

use minclue_study::Task;

use self::reporter::Reporter;
use crate::{Error, methods};

/// Runs the task on standard input.
pub fn child() -> Result<(), Error> {
    let _ = rustix::thread::set_name(c"minclue-solve");
    let task: Task = serde_json::from_reader(io::stdin().lock())?;
    let mut reporter = Reporter::start(&task);
    let end = methods::find_for(&task.config.method, task.instance.file().is_some())
        .and_then(|it| it.run(&task, &mut reporter));
    reporter.finish(end);
    Ok(())
}
