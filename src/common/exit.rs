//! Turns a subcommand's result into a message and an exit status.

use std::{
    io::{self, Write},
    process::ExitCode,
};

/// An error that the user can mend by changing what they gave us.
#[derive(Debug, thiserror::Error)]
#[error("{0:#}")]
struct BadInput(anyhow::Error);

/// A signal that stopped the work. The exit status is 128 plus its number, as in a shell.
#[derive(Debug, thiserror::Error)]
#[error("interrupted")]
pub struct Interrupted {
    pub signal: i32,
}

/// Marks an error as bad input, which exits with status 2. Any other error exits with 1.
pub fn bad_input(error: impl Into<anyhow::Error>) -> anyhow::Error {
    BadInput(error.into()).into()
}

/// Prints the error, if any, and picks the exit status.
pub fn code(result: anyhow::Result<()>) -> ExitCode {
    let Err(error) = result else {
        return ExitCode::SUCCESS;
    };
    // A reader such as `head` has seen enough.
    if error
        .downcast_ref::<io::Error>()
        .is_some_and(|cause| cause.kind() == io::ErrorKind::BrokenPipe)
    {
        return ExitCode::SUCCESS;
    }
    if let Some(Interrupted { signal }) = error.downcast_ref() {
        return ExitCode::from(128 + *signal as u8);
    }
    let _ = writeln!(io::stderr(), "error: {error:#}");
    ExitCode::from(if error.is::<BadInput>() { 2 } else { 1 })
}
