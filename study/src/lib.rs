//! The vocabulary that all parts of a study share.
//!
//! A [`StudyFile`] and some [`Overrides`] resolve to a [`Study`], which is a numbered list of
//! [`Task`]s. Running a task gives a [`RunResult`], and the two together make a [`Row`].
//! Nothing here knows Sudoku: an instance is an id, and opaque text or a file.

mod answers;
mod change;
mod error;
mod file;
mod results;
#[doc(hidden)]
mod sheet;
mod stored;
mod task;

pub use answers::known::{Claim, Known};
pub use answers::reference::References;
pub use change::difference::brief;
pub use change::digest::{FileHasher, Stamp};
pub use change::numbering::Numbering;
pub use error::StudyError;
pub use file::StudyFile;
pub use file::catalog::Catalog;
pub use file::resolve::Overrides;
pub use file::seeds::Seeds;
pub use file::slurm::{SlurmSettings, Walltime, WorkersPerJob};
pub use file::suggest::{near_ids, suggestion};
pub use results::columns;
pub use results::objective::{Sense, objective_value, values_differ};
pub use results::result::{BoundsAt, Measures, RunResult, Status};
pub use results::row::{Row, as_text};
pub use results::set_log::SET_LOG_COLUMNS;
pub use results::table::{Table, write_csv};
pub use stored::failure::Failure;
pub use stored::records;
pub use stored::shard::{RunId, SHARDS, Shard, ShardRecord, Ticket};
pub use task::auxiliary::auxiliary_beside;
pub use task::certificates;
pub use task::limits::{LimitError, Limits, MemoryLimit, TimeLimit};
pub use task::program::Program;
pub use task::study::{Config, Instance, Study, Task};

/// What only minclue's own crates need. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::results::end::{End, is_garbled};
    pub use crate::results::facts;
    pub use crate::stored::journal;

    pub mod sheet {
        pub use crate::sheet::*;
    }
}
