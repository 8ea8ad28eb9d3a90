//! What a run directory holds: its study, and the result that counts for each task.

pub mod agenda;
pub mod continuation;
pub mod evidence;
pub mod inputs;
pub mod moving;
pub mod retry;
pub mod rows;
pub mod terms;

use std::{
    fs::{self, File},
    io::{self, BufRead, BufReader, Read},
    path::{Path, PathBuf},
    sync::Arc,
    time::Duration,
};

use minclue_study::{
    Limits, References, RunResult, SHARDS, ShardRecord, Status, Study, Table, Ticket,
    internal::Selection,
    internal::journal::{FORMAT, Inputs, JOURNAL, Record, Revision},
    records,
};

use self::{
    agenda::Agenda,
    evidence::{Change, Doubts},
    rows::Rows,
};
use crate::{Error, run_dir::files, serving::state::Tally};

pub(crate) const RESULTS: &str = "results.csv";

/// The state of a study at one moment. Reading one takes no lock and changes nothing.
pub struct Ledger {
    pub(crate) dir: PathBuf,
    pub(crate) agenda: Agenda,
    pub(crate) results: Rows,
    /// The round of each of those.
    result_rounds: Vec<u32>,
    pub(crate) doubts: Doubts,
    first_cpu_type: Option<String>,
    /// What the last retry asked for.
    pub(crate) retried: (Vec<Status>, Selection),
    pub(crate) references: References,
    pub(crate) inputs: Inputs,
    pub(crate) sound_length: u64,
    pub(crate) warnings: Vec<String>,
    /// What taking the study up has changed in it.
    pub(crate) news: Vec<String>,
}

/// Brings the `results.csv` of a run directory up to date with its journal and shards, whether the
/// study is finished, running or killed. A directory with no journal is left as it is.
pub fn refresh_results(dir: &Path) -> Result<Option<Ledger>, Error> {
    let length = || fs::metadata(dir.join(JOURNAL)).map(|it| it.len()).ok();
    let mut latest = None;
    // A coordinator that records its last result meanwhile must not get an older table over its own.
    for _ in 0..3 {
        let Some(before) = length() else { break };
        drop(latest);
        let ledger = Ledger::read(dir)?;
        if !ledger.is_written() {
            files::replace(dir, RESULTS, |out| ledger.write_csv(out))?;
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

    /// A number that grows with every result that a coordinator records there.
    pub fn mark(dir: &Path) -> Option<u64> {
        // Opening makes NFS ask its server.
        Some(File::open(dir.join(JOURNAL)).ok()?.metadata().ok()?.len())
    }

    /// Reads the journal and the shards.
    pub fn read(dir: &Path) -> Result<Self, Error> {
        if !Self::exists(dir) {
            return Err(Error::no_study(dir));
        }
        let path = dir.join(JOURNAL);
        let mut ledger = Self::replay(dir, &File::open(&path).map_err(Error::file(&path))?)?;
        ledger.merge_shards(None)?;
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

    /// The time that a job must have left to start that run.
    pub fn walltime_needed(&self, task: usize) -> Duration {
        (self.study().config_of(task)).walltime_needed(self.limits(task).time_limit)
    }

    /// The damage that was found, a sentence each.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// What taking the study up has changed in it, a sentence each.
    pub fn news(&self) -> &[String] {
        &self.news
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

    /// That of the first result.
    #[doc(hidden)]
    pub fn first_cpu_type(&self) -> Option<&str> {
        self.first_cpu_type.as_deref()
    }

    /// What speaks against its rows, and who is at fault for errors, a sentence each.
    #[doc(hidden)]
    pub fn cautions(&self) -> Vec<String> {
        Tally::of(self).cautions.warnings().map(|it| it.1).collect()
    }

    pub(crate) fn is_open(&self, task: usize) -> bool {
        !self.results.has(task) || self.result_rounds[task] < self.agenda.rounds[task]
    }

    pub(crate) fn finished(&self) -> impl Iterator<Item = (usize, RunResult)> {
        let done = (0..self.results.len()).filter(|&task| !self.is_open(task));
        done.filter_map(|task| Some((task, self.result(task)?)))
    }

    /// A table with its header written.
    fn table<W: io::Write>(&self, out: W) -> io::Result<Table<'_, W>> {
        let keys = self.results.extra_keys().into_iter();
        let mut table = Table::start(self.study(), &self.references, keys, out)?;
        table.settle(self.results.iter());
        Ok(table)
    }

    /// A task's result, and its cells in `results.csv`, each after its column.
    #[doc(hidden)]
    pub fn row(&self, task: usize) -> Option<(RunResult, Vec<(String, String)>)> {
        let (result, table) = (self.result(task)?, self.table(io::sink()).ok()?);
        let cells = table
            .columns()
            .map(String::from)
            .zip(table.cells(task, &result));
        Some((result, cells.collect()))
    }

    pub(crate) fn write_csv(&self, out: impl io::Write) -> io::Result<()> {
        let mut table = self.table(out)?;
        for (task, result) in self.results.iter() {
            table.add(task, &result)?;
        }
        table.finish()
    }

    /// Whether `results.csv` is what we would write.
    fn is_written(&self) -> bool {
        File::open(self.dir.join(RESULTS)).is_ok_and(|file| {
            let mut expected = Expected(BufReader::new(file));
            self.write_csv(&mut expected).is_ok()
                && expected.0.fill_buf().is_ok_and(<[u8]>::is_empty)
        })
    }

    /// The result that counts for a task, without its trace.
    #[doc(hidden)]
    pub fn result(&self, task: usize) -> Option<RunResult> {
        self.results.get(task)
    }

    /// Applies a record, and adds its journal line to `lines`.
    pub(crate) fn enter(&mut self, record: Record, lines: &mut Vec<u8>) -> Vec<Change> {
        records::encode(&record, lines);
        self.apply(record).unwrap_or_default()
    }

    /// Takes a result if it is news, and adds its journal line to `lines`.
    pub(crate) fn add(
        &mut self,
        task: usize,
        result: RunResult,
        lines: &mut Vec<u8>,
    ) -> Vec<Change> {
        if !self.wants(task, &result) {
            return Vec::new();
        }
        let record = Record::Result {
            task: self.agenda.numbering.number(task),
            round: self.agenda.rounds[task],
            result,
        };
        self.enter(record, lines)
    }

    /// Takes the results that the shards have for open tasks, and adds their lines to any `lines`.
    pub(crate) fn merge_shards(&mut self, mut lines: Option<&mut Vec<u8>>) -> Result<(), Error> {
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
                if let Some(task) = self.agenda.expected(id) {
                    self.add(
                        task,
                        result,
                        lines.as_deref_mut().unwrap_or(&mut Vec::new()),
                    );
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
        while let Some(line) = reader.next() {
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
                (record, Some(ledger)) => ledger.apply(record).is_some(),
            };
            if !fits && !reader.damaged_lines.is_empty() {
                // The damaged line may be the revision that added this record's task.
                reader.damaged_lines.push(number);
            } else if !fits {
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

    pub(crate) fn new(dir: &Path, study: Study) -> Self {
        Self {
            dir: dir.into(),
            results: Rows::new(study.task_count()),
            result_rounds: vec![0; study.task_count()],
            agenda: Agenda::new(study),
            doubts: Doubts::default(),
            first_cpu_type: None,
            retried: Default::default(),
            sound_length: 0,
            references: References::new(),
            inputs: Inputs::new(),
            warnings: Vec::new(),
            news: Vec::new(),
        }
    }

    /// `None` if the record cannot belong to this study.
    fn apply(&mut self, record: Record) -> Option<Vec<Change>> {
        let agenda = &mut self.agenda;
        match record {
            Record::Result {
                task,
                round,
                result,
            } => {
                let task = agenda.numbering.place(task)?;
                if self.first_cpu_type.is_none() && !result.cpu_type.is_empty() {
                    self.first_cpu_type = Some(result.cpu_type.clone());
                }
                // The line of its retry may be damaged.
                let rounds = agenda.limits.len().max(round as usize + 1);
                agenda.limits.resize(rounds, result.limits);
                agenda.rounds[task] = agenda.rounds[task].max(round);
                if round == agenda.rounds[task] && self.wants(task, &result) {
                    return Some(self.weigh(task, result));
                }
            }
            Record::Evidence(evidence) => return self.hear(&evidence),
            Record::Retry(retry) => {
                let places = retry.tasks.iter().map(|&task| agenda.numbering.place(task));
                let places: Vec<usize> = places.collect::<Option<_>>()?;
                agenda.limits.resize(retry.round as usize + 1, retry.limits);
                for task in places {
                    agenda.rounds[task] = retry.round;
                }
                self.retried = (retry.statuses, retry.selection);
                self.start_afresh();
            }
            Record::Reparsed { task, result } => {
                self.results.set(agenda.numbering.place(task)?, &result);
                self.forget_doubts();
            }
            Record::Revision(revision) => self.apply_revision(revision)?,
            Record::References(references) => self.references = references,
            Record::Inputs(inputs) => self.inputs.extend(inputs),
            Record::Format(_) | Record::Study(_) => return None,
        }
        Some(Vec::new())
    }

    /// What failed under other limits or programs says nothing of the runs to come.
    fn start_afresh(&mut self) {
        self.forget_doubts();
        self.doubts.blame.lock().forget_losses();
    }

    /// Moves every task to its place in the new study.
    fn apply_revision(
        &mut self,
        Revision {
            study,
            numbering,
            round,
        }: Revision,
    ) -> Option<()> {
        let (agenda, count) = (&mut self.agenda, study.task_count());
        if !numbering.fits(&study) || count < self.results.len() {
            return None;
        }
        // The line of that retry may be damaged.
        let round = round.min(agenda.limits.len() as u32 - 1);
        let places =
            (0..self.results.len()).map(|old| numbering.place(agenda.numbering.number(old)));
        let places: Vec<usize> = places.collect::<Option<_>>()?;
        let (mut result_rounds, mut rounds) = (vec![0; count], vec![round; count]);
        for (old, &new) in places.iter().enumerate() {
            (result_rounds[new], rounds[new]) = (self.result_rounds[old], agenda.rounds[old]);
        }
        self.results.rearrange(count, &places);
        self.result_rounds = result_rounds;
        (agenda.study, agenda.numbering, agenda.rounds) = (Arc::new(study), numbering, rounds);
        self.start_afresh();
        Some(())
    }

    fn warn(&mut self, file: &str, lines: &[usize]) {
        self.warnings.extend(lines.iter().map(|line| {
            format!("line {line} of {file} is damaged; any run lost with it is to be repeated")
        }));
    }
}

/// Fails when what is written differs from the file, so that no table need be held in memory.
struct Expected(BufReader<File>);

impl io::Write for Expected {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut found = vec![0; bytes.len()];
        self.0.read_exact(&mut found)?;
        match found == bytes {
            true => Ok(bytes.len()),
            false => Err(io::ErrorKind::InvalidData.into()),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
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
