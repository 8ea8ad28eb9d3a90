//! Keeps a second coordinator out where `flock` is missing, or holds within one host only, as it
//! does on many Lustre and NFS mounts.
//!
//! The owner keeps rewriting a small file. A newcomer takes over only once that has stopped, and an
//! owner that finds another's name there writes nothing more.

use std::{
    fs::{self, File},
    io::{self, Write},
    path::{Path, PathBuf},
    process,
    thread::sleep,
    time::{Duration, Instant},
};

use crate::Error;

const OWNER: &str = "owner";
pub const BEAT: Duration = Duration::from_secs(2);
/// An owner on another host is dead once its file has stood still for this long.
const SILENCE: Duration = Duration::from_secs(15);
/// A file this old needs no watching, even if the hosts' clocks differ.
const LONG_AGO: Duration = Duration::from_secs(600);

pub struct Owner {
    dir: PathBuf,
    /// The host and the process id.
    name: String,
    beats: u64,
    last_beat: Instant,
}

impl Owner {
    /// `locked` says that `flock` has ruled out an owner on this host.
    pub fn claim(dir: &Path, locked: bool) -> Result<Self, Error> {
        let path = dir.join(OWNER);
        let host = fs::read_to_string("/proc/sys/kernel/hostname").unwrap_or_default();
        let (host, in_use) = (host.trim(), || Error::InUse(dir.into()));
        if let Ok(seen) = fs::read_to_string(&path) {
            let alive = match seen.split(' ').collect::<Vec<_>>()[..] {
                [other, pid, _] if other == host => !locked && is_minclue(pid),
                [_, _, _] => changes(&path, &seen),
                // Its writer died before it could write, or is about to.
                _ => !locked && changes(&path, &seen),
            };
            if alive {
                return Err(in_use());
            }
            fs::remove_file(&path).map_err(Error::file(&path))?;
        }
        let file = match File::create_new(&path) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => return Err(in_use()),
            file => file.map_err(Error::file(&path))?,
        };
        let mut owner = Self {
            dir: dir.into(),
            name: format!("{host} {} ", process::id()),
            beats: 0,
            last_beat: Instant::now(),
        };
        owner.beat(file).map_err(Error::file(&path))?;
        Ok(owner)
    }

    /// Must succeed before each write to the directory, and be called every [`BEAT`] or so.
    pub fn confirm(&mut self) -> Result<(), Error> {
        if self.last_beat.elapsed() < BEAT {
            return Ok(());
        }
        let path = self.dir.join(OWNER);
        if !self.is_ours().map_err(Error::file(&path))? {
            return Err(Error::InUse(self.dir.clone()));
        }
        let file = File::options().write(true).open(&path);
        (file.and_then(|file| self.beat(file))).map_err(Error::file(&path))
    }

    fn is_ours(&self) -> io::Result<bool> {
        Ok(fs::read_to_string(self.dir.join(OWNER))?.starts_with(&self.name))
    }

    /// In place and at one length, so that it needs no free space.
    fn beat(&mut self, mut file: File) -> io::Result<()> {
        self.beats += 1;
        self.last_beat = Instant::now();
        file.write_all(format!("{}{:012}\n", self.name, self.beats).as_bytes())
    }
}

impl Drop for Owner {
    fn drop(&mut self) {
        if self.is_ours().unwrap_or(false) {
            let _ = fs::remove_file(self.dir.join(OWNER));
        }
    }
}

/// Process ids are reused, so the name must fit too.
fn is_minclue(pid: &str) -> bool {
    let name = |pid| fs::read(format!("/proc/{pid}/comm")).ok();
    pid != process::id().to_string() && name(pid) == name("self")
}

fn changes(path: &Path, seen: &str) -> bool {
    let modified = fs::metadata(path).and_then(|it| it.modified());
    if modified.is_ok_and(|time| time.elapsed().is_ok_and(|age| age > LONG_AGO)) {
        return false;
    }
    let start = Instant::now();
    while start.elapsed() < SILENCE {
        sleep(BEAT / 10);
        if fs::read_to_string(path).ok().as_deref() != Some(seen) {
            return true;
        }
    }
    false
}
