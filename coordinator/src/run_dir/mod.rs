//! A study's directory, for the one process that may write to it.

pub mod files;
pub mod journal;
pub mod owner;

use std::{
    fs::{self, File},
    path::Path,
};

use minclue_files::{Storage, create_if_absent};
use minclue_proto::{ACCESS_FILE, Notice};
use minclue_study::{RunResult, Status, Study};

use self::{
    journal::{JOURNAL, Journal},
    owner::Owner,
};
use crate::{Error, Ledger, Terms, ledger::RESULTS};

const STUDY: &str = "study.json";

/// A run directory, locked for one study.
pub struct RunDir {
    ledger: Ledger,
    // Dropped before the journal's lock, so that the next owner never has its file removed.
    pub(crate) owner: Owner,
    journal: Journal,
    /// This process has just started the study, so no worker can have any of its runs.
    pub(crate) is_new: bool,
}

impl RunDir {
    /// Starts the study in a directory, or resumes it there. A directory that holds anything
    /// else's results is refused and left as it is. Finished runs with a status in `retry` are
    /// opened again under the limits of `study`, which may then differ from the directory's.
    pub fn open(path: &Path, study: &Study, retry: &[Status]) -> Result<Self, Error> {
        Self::open_on(path, study, &Terms::retrying(retry))
    }

    /// The same, for a study that may differ from the directory's as the terms say.
    pub fn open_on(path: &Path, study: &Study, terms: &Terms) -> Result<Self, Error> {
        let is_new = !Ledger::exists(path);
        if is_new {
            if terms.reparse.is_some() {
                return Err(Error::refused(path, "holds no study to reparse"));
            }
            if !terms.retry.is_empty() {
                return Err(Error::refused(path, "holds no study to retry"));
            }
            create(path, study)?;
        }
        let dir = Self::take(path, |ledger, lines| {
            ledger.continue_with(study, terms, lines)
        })?;
        Ok(Self { is_new, ..dir })
    }

    /// Resumes whatever study the directory holds.
    pub fn resume(path: &Path) -> Result<Self, Error> {
        if !Ledger::exists(path) {
            return Err(Error::no_study(path));
        }
        Self::take(path, |_, _| Ok(()))
    }

    /// The same, unless a program or an instance file has changed and the terms do not allow that.
    pub fn resume_on(path: &Path, terms: &Terms) -> Result<Self, Error> {
        if !Ledger::exists(path) {
            return Err(Error::no_study(path));
        }
        Self::take(path, |ledger, lines| {
            ledger.check_inputs(terms.allow_changed, lines)
        })
    }

    /// What it holds.
    pub fn ledger(&self) -> &Ledger {
        &self.ledger
    }

    fn take(
        path: &Path,
        prepare: impl FnOnce(&mut Ledger, &mut Vec<u8>) -> Result<(), Error>,
    ) -> Result<Self, Error> {
        let mut journal = Journal::lock(path)?;
        let mut owner = Owner::claim(path, journal.lock)?;
        let (mut ledger, mut lines) = (Ledger::replay(path, journal.file())?, Vec::new());
        ledger.merge_shards(Some(&mut lines))?;
        prepare(&mut ledger, &mut lines)?;
        owner.confirm()?;
        journal.settle_at(ledger.sound_length)?;
        // Workers must not take the end of an earlier round for the end of this one.
        let _ = fs::remove_file(path.join(ACCESS_FILE));
        journal.append(&lines)?;
        files::replace(path, STUDY, |out| {
            serde_json::to_writer_pretty(&mut *out, ledger.study())?;
            writeln!(out)
        })?;
        if ledger.missing().next().is_none() {
            files::post(path, &Notice::Finished)?;
        }
        let dir = Self {
            ledger,
            owner,
            journal,
            is_new: false,
        };
        dir.write_results()?;
        Ok(dir)
    }

    /// Journals, with one sync, the results that are the first for their tasks, and returns
    /// those tasks. After an error nothing more may be recorded.
    pub(crate) fn record(&mut self, batch: Vec<(usize, RunResult)>) -> Result<Vec<usize>, Error> {
        let (mut lines, mut tasks) = (Vec::new(), Vec::new());
        for (task, result) in batch {
            if self.ledger.add(task, result, &mut lines) {
                tasks.push(task);
            }
        }
        self.journal.append(&lines)?;
        Ok(tasks)
    }

    pub(crate) fn write_results(&self) -> Result<(), Error> {
        let ledger = &self.ledger;
        files::replace(&ledger.dir, RESULTS, |out| ledger.write_csv(out))
    }
}

/// The journal appears whole or not at all, and never replaces one that another run just made.
fn create(path: &Path, study: &Study) -> Result<(), Error> {
    if path.is_file() {
        return Err(Error::refused(path, "is a file, not a directory"));
    }
    let stray = [RESULTS, STUDY]
        .into_iter()
        .find(|it| path.join(it).exists());
    if let Some(name) = stray.filter(|_| !Ledger::exists(path)) {
        let cause = format!("holds a {name} but no journal. Choose another directory with --out");
        return Err(Error::refused(path, cause));
    }
    let write = || {
        fs::create_dir_all(path)?;
        create_if_absent(&path.join(JOURNAL), Storage::Durable, |out| {
            out.write_all(&Journal::header(study))
        })
    };
    write().map_err(Error::file(path))?;
    // Not every file system can sync a directory.
    let _ = File::open(path).and_then(|dir| dir.sync_all());
    Ok(())
}
