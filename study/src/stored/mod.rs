//! The files of a run directory that several crates read.

pub mod failure;
pub mod journal;
pub mod records;
pub mod run_files;
pub mod shard;
