//! A started program and all that it starts. It must be this process's only child.

use std::{
    io,
    os::unix::process::CommandExt,
    path::Path,
    process::{self, Child, Command, ExitStatus, Stdio},
    time::{Duration, Instant},
};

use minclue_study::MemoryLimit;
use rustix::process::Signal;
use tokio::time::sleep;

use super::memory::TreeMemory;
use crate::system::{
    cgroup::{Cgroup, Shortage},
    process::{join_cgroup, megabytes, reap},
    tree::{self, DYING, Lifeline, Pid},
};

/// Dropping it kills the whole tree.
pub struct Job {
    pub child: Child,
    /// How the program itself ended.
    pub exit: Option<ExitStatus>,
    pub cpu_time: f64,
    /// The largest single process, as the kernel reports it.
    largest_mb: f64,
    memory: TreeMemory,
    all_gone: bool,
    lifeline: Option<Lifeline>,
    cgroup: Option<Cgroup>,
}

impl Job {
    pub fn start(
        command: &mut Command,
        cgroups: Option<&Path>,
        limit: MemoryLimit,
    ) -> io::Result<Self> {
        command.stdin(Stdio::null()).stderr(Stdio::piped());
        let cgroup = cgroups.and_then(|parent| Cgroup::create(parent, limit).ok());
        let cgroup = cgroup.map(|(cgroup, door)| {
            join_cgroup(command, door);
            cgroup
        });
        let child = command.process_group(0).spawn()?;
        Ok(Self {
            lifeline: Lifeline::new(child.id() as Pid).ok(),
            child,
            exit: None,
            cpu_time: 0.0,
            largest_mb: 0.0,
            memory: TreeMemory::new(),
            all_gone: false,
            cgroup,
        })
    }

    /// Collects the processes that have ended.
    pub fn reap(&mut self) {
        loop {
            match reap(-1, libc::WNOHANG) {
                Ok((0, ..)) => return,
                Ok((pid, status, usage)) => {
                    self.cpu_time += usage.cpu_time;
                    self.largest_mb = self.largest_mb.max(usage.peak_memory_mb);
                    if pid == self.child.id() as Pid {
                        self.exit.get_or_insert(status);
                    }
                }
                Err(_) => return self.all_gone = true,
            }
        }
    }

    /// Asks the program's process group to stop. Only for a program that has not been reaped.
    pub fn terminate(&self) {
        tree::signal(-(self.child.id() as Pid), Signal::TERM);
    }

    /// Kills what is left, and counts what it used.
    pub async fn finish(&mut self) {
        self.lifeline = None;
        let start = Instant::now();
        while !self.all_gone && start.elapsed() < DYING {
            for pid in tree::own_children() {
                tree::signal(pid, Signal::KILL);
            }
            sleep(Duration::from_millis(1)).await;
            self.reap();
        }
    }

    /// Measures the memory now, and returns the peak so far.
    pub fn sample_memory(&mut self) -> f64 {
        match &self.cgroup {
            Some(cgroup) => self.memory.peak_mb = self.memory.peak_mb.max(cgroup.resident_mb()),
            None => self.memory.sample(),
        }
        self.memory.peak_mb
    }

    /// The peak of a tree that has ended, and whether it is the tree's own. The kernel's figure for
    /// a process starts from the size of its parent, which hides that of a small, brief one.
    pub fn peak_memory_mb(&self) -> (f64, bool) {
        let ours = megabytes(process::id() as Pid, "status", "VmHWM:").unwrap_or(0.0);
        match self.memory.peak_mb {
            // The margin is for the kernel's counters, which lag.
            sampled if self.largest_mb > ours + 1.0 => (sampled.max(self.largest_mb), true),
            0.0 => (self.largest_mb, false),
            sampled => (sampled, true),
        }
    }

    pub fn shortage(&self) -> Option<Shortage> {
        self.cgroup.as_ref()?.shortage()
    }
}

impl Drop for Job {
    fn drop(&mut self) {
        self.lifeline = None;
        if !self.all_gone {
            tree::kill_descendants(&[]);
        }
    }
}
