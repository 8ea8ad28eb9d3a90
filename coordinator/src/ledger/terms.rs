//! The terms on which a study goes on in a directory that holds it already.

use std::path::Path;

use minclue_study::{Config, References, RunResult, Status, Ticket, internal::Selection};

/// Reads the log of a finished run again, for a ticket whose config has replaced the given one. It
/// mends the result, and may have something to tell the user.
pub type Reparser = fn(&Path, &Ticket, &Config, &mut RunResult) -> Option<String>;

/// What may differ from the study that a directory holds. By default nothing may.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Terms {
    /// Finished runs with these statuses are opened again, under limits that may be new.
    pub retry: Vec<Status>,
    /// Instances, configs and seeds may have been added.
    pub extend: bool,
    /// Patterns may have changed, and every log is read again with this.
    pub reparse: Option<Reparser>,
    /// Programs, scripts and instance files may have changed.
    pub allow_changed: bool,
    /// The known values. `None` keeps the directory's.
    pub references: Option<References>,
    /// Widens or narrows `retry`.
    #[doc(hidden)]
    pub selection: Selection,
}

impl Terms {
    /// Whether finished runs are to be made again.
    pub fn retries(&self) -> bool {
        !(self.retry.is_empty() && self.selection.kinds.is_empty())
    }
}
