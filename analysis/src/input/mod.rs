//! Reads inputs of every kind into one set of runs.

mod columns;
mod numbers;
mod perprof;
mod results;
mod run_dir;
pub(crate) mod set_log;
pub(crate) mod sheet;
mod traces;

use std::{
    borrow::Cow,
    collections::HashSet,
    path::{Path, PathBuf},
};

use indexmap::IndexSet;
use minclue_study::Study;

use self::{set_log::SetLogs, sheet::Header};
use crate::{
    Error, Options, Sheet,
    coverage::Coverage,
    metric::Metric,
    record::Record,
    runs::{Instance, Runs},
    status::{SUCCESSES, Vocabulary},
    text::{normal, separated, some_of},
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
        match input.is_dir() {
            true => run_dir::read(&mut reading, input)?,
            false => reading.file(input)?,
        }
    }
    reading.finish()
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
        }
    }

    fn file(&mut self, file: &Path) -> Result<(), Error> {
        let text = sheet::read_text(file)?;
        self.files.push(file.to_owned());
        if perprof::is_format_of(file, &text) {
            return perprof::read(self, file, &text);
        }
        let header = Some(Header::find(&text, &set_log::COLUMNS)).filter(set_log::has);
        if let Some(header) = header {
            return set_log::read(self, &Sheet::below(header, file, &text)?);
        }
        let header = Header::find(&text, &columns::expected(self.options));
        // A missing column is the likelier cause of rows that do not fit the header.
        columns::Columns::find(&header, file, self.options, &self.runs.metric)?;
        let sheet = Sheet::below(header, file, &text)?;
        drop(text);
        results::read(self, &sheet, self.vocabulary(&SUCCESSES, &[]))
    }

    /// A format's own statuses, as the options change them.
    fn vocabulary(&self, successes: &[&str], failures: &[&str]) -> Vocabulary {
        let named = self.options.failure.iter().map(String::as_str);
        let failures = named.chain(failures.iter().copied());
        match &self.options.success[..] {
            [] => Vocabulary::new(successes, failures),
            chosen => Vocabulary::new(chosen, failures),
        }
    }

    fn has_seen(&mut self, header: &Header) {
        (self.columns_unseen).retain(|(_, name)| !header.has(&normal(name)));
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
        let Some(config) = self.config(record.config) else {
            return Ok(None);
        };
        let Some(instance) = self.instance(record.instance) else {
            return Ok(None);
        };
        self.runs.add(instance, config, &record)?;
        Ok(Some(&mut self.runs.instances[instance]))
    }

    fn keep_common(&mut self) -> Result<(), Error> {
        let (shared, runs) = (Coverage::new(&self.runs).shared, &mut self.runs);
        if shared.len() == runs.instances.len() {
            return Ok(());
        }
        if shared.is_empty() {
            let cause = "--common leaves nothing: no instance was given to every config. \
                         Choose configs that share some with --configs";
            return Err(Error::Options(cause.into()));
        }
        let others = (0..runs.instances.len()).filter(|it| shared.binary_search(it).is_err());
        self.notes.push(format!(
            "--common keeps {} of {} instances, and leaves out {}.",
            separated(shared.len()),
            separated(runs.instances.len()),
            some_of(others.map(|it| runs.instance_name(it)))
        ));
        runs.keep_instances(&shared);
        Ok(())
    }

    fn finish(mut self) -> Result<Input, Error> {
        let refused = |cause| Err(Error::Options(cause));
        if let Some((flag, name)) = self.columns_unseen.first() {
            return refused(format!(
                "no input has the column {name:?}, which {flag} names"
            ));
        }
        let mut chosen = self.options.configs.iter().chain(&self.options.baseline);
        if let Some(label) = chosen.find(|&label| !self.labels_seen.contains(label)) {
            let seen = some_of(self.labels_seen.iter().map(|label| format!("{label:?}")));
            return refused(format!(
                "no input has the config {label:?}; there are {seen}"
            ));
        }
        let mut baseline = self.options.baseline.iter();
        if let Some(label) = baseline.find(|&label| !self.runs.configs.contains_key(label)) {
            return refused(format!("--configs leaves out the baseline {label:?}"));
        }
        let is_logged = |name| self.set_logs.values().any(|log| log.contains_key(name));
        let is_seen = |name| self.runs.instances.contains_key(name) || is_logged(name);
        if let Some(name) = self.options.only.iter().find(|&name| !is_seen(name)) {
            return refused(format!(
                "no input has the instance {name:?}, which --only names"
            ));
        }
        if self.options.common {
            self.keep_common()?;
        }
        self.runs.finish(self.options.sense);
        run_dir::read_traces(&mut self);
        Ok(Input {
            runs: self.runs,
            set_logs: self.set_logs,
            files: self.files,
            notes: self.notes,
            warnings: self.warnings,
        })
    }
}
