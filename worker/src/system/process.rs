//! Child processes that cannot outlive their parent, and whose use of resources is known.
#![allow(unsafe_code)]

use std::{
    fs::File,
    io::{self, Write},
    mem,
    os::unix::process::{CommandExt, ExitStatusExt},
    process::{Child, Command, ExitStatus, Stdio},
};

use rustix::process::{Signal, getpid, getppid, set_parent_process_death_signal};
use serde::{Deserialize, Serialize};

use super::{host, tree::Pid};

/// This executable with a subcommand. The path stays valid when the file is rebuilt or removed,
/// so one study never mixes versions.
pub fn own_executable(subcommand: &str) -> Command {
    let mut command = Command::new("/proc/self/exe");
    command.arg0("minclue").arg(subcommand);
    command
}

/// Has the command's process join a cgroup, through its `cgroup.procs`, before it starts.
pub fn join_cgroup(command: &mut Command, door: File) {
    // SAFETY: between fork and exec this only makes one system call, and allocates nothing.
    unsafe { command.pre_exec(move || (&door).write_all(b"0")) };
}

/// What a process has used.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Usage {
    pub cpu_time: f64,
    pub peak_memory_mb: f64,
}

impl Usage {
    pub fn own() -> Self {
        // SAFETY: the pointer is to a live local.
        Self::from_call(|usage| unsafe { libc::getrusage(libc::RUSAGE_SELF, usage) }).1
    }

    fn from_call(call: impl FnOnce(&mut libc::rusage) -> i32) -> (i32, Self) {
        // SAFETY: `rusage` is plain integers, for which zero is valid.
        let mut usage = unsafe { mem::zeroed() };
        let code = call(&mut usage);
        let seconds = |time: libc::timeval| time.tv_sec as f64 + time.tv_usec as f64 / 1e6;
        let usage = Self {
            cpu_time: seconds(usage.ru_utime) + seconds(usage.ru_stime),
            peak_memory_mb: usage.ru_maxrss as f64 / 1024.0,
        };
        (code, usage)
    }
}

/// Collects a child that has ended; -1 means any. The id is 0 if `WNOHANG` found none.
pub fn reap(pid: Pid, flags: i32) -> io::Result<(Pid, ExitStatus, Usage)> {
    let mut status = 0;
    // SAFETY: both pointers are to live locals.
    let wait =
        |usage: &mut _| unsafe { libc::wait4(pid, &mut status, flags | libc::__WALL, usage) };
    match Usage::from_call(wait) {
        (..0, _) => match io::Error::last_os_error() {
            error if error.kind() == io::ErrorKind::Interrupted => reap(pid, flags),
            error => Err(error),
        },
        (pid, usage) => Ok((pid, ExitStatus::from_raw(status), usage)),
    }
}

/// A size in one of a process's files under `/proc`.
pub fn megabytes(pid: Pid, file: &str, key: &str) -> Option<f64> {
    let value = host::field(format!("/proc/{pid}/{file}"), key)?;
    Some(value.split(' ').next()?.parse::<f64>().ok()? / 1024.0)
}

/// A child that is killed when this is dropped, or when the thread that spawned it ends.
pub struct Process {
    pub child: Child,
    reaped: bool,
}

impl Process {
    /// Starts the command, with `input` as JSON on its standard input.
    pub fn spawn(command: &mut Command, input: &impl Serialize) -> io::Result<Self> {
        Self::spawn_with(command, input, Signal::KILL)
    }

    /// The same, with the signal that it gets when this thread ends.
    pub fn spawn_with(
        command: &mut Command,
        input: &impl Serialize,
        signal: Signal,
    ) -> io::Result<Self> {
        let parent = getpid();
        // SAFETY: between fork and exec this only makes system calls, and allocates nothing.
        unsafe {
            command.pre_exec(move || {
                set_parent_process_death_signal(Some(signal))?;
                // The parent may have died before the line above.
                match getppid() == Some(parent) {
                    true => Ok(()),
                    false => Err(io::ErrorKind::BrokenPipe.into()),
                }
            });
        }
        let input = serde_json::to_vec(input)?;
        let mut child = command.stdin(Stdio::piped()).spawn()?;
        if let Some(mut stdin) = child.stdin.take() {
            // A child that dies before it reads is judged by its exit status.
            let _ = stdin.write_all(&input);
        }
        Ok(Self {
            child,
            reaped: false,
        })
    }

    /// The most memory that has been resident so far.
    pub fn peak_memory_mb(&self) -> Option<f64> {
        megabytes(self.child.id() as Pid, "status", "VmHWM:")
    }

    pub fn kill(&mut self) {
        let _ = self.child.kill();
    }

    /// Waits for the end. Unlike `Child::wait`, it measures this one child.
    pub fn wait(mut self) -> io::Result<(ExitStatus, Usage)> {
        let (_, status, usage) = reap(self.child.id() as Pid, 0)?;
        self.reaped = true;
        Ok((status, usage))
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        // Once reaped, the id may belong to another process.
        if !self.reaped {
            self.kill();
            let _ = self.child.wait();
        }
    }
}
