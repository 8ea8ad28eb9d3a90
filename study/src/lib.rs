//! The vocabulary that all parts of a study share.
//!
//! A [`StudyFile`] and some [`Overrides`] resolve to a [`Study`], which is a numbered list of
//! [`Task`]s. Running a task gives a [`RunResult`], and the two together make a [`Row`].
//! Nothing here knows Sudoku: an instance is an id and opaque text.

mod catalog;
mod difference;
mod file;
mod limits;
mod program;
pub mod records;
mod resolve;
mod result;
mod row;
mod seeds;
mod set_log;
mod sets;
mod shard;
mod slurm;
mod slurm_time;
mod study;
mod suggest;
mod value;

pub use catalog::Catalog;
pub use file::{StudyError, StudyFile};
pub use limits::{LimitError, Limits, MemoryLimit, TimeLimit};
pub use program::Program;
pub use resolve::Overrides;
pub use result::{BoundsAt, Measures, RunResult, Status};
pub use row::{Row, as_text, write_csv};
pub use seeds::Seeds;
pub use set_log::SET_LOG_COLUMNS;
pub use shard::{RunId, SHARDS, Shard, ShardRecord, Ticket};
pub use slurm::{SlurmSettings, Walltime};
pub use study::{Config, Instance, Study, Task};
pub use suggest::suggestion;
