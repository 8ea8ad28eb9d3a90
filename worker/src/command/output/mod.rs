//! Reads status, bounds, nodes and further columns from what a program prints.

mod conclusion;
mod json;
mod lines;
mod numbers;
mod rules;
#[cfg(test)]
mod tests;

use std::{
    collections::{BTreeMap, BTreeSet},
    rc::Rc,
};

use minclue_study::{
    Config, Measures, Sense, Status, columns,
    internal::{Answers, Tolerance},
    values_differ,
};
use serde_json::{Map, Value};

pub use self::rules::{Key, Rules};
use self::{
    json::{Finder, Found, UNREADABLE},
    lines::{Line, Lines},
    rules::Reading,
};

const LONGEST_TEXT: usize = 1000;
/// A program that prints its solution as JSON must not give each variable a column.
const MOST_JSON_COLUMNS: usize = 100;

#[derive(Clone, Copy, PartialEq)]
pub enum Stream {
    Out,
    Err,
}

/// A program's two streams, on their way to its findings.
pub struct Reader {
    pub findings: Findings,
    lines: [Lines; 2],
    finders: [Finder; 2],
}

impl Reader {
    pub fn new(config: &Config, rules: Rc<Rules>) -> Self {
        Self {
            findings: Findings::new(config, rules),
            lines: Default::default(),
            finders: Default::default(),
        }
    }

    /// Shows `watch` the measures after each line.
    pub fn feed(&mut self, stream: Stream, bytes: &[u8], mut watch: impl FnMut(&Measures)) {
        let (findings, finder) = (&mut self.findings, &mut self.finders[stream as usize]);
        self.lines[stream as usize].feed(bytes, |line| {
            findings.read(line, stream, finder);
            watch(&findings.measures);
        });
    }

    /// Reads the last lines even if they have no end. Those of a killed program may be cut off in
    /// the middle of a number, so this is not for them.
    pub fn end(&mut self) {
        for stream in [Stream::Out, Stream::Err] {
            self.feed(stream, b"\n", |_| {});
            if let Some(found) = self.finders[stream as usize].give_up() {
                self.findings.take(found, stream);
            }
        }
    }

    /// Forgets the lines and objects that have begun, where output is missing.
    pub fn skip_gap(&mut self) {
        (self.lines, self.finders) = Default::default();
        self.findings.fresh.clear();
    }
}

/// What has been read so far. For each key, the last word counts. The order between the two
/// streams is unknown, so standard error yields to standard output.
pub struct Findings {
    rules: Rc<Rules>,
    pub measures: Measures,
    /// The keys that have been read since the start, or since the last gap.
    pub fresh: BTreeSet<Key>,
    status: Option<String>,
    from_stdout: BTreeSet<Key>,
    /// The program's own message, and values that could not be read.
    notes: BTreeMap<Key, String>,
    /// Something looked like a result, and could not be read.
    broken: Option<String>,
    broken_on_stderr: Option<String>,
    has_nested_result: bool,
    /// An object with a status has had lines of standard output to itself.
    has_plain_status: bool,
    has_final_bound: bool,
    best_if_optimal: Option<f64>,
    is_sense_open: bool,
    model_is_max: bool,
    answers: Answers,
    tolerance: Tolerance,
    has_cutoff: bool,
    /// Why its answer counts for nothing.
    void: Option<String>,
    /// A pattern has read the status from the lines of the present JSON object.
    has_matched_status: bool,
}

impl Findings {
    fn new(config: &Config, rules: Rc<Rules>) -> Self {
        let mut findings = Self {
            rules,
            measures: Measures::default(),
            fresh: BTreeSet::new(),
            status: None,
            from_stdout: BTreeSet::new(),
            notes: BTreeMap::new(),
            broken: None,
            broken_on_stderr: None,
            has_nested_result: false,
            has_plain_status: false,
            has_final_bound: config.program.as_ref().is_some_and(|it| it.final_bound),
            best_if_optimal: None,
            is_sense_open: config.program.as_ref().is_some_and(|it| it.infer_sense),
            model_is_max: false,
            answers: (config.program.as_ref())
                .map_or_else(Answers::default, |it| it.answers.clone()),
            tolerance: config.tolerance(),
            has_cutoff: false,
            void: None,
            has_matched_status: false,
        };
        config
            .sense()
            .into_iter()
            .for_each(|sense| findings.set_sense(sense));
        findings
    }

    fn read(&mut self, line: Line<'_>, stream: Stream, finder: &mut Finder) {
        let line = match line {
            Line::Whole(line) => line,
            Line::Overlong(start) => {
                if json::has_result_key(start) {
                    self.broken = Some(format!("{UNREADABLE} on a line of more than 1 MiB"));
                }
                return;
            }
        };
        let (rules, mut is_matched, mut found) = (self.rules.clone(), false, Vec::new());
        self.has_matched_status &= finder.is_within_object();
        for rule in &rules.0 {
            if let Some((text, reading)) = rule.apply(line).filter(|it| self.heeds(it.1)) {
                self.has_matched_status |= rule.key == Key::Status;
                self.set(&rule.key, text, reading, stream);
                is_matched |= matches!(rule.key, Key::Status | Key::Best | Key::Bound);
            }
        }
        finder.feed(line, &mut found);
        // A line that a pattern has read need not be JSON, nor in our terms if it only holds some.
        found.retain(|it| {
            !is_matched
                || matches!(
                    it,
                    Found::Object {
                        is_embedded: false,
                        ..
                    }
                )
        });
        found.into_iter().for_each(|found| self.take(found, stream));
        if self.void.is_some() {
            self.drop_values();
        }
        self.infer_sense();
    }

    fn heeds(&self, reading: Reading) -> bool {
        match reading {
            Reading::IfSense(sense) => self.measures.sense() == Some(sense),
            Reading::IfFeasible => matches!(
                self.status.as_ref().map(|it| self.answers.status_of(it)),
                Some(Ok(Status::Optimal | Status::Feasible))
            ),
            _ => true,
        }
    }

    fn drop_values(&mut self) {
        (self.measures.best_solution, self.measures.lower_bound) = (None, None);
    }

    fn take(&mut self, found: Found, stream: Stream) {
        match found {
            Found::Broken(cause) if stream == Stream::Err => {
                _ = self.broken_on_stderr.get_or_insert(cause)
            }
            Found::Broken(cause) => _ = self.broken.get_or_insert(cause),
            Found::Object {
                fields,
                is_embedded,
            } => {
                let is_result = fields.keys().any(|name| json::is_result_key(name));
                self.has_nested_result |= fields.values().any(holds_result);
                // Logs have objects of their own, on standard error and within lines.
                let is_plain = stream == Stream::Out && !is_embedded;
                if is_plain || (is_result && !self.has_plain_status) {
                    self.has_plain_status |= is_plain && fields.contains_key("status");
                    self.take_fields(fields, stream);
                }
            }
        }
    }

    fn take_fields(&mut self, fields: Map<String, Value>, stream: Stream) {
        for (name, value) in fields {
            let key = Key::named(&name.to_lowercase()).unwrap_or_else(|| column_of(&name));
            let extra = &self.measures.extra;
            if matches!(&key, Key::Column(name) if extra.len() >= MOST_JSON_COLUMNS && !extra.contains_key(name))
            {
                let note = format!("only {MOST_JSON_COLUMNS} of its JSON keys are kept");
                self.notes.insert(Key::Column(String::new()), note);
                continue;
            }
            let text = match value {
                Value::Null => String::new(),
                Value::String(text) => text,
                other => other.to_string(),
            };
            // A pattern may say what a word means that we do not know.
            let is_explained = key == Key::Status && self.has_matched_status;
            if !is_explained || self.answers.status_of(&text).is_ok() {
                self.set(&key, &text, Reading::Plain, stream);
            }
        }
    }

    fn set(&mut self, key: &Key, text: &str, reading: Reading, stream: Stream) {
        if stream == Stream::Out {
            self.from_stdout.insert(key.clone());
        } else if self.from_stdout.contains(key) {
            return;
        }
        self.fresh.insert(key.clone());
        self.notes.remove(key);
        let text = text.trim();
        let brief = String::from_iter(text.chars().take(LONGEST_TEXT));
        if self.store(key, text, brief.clone(), reading).is_err() {
            let expected = if *key == Key::Sense {
                "min or max"
            } else {
                "a number"
            };
            (self.notes).insert(
                key.clone(),
                format!("{} {brief:?} is not {expected}", key.name()),
            );
        }
    }

    fn store(
        &mut self,
        key: &Key,
        text: &str,
        brief: String,
        reading: Reading,
    ) -> Result<(), numbers::Unreadable> {
        let negates = reading == Reading::Negated && self.measures.sense() == Some(Sense::Max);
        let value = || Ok(numbers::value(text)?.map(|it| if negates { 0.0 - it } else { it }));
        let measures = &mut self.measures;
        match key {
            Key::Status => self.status = Some(brief),
            Key::Puzzle => measures.puzzle = Some(text.to_owned()).filter(|it| !it.is_empty()),
            Key::Message => _ = self.notes.insert(Key::Message, brief),
            Key::ModelIsMax => self.model_is_max = true,
            Key::Cutoff => self.has_cutoff = true,
            Key::NoSolution => measures.best_solution = None,
            // A pattern with a group voids only where the group takes part.
            Key::Void(_) if text.is_empty() || self.void.is_some() => {}
            Key::Void(cause) if cause == text => self.void = Some(brief),
            Key::Void(cause) => self.void = Some(format!("{cause}: {brief}")),
            Key::Best if reading == Reading::IfOptimal => self.best_if_optimal = value()?,
            Key::Best => {
                self.best_if_optimal = None;
                replace(&mut measures.best_solution, value())?;
            }
            Key::Bound => replace(&mut measures.lower_bound, value())?,
            Key::Nodes => replace(&mut measures.node_count, numbers::count(text))?,
            Key::LazyCuts => replace(&mut measures.lazy_cuts, numbers::count(text))?,
            Key::Sense if text.is_empty() => {}
            Key::Sense => {
                self.set_sense(text.parse().map_err(|_| numbers::Unreadable)?);
                self.is_sense_open = false;
            }
            Key::Column(name) => {
                let is_sentinel = text
                    .parse()
                    .is_ok_and(|it| minclue_study::objective_value(it).is_none());
                // A long run of digits is more likely a hash or a solution than a figure.
                let is_empty = is_sentinel && !text.bytes().all(|it| it.is_ascii_digit());
                let cell = numbers::ungrouped(text).unwrap_or(brief);
                (measures.extra).insert(name.clone(), if is_empty { String::new() } else { cell });
            }
        }
        Ok(())
    }

    fn set_sense(&mut self, sense: Sense) {
        (self.measures.extra).insert(columns::SENSE.into(), sense.to_string());
    }

    fn infer_sense(&mut self) {
        if let (true, Some(best), Some(bound)) = (
            self.is_sense_open,
            self.measures.best_solution,
            self.measures.lower_bound,
        ) && values_differ(best, bound)
        {
            self.set_sense(if bound < best { Sense::Min } else { Sense::Max });
            self.is_sense_open = false;
        }
    }
}

/// A value that cannot be read leaves none, since the one before it is out of date.
fn replace<T>(
    place: &mut Option<T>,
    read: Result<Option<T>, numbers::Unreadable>,
) -> Result<(), numbers::Unreadable> {
    *place = None;
    *place = read?;
    Ok(())
}

/// A program's own `runtime` never takes the place of the one that we measure.
fn column_of(json_key: &str) -> Key {
    let name = String::from_iter(json_key.chars().take(100));
    match name.trim().is_empty() || columns::is_reserved(&name) {
        true => Key::Column(format!("solver_{name}")),
        false => Key::Column(name),
    }
}

fn holds_result(value: &Value) -> bool {
    match value {
        Value::Object(fields) => {
            (fields.iter()).any(|(name, value)| json::is_result_key(name) || holds_result(value))
        }
        Value::Array(values) => values.iter().any(holds_result),
        _ => false,
    }
}

/// A row's message.
pub fn message(notes: impl Iterator<Item = String>) -> String {
    Vec::from_iter(notes.filter(|note| !note.is_empty())).join("; ")
}
