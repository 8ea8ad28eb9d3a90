//! Decides a run's status from how its process ended.

use std::{os::unix::process::ExitStatusExt, process::ExitStatus};

use libc::{SIGHUP, SIGINT, SIGKILL, SIGQUIT, SIGTERM};
use minclue_study::{Limits, Status};

/// What Rust and C++ print when an allocation fails, as it does under `ulimit -v`.
const ALLOCATION_FAILED: [&str; 2] = ["memory allocation of", "std::bad_alloc"];

/// How the message of a run that failed by itself begins. `--reparse` goes by it, in old rows too.
pub const ENDED_WITH: &str = "the solver ended with ";
/// The same for a run with no time limit that its job's end has stopped.
pub const OUTLASTED_JOB: &str = "it had a whole job and did not end in ";

pub fn exceeds(memory_mb: f64, limits: Limits) -> bool {
    (limits.memory_limit_mb.0).is_some_and(|limit| memory_mb > limit as f64)
}

/// All that is known of a process that has ended.
#[derive(Default)]
pub struct Evidence {
    /// The child's own last word, if it got that far.
    pub end: Option<Result<Status, String>>,
    pub exit: ExitStatus,
    /// We killed it for its time.
    pub out_of_time: bool,
    /// Its peak was above its limit.
    pub over_memory: bool,
    /// The kernel killed some process for lack of memory around then.
    pub new_oom_kill: bool,
    pub stderr: String,
}

pub struct Verdict {
    pub status: Status,
    pub message: String,
    pub interrupted: bool,
}

impl Evidence {
    pub fn verdict(self) -> Verdict {
        let signal = self.exit.signal();
        let mut interrupted = false;
        let (status, message) = match self.end {
            // Even a run that finished, so that the status does not hang on when we last looked.
            _ if self.over_memory => (Status::MemoryLimit, String::new()),
            Some(Ok(status)) => (status, String::new()),
            Some(Err(message)) => (Status::Error, message),
            None if ALLOCATION_FAILED.iter().any(|it| self.stderr.contains(it)) => {
                let message = "the system refused memory before the limit was reached";
                (Status::MemoryLimit, message.into())
            }
            None if self.out_of_time => (Status::TimeLimit, String::new()),
            None if signal == Some(SIGKILL) && self.new_oom_kill => {
                let message = "the machine or job ran out of memory before the limit was reached";
                (Status::MemoryLimit, message.into())
            }
            None => {
                interrupted = matches!(signal, Some(SIGHUP | SIGINT | SIGKILL | SIGQUIT | SIGTERM));
                let words = Vec::from_iter(self.stderr.split_whitespace()).join(" ");
                let message = format!("{ENDED_WITH}{} {words}", self.exit);
                (Status::Error, message.trim_end().into())
            }
        };
        Verdict {
            status,
            message,
            interrupted,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn killed_by(signal: i32) -> Evidence {
        Evidence {
            exit: ExitStatus::from_raw(signal),
            ..Evidence::default()
        }
    }

    #[test]
    fn every_way_to_run_out_of_memory_is_a_memory_limit() {
        let cases = [
            Evidence {
                over_memory: true,
                out_of_time: true,
                ..killed_by(SIGKILL)
            },
            Evidence {
                new_oom_kill: true,
                ..killed_by(SIGKILL)
            },
            Evidence {
                stderr: "memory allocation of 8 bytes failed".into(),
                ..killed_by(libc::SIGABRT)
            },
        ];
        for evidence in cases {
            let verdict = evidence.verdict();
            assert_eq!(verdict.status, Status::MemoryLimit);
            assert!(!verdict.interrupted);
        }
    }

    #[test]
    fn a_crash_is_a_result_but_a_kill_from_outside_is_not() {
        let crash = killed_by(libc::SIGSEGV).verdict();
        assert_eq!((crash.status, crash.interrupted), (Status::Error, false));
        assert!(crash.message.contains("SIGSEGV"), "{}", crash.message);
        assert!(killed_by(SIGTERM).verdict().interrupted);
        assert!(killed_by(SIGKILL).verdict().interrupted);
    }
}
