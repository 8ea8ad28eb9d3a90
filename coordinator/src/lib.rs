//! Hands a study's tasks to workers over gRPC, and keeps their results safe.
//!
//! Open a [`RunDir`] and start a [`Coordinator`] on it. Workers find it through the access file
//! that it writes there. A [`Ledger`] reads a run directory without taking it over. Nothing here
//! knows what the tasks mean.

mod compat;
mod error;
mod ledger;
mod queue;
mod run_dir;
mod serving;
#[cfg(test)]
mod simulation;
mod watching;

pub use error::Error;
pub use ledger::terms::{Reparser, Terms};
pub use ledger::{Ledger, refresh_results};
pub use run_dir::RunDir;
pub use run_dir::owner::living_owner;
pub use serving::listen::Listen;
pub use serving::server::{Coordinator, Ending, Settings};
pub use watching::control::{ask_coordinator, cancel, has_ended, progress};
pub use watching::progress::{Pending, Phase, Progress, Running};

/// What only minclue's own crates need. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::run_dir::Opening;
}
