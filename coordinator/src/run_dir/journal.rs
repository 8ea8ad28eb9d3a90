//! The append-only file that holds a study and its results.

use std::{
    fs::{File, TryLockError},
    io::Write,
    path::{Path, PathBuf},
};

use minclue_study::{Limits, Numbering, References, RunResult, Status, Study, records};
use serde::{Deserialize, Serialize};

use crate::{Error, ledger::inputs::Inputs};

pub const JOURNAL: &str = "journal";
/// Rises only when an older reader would misread. New fields need no new format.
pub const FORMAT: u32 = 1;

/// A `task` is a number of the study's [`Numbering`].
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[allow(clippy::large_enum_variant)] // Nearly every record is the large one.
pub enum Record {
    /// The first line.
    Format(u32),
    /// The second line.
    Study(Study),
    Result {
        task: usize,
        #[serde(default, skip_serializing_if = "is_first")]
        round: u32,
        result: RunResult,
    },
    Retry(Retry),
    Revision(Revision),
    /// Replaces a task's result by another reading of its log.
    Reparsed {
        task: usize,
        result: RunResult,
    },
    /// Replaces all known values.
    References(References),
    /// Adds to the files that were seen, or replaces their entries.
    Inputs(Inputs),
}

/// Replaces the study by one that has more tasks, or reads its output differently.
#[derive(Serialize, Deserialize)]
pub struct Revision {
    pub study: Study,
    pub numbering: Numbering,
    /// The round whose limits the added tasks get.
    pub round: u32,
}

/// Opens tasks again. Each keeps its old result until it has a new one.
#[derive(Serialize, Deserialize)]
pub struct Retry {
    pub round: u32,
    pub statuses: Vec<Status>,
    pub limits: Limits,
    pub tasks: Vec<usize>,
}

fn is_first(round: &u32) -> bool {
    *round == 0
}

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
