//! The vocabulary that all parts of a study share.
//!
//! A [`StudyFile`] and some [`Overrides`] resolve to a [`Study`], which is a numbered list of
//! [`Task`]s. Running a task gives a [`RunResult`], and the two together make a [`Row`].
//! Nothing here knows Sudoku: an instance is an id, and opaque text or a file.

mod auxiliary;
mod builtin;
mod catalog;
pub mod certificates;
pub mod columns;
mod configs;
mod difference;
mod digest;
mod error;
mod failure;
mod file;
mod growth;
mod instance_files;
mod known;
mod limits;
mod numbering;
mod objective;
mod parameters;
mod preset;
mod program;
mod program_files;
pub mod records;
mod reference;
mod resolve;
mod result;
mod row;
mod seeds;
mod set_log;
mod sets;
mod settings;
mod shard;
mod slurm;
mod slurm_time;
mod solver;
mod source;
mod study;
mod suggest;
mod table;
mod value;

pub use auxiliary::auxiliary_beside;
pub use catalog::Catalog;
pub use difference::brief;
pub use digest::{FileHasher, Stamp};
pub use error::StudyError;
pub use failure::Failure;
pub use file::StudyFile;
pub use known::{Claim, Known};
pub use limits::{LimitError, Limits, MemoryLimit, TimeLimit};
pub use numbering::Numbering;
pub use objective::{Sense, objective_value, values_differ};
pub use program::Program;
pub use reference::References;
pub use resolve::Overrides;
pub use result::{BoundsAt, Measures, RunResult, Status};
pub use row::{Row, as_text};
pub use seeds::Seeds;
pub use set_log::SET_LOG_COLUMNS;
pub use shard::{RunId, SHARDS, Shard, ShardRecord, Ticket};
pub use slurm::{SlurmSettings, Walltime, WorkersPerJob};
pub use study::{Config, Instance, Study, Task};
pub use suggest::{near_ids, suggestion};
pub use table::{Table, write_csv};
