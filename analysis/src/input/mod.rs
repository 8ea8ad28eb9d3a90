//! Reads inputs of every kind into one set of runs.

mod aslib;
mod benchexec;
mod choices;
mod columns;
mod draft;
mod gams;
mod metric_choice;
mod perprof;
mod results;
mod run_dir;
pub(crate) mod set_log;
mod totals;
mod traces;
mod typeset;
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
    internal::{
        Filter, Tolerance,
        sheet::{self, Header, Numbers},
    },
};

use self::set_log::SetLogs;
use crate::{
    Error, Options, Sheet,
    metric::Metric,
    record::{Fact, Record},
    runs::Runs,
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
        reading.input = index;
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
                _ => format!("--configs, --only or --where leaves out all of {name}."),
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
    /// The place of the current input, and its prefix.
    input: usize,
    prefix: &'a str,
    only: HashSet<&'a str>,
    /// Every instance's name, if `--only` picks among them.
    ids_seen: IndexSet<String>,
    runs: Runs,
    set_logs: SetLogs,
    files: Vec<PathBuf>,
    labels_seen: IndexSet<String>,
    columns_unseen: Vec<(&'a str, &'a str)>,
    /// Each run directory, with its prefix and study.
    studies: Vec<(&'a str, Study, PathBuf)>,
    notes: Vec<String>,
    warnings: Vec<Warning>,
    /// The tightest that any row has stated.
    tolerance: Option<Tolerance>,
    rows_seen: usize,
    rows_of_other_configs: usize,
    rows_of_other_instances: usize,
    rows_filtered_out: usize,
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
            input: 0,
            prefix: "",
            only: options.only.iter().map(String::as_str).collect(),
            ids_seen: IndexSet::new(),
            runs,
            set_logs: SetLogs::new(),
            files: Vec::new(),
            labels_seen: IndexSet::new(),
            columns_unseen: columns::named(options).collect(),
            studies: Vec::new(),
            notes: Vec::new(),
            warnings: Vec::new(),
            tolerance: None,
            rows_seen: 0,
            rows_of_other_configs: 0,
            rows_of_other_instances: 0,
            rows_filtered_out: 0,
            is_of_objective: false,
            limit_shown: (options.limit()).map_or(String::new(), |it| format!("{} s", exact(it))),
        }
    }

    fn file(&mut self, file: &Path) -> Result<(), Error> {
        let mut text = sheet::read_text(file)?;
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
        if let Some(table) = typeset::read(&text) {
            if !table.left_out.is_empty() {
                let lines = some_of(table.left_out.iter().map(usize::to_string));
                self.note(
                    file,
                    &format!("the text around the table is left out (lines {lines})"),
                );
            }
            text = table.csv;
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
        self.rows_of_other_configs + self.rows_of_other_instances + self.rows_filtered_out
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

    /// Whether a word of `--only` is an id or half of one is known only once all ids are.
    fn keeps_instance(&mut self, name: &str) -> bool {
        if self.only.is_empty() {
            return true;
        }
        if !self.ids_seen.contains(name) {
            self.ids_seen.insert(name.to_owned());
        }
        let (set, id) = name.split_once('/').unwrap_or((name, name));
        [name, set, id].iter().any(|it| self.only.contains(it))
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
            if let Some(config) = self.runs.configs.get_mut(&*label) {
                config.input = self.input;
            }
        }
        self.runs.configs.get_index_of(&*label)
    }

    /// Returns the run's instance, unless the run is left out.
    fn add(&mut self, record: Record<'_>) -> Result<Option<usize>, Error> {
        self.rows_seen += 1;
        let Some(config) = self.config(record.config) else {
            self.rows_of_other_configs += 1;
            return Ok(None);
        };
        let Some(instance) = self.instance(record.instance) else {
            self.rows_of_other_instances += 1;
            return Ok(None);
        };
        if !Filter::keep(&self.options.filters, |it| record.cell(it).unwrap_or("")) {
            self.rows_filtered_out += 1;
            return Ok(None);
        }
        let mut record: Record<'_> = record;
        if let (None, Some(limit)) = (record.figures.time_limit, self.options.limit()) {
            record.figures.time_limit = Some(limit);
            record.facts[Fact::TimeLimit as usize] = &self.limit_shown;
        }
        self.runs.add(instance, config, &record)?;
        Ok(Some(instance))
    }
}
