//! Keeps a second coordinator out where `flock` is missing, holds within one host only, as it does on
//! many Lustre and NFS mounts, or outlives a crashed host, as it does on NFSv3.
//!
//! The owner keeps rewriting a small file. A newcomer takes over only once that has stopped, and an
//! owner that finds another's name there writes nothing more.

use std::{
    fs::{self, File},
    io::{self, Write},
    path::{Path, PathBuf},
    process,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
    thread::{self, sleep},
    time::{Duration, Instant, SystemTime},
};

use minclue_files::internal::server_time;

use crate::{Error, run_dir::journal::Lock};

const OWNER: &str = "owner";
const BEAT: Duration = Duration::from_secs(2);
/// An owner on another host is dead once its file has stood still for this long.
const SILENCE: Duration = Duration::from_secs(15);
/// A file this old needs no watching.
const LONG_AGO: Duration = Duration::from_secs(600);

/// It beats on a thread of its own, since reading or writing a large study takes longer than [`SILENCE`].
pub struct Owner(Arc<Mutex<Heart>>);

struct Heart {
    dir: PathBuf,
    /// The host and the process id.
    name: String,
    beats: u64,
    last_beat: Instant,
    is_stopped: bool,
}

impl Owner {
    pub fn claim(dir: &Path, lock: Lock) -> Result<Self, Error> {
        let (path, host) = (dir.join(OWNER), host());
        let in_use = || Error::InUse(dir.into());
        let (seen, asked) = (fs::read_to_string(&path).ok(), Instant::now());
        let alive = match (seen.as_deref().map(host_and_pid), lock) {
            (None, Lock::Taken | Lock::Unsupported) => false,
            (Some(Some((other, pid))), _) if other == host => match lock {
                // An owner that took over from a crashed or suspended host has no lock.
                Lock::Taken => is_another_minclue(pid) && changes(&path, &seen),
                Lock::Unsupported => is_another_minclue(pid),
                Lock::Refused => is_minclue(pid) || changes(&path, &seen),
            },
            // Its writer died before it could write.
            (Some(None), Lock::Taken) => false,
            _ => changes(&path, &seen),
        };
        if alive {
            return Err(in_use());
        }
        if seen.is_some() {
            match fs::remove_file(&path) {
                Err(error) if error.kind() == io::ErrorKind::NotFound => return Err(in_use()),
                removed => removed.map_err(Error::file(&path))?,
            }
        }
        let file = match File::create_new(&path) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => return Err(in_use()),
            file => file.map_err(Error::file(&path))?,
        };
        let mut heart = Heart {
            dir: dir.into(),
            name: format!("{host} {} ", process::id()),
            beats: 0,
            last_beat: Instant::now(),
            is_stopped: false,
        };
        heart.beat(file).map_err(Error::file(&path))?;
        if asked.elapsed() >= SILENCE {
            // Others have watched the same silence, and one may be about to replace our file too.
            sleep(BEAT);
            heart.confirm()?;
        }
        let heart = Arc::new(Mutex::new(heart));
        let owner = Self(heart.clone());
        thread::spawn(move || {
            while !locked(&heart).is_stopped {
                // The next write to the directory meets the same error.
                let _ = locked(&heart).confirm();
                sleep(BEAT / 4);
            }
        });
        Ok(owner)
    }

    /// Must succeed before each write to the directory.
    pub fn confirm(&mut self) -> Result<(), Error> {
        locked(&self.0).confirm()
    }
}

impl Drop for Owner {
    fn drop(&mut self) {
        let mut heart = locked(&self.0);
        heart.is_stopped = true;
        if heart.is_ours().unwrap_or(false) {
            let _ = fs::remove_file(heart.dir.join(OWNER));
        }
    }
}

impl Heart {
    fn confirm(&mut self) -> Result<(), Error> {
        if self.last_beat.elapsed() < BEAT || self.is_stopped {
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
        match fs::read_to_string(self.dir.join(OWNER)) {
            // A successor has come and gone.
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(false),
            text => Ok(text?.starts_with(&self.name)),
        }
    }

    /// In place and at one length, so that it needs no free space.
    fn beat(&mut self, mut file: File) -> io::Result<()> {
        self.beats += 1;
        self.last_beat = Instant::now();
        file.write_all(format!("{}{:012}\n", self.name, self.beats).as_bytes())
    }
}

/// The host and process id of the directory's coordinator, if it seems to be alive. This costs one
/// small read and needs no token, but only opening a [`crate::RunDir`] is sure.
pub fn living_owner(dir: &Path) -> Option<String> {
    let mut file = File::open(dir.join(OWNER)).ok()?;
    let text = io::read_to_string(&mut file).ok()?;
    let (other, pid) = host_and_pid(&text)?;
    let written = file.metadata().ok()?.modified().ok()?;
    // `/proc` may hide other users' processes, and then init too.
    let is_visible = |pid| Path::new("/proc").join(pid).exists();
    let is_gone = other == host() && is_visible("1") && !is_visible(pid);
    (!is_gone && !is_older(SILENCE, written, SystemTime::now(), || server_time(dir)))
        .then(|| format!("{other}:{pid}"))
}

/// A file's time comes from the file server, whose clock may be far from ours. So one that seems
/// old is held against a file that is made for the purpose.
pub fn is_older(
    age: Duration,
    written: SystemTime,
    own_time: SystemTime,
    server_time: impl FnOnce() -> Option<SystemTime>,
) -> bool {
    let distance = |now: SystemTime| {
        now.duration_since(written)
            .unwrap_or_else(|it| it.duration())
    };
    distance(own_time) >= age && server_time().is_none_or(|now| distance(now) >= age)
}

fn locked(heart: &Mutex<Heart>) -> MutexGuard<'_, Heart> {
    heart.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn host() -> String {
    let name = fs::read_to_string("/proc/sys/kernel/hostname").unwrap_or_default();
    name.trim().into()
}

fn host_and_pid(text: &str) -> Option<(&str, &str)> {
    match Vec::from_iter(text.split(' '))[..] {
        [host, pid, _] => Some((host, pid)),
        _ => None,
    }
}

/// Process ids are reused, so the name must fit too.
fn is_minclue(pid: &str) -> bool {
    let name = |pid| fs::read(format!("/proc/{pid}/comm")).ok();
    name(pid) == name("self")
}

/// One that has ended, and waits for its parent, has no command line.
fn is_another_minclue(pid: &str) -> bool {
    let is_alive = fs::read(format!("/proc/{pid}/cmdline")).is_ok_and(|it| !it.is_empty());
    pid != process::id().to_string() && is_alive && is_minclue(pid)
}

fn changes(path: &Path, seen: &Option<String>) -> bool {
    let modified = fs::metadata(path).and_then(|it| it.modified());
    let dir = path.parent().unwrap_or(path);
    if modified.is_ok_and(|time| is_older(LONG_AGO, time, SystemTime::now(), || server_time(dir))) {
        return false;
    }
    let start = Instant::now();
    while start.elapsed() < SILENCE {
        sleep(BEAT / 10);
        if fs::read_to_string(path).ok() != *seen {
            return true;
        }
    }
    false
}
