//! Writes the files of a run directory that are replaced whole.

use std::{
    io::{self, Write},
    path::Path,
};

use minclue_files::Storage;
use minclue_proto::{ACCESS_FILE, Notice};

use crate::Error;

pub fn replace(
    dir: &Path,
    name: &str,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Error> {
    let target = dir.join(name);
    minclue_files::replace(&target, Storage::Durable, write).map_err(Error::file(&target))
}

/// Tells workers where the coordinator is, or that none will come.
pub fn post(dir: &Path, notice: &Notice) -> Result<(), Error> {
    let target = dir.join(ACCESS_FILE);
    let written = minclue_files::replace(&target, Storage::Private, |out| {
        serde_json::to_writer_pretty(&mut *out, notice)?;
        writeln!(out)
    });
    written.map_err(Error::file(&target))
}
