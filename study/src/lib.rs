//! The vocabulary that all parts of a study share.
//!
//! A [`StudyFile`] and some [`Overrides`] resolve to a [`Study`], which is a numbered list of
//! [`Task`]s. Running a task gives a [`RunResult`], and the two together make a [`Row`].
//! Nothing here knows Sudoku: an instance is an id, and opaque text or a file.

mod answers;
mod change;
mod compat;
mod error;
mod file;
mod results;
#[doc(hidden)]
mod sheet;
mod stored;
mod task;

pub use answers::known::{Claim, Known};
pub use answers::reference::References;
pub use change::digest::{FileHasher, Stamp};
pub use change::{difference::brief, numbering::Numbering};
pub use compat::write_csv;
pub use error::StudyError;
pub use file::slurm::{SlurmSettings, Walltime, WorkersPerJob};
pub use file::suggest::{near_ids, suggestion};
pub use file::{StudyFile, catalog::Catalog, resolve::Overrides, seeds::Seeds};
pub use results::columns::{self, SET_LOG_COLUMNS};
pub use results::objective::{Sense, objective_value, values_differ};
pub use results::result::{BoundsAt, Measures, RunResult, Status};
pub use results::row::{Row, as_text};
pub use results::table::Table;
pub use stored::shard::{RunId, SHARDS, Shard, ShardRecord, Ticket};
pub use stored::{failure::Failure, records};
pub use task::limits::{LimitError, Limits, MemoryLimit, TimeLimit};
pub use task::study::{Config, Instance, Study, Task};
pub use task::{auxiliary::auxiliary_beside, certificates, program::Program};

/// What only minclue's own crates need. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::answers::check::{Check, first_reported};
    pub use crate::answers::dispute::{Disputes, Witnesses};
    pub use crate::answers::tolerance::Tolerance;
    pub use crate::change::{
        moving::{Move, found_near},
        selection::{Kind, Selection},
    };
    pub use crate::file::{file_list::list_among, sets::Only};
    pub use crate::results::disturbance::{is_disturbed, was_disturbed};
    pub use crate::results::end::{End, is_garbled};
    pub use crate::results::{facts, filter::Filter};
    pub use crate::stored::{journal, run_files::RunFiles};
    pub use crate::task::answers::Answers;
    pub use crate::task::{clock::Clock, settings::own_limits, words::quoted};

    pub mod sheet {
        pub use crate::sheet::*;
    }
}
