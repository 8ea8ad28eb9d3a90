//! The CSV tables of BenchExec's `table-generator`: a task a row, and a block of columns a run set.

use std::{collections::HashMap, path::Path};

use csv::StringRecord;

use super::{
    Reading,
    draft::Draft,
    sheet::{DELIMITERS, records},
};
use crate::{Error, status::SUCCESSES, text::normal};

const VERDICTS: [&str; 5] = ["true", "false", "sat", "unsat", "done"];
/// In order of preference.
const TIMES: [&str; 4] = ["cputime", "cpu_time", "walltime", "wall_time"];
const SECONDS_PER_UNIT: [(&str, f64); 5] = [
    ("ms", 1e-3),
    ("us", 1e-6),
    ("ns", 1e-9),
    ("min", 60.0),
    ("h", 3600.0),
];

/// The three rows above the tasks.
pub(super) struct Head {
    delimiter: u8,
    tools: StringRecord,
    run_sets: StringRecord,
    titles: StringRecord,
    last_line: u64,
}

impl Head {
    pub fn find(text: &str) -> Option<Self> {
        DELIMITERS.into_iter().find_map(|delimiter| {
            let begins =
                |record: &StringRecord, word| record.get(0).map(normal).as_deref() == Some(word);
            let mut rows = records(text, delimiter).take(50);
            let (_, tools) = rows.find(|(_, record)| begins(record, "tool"))?;
            let mut rows = rows.peekable();
            // Run sets without names have no row.
            let run_sets = rows.next_if(|(_, record)| begins(record, "run_set"));
            let (last_line, titles) = rows.next()?;
            let has_status = titles.iter().skip(1).any(|it| normal(it) == "status");
            (has_status || run_sets.is_some()).then(|| Self {
                delimiter,
                tools,
                run_sets: run_sets.unwrap_or_default().1,
                titles,
                last_line,
            })
        })
    }

    /// The file, and then such things as the property and the expected verdict.
    fn id_count(&self) -> usize {
        1 + self
            .titles
            .iter()
            .skip(1)
            .take_while(|it| it.trim().is_empty())
            .count()
    }

    fn run_sets(&self) -> Vec<RunSet<'_>> {
        let mut sets: Vec<RunSet<'_>> = Vec::new();
        let titles = self.titles.iter().enumerate().skip(self.id_count());
        for (at, title) in titles.filter(|(_, title)| !title.trim().is_empty()) {
            let [tool, name] =
                [&self.tools, &self.run_sets].map(|it| it.get(at).unwrap_or("").trim());
            let column = Column::new(at, title);
            match sets.last_mut() {
                Some(set) if (set.tool, set.name) == (tool, name) && !set.has(&column) => {
                    set.columns.push(column);
                }
                _ => sets.push(RunSet {
                    tool,
                    name,
                    columns: vec![column],
                }),
            }
        }
        sets
    }
}

struct RunSet<'a> {
    tool: &'a str,
    name: &'a str,
    columns: Vec<Column>,
}

struct Column {
    at: usize,
    /// With its unit, as in `cputime_(s)`.
    title: String,
    name: String,
    unit: String,
}

impl Column {
    fn new(at: usize, title: &str) -> Self {
        let with_unit = title
            .trim()
            .strip_suffix(')')
            .and_then(|it| it.rsplit_once('('));
        let (name, unit) = with_unit.unwrap_or((title, ""));
        Self {
            at,
            title: normal(title),
            name: normal(name),
            unit: unit.to_lowercase(),
        }
    }

    /// Times come back in seconds.
    fn value(&self, record: &StringRecord) -> String {
        let cell = record.get(self.at).unwrap_or("").trim();
        if !TIMES.contains(&self.name.as_str()) {
            return cell.to_owned();
        }
        let cell = cell.strip_suffix('s').unwrap_or(cell);
        let scale = SECONDS_PER_UNIT.iter().find(|it| it.0 == self.unit);
        match (scale, cell.replace(',', ".").parse::<f64>()) {
            (Some((_, scale)), Ok(time)) => format!("{:.9}", time * scale),
            _ => cell.to_owned(),
        }
    }
}

impl RunSet<'_> {
    fn has(&self, column: &Column) -> bool {
        self.columns.iter().any(|it| it.title == column.title)
    }

    fn value(&self, name: &str, record: &StringRecord) -> Option<String> {
        Some(
            self.columns
                .iter()
                .find(|it| it.name == name)?
                .value(record),
        )
    }

    /// Why the answer is wrong, if the table tells.
    fn contradiction(&self, record: &StringRecord, status: &str, ids: &[&str]) -> String {
        let verdict = |text: &str| {
            ["true", "false"]
                .into_iter()
                .find(|it| is_verdict(text, it))
        };
        let expected = ids.iter().skip(1).find_map(|id| verdict(id));
        match (self.value("category", record), verdict(status), expected) {
            (Some(category), ..) if category.eq_ignore_ascii_case("wrong") => {
                "BenchExec's category is wrong".into()
            }
            (_, Some(given), Some(expected)) if given != expected => {
                format!("the expected verdict is {expected}")
            }
            _ => String::new(),
        }
    }
}

/// `false` may name the property that is violated, as in `false(unreach-call)`.
fn is_verdict(status: &str, verdict: &str) -> bool {
    let word = status.split('(').next().unwrap_or("");
    word.eq_ignore_ascii_case(verdict) && (word == status || verdict == "false")
}

/// A run set's name, with its tool and then its place where that is needed to tell it from another.
fn labels(sets: &[RunSet<'_>]) -> Vec<String> {
    let label = |(index, set): (usize, &RunSet<'_>)| {
        let namesakes = sets.iter().filter(|it| it.name == set.name);
        let full = format!("{} {}", set.tool, set.name).trim().to_owned();
        if namesakes.clone().count() == 1 && !set.name.is_empty() {
            set.name.to_owned()
        } else if namesakes.filter(|it| it.tool == set.tool).count() == 1 {
            full
        } else {
            format!("{full} #{}", index + 1)
        }
    };
    sets.iter().enumerate().map(label).collect()
}

pub(super) fn read(
    reading: &mut Reading<'_>,
    file: &Path,
    text: &str,
    head: &Head,
) -> Result<(), Error> {
    let (sets, mut draft) = (head.run_sets(), Draft::new());
    let labels = labels(&sets);
    for label in &labels {
        reading.config(label);
    }
    let tasks = records(text, head.delimiter).filter(|(line, _)| *line > head.last_line);
    let tasks = Vec::from_iter(tasks);
    let mut uses_of_file = HashMap::new();
    for (_, record) in &tasks {
        *uses_of_file.entry(&record[0]).or_insert(0) += 1;
    }
    let mut successes = Vec::from_iter(SUCCESSES.iter().chain(&VERDICTS).map(|&it| it.to_owned()));
    for (line, record) in &tasks {
        if record
            .iter()
            .skip(head.titles.len())
            .any(|it| !it.trim().is_empty())
        {
            let cause = "the row has more cells than the header";
            return Err(Error::line(file, *line, cause));
        }
        let ids = Vec::from_iter(record.iter().take(head.id_count()).map(str::trim));
        let instance = match uses_of_file[&record[0]] {
            1 => ids[0].to_owned(),
            _ => ids.join(" ").trim().to_owned(),
        };
        if record.iter().skip(ids.len()).all(|it| it.trim().is_empty()) {
            reading.instance(&instance);
        }
        for (set, label) in sets.iter().zip(&labels) {
            let status = set.value("status", record).ok_or_else(|| {
                let cause = format!("the run set {label:?} has no column \"status\"");
                Error::line(file, head.last_line, cause)
            })?;
            // The task is not among those of this run set.
            if set.columns.iter().all(|it| it.value(record).is_empty()) {
                continue;
            }
            draft.begin_row(*line);
            for column in set.columns.iter().rev() {
                draft.set(&column.title, column.value(record));
                draft.set(&column.name, column.value(record));
            }
            if let Some(time) = TIMES.iter().find_map(|name| set.value(name, record)) {
                draft.set("runtime", time);
            }
            if is_verdict(&status, "false") && !successes.contains(&status) {
                successes.push(status.clone());
            }
            draft.set("contradiction", set.contradiction(record, &status, &ids));
            draft.set("instance", &instance);
            draft.set("config", label);
            draft.set("solver_version", set.tool);
        }
    }
    let successes = Vec::from_iter(successes.iter().map(String::as_str));
    let vocabulary = reading.vocabulary(&successes, &[]);
    reading.translated(&draft.into_sheet(file, head.delimiter), vocabulary)
}
