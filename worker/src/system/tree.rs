//! A process's descendants: finding them, and leaving none alive.
#![allow(unsafe_code)]

use std::{
    fs,
    io::{self, PipeReader, PipeWriter},
    os::fd::AsRawFd,
    path::Path,
    process,
    sync::LazyLock,
    thread,
    time::{Duration, Instant},
};

use rustix::process::{Signal, getpid, kill_process, kill_process_group, set_child_subreaper};

use crate::system::process::reap;

pub type Pid = rustix::process::RawPid;

/// A process that SIGKILL has not ended by then is stuck in the kernel, or is not ours to kill.
pub const DYING: Duration = Duration::from_secs(30);
/// From `<fcntl.h>`; the libc crate lacks it.
const F_SETSIG: libc::c_int = 10;

/// Makes this process the parent of any descendant whose own parent dies, so that not even a
/// daemon can leave the tree.
pub fn adopt_orphans() {
    let _ = set_child_subreaper(Some(getpid()));
}

/// A negative id means a process group.
pub fn signal(pid: Pid, signal: Signal) {
    let send = if pid < 0 {
        kill_process_group
    } else {
        kill_process
    };
    let _ = rustix::process::Pid::from_raw(pid.abs()).map(|pid| send(pid, signal));
}

pub fn own_children() -> Vec<Pid> {
    children(process::id() as Pid)
}

pub fn own_descendants() -> Vec<Pid> {
    let (mut found, mut next) = (own_children(), 0);
    while let Some(&pid) = found.get(next) {
        found.extend(children(pid));
        next += 1;
    }
    found
}

fn children(parent: Pid) -> Vec<Pid> {
    static LISTED: LazyLock<bool> =
        LazyLock::new(|| Path::new("/proc/thread-self/children").exists());
    if !*LISTED {
        return children_by_scan(parent);
    }
    let threads = fs::read_dir(format!("/proc/{parent}/task"))
        .into_iter()
        .flatten()
        .flatten();
    let lists = threads.flat_map(|thread| fs::read_to_string(thread.path().join("children")));
    let lists = String::from_iter(lists);
    lists.split_whitespace().flat_map(str::parse).collect()
}

/// For kernels that do not list a process's children.
fn children_by_scan(parent: Pid) -> Vec<Pid> {
    let entries = fs::read_dir("/proc").into_iter().flatten().flatten();
    let child = |entry: fs::DirEntry| {
        let pid = entry.file_name().to_str()?.parse().ok()?;
        let stat = fs::read(entry.path().join("stat")).ok()?;
        let stat = String::from_utf8_lossy(&stat);
        let its_parent = stat.rsplit_once(") ")?.1.split(' ').nth(1)?;
        (its_parent.parse() == Ok(parent)).then_some(pid)
    };
    entries.filter_map(child).collect()
}

/// Kills the children that are not spared, then those that we adopt from them, and so on. Only
/// children are signalled, since only their ids cannot pass to other processes meanwhile.
pub fn kill_descendants(spared: &[Pid]) {
    let start = Instant::now();
    while start.elapsed() < DYING {
        let mut doomed = own_children();
        doomed.retain(|pid| !spared.contains(pid));
        if doomed.is_empty() {
            return;
        }
        for pid in doomed {
            signal(pid, Signal::KILL);
            let _ = reap(pid, libc::WNOHANG);
        }
        thread::sleep(Duration::from_millis(1));
    }
}

/// Has the kernel kill a process group when this is dropped, or this process dies in any way.
///
/// It is a pipe that asks for SIGKILL in place of SIGIO: whichever end closes first sets off the other.
pub struct Lifeline {
    _ends: (PipeReader, PipeWriter),
}

impl Lifeline {
    pub fn new(group: Pid) -> io::Result<Self> {
        let ends = io::pipe()?;
        for end in [ends.0.as_raw_fd(), ends.1.as_raw_fd()] {
            // SAFETY: the descriptor is open, and the calls take only integers. If a sandbox
            // refuses one, the tree is still killed by whoever adopts it.
            let _armed = unsafe {
                libc::fcntl(end, libc::F_SETOWN, -group) == 0
                    && libc::fcntl(end, F_SETSIG, libc::SIGKILL) == 0
                    && libc::fcntl(end, libc::F_SETFL, libc::O_ASYNC) == 0
            };
        }
        Ok(Self { _ends: ends })
    }
}

#[cfg(test)]
mod tests {
    use std::{
        os::unix::process::{CommandExt, ExitStatusExt},
        process::Command,
    };

    use super::*;

    #[test]
    fn a_child_is_found_both_ways_and_dies_with_its_lifeline() {
        let mut child = Command::new("sleep")
            .arg("60")
            .process_group(0)
            .spawn()
            .unwrap();
        let pid = child.id() as Pid;
        let lifeline = Lifeline::new(pid).unwrap();
        assert!(own_descendants().contains(&pid));
        assert!(children_by_scan(process::id() as Pid).contains(&pid));
        drop(lifeline);
        assert_eq!(child.wait().unwrap().signal(), Some(libc::SIGKILL));
    }
}
