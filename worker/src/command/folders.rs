//! A run's own folders: `{out}` in the run directory, and `{scratch}` on the node's disk.

use std::{
    env,
    fs::{self, File, Permissions},
    io,
    os::unix::fs::{MetadataExt, PermissionsExt},
    path::{self, Path, PathBuf},
};

use rustix::process::geteuid;

use crate::system::host;

/// Empty, so that a run cannot pick up what an earlier attempt left.
pub fn fresh(folder: &Path) -> io::Result<PathBuf> {
    remove(folder);
    fs::create_dir_all(folder)?;
    path::absolute(folder)
}

/// Removed when dropped. If this process is killed, its lock ends, and [`sweep`] removes it.
pub struct Scratch {
    pub path: PathBuf,
    _lock: File,
}

impl Scratch {
    pub fn create() -> io::Result<Self> {
        let parent = path::absolute(parent())?;
        loop {
            let made = tempfile::Builder::new()
                .prefix(&prefix())
                .permissions(private())
                .tempdir_in(&parent);
            let path = made?.keep();
            let opened = File::open(&path);
            // Where locks fail, no sweep can take one either.
            let _ = opened.as_ref().map(File::lock);
            // A sweep may have come before the lock.
            if path.exists() {
                return Ok(Self {
                    path,
                    _lock: opened?,
                });
            }
        }
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        remove(&self.path);
    }
}

/// Removes the scratch folders that this user's killed workers have left on this host.
pub fn sweep() {
    let prefix = prefix();
    for entry in fs::read_dir(parent()).into_iter().flatten().flatten() {
        let is_ours = entry
            .file_name()
            .as_encoded_bytes()
            .starts_with(prefix.as_bytes())
            && (entry.metadata()).is_ok_and(|it| it.is_dir() && it.uid() == geteuid().as_raw());
        let lock = is_ours.then(|| File::open(entry.path()).ok()).flatten();
        if lock.as_ref().is_some_and(|it| it.try_lock().is_ok()) {
            remove(&entry.path());
        }
    }
}

/// Some sites name a job's local disk in `SLURM_TMPDIR`.
pub fn parent() -> PathBuf {
    let named = ["SLURM_TMPDIR", "TMPDIR"]
        .into_iter()
        .filter_map(env::var_os);
    // A job inherits the variables of the login node, whose folders it may lack.
    (named.map(PathBuf::from).find(|it| it.is_dir())).unwrap_or("/tmp".into())
}

/// With the host, since a lock on a shared disk may not be seen from another.
fn prefix() -> String {
    format!("minclue-scratch-{}@", host::NAME.replace('/', "_"))
}

fn private() -> Permissions {
    Permissions::from_mode(0o700)
}

/// Also where the run has made folders that cannot be written to.
fn remove(folder: &Path) {
    if fs::remove_dir_all(folder).is_err_and(|it| it.kind() == io::ErrorKind::PermissionDenied) {
        open_up(folder);
        let _ = fs::remove_dir_all(folder);
    }
}

fn open_up(folder: &Path) {
    if folder.symlink_metadata().is_ok_and(|it| it.is_dir()) {
        let _ = fs::set_permissions(folder, private());
        let entries = fs::read_dir(folder).into_iter().flatten().flatten();
        entries.for_each(|entry| open_up(&entry.path()));
    }
}
