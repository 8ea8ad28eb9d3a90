//! Decides a run's status from how its process ended.

use std::{os::unix::process::ExitStatusExt, process::ExitStatus};

use libc::{SIGHUP, SIGINT, SIGKILL, SIGQUIT, SIGTERM};
use minclue_study::{Limits, Status, internal::End};

/// What Rust and C++ print when an allocation fails, as it does under `ulimit -v`.
const ALLOCATION_FAILED: [&str; 2] = ["memory allocation of", "std::bad_alloc"];

/// What the loader says, with code 1, of a system that is older than the program's.
const OLD_LIBRARY: &str = "' not found (required by ";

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
    /// It is known to have killed one of the run's, below the run's limit.
    pub is_starved: bool,
    pub stderr: String,
}

pub struct Verdict {
    pub status: Status,
    pub message: String,
    pub interrupted: bool,
    pub end: End,
}

impl Evidence {
    pub fn verdict(self) -> Verdict {
        let mut end = match self.exit.code() {
            Some(1) if self.end.is_none() && self.stderr.contains(OLD_LIBRARY) => End::Unloaded,
            Some(code) => End::Exit(code),
            None => End::Signal(self.exit.signal().unwrap_or(SIGKILL)),
        };
        let exit = through_shell(self.exit);
        let signal = exit.signal();
        let is_victim =
            self.new_oom_kill && signal == Some(SIGKILL) && self.end.is_none() && !self.out_of_time;
        let mut interrupted = false;
        let (status, message) = match self.end {
            // Even a run that finished, so that the status does not hang on when we last looked.
            _ if self.over_memory => (Status::MemoryLimit, String::new()),
            _ if self.is_starved || is_victim => {
                end = End::HostMemory;
                let message =
                    "the machine or job ran out of memory, and killed the run below its own limit";
                (Status::Error, message.into())
            }
            Some(Ok(status)) => (status, String::new()),
            Some(Err(message)) => (Status::Error, message),
            None if ALLOCATION_FAILED.iter().any(|it| self.stderr.contains(it)) => {
                let message = "the system refused memory before the limit was reached";
                (Status::MemoryLimit, message.into())
            }
            None if self.out_of_time => (Status::TimeLimit, String::new()),
            None => {
                interrupted = matches!(signal, Some(SIGHUP | SIGINT | SIGKILL | SIGQUIT | SIGTERM));
                let words = Vec::from_iter(self.stderr.split_whitespace()).join(" ");
                let message = format!("the solver ended with {exit} {words}");
                (Status::Error, message.trim_end().into())
            }
        };
        Verdict {
            status,
            message,
            interrupted,
            end,
        }
    }
}

/// A wrapper script whose solver is killed exits with 128 plus the signal.
fn through_shell(exit: ExitStatus) -> ExitStatus {
    match exit.code().map(|code| code - 128) {
        Some(signal @ (SIGHUP | SIGINT | SIGKILL | SIGTERM)) => ExitStatus::from_raw(signal),
        _ => exit,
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
    fn every_way_to_run_out_of_its_own_memory_is_a_memory_limit() {
        let cases = [
            Evidence {
                over_memory: true,
                out_of_time: true,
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
    fn a_kill_for_the_hosts_memory_is_the_hosts_fault() {
        let victim = Evidence {
            new_oom_kill: true,
            ..killed_by(SIGKILL)
        };
        let wrapper_of_one = Evidence {
            is_starved: true,
            end: Some(Ok(Status::Solved)),
            ..Evidence::default()
        };
        for verdict in [victim, wrapper_of_one].map(Evidence::verdict) {
            assert_eq!(
                (verdict.status, verdict.end),
                (Status::Error, End::HostMemory)
            );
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
