//! Files that appear whole or not at all.

use std::{
    fs::{self, Permissions},
    io::{self, BufWriter, Write},
    os::unix::fs::PermissionsExt,
    path::Path,
};

use tempfile::NamedTempFile;

use crate::drafts;

/// How a file is kept. The user's umask applies, as to any other file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Storage {
    /// Not synced, since it can be made again.
    Rebuildable,
    /// On disk before it takes its name.
    Durable,
    /// Durable, and readable by its owner alone from the first byte.
    Private,
}

/// Writes a file so that a reader sees the old one or the new one, even if we are killed. Also
/// removes the temporary files that killed processes left in its directory.
pub fn replace(
    path: &Path,
    storage: Storage,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    draft(path, storage, write)?.persist(path)?;
    Ok(())
}

/// As [`replace`], but a file that exists, or that another process makes meanwhile, stays.
pub fn create_if_absent(
    path: &Path,
    storage: Storage,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    match draft(path, storage, write)?.persist_noclobber(path) {
        Err(failed) if failed.error.kind() != io::ErrorKind::AlreadyExists => Err(failed.error),
        _ => Ok(()),
    }
}

/// As [`replace`], for a path that the user chose. Its directory is made, and a file keeps its
/// permissions. What a rename would harm or cannot reach, such as a link or a pipe, is written in
/// place.
pub fn save_as(path: &Path, content: &[u8]) -> io::Result<()> {
    fs::create_dir_all(directory(path))?;
    let old = fs::symlink_metadata(path).ok();
    if (old.as_ref()).is_some_and(|it| !it.is_file() || it.permissions().readonly()) {
        return fs::write(path, content);
    }
    let replaced = draft(path, Storage::Rebuildable, |_| Ok(())).and_then(|mut draft| {
        if let Some(old) = old {
            draft.as_file().set_permissions(old.permissions())?;
        }
        draft.as_file_mut().write_all(content)?;
        Ok(_ = draft.persist(path)?)
    });
    match replaced {
        Err(cause) if cause.kind() == io::ErrorKind::PermissionDenied => fs::write(path, content),
        other => other,
    }
}

/// A complete file under a temporary name.
fn draft(
    path: &Path,
    storage: Storage,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<NamedTempFile> {
    let dir = directory(path);
    // First, since the leftovers may be what fills the disk.
    drafts::remove_abandoned(dir, path.file_name().unwrap_or_default());
    let mode = match storage {
        Storage::Private => 0o600,
        Storage::Rebuildable | Storage::Durable => 0o666,
    };
    let draft = tempfile::Builder::new()
        .prefix(&drafts::own_prefix())
        .suffix(drafts::SUFFIX)
        .permissions(Permissions::from_mode(mode))
        .tempfile_in(dir)?;
    let mut out = BufWriter::new(draft.as_file());
    write(&mut out)?;
    let file = out.into_inner()?;
    if storage != Storage::Rebuildable {
        file.sync_data()?;
    }
    Ok(draft)
}

fn directory(path: &Path) -> &Path {
    let parent = path.parent().filter(|it| !it.as_os_str().is_empty());
    parent.unwrap_or(Path::new("."))
}

/// The time by the clock that stamps the files of this directory, if we may write there.
pub fn server_time(dir: &Path) -> Option<std::time::SystemTime> {
    tempfile::tempfile_in(dir)
        .ok()?
        .metadata()
        .ok()?
        .modified()
        .ok()
}
