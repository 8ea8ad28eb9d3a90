//! Linux's processes, CPUs and cgroups.

pub mod cgroup;
pub mod cpus;
pub mod host;
pub mod process;
pub mod tree;
