//! The decisions that make a study on a cluster end, or stop with a cause. Nothing here does I/O or
//! reads a clock, so the coordinator's tests can put the same rules through a simulated cluster.
//!
//! Every job makes runs, and any job serves the study when no other does. So a study gets on
//! whenever one of its jobs is running, and the only questions left are these:
//!
//! - [`Turn::chance`]: may a run with no time limit start, and does it count if the job cuts it short?
//! - `Blame`: is a failure the fault of its host, its config or its run?
//! - [`Situation::step`]: what does a job do once its own workers have ended?
//! - [`Delay::of`]: will a pending job ever start, and what can the user do?

mod blame;
mod compat;
mod departure;
mod job;
mod life;
mod pending;
mod run;
mod wire;

pub use compat::{JOB_MARK, NOTHING_WAITS};
pub use job::{Cause, Crowd, MOST_BAD_HOSTS, MOST_FRUITLESS, Shift, Situation, Step};
pub use pending::Delay;
pub use run::{Chance, Return, Symptom, Turn, may_stand_by, may_wait};

/// What only minclue's own crates need. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::blame::{Blame, Charge, Culprit, MOST_LOSSES, STREAK, Trial};
    pub use crate::departure::{Batch, depart};
    pub use crate::life::{Life, Site};
    pub use crate::wire::{Lack, Sign, WorkerName};
}
