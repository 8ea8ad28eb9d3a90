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
use minclue_study::{Study, internal::journal::JOURNAL};

use self::{journal::Journal, owner::Owner};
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

/// How to take up a run directory.
#[derive(Clone, Copy)]
pub struct Opening<'a> {
    /// It need not exist, if a study is given.
    pub dir: &'a Path,
    /// The study to start or go on with. `None` is whatever the directory holds.
    pub study: Option<&'a Study>,
    /// What may differ from that. With no study and no terms, nothing is checked.
    pub terms: Option<&'a Terms>,
}

impl<'a> Opening<'a> {
    /// Takes the directory as it is.
    pub fn of(dir: &'a Path) -> Self {
        let (study, terms) = (None, None);
        Self { dir, study, terms }
    }

    /// Locks the directory. One that holds anything else's results is refused and left as it is.
    pub fn take(self) -> Result<RunDir, Error> {
        let is_new = !Ledger::exists(self.dir);
        if is_new {
            create(self.dir, self.first_study()?)?;
        }
        RunDir::take(self, is_new)
    }

    /// What the directory would then hold. This changes nothing.
    pub fn preview(self) -> Result<Ledger, Error> {
        if !Ledger::exists(self.dir) {
            return Ok(Ledger::new(self.dir, self.first_study()?.clone()));
        }
        let mut ledger = Ledger::read(self.dir)?;
        self.apply(&mut ledger, &mut Vec::new())?;
        Ok(ledger)
    }

    fn first_study(self) -> Result<&'a Study, Error> {
        let refuse = |verb| {
            Err(Error::refused(
                self.dir,
                format!("holds no study to {verb}"),
            ))
        };
        match self.terms {
            Some(terms) if terms.reparse.is_some() => refuse("reparse"),
            Some(terms) if terms.retries() => refuse("retry"),
            _ => self.study.ok_or_else(|| Error::no_study(self.dir)),
        }
    }

    fn apply(self, ledger: &mut Ledger, lines: &mut Vec<u8>) -> Result<(), Error> {
        match (self.study, self.terms) {
            (Some(study), terms) => {
                ledger.continue_with(study, terms.unwrap_or(&Terms::default()), lines)?;
            }
            (None, Some(terms)) => {
                ledger.find_moved_files(lines);
                let changed = ledger.survey_inputs(lines);
                ledger.judge_changes(&changed, false, terms.allow_changed)?;
            }
            (None, None) => return Ok(()),
        }
        ledger.pardon(lines);
        Ok(())
    }
}

impl RunDir {
    /// What it holds.
    pub fn ledger(&self) -> &Ledger {
        &self.ledger
    }

    fn take(opening: Opening<'_>, is_new: bool) -> Result<Self, Error> {
        let path = opening.dir;
        let mut journal = Journal::lock(path)?;
        let mut owner = Owner::claim(path, journal.lock)?;
        let (mut ledger, mut lines) = (Ledger::replay(path, journal.file())?, Vec::new());
        ledger.merge_shards(Some(&mut lines))?;
        opening.apply(&mut ledger, &mut lines)?;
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
            is_new,
        };
        dir.write_results()?;
        Ok(dir)
    }

    /// Journals, with one sync, all that `enter` tells the ledger. After an error nothing more may
    /// be recorded.
    pub(crate) fn record<T>(
        &mut self,
        enter: impl FnOnce(&mut Ledger, &mut Vec<u8>) -> T,
    ) -> Result<T, Error> {
        let mut lines = Vec::new();
        let outcome = enter(&mut self.ledger, &mut lines);
        self.journal.append(&lines)?;
        Ok(outcome)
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
