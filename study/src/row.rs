//! A task and its result as a row of `results.csv`, or as JSON with the same keys.

use std::{collections::BTreeSet, fmt, io};

use serde_json::{Map, Value};

use crate::{RunResult, Study, Task};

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
        let fixed = self.cells().map(|(name, value)| (name.to_owned(), value));
        let mut object = Map::from_iter(fixed);
        for (name, value) in &self.result.measures.extra {
            object.entry(name).or_insert(value.as_str().into());
        }
        Value::Object(object).to_string()
    }

    fn cells(self) -> [(&'static str, Value); 24] {
        let Self { task, result } = self;
        let measures = &result.measures;
        [
            ("instance", task.instance.id.as_str().into()),
            ("config", task.config.label.as_str().into()),
            ("method", task.config.method.as_str().into()),
            ("cut_count", task.config.cut_count.into()),
            ("seed", task.seed.into()),
            ("status", result.status.name().into()),
            ("best_solution", number(measures.best_solution)),
            ("lower_bound", number(measures.lower_bound)),
            ("gap", rounded(measures.gap(), 6)),
            ("runtime", rounded(Some(measures.runtime), 6)),
            ("cut_time", rounded(measures.cut_time, 6)),
            ("cpu_time", rounded(Some(result.cpu_time), 6)),
            ("node_count", measures.node_count.into()),
            ("lazy_cuts", measures.lazy_cuts.into()),
            ("puzzle", measures.puzzle.as_deref().into()),
            ("grid", task.instance.text.as_str().into()),
            ("peak_memory_mb", rounded(Some(result.peak_memory_mb), 1)),
            ("time_limit", number(result.limits.time_limit.0)),
            ("memory_limit_mb", result.limits.memory_limit_mb.0.into()),
            ("host", result.host.as_str().into()),
            ("cpu_type", result.cpu_type.as_str().into()),
            ("attempts", result.attempts.into()),
            ("version", result.version.as_str().into()),
            ("message", result.message.as_str().into()),
        ]
    }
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

/// Writes a row for each task that has a result. `results` is indexed by task number.
pub fn write_csv(
    study: &Study,
    results: &[Option<RunResult>],
    out: impl io::Write,
) -> io::Result<()> {
    let (task, result) = &Default::default();
    let fixed = Row { task, result }.cells().map(|(name, _)| name);
    let extra: BTreeSet<&str> = results
        .iter()
        .flatten()
        .flat_map(|result| result.measures.extra.keys().map(String::as_str))
        .filter(|name| !fixed.contains(name))
        .collect();

    let mut csv = csv::Writer::from_writer(out);
    csv.write_record(fixed.iter().chain(&extra).map(|name| as_text(name)))?;
    for (number, result) in results.iter().enumerate() {
        let Some(result) = result else { continue };
        let task = &study.task(number);
        let own = extra.iter().map(|&name| {
            let value = result.measures.extra.get(name).map_or("", String::as_str);
            // A negative number is no formula, and must stay a number.
            match value.parse::<f64>() {
                Ok(parsed) if parsed.is_finite() => value.to_owned(),
                _ => as_text(value),
            }
        });
        let cells = Row { task, result }.cells().map(|(_, value)| cell(&value));
        csv.write_record(cells.into_iter().chain(own))?;
    }
    csv.flush()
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

fn cell(value: &Value) -> String {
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Config, Instance};

    #[test]
    fn text_is_protected_and_extra_columns_follow_the_fixed_ones() {
        let study = Study {
            instances: ["=1+1", "unfinished", "'x"]
                .map(|id| Instance {
                    id: id.into(),
                    text: "text".into(),
                })
                .into(),
            configs: vec![Config::default()],
            seeds: vec![0],
            ..Study::default()
        };
        let mut first = RunResult::default();
        first.measures.best_solution = Some(20.0);
        first.measures.lower_bound = Some(-5.0);
        first.measures.extra = [("shift", "-3"), ("note", "@a"), ("status", "mine")]
            .map(|(name, value)| (name.into(), value.into()))
            .into();
        let mut bytes = Vec::new();
        let results = [Some(first), None, Some(RunResult::default())];
        write_csv(&study, &results, &mut bytes).unwrap();

        let text = String::from_utf8(bytes).unwrap();
        let lines: Vec<&str> = text.lines().collect();
        assert_eq!(lines.len(), 3);
        assert!(lines[0].ends_with(",version,message,note,shift"));
        assert!(lines[1].starts_with("'=1+1,,,,0,error,20,-5,125,"));
        assert!(lines[1].ends_with(",'@a,-3"));
        assert!(lines[2].starts_with("''x,"));
    }
}
