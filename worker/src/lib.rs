//! Takes tasks from a coordinator, and runs each in a limited child process.
//!
//! Workers and children are this same executable, started with the subcommands
//! [`WORKER_SUBCOMMAND`] and [`CHILD_SUBCOMMAND`], which must call [`local_worker`] and [`child`].

mod child;
mod client;
mod host;
mod methods;
mod pool;
mod process;
mod supervise;
mod verdict;

pub use child::child;
pub use client::local_worker;
pub use methods::Methods;
pub use pool::Pool;
pub use supervise::{Ending, supervise};

/// The subcommand that runs one task.
pub const CHILD_SUBCOMMAND: &str = "internal-child";
/// The subcommand that serves as one worker of a [`Pool`].
pub const WORKER_SUBCOMMAND: &str = "internal-worker";

/// Why a worker cannot go on. A run that fails is a result, not one of these.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A process could not be started or followed.
    #[error("cannot start or follow a process")]
    Process(#[from] std::io::Error),
    /// A parent sent something that is not a task or an access.
    #[error("cannot read the parent process's message")]
    Message(#[from] serde_json::Error),
    /// The coordinator cannot be reached.
    #[error("cannot reach the coordinator")]
    Connect(#[from] tonic::transport::Error),
    /// The coordinator refused a call, or went away.
    #[error("a call to the coordinator failed: {}", .0.message())]
    Call(#[from] tonic::Status),
    /// Local workers die as fast as they are replaced.
    #[error("workers keep dying (the last: {0})")]
    Dying(std::process::ExitStatus),
}
