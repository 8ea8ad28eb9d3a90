//! A resolved study, and all that describes one of its tasks.

pub mod answers;
pub mod auxiliary;
pub mod certificates;
pub mod clock;
pub mod limits;
pub mod program;
pub mod program_files;
pub mod settings;
pub mod slurm_time;
pub mod study;
pub mod words;
