//! A task and its result as a row of `results.csv`, or as JSON with the same keys.

use std::fmt;

use serde_json::{Map, Value};

use super::facts::{self, is_fact};
use crate::{Config, Instance, Measures, RunResult, Sense, Task, columns::FIXED};

/// One run, as users see it.
#[derive(Clone, Copy, Debug)]
pub struct Row<'a> {
    /// What was asked.
    pub task: &'a Task,
    /// What came of it.
    pub result: &'a RunResult,
}

impl Row<'_> {
    /// The row as one JSON object, with `null` for an empty cell.
    pub fn to_json(self) -> String {
        let fixed = FIXED.map(String::from).into_iter().zip(self.cells());
        let mut object = Map::from_iter(fixed);
        let extra = &self.result.measures.extra;
        for (name, value) in extra.iter().filter(|it| !is_fact(it.0)) {
            object.entry(name).or_insert(value.as_str().into());
        }
        for key in facts::COLUMNS {
            (object.entry(facts::column(key))).or_insert(extra.get(key).cloned().into());
        }
        Value::Object(object).to_string()
    }

    /// The values of [`FIXED`].
    pub(crate) fn cells(self) -> [Value; FIXED.len()] {
        let Self { task, result } = self;
        let measures = &result.measures;
        let grid = task
            .instance
            .file()
            .map_or(task.instance.text.as_str(), |_| "");
        [
            task.instance.id.as_str().into(),
            task.config.label.as_str().into(),
            task.config.method.as_str().into(),
            task.config.cut_count.into(),
            task.seed.into(),
            result.status.name().into(),
            number(measures.best_solution),
            number(measures.lower_bound),
            rounded(measures.gap(), 6),
            rounded(Some(measures.runtime), 6),
            rounded(measures.cut_time, 6),
            rounded(Some(result.cpu_time), 6),
            measures.node_count.into(),
            measures.lazy_cuts.into(),
            measures.puzzle.as_deref().into(),
            grid.into(),
            rounded(Some(result.peak_memory_mb), 1),
            number(result.limits.time_limit.0),
            result.limits.memory_limit_mb.0.into(),
            result.host.as_str().into(),
            result.cpu_type.as_str().into(),
            result.attempts.into(),
            result.version.as_str().into(),
            result.remarks().into(),
        ]
    }
}

/// `None` if a solver that may go either way has not shown which.
pub(crate) fn sense_of(instance: &Instance, config: &Config, measures: &Measures) -> Option<Sense> {
    let is_open = match &config.program {
        Some(it) => it.infer_sense || it.patterns.contains_key("min"),
        // Our methods learn it from the file, which a run may not have got through.
        None => instance.file().is_some(),
    };
    (measures.sense().or(config.sense())).or((!is_open).then_some(Sense::Min))
}

/// For people: the outcome on one line, and the best solution on the next.
impl fmt::Display for Row<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}: {}", self.task.instance.id, self.result)?;
        match &self.result.measures.puzzle {
            Some(puzzle) => write!(out, "\n{puzzle}"),
            None => Ok(()),
        }
    }
}

/// Whole values become JSON integers, so that 17 clues do not read `17.0`.
fn number(value: Option<f64>) -> Value {
    match value {
        Some(value) if value == value as i64 as f64 => (value as i64).into(),
        other => other.into(),
    }
}

fn rounded(value: Option<f64>, decimals: i32) -> Value {
    let scale = 10f64.powi(decimals);
    value.map(|value| (value * scale).round() / scale).into()
}

pub(crate) fn cell(value: &Value) -> String {
    match (value, value.as_f64()) {
        (Value::Null, _) => String::new(),
        (Value::String(text), _) => as_text(text),
        // Unlike JSON's form, this one has no exponent.
        (_, Some(real)) if value.is_f64() => real.to_string(),
        _ => value.to_string(),
    }
}

/// Keeps a spreadsheet from reading text as a formula. Readers strip one leading apostrophe.
pub fn as_text(text: &str) -> String {
    if text.starts_with(['=', '+', '-', '@', '\t', '\r', '\'']) {
        format!("'{text}")
    } else {
        text.to_owned()
    }
}
