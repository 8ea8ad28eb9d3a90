//! Files that appear whole or not at all.

use std::{
    fs::Permissions,
    io::{self, BufWriter, Write},
    os::unix::fs::PermissionsExt,
    path::Path,
};

use minclue_proto::{ACCESS_FILE, Notice};
use tempfile::NamedTempFile;

use crate::Error;

/// The user's umask decides who may read results, as for any other file.
pub const SHARED: u32 = 0o666;
const PRIVATE: u32 = 0o600;

/// A complete file on disk under a temporary name.
pub fn draft(
    dir: &Path,
    mode: u32,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<NamedTempFile> {
    let permissions = Permissions::from_mode(mode);
    let draft = (tempfile::Builder::new().permissions(permissions)).tempfile_in(dir)?;
    let mut out = BufWriter::new(draft.as_file());
    write(&mut out)?;
    out.into_inner()?.sync_data()?;
    Ok(draft)
}

pub fn replace(
    dir: &Path,
    name: &str,
    mode: u32,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Error> {
    let target = dir.join(name);
    draft(dir, mode, write)
        .and_then(|draft| Ok(_ = draft.persist(&target)?))
        .map_err(Error::file(&target))
}

/// Tells workers where the coordinator is, or that none will come.
pub fn post(dir: &Path, notice: &Notice) -> Result<(), Error> {
    replace(dir, ACCESS_FILE, PRIVATE, |out| {
        serde_json::to_writer_pretty(&mut *out, notice)?;
        writeln!(out)
    })
}
