//! Takes tasks from a coordinator, and runs each in a limited child process.
//!
//! Workers and children are this same executable, started with the subcommands
//! [`WORKER_SUBCOMMAND`] and [`CHILD_SUBCOMMAND`], which must call [`worker()`] and [`child()`].

mod check;
mod child;
mod command;
mod compat;
mod methods;
mod pool;
mod system;
mod verdict;
mod work;

pub use child::certificates::certify_to;
pub use child::child;
pub use child::supervise::{Ending, supervise};
pub use command::reparse;
pub use compat::{Methods, MethodsElsewhere};
pub use pool::Pool;
pub use pool::orders::{Orders, Outcome};
pub use work::worker::worker;

/// What only minclue's own crates need. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::check::check_again;
    pub use crate::command::{
        folders::parent as scratch_parent, invocation::Invocation, shell::check_scripts,
    };
    pub use crate::methods::MethodTable;
    pub use crate::system::host::{BUILD, CPU_TYPE, NAME as HOST};
}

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
    /// A parent or a coordinator sent something that is not a task or an order.
    #[error("cannot read a message from another minclue process")]
    Message(#[from] serde_json::Error),
    /// The file is not an access file, or is another user's.
    #[error("cannot read the access file {0}")]
    AccessFile(std::path::PathBuf, #[source] std::io::Error),
    /// The coordinator turned the worker away.
    #[error("the coordinator refused: {}", .0.message())]
    Refused(Box<tonic::Status>),
    /// A result could not be kept in the run directory.
    #[error("cannot write to the run directory's shards")]
    Shard(#[source] std::io::Error),
    /// A run's own folder could not be made.
    #[error("cannot make a run's folder in the run directory")]
    Folder(#[source] std::io::Error),
    /// A worker failed, and replacing it did not help.
    #[error("a worker failed ({0})")]
    Failed(std::process::ExitStatus),
}
