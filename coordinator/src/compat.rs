//! What only released callers need.

use std::path::Path;

use minclue_study::{Status, Study};

use crate::{Error, Ledger, RunDir, Terms, run_dir::Opening};

impl RunDir {
    /// Starts the study in a directory, or resumes it there. A directory that holds anything
    /// else's results is refused and left as it is. Finished runs with a status in `retry` are
    /// opened again under the limits of `study`, which may then differ from the directory's.
    pub fn open(path: &Path, study: &Study, retry: &[Status]) -> Result<Self, Error> {
        Self::open_on(path, study, &Terms::retrying(retry))
    }

    /// The same, for a study that may differ from the directory's as the terms say.
    pub fn open_on(dir: &Path, study: &Study, terms: &Terms) -> Result<Self, Error> {
        let (study, terms) = (Some(study), Some(terms));
        Opening { dir, study, terms }.take()
    }

    /// Resumes whatever study the directory holds.
    pub fn resume(path: &Path) -> Result<Self, Error> {
        Opening::of(path).take()
    }

    /// The same, unless a program or an instance file has changed and the terms do not allow that.
    pub fn resume_on(dir: &Path, terms: &Terms) -> Result<Self, Error> {
        let (study, terms) = (None, Some(terms));
        Opening { dir, study, terms }.take()
    }
}

impl Ledger {
    /// What [`RunDir::open`] would make of the directory, which need not exist.
    pub fn preview(dir: &Path, study: &Study, retry: &[Status]) -> Result<Self, Error> {
        Self::preview_on(dir, study, &Terms::retrying(retry))
    }

    /// The same for [`RunDir::open_on`].
    pub fn preview_on(dir: &Path, study: &Study, terms: &Terms) -> Result<Self, Error> {
        let (study, terms) = (Some(study), Self::exists(dir).then_some(terms));
        Opening { dir, study, terms }.preview()
    }
}

impl Terms {
    /// Terms that allow only these retries.
    pub fn retrying(statuses: &[Status]) -> Self {
        Self {
            retry: statuses.to_vec(),
            ..Self::default()
        }
    }
}
