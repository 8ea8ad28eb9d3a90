//! Reads inputs of every kind into one set of runs.

mod aslib;
mod benchexec;
mod choices;
mod columns;
mod draft;
mod gams;
mod perprof;
mod results;
mod run_dir;
pub(crate) mod set_log;
mod traces;
mod wide;

use std::{
    borrow::Cow,
    collections::HashSet,
    path::{Path, PathBuf},
};

use indexmap::IndexSet;
use minclue_files::unpacked_name;
use minclue_study::{
    Study,
    internal::sheet::{self, Header, Numbers},
};

use self::set_log::SetLogs;
use crate::{
    Error, Options, Sheet,
    metric::Metric,
    record::{Fact, Record},
    runs::{Instance, Runs},
    status::{SUCCESSES, Vocabulary},
    text::{exact, normal, some_of},
    warning::Warning,
};

pub(crate) struct Input {
    pub runs: Runs,
    pub set_logs: SetLogs,
    /// Every file that was read.
    pub files: Vec<PathBuf>,
    /// How the inputs were read, and what was left out as asked.
    pub notes: Vec<String>,
    pub warnings: Vec<Warning>,
}

pub(crate) fn read(inputs: &[impl AsRef<Path>], options: &Options) -> Result<Input, Error> {
    if ![0, inputs.len()].contains(&options.prefix.len()) {
        let (names, inputs) = (options.prefix.len(), inputs.len());
        let cause = format!("--prefix needs a name for each input: {inputs}, not {names}");
        return Err(Error::Options(cause));
    }
    let mut reading = Reading::new(options);
    for (index, input) in inputs.iter().map(AsRef::as_ref).enumerate() {
        reading.prefix = options.prefix.get(index).map_or("", String::as_str);
        let before = (reading.rows_seen, reading.rows_left_out());
        match input.is_dir() {
            true => run_dir::read(&mut reading, input)?,
            false => reading.file(input)?,
        }
        let (seen, name) = (reading.rows_seen - before.0, input.to_string_lossy());
        if seen == reading.rows_left_out() - before.1 {
            let text = match seen {
                0 => format!("{name} has no runs."),
                _ => format!("--configs or --only leaves out all of {name}."),
            };
            (reading.warnings).push(Warning::new("inputs that add no run", name, text));
        }
    }
    reading.finish()
}

fn has_ending(file: &Path, ending: &str) -> bool {
    (unpacked_name(file).extension()).is_some_and(|it| it.eq_ignore_ascii_case(ending))
}

/// The inputs so far, and what is needed to check the options against them.
struct Reading<'a> {
    options: &'a Options,
    /// That of the current input.
    prefix: &'a str,
    only: HashSet<&'a str>,
    runs: Runs,
    set_logs: SetLogs,
    files: Vec<PathBuf>,
    labels_seen: IndexSet<String>,
    columns_unseen: Vec<(&'a str, &'a str)>,
    /// Each run directory, with its prefix and study.
    studies: Vec<(&'a str, Study, PathBuf)>,
    notes: Vec<String>,
    warnings: Vec<Warning>,
    rows_seen: usize,
    rows_of_other_configs: usize,
    rows_of_other_instances: usize,
    /// An input has said that the metric is an objective value.
    is_of_objective: bool,
    /// That of `--time-limit`, in words.
    limit_shown: String,
}

impl<'a> Reading<'a> {
    fn new(options: &'a Options) -> Self {
        let mut runs = Runs::new(Metric::named(options.metric.as_deref()));
        let chosen = options.configs.iter();
        (runs.configs).extend(chosen.map(|label| (label.clone(), Default::default())));
        Self {
            options,
            prefix: "",
            only: options.only.iter().map(String::as_str).collect(),
            runs,
            set_logs: SetLogs::new(),
            files: Vec::new(),
            labels_seen: IndexSet::new(),
            columns_unseen: columns::named(options).collect(),
            studies: Vec::new(),
            notes: Vec::new(),
            warnings: Vec::new(),
            rows_seen: 0,
            rows_of_other_configs: 0,
            rows_of_other_instances: 0,
            is_of_objective: false,
            limit_shown: (options.limit()).map_or(String::new(), |it| format!("{} s", exact(it))),
        }
    }

    fn file(&mut self, file: &Path) -> Result<(), Error> {
        let text = sheet::read_text(file)?;
        self.files.push(file.to_owned());
        if aslib::is_format_of(&text) {
            return aslib::read(self, file, &text);
        }
        if gams::is_format_of(file, &text) {
            return gams::read(self, file, &text);
        }
        if let Some(head) = benchexec::Head::find(&text) {
            return benchexec::read(self, file, &text, &head);
        }
        if perprof::is_format_of(file, &text) {
            return perprof::read(self, file, &text);
        }
        let header = Some(Header::find(&text, &set_log::COLUMNS)).filter(set_log::has);
        if let Some(header) = header {
            return set_log::read(self, &Sheet::below(header, file, &text)?);
        }
        let header = Header::find(&text, &columns::expected(self.options));
        if let Err(lack) = columns::Columns::find(&header, file, self.options, &self.runs.metric) {
            let is_of_runs = ["status", "runtime"].iter().any(|name| header.has(name));
            return match is_of_runs {
                true => Err(lack),
                false => wide::Wide::find(file, &text, self.options)?
                    .ok_or(lack)?
                    .read(self),
            };
        }
        let sheet = Sheet::below(header, file, &text)?;
        drop(text);
        let vocabulary = self.vocabulary(&SUCCESSES, &[]);
        results::read(self, &sheet, vocabulary, self.options.decimal_mark())
    }

    /// Reads the runs of a file of another format. Programs write their numbers with a point.
    fn translated(&mut self, sheet: &Sheet, vocabulary: Vocabulary) -> Result<(), Error> {
        let is_resaved = sheet.header.delimiter == b';';
        let decimal = if is_resaved {
            self.options.decimal_mark()
        } else {
            Some('.')
        };
        match sheet.rows().next() {
            Some(_) => results::read(self, sheet, vocabulary, decimal),
            None => Ok(()),
        }
    }

    fn rows_left_out(&self) -> usize {
        self.rows_of_other_configs + self.rows_of_other_instances
    }

    /// A format's own statuses, unless `--success` replaces them.
    fn vocabulary(&self, successes: &[&str], failures: &[&str]) -> Vocabulary {
        match &self.options.success[..] {
            [] => Vocabulary::new(successes, failures),
            chosen => Vocabulary::new(chosen, failures),
        }
    }

    /// Starts the file that the next runs come from.
    fn begin(&mut self, file: &Path, vocabulary: Vocabulary) {
        (self.runs).begin(file, vocabulary.with_failures(&self.options.failure));
    }

    fn has_seen(&mut self, sheet: &Sheet) {
        (self.columns_unseen).retain(|(_, name)| !sheet.header.has(&normal(name)));
        let (file, lines) = (sheet.file.to_string_lossy(), sheet.skipped.iter());
        let text = format!(
            "{file}: the header is on line {}, so the rows above it are left out (lines {}).",
            sheet.header.line,
            some_of(lines.map(u64::to_string))
        );
        let warning = Warning::new("inputs with rows above their header", file, text);
        (self.warnings).extend(sheet.skipped.first().map(|_| warning));
    }

    fn note(&mut self, file: &Path, note: &str) {
        self.notes.push(format!("{}: {note}.", file.display()));
    }

    fn label<'b>(&self, name: &'b str) -> Cow<'b, str> {
        match self.prefix {
            "" => name.into(),
            prefix => format!("{prefix} {name}").into(),
        }
    }

    fn keeps_instance(&self, name: &str) -> bool {
        self.only.is_empty() || self.only.contains(name)
    }

    /// The instance's index, unless it is left out.
    fn instance(&mut self, name: &str) -> Option<usize> {
        let is_kept = self.keeps_instance(name);
        let instances = &mut self.runs.instances;
        (instances.get_index_of(name))
            .or_else(|| is_kept.then(|| instances.insert_full(name.into(), Default::default()).0))
    }

    /// The config's index, unless it is left out.
    fn config(&mut self, name: &str) -> Option<usize> {
        let label = self.label(name);
        if !self.labels_seen.contains(&*label) {
            self.labels_seen.insert(label.to_string());
            if self.options.configs.is_empty() {
                (self.runs.configs).insert(label.to_string(), Default::default());
            }
        }
        self.runs.configs.get_index_of(&*label)
    }

    /// Returns the run's instance, unless the run is left out.
    fn add(&mut self, record: Record<'_>) -> Result<Option<&mut Instance>, Error> {
        self.rows_seen += 1;
        let Some(config) = self.config(record.config) else {
            self.rows_of_other_configs += 1;
            return Ok(None);
        };
        let Some(instance) = self.instance(record.instance) else {
            self.rows_of_other_instances += 1;
            return Ok(None);
        };
        let mut record: Record<'_> = record;
        if let (None, Some(limit)) = (record.figures.time_limit, self.options.limit()) {
            record.figures.time_limit = Some(limit);
            record.facts[Fact::TimeLimit as usize] = &self.limit_shown;
        }
        self.runs.add(instance, config, &record)?;
        Ok(Some(&mut self.runs.instances[instance]))
    }
}
