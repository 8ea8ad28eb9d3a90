//! What the subcommands of every group share.

pub mod certify;
pub mod checking;
pub mod exit;
pub mod run_flags;
pub mod runtime;

use std::io::{self, Write};

/// A line on standard error, which may be closed.
pub fn note(line: impl std::fmt::Display) {
    let _ = writeln!(io::stderr(), "{line}");
}
