//! What a run directory holds: its study, and the result that counts for each task.

use std::{
    fs::{self, File},
    io,
    path::{Path, PathBuf},
};

use minclue_study::{
    Limits, RunResult, SHARDS, ShardRecord, Status, Study, Ticket, records, write_csv,
};

use crate::{
    Error,
    agenda::Agenda,
    files,
    journal::{FORMAT, JOURNAL, Record, Retry},
};

pub(crate) const RESULTS: &str = "results.csv";

/// The state of a study at one moment. Reading one takes no lock and changes nothing.
pub struct Ledger {
    pub(crate) dir: PathBuf,
    pub(crate) agenda: Agenda,
    /// By task, without their traces.
    pub(crate) results: Vec<Option<RunResult>>,
    /// The round of each of those.
    result_rounds: Vec<u32>,
    /// The statuses that the last retry asked for.
    retried: Vec<Status>,
    pub(crate) sound_length: u64,
    warnings: Vec<String>,
}

/// Brings the `results.csv` of a run directory up to date with its journal and shards, whether the
/// study is finished, running or killed. A directory with no journal is left as it is.
pub fn refresh_results(dir: &Path) -> Result<Option<Ledger>, Error> {
    let length = || fs::metadata(dir.join(JOURNAL)).map(|it| it.len()).ok();
    let mut latest = None;
    // A coordinator that records its last result meanwhile must not get an older table over its own.
    for _ in 0..3 {
        let Some(before) = length() else { break };
        let (ledger, mut table) = (Ledger::read(dir)?, Vec::new());
        (ledger.write_csv(&mut table)).map_err(Error::file(dir))?;
        if fs::read(dir.join(RESULTS)).ok().as_ref() != Some(&table) {
            files::replace(dir, RESULTS, |out| out.write_all(&table))?;
        }
        latest = Some(ledger);
        if length() == Some(before) {
            break;
        }
    }
    Ok(latest)
}

impl Ledger {
    /// Whether a study has been started in this directory.
    pub fn exists(dir: &Path) -> bool {
        dir.join(JOURNAL).is_file()
    }

    /// Reads the journal and the shards.
    pub fn read(dir: &Path) -> Result<Self, Error> {
        if !Self::exists(dir) {
            return Err(Error::no_study(dir));
        }
        let path = dir.join(JOURNAL);
        let mut ledger = Self::replay(dir, &File::open(&path).map_err(Error::file(&path))?)?;
        ledger.merge_shards(&mut Vec::new())?;
        Ok(ledger)
    }

    /// What [`crate::RunDir::open`] would make of the directory, which need not exist.
    pub fn preview(dir: &Path, study: &Study, retry: &[Status]) -> Result<Self, Error> {
        if !Self::exists(dir) {
            return Ok(Self::new(dir, study.clone()));
        }
        let mut ledger = Self::read(dir)?;
        ledger.continue_with(study, retry, &mut Vec::new())?;
        Ok(ledger)
    }

    /// The study.
    pub fn study(&self) -> &Study {
        &self.agenda.study
    }

    /// The numbers of the tasks that have no result, or are to be retried.
    pub fn missing(&self) -> impl Iterator<Item = usize> {
        (0..self.results.len()).filter(|&task| self.is_open(task))
    }

    /// The run that a task needs.
    pub fn ticket(&self, task: usize) -> Ticket {
        self.agenda.ticket(task)
    }

    /// The limits of that run.
    pub fn limits(&self, task: usize) -> Limits {
        self.agenda.limits(task)
    }

    /// The damage that was found, a sentence each.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// A sentence that names up to `most` of the missing runs, if there are any.
    pub fn name_missing(&self, most: usize) -> Option<String> {
        let (count, study) = (self.missing().count(), self.study());
        let mut names = Vec::from_iter(self.missing().take(most).map(|it| study.task_name(it)));
        if count > most {
            names.push(format!("and {} more", count - most));
        }
        let (total, names) = (study.task_count(), names.join(", "));
        (count > 0).then(|| format!("{count} of {total} runs are missing: {names}"))
    }

    pub(crate) fn is_open(&self, task: usize) -> bool {
        self.results[task].is_none() || self.result_rounds[task] < self.agenda.rounds[task]
    }

    pub(crate) fn finished(&self) -> impl Iterator<Item = &RunResult> {
        let done = (0..self.results.len()).filter(|&task| !self.is_open(task));
        done.flat_map(|task| &self.results[task])
    }

    pub(crate) fn write_csv(&self, out: impl io::Write) -> io::Result<()> {
        write_csv(self.study(), &self.results, out)
    }

    /// Takes the result of an open task, and adds its journal line to `lines`.
    pub(crate) fn add(&mut self, task: usize, result: RunResult, lines: &mut Vec<u8>) -> bool {
        let open = self.is_open(task);
        if open {
            let round = self.agenda.rounds[task];
            let record = Record::Result {
                task,
                round,
                result,
            };
            records::encode(&record, lines);
            self.apply(record);
        }
        open
    }

    /// Checks that `study` is the directory's, and opens a new round if `retry` asks for one.
    pub(crate) fn continue_with(
        &mut self,
        study: &Study,
        retry: &[Status],
        lines: &mut Vec<u8>,
    ) -> Result<(), Error> {
        let mut differences = self.study().differences_in_runs(study);
        let has_latest_limits = study.limits == self.agenda.latest_limits();
        if retry.is_empty() && !has_latest_limits {
            differences.extend(self.study().limits.differences(study.limits));
        }
        if !differences.is_empty() {
            let dir = self.dir.clone();
            return Err(Error::DifferentStudy { dir, differences });
        }
        let mut statuses = retry.to_vec();
        statuses.sort_by_key(|status| status.name());
        statuses.dedup();
        // The same command after an interruption finishes its round, and starts no other.
        let resumes = has_latest_limits && statuses == self.retried && self.missing().count() > 0;
        if statuses.is_empty() || resumes {
            return Ok(());
        }
        let wanted = |&task: &usize| match &self.results[task] {
            Some(result) if !self.is_open(task) => statuses.contains(&result.status),
            _ => true,
        };
        let record = Record::Retry(Retry {
            round: self.agenda.limits.len() as u32,
            tasks: (0..self.results.len()).filter(wanted).collect(),
            statuses,
            limits: study.limits,
        });
        records::encode(&record, lines);
        self.apply(record);
        Ok(())
    }

    /// Takes the results that the shards have for open tasks, and adds their lines to `lines`.
    pub(crate) fn merge_shards(&mut self, lines: &mut Vec<u8>) -> Result<(), Error> {
        let dir = self.dir.join(SHARDS);
        let paths: io::Result<Vec<PathBuf>> = match fs::read_dir(&dir) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(()),
            entries => entries.and_then(|all| all.map(|entry| Ok(entry?.path())).collect()),
        };
        let mut paths = paths.map_err(Error::file(&dir))?;
        paths.sort();
        for path in paths {
            let mut reader = records::Reader::new(File::open(&path).map_err(Error::file(&path))?);
            for line in &mut reader {
                let (number, json) = line.map_err(Error::file(&path))?;
                let ShardRecord { id, result } = parse(&path, number, &json)?;
                if self.agenda.expects(id) {
                    self.add(id.task, result, lines);
                }
            }
            self.warn(&path.display().to_string(), &reader.damaged_lines);
        }
        Ok(())
    }

    /// Reads the journal alone.
    pub(crate) fn replay(dir: &Path, journal: &File) -> Result<Self, Error> {
        let path = &dir.join(JOURNAL);
        let (mut reader, mut ledger) = (records::Reader::new(journal), None::<Self>);
        for line in &mut reader {
            let (number, json) = line.map_err(Error::file(path))?;
            let fits = match (parse(path, number, &json)?, &mut ledger) {
                (Record::Format(FORMAT), _) => true,
                (Record::Format(other), _) => {
                    let cause = format!("has format {other}, and this minclue reads {FORMAT}");
                    return Err(Error::refused(path, cause));
                }
                (Record::Study(study), None) => {
                    ledger = Some(Self::new(dir, study));
                    true
                }
                (_, None) => break,
                (record, Some(ledger)) => ledger.apply(record),
            };
            if !fits {
                let cause = format!("has a stray record on line {number}");
                return Err(Error::refused(path, cause));
            }
        }
        let cause = "is not a journal, or the study on its second line is damaged";
        let mut ledger = ledger.ok_or_else(|| Error::refused(path, cause))?;
        ledger.sound_length = reader.sound_length;
        ledger.warn("the journal", &reader.damaged_lines);
        Ok(ledger)
    }

    fn new(dir: &Path, study: Study) -> Self {
        Self {
            dir: dir.into(),
            results: vec![None; study.task_count()],
            result_rounds: vec![0; study.task_count()],
            agenda: Agenda::new(study),
            retried: Vec::new(),
            sound_length: 0,
            warnings: Vec::new(),
        }
    }

    /// False if the record cannot belong to this study.
    fn apply(&mut self, record: Record) -> bool {
        let (agenda, count) = (&mut self.agenda, self.results.len());
        match record {
            Record::Result {
                task,
                round,
                mut result,
            } if task < count => {
                // The line of its retry may be damaged.
                let rounds = agenda.limits.len().max(round as usize + 1);
                agenda.limits.resize(rounds, result.limits);
                if self.results[task].is_none() || self.result_rounds[task] < round {
                    result.trace = Vec::new();
                    (self.results[task], self.result_rounds[task]) = (Some(result), round);
                    agenda.rounds[task] = agenda.rounds[task].max(round);
                }
            }
            Record::Retry(retry) if retry.tasks.iter().all(|&task| task < count) => {
                agenda.limits.resize(retry.round as usize + 1, retry.limits);
                for task in retry.tasks {
                    agenda.rounds[task] = retry.round;
                }
                self.retried = retry.statuses;
            }
            _ => return false,
        }
        true
    }

    fn warn(&mut self, file: &str, lines: &[usize]) {
        self.warnings.extend(lines.iter().map(|line| {
            format!("line {line} of {file} is damaged; any run lost with it is to be repeated")
        }));
    }
}

fn parse<T: serde::de::DeserializeOwned>(
    path: &Path,
    line: usize,
    json: &[u8],
) -> Result<T, Error> {
    serde_json::from_slice(json).map_err(|error| {
        Error::refused(path, format!("needs a newer minclue: line {line}: {error}"))
    })
}
