//! One worker process: it takes a task, has it run, and delivers the result.

pub mod client;
pub mod host_fault;
pub mod link;
pub mod provenance;
pub mod runner;
pub mod shard;
pub mod worker;
