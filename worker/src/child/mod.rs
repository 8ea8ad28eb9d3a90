//! The process that runs one task. It reads the task from standard input, and writes its progress
//! to standard output, a JSON line each time, so that its last bounds survive a kill.

pub mod certificates;
pub mod reporter;
pub mod supervise;

use std::io;

use minclue_study::Task;

use self::reporter::Reporter;
use crate::{Error, check, methods};

/// Runs the task on standard input.
pub fn child() -> Result<(), Error> {
    let _ = rustix::thread::set_name(c"minclue-solve");
    let input = io::read_to_string(io::stdin())?;
    let task: Task = match serde_json::from_str(&input) {
        Ok(task) => task,
        // A check gets a process of its own too.
        Err(error) => return check::serve(serde_json::from_str(&input).map_err(|_| error)?),
    };
    let mut reporter = Reporter::start(&task);
    let end = methods::find_for(&task.config.method, task.instance.file().is_some())
        .and_then(|it| it.run(&task, &mut reporter));
    reporter.finish(end);
    Ok(())
}
