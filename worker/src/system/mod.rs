//! Linux's processes, CPUs and cgroups.

pub mod cgroup;
pub mod contention;
pub mod cpus;
pub mod host;
pub mod meter;
pub mod process;
pub mod tree;
