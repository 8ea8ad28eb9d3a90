//! A study's directory: the journal, and the files derived from it.

use std::{
    fs::{self, File, Permissions},
    io::{self, BufWriter, Write},
    os::unix::fs::PermissionsExt,
    path::{Path, PathBuf},
};

use minclue_study::{RunResult, Study};
use tempfile::NamedTempFile;

use crate::{
    Error,
    journal::{Journal, Record},
};

const JOURNAL: &str = "journal";
const STUDY: &str = "study.json";
const RESULTS: &str = "results.csv";

/// A run directory, locked for one study.
pub struct RunDir {
    path: PathBuf,
    journal: Journal,
    study: Study,
    results: Vec<Option<RunResult>>,
    damaged_lines: Vec<usize>,
}

impl RunDir {
    /// Starts the study in a directory, or resumes it there. A directory that holds anything
    /// else's results is refused and left as it is.
    pub fn open(path: &Path, study: &Study) -> Result<Self, Error> {
        let journal_path = path.join(JOURNAL);
        if !journal_path.exists() {
            create(path, study)?;
        }
        let (mut journal, contents) = Journal::open(&journal_path)?;
        let differences = contents.study.differences(study);
        if !differences.is_empty() {
            let dir = path.into();
            return Err(Error::DifferentStudy { dir, differences });
        }
        journal.drop_torn_tail()?;
        let dir = Self {
            path: path.into(),
            journal,
            study: contents.study,
            results: contents.results,
            damaged_lines: contents.damaged_lines,
        };
        dir.replace(STUDY, |out| {
            serde_json::to_writer_pretty(&mut *out, study)?;
            writeln!(out)
        })?;
        dir.write_results()?;
        Ok(dir)
    }

    pub(crate) fn path(&self) -> &Path {
        &self.path
    }

    pub(crate) fn study(&self) -> &Study {
        &self.study
    }

    /// The results so far by task number, without their traces.
    pub(crate) fn results(&self) -> &[Option<RunResult>] {
        &self.results
    }

    /// The journal's lines that failed their checksum. Their tasks run again.
    pub(crate) fn damaged_lines(&self) -> &[usize] {
        &self.damaged_lines
    }

    /// Journals, with one sync, the results that are the first for their tasks, and returns
    /// those tasks. After an error nothing more may be recorded.
    pub(crate) fn record(&mut self, batch: Vec<(usize, RunResult)>) -> Result<Vec<usize>, Error> {
        let (mut bytes, mut tasks) = (Vec::new(), Vec::new());
        for (task, result) in batch {
            if self.results[task].is_none() {
                self.results[task] = Some(RunResult {
                    trace: Vec::new(),
                    ..result.clone()
                });
                Record::Result { task, result }.encode(&mut bytes);
                tasks.push(task);
            }
        }
        self.journal.append(&bytes)?;
        Ok(tasks)
    }

    pub(crate) fn write_results(&self) -> Result<(), Error> {
        self.replace(RESULTS, |out| {
            minclue_study::write_csv(&self.study, &self.results, out)
        })
    }

    fn replace(
        &self,
        name: &str,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), Error> {
        let target = self.path.join(name);
        draft(&self.path, write)
            .and_then(|draft| Ok(_ = draft.persist(&target)?))
            .map_err(Error::file(&target))
    }
}

/// The journal appears whole or not at all, and never replaces one that another run just made.
fn create(path: &Path, study: &Study) -> Result<(), Error> {
    if path.is_file() {
        return Err(Error::refused(path, "is a file, not a directory"));
    }
    if let Some(name) = [RESULTS, STUDY].iter().find(|it| path.join(it).exists()) {
        let cause = format!("holds a {name} but no journal. Choose another directory with --out");
        return Err(Error::refused(path, cause));
    }
    let write = || {
        fs::create_dir_all(path)?;
        let draft = draft(path, |out| out.write_all(&Journal::header(study)))?;
        match draft.persist_noclobber(path.join(JOURNAL)) {
            Err(failed) if failed.error.kind() != io::ErrorKind::AlreadyExists => Err(failed.error),
            _ => Ok(()),
        }
    };
    write().map_err(Error::file(path))?;
    // Not every file system can sync a directory.
    let _ = File::open(path).and_then(|dir| dir.sync_all());
    Ok(())
}

/// A complete file on disk under a temporary name.
fn draft(
    dir: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<NamedTempFile> {
    // The user's umask decides who may read results, as for any other file.
    let file =
        (tempfile::Builder::new().permissions(Permissions::from_mode(0o666))).tempfile_in(dir)?;
    let mut out = BufWriter::new(file);
    write(&mut out)?;
    let file = out.into_inner()?;
    file.as_file().sync_data()?;
    Ok(file)
}
