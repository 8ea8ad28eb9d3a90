//! Hands a study's tasks to workers over gRPC, and keeps their results safe.
//!
//! Open a [`RunDir`], start a [`Coordinator`] on it, and give its [`Coordinator::access`] to
//! workers. Nothing here knows what the tasks mean.

mod display;
mod error;
mod journal;
mod queue;
mod recorder;
mod run_dir;
mod server;
mod service;
mod state;

pub use error::Error;
pub use run_dir::RunDir;
pub use server::Coordinator;
