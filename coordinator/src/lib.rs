//! Hands a study's tasks to workers over gRPC, and keeps their results safe.
//!
//! Open a [`RunDir`] and start a [`Coordinator`] on it. Workers find it through the access file
//! that it writes there. A [`Ledger`] reads a run directory without taking it over. Nothing here
//! knows what the tasks mean.

mod agenda;
mod continuation;
mod control;
mod display;
mod error;
mod files;
mod inputs;
mod journal;
mod ledger;
mod listen;
mod owner;
mod progress;
mod queue;
mod recorder;
mod rows;
mod run_dir;
mod server;
mod service;
#[cfg(test)]
mod simulation;
mod state;
mod terms;

pub use control::{ask_coordinator, cancel, has_ended, progress};
pub use error::Error;
pub use ledger::{Ledger, refresh_results};
pub use listen::Listen;
pub use owner::living_owner;
pub use progress::{Pending, Phase, Progress, Running};
pub use run_dir::RunDir;
pub use server::{Coordinator, Ending, Settings};
pub use terms::{Reparser, Terms};
