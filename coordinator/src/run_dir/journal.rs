//! The append-only file that holds a study and its results.

use std::{
    fs::{File, TryLockError},
    io::Write,
    path::{Path, PathBuf},
};

use minclue_study::{
    Study,
    internal::journal::{FORMAT, JOURNAL, Record},
    records,
};

use crate::Error;

/// What came of asking for the journal's lock.
#[derive(Clone, Copy)]
pub enum Lock {
    /// No other process on this host has the journal.
    Taken,
    /// The file system has no locks, and must still work.
    Unsupported,
    /// Another process has it, or had it on a host that has crashed.
    Refused,
}

pub struct Journal {
    file: File,
    path: PathBuf,
    pub lock: Lock,
}

impl Journal {
    /// The bytes of a journal with no results.
    pub fn header(study: &Study) -> Vec<u8> {
        let mut bytes = Vec::new();
        records::encode(&Record::Format(FORMAT), &mut bytes);
        records::encode(&Record::Study(study.clone()), &mut bytes);
        bytes
    }

    /// Opens the journal of a run directory, and locks it if it can.
    pub fn lock(dir: &Path) -> Result<Self, Error> {
        let path = dir.join(JOURNAL);
        let file = File::options().read(true).append(true).open(&path);
        let file = file.map_err(Error::file(&path))?;
        let lock = match file.try_lock() {
            Ok(()) => Lock::Taken,
            Err(TryLockError::WouldBlock) => Lock::Refused,
            Err(TryLockError::Error(_)) => Lock::Unsupported,
        };
        Ok(Self { file, path, lock })
    }

    /// For reading it once. Where locks are POSIX ones, closing a second handle would drop them.
    pub fn file(&self) -> &File {
        &self.file
    }

    /// Drops what a crash left after the last good record, so that new ones start on a new line,
    /// and syncs what the crashed writer may not have.
    pub fn settle_at(&mut self, length: u64) -> Result<(), Error> {
        let truncated = self.file.set_len(length);
        (truncated.and_then(|()| self.file.sync_data())).map_err(Error::file(&self.path))
    }

    /// Returns once the encoded records are on disk.
    pub fn append(&mut self, records: &[u8]) -> Result<(), Error> {
        let written = self.file.write_all(records);
        (written.and_then(|()| self.file.sync_data())).map_err(Error::file(&self.path))
    }
}
