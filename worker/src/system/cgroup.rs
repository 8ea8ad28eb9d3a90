//! Counts and limits a run's memory through cgroup v2, where the user has been delegated one.

use std::{
    fs::{self, File},
    io,
    os::unix::fs::MetadataExt,
    path::{Path, PathBuf},
    process,
};

use minclue_study::MemoryLimit;

use crate::system::host;

const MOUNT: &str = "/sys/fs/cgroup";

/// The cgroup under which runs get their own, if this process is alone in one that its user owns.
/// Root owns every cgroup, including those that SLURM manages, so that says nothing for root.
pub fn take_delegated() -> Option<PathBuf> {
    let own = host::field("/proc/self/cgroup", "0::/")?;
    let (dir, user) = (
        Path::new(MOUNT).join(own),
        fs::metadata("/proc/self").ok()?.uid(),
    );
    (user != 0 && fs::metadata(&dir).ok()?.uid() == user).then_some(())?;
    take(&dir).map(|()| dir)
}

fn take(dir: &Path) -> Option<()> {
    let read = |name| fs::read_to_string(dir.join(name)).ok();
    let has_memory = read("cgroup.controllers")?
        .split_whitespace()
        .any(|it| it == "memory");
    let pid = process::id().to_string();
    (has_memory && read("cgroup.procs")?.trim() == pid).then_some(())?;
    // A cgroup that hands a controller down may hold no process itself.
    fs::create_dir_all(dir.join("minclue")).ok()?;
    fs::write(dir.join("minclue/cgroup.procs"), pid).ok()?;
    fs::write(dir.join("cgroup.subtree_control"), "+memory").ok()
}

/// Whose memory a run was killed for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shortage {
    Own,
    /// The machine's, or the job's.
    Hosts,
}

/// The cgroup of one run.
pub struct Cgroup {
    dir: PathBuf,
    /// Its count of kills, and of times at its limit, when the run began.
    earlier: [u64; 2],
}

impl Cgroup {
    /// The file is the one that a process writes `0` to, to join.
    pub fn create(parent: &Path, limit: MemoryLimit) -> io::Result<(Self, File)> {
        let dir = parent.join(format!("run-{}", process::id()));
        fs::create_dir_all(&dir)?;
        let mut cgroup = Self {
            dir,
            earlier: [0; 2],
        };
        // The last run's may have been too busy to remove.
        cgroup.earlier = cgroup.events();
        let bytes = (limit.0).map_or("max".into(), |mb| mb.saturating_mul(1 << 20).to_string());
        fs::write(cgroup.dir.join("memory.max"), bytes)?;
        if limit.0.is_some() {
            // The file is missing where swap is not accounted.
            let _ = fs::write(cgroup.dir.join("memory.swap.max"), "0");
        }
        let door = File::create(cgroup.dir.join("cgroup.procs"))?;
        Ok((cgroup, door))
    }

    /// Unlike `memory.current`, this leaves out files that were only read or written.
    pub fn resident_mb(&self) -> f64 {
        let bytes = ["anon ", "file_mapped "].map(|key| self.number("memory.stat", key));
        bytes.iter().sum::<u64>() as f64 / f64::from(1 << 20)
    }

    /// Whether the kernel has killed a process of the run for memory, and whose was used up.
    /// `oom_kill` counts the victims of any shortage, and `oom` only those at this cgroup's limit.
    pub fn shortage(&self) -> Option<Shortage> {
        let [kills, at_limit] = self.events();
        (kills > self.earlier[0]).then_some(match at_limit > self.earlier[1] {
            true => Shortage::Own,
            false => Shortage::Hosts,
        })
    }

    fn events(&self) -> [u64; 2] {
        ["oom_kill ", "oom "].map(|key| self.number("memory.events", key))
    }

    fn number(&self, file: &str, key: &str) -> u64 {
        let value = host::field(self.dir.join(file), key);
        value.and_then(|value| value.parse().ok()).unwrap_or(0)
    }
}

impl Drop for Cgroup {
    fn drop(&mut self) {
        let _ = fs::remove_dir(&self.dir);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Plain files stand in for the kernel's.
    #[test]
    fn only_a_cgroup_of_our_own_is_taken_and_its_files_are_read() {
        let scratch = tempfile::tempdir().unwrap();
        let (dir, pid) = (scratch.path(), process::id());
        let write = |name: &str, text: &str| fs::write(dir.join(name), text).unwrap();
        let read = |name: &str| fs::read_to_string(dir.join(name)).unwrap();
        for (controllers, others, taken) in [
            ("cpu pids\n", "", false),
            ("cpu memory\n", "1\n", false),
            ("cpu memory\n", "", true),
        ] {
            write("cgroup.controllers", controllers);
            write("cgroup.procs", &format!("{others}{pid}\n"));
            assert_eq!(take(dir).is_some(), taken);
            assert_eq!(dir.join("minclue").exists(), taken);
        }
        assert_eq!(read("cgroup.subtree_control"), "+memory");

        let (cgroup, _) = Cgroup::create(dir, MemoryLimit(Some(3))).unwrap();
        assert_eq!(read(&format!("run-{pid}/memory.max")), "3145728");
        let stat = "anon 2097152\nfile 99999999\nfile_mapped 524288\nanon_thp 2097152\n";
        write(&format!("run-{pid}/memory.stat"), stat);
        assert_eq!((cgroup.resident_mb(), cgroup.shortage()), (2.5, None));
        write(&format!("run-{pid}/memory.events"), "oom 0\noom_kill 1\n");
        assert_eq!(cgroup.shortage(), Some(Shortage::Hosts));
        write(&format!("run-{pid}/memory.events"), "oom 1\noom_kill 1\n");
        assert_eq!(cgroup.shortage(), Some(Shortage::Own));
    }
}
