//! The `algorithm_runs.arff` of an ASlib scenario, with the `description.txt` beside it.

use std::path::Path;

use super::{Reading, draft::Draft, sheet::read_text};
use crate::{Error, text::normal};

const OUR_NAMES: [(&str, &str); 4] = [
    ("instance_id", "instance"),
    ("algorithm", "config"),
    ("repetition", "seed"),
    ("runstatus", "status"),
];

fn meaningful_lines(text: &str) -> impl Iterator<Item = (u64, &str)> {
    let lines = (1..).zip(text.lines().map(str::trim));
    lines.filter(|(_, row)| !row.is_empty() && !row.starts_with('%'))
}

fn after_keyword<'a>(row: &'a str, keyword: &str) -> Option<&'a str> {
    let (start, rest) = row.split_at_checked(keyword.len())?;
    start.eq_ignore_ascii_case(keyword).then(|| rest.trim())
}

pub(super) fn is_format_of(text: &str) -> bool {
    (meaningful_lines(text).next())
        .is_some_and(|(_, row)| after_keyword(row, "@relation").is_some())
}

pub(super) fn read(reading: &mut Reading<'_>, file: &Path, text: &str) -> Result<(), Error> {
    let scenario = Scenario::beside(file, reading)?;
    let (mut names, mut draft) = (Vec::new(), Draft::new());
    for (line, row) in meaningful_lines(text) {
        let wrong = |cause: String| Error::line(file, line, cause);
        if let Some(declaration) = after_keyword(row, "@attribute") {
            names.push(normal(&value(declaration, &[' ', '\t']).map_err(wrong)?.0));
        } else if after_keyword(row, "@relation")
            .or(after_keyword(row, "@data"))
            .is_none()
        {
            let cells = values(row).map_err(wrong)?;
            if cells.len() != names.len() {
                let (found, expected) = (cells.len(), names.len());
                return Err(wrong(format!(
                    "the row has {found} values for {expected} attributes"
                )));
            }
            draft.begin_row(line);
            scenario.translate(&names, &cells, &mut draft);
        }
    }
    let vocabulary = reading.vocabulary(&["ok"], &["other"]);
    reading.translated(&draft.into_sheet(file, b','), vocabulary)
}

/// The first value, quoted or not, and what follows it.
fn value<'a>(text: &'a str, ends: &[char]) -> Result<(String, &'a str), String> {
    let Some(quote) = text.chars().next().filter(|c| ['\'', '"'].contains(c)) else {
        let (word, rest) = text.split_at(text.find(ends).unwrap_or(text.len()));
        let word = Some(word.trim()).filter(|&word| word != "?");
        return Ok((word.unwrap_or("").to_owned(), rest));
    };
    let (mut word, mut rest) = (String::new(), text[1..].chars());
    while let Some(c) = rest.next() {
        match c {
            '\\' => word.extend(rest.next()),
            _ if c == quote => return Ok((word, rest.as_str())),
            _ => word.push(c),
        }
    }
    Err(format!("a {quote} is not closed"))
}

fn values(mut row: &str) -> Result<Vec<String>, String> {
    if row.starts_with('{') {
        return Err("this row is sparse, and ASlib's are not".into());
    }
    let mut cells = Vec::new();
    loop {
        let (cell, rest) = value(row.trim_start(), &[','])?;
        cells.push(cell);
        match rest.trim_start() {
            "" => return Ok(cells),
            rest => {
                row = rest
                    .strip_prefix(',')
                    .ok_or("expected a comma after the quote")?
            }
        }
    }
}

#[derive(Default)]
struct Scenario {
    /// Columns that are the same for every run.
    constants: Vec<(&'static str, String)>,
    /// The names of the measures of seconds.
    times: Vec<String>,
}

impl Scenario {
    fn beside(file: &Path, reading: &mut Reading<'_>) -> Result<Self, Error> {
        let path = file.with_file_name("description.txt");
        let text = path.is_file().then(|| read_text(&path)).transpose()?;
        let Some(text) = text.filter(|text| text.contains("algorithm_cutoff_time")) else {
            return Ok(Self::default());
        };
        reading.files.push(path);
        let mut scenario = Self::default();
        for (key, column) in [
            ("algorithm_cutoff_time", "time_limit"),
            ("algorithm_cutoff_memory", "memory_limit_mb"),
        ] {
            let limit = entries(&text, key).pop().filter(|limit| limit != "?");
            scenario.constants.extend(limit.map(|it| (column, it)));
        }
        let [measures, kinds, maximised] =
            ["performance_measures", "performance_type", "maximize"].map(|key| entries(&text, key));
        for ((measure, kind), maximised) in measures.into_iter().zip(kinds).zip(maximised) {
            if kind == "runtime" {
                scenario.times.push(measure);
            } else if reading.runs.metric.column() == Some(&measure) {
                let is_max = ["true", "yes"].contains(&maximised.as_str());
                (scenario.constants).push(("sense", if is_max { "max" } else { "min" }.into()));
                reading.is_of_objective = true;
            }
        }
        Ok(scenario)
    }

    fn translate(&self, names: &[String], cells: &[String], draft: &mut Draft) {
        let cell = |name: &str| Some(&cells[names.iter().position(|it| it == name)?]);
        names
            .iter()
            .zip(cells)
            .for_each(|(name, cell)| draft.set(name, cell));
        for (theirs, ours) in OUR_NAMES {
            cell(theirs).into_iter().for_each(|it| draft.set(ours, it));
        }
        // PAR10 gives a failed run ten times the limit.
        let penalty = |name: &str| name.strip_prefix("par")?.parse::<f64>().ok();
        let is_time = |name: &&String| {
            *name == "time" || self.times.contains(name) || penalty(name).is_some()
        };
        if let (None, Some(name)) = (cell("runtime"), names.iter().find(is_time)) {
            let time = cell(name).cloned().unwrap_or_default();
            let has_failed = cell("runstatus").is_some_and(|it| !it.eq_ignore_ascii_case("ok"));
            match (penalty(name).filter(|_| has_failed), time.parse::<f64>()) {
                (Some(factor), Ok(time)) => draft.set("runtime", (time / factor).to_string()),
                _ => draft.set("runtime", time),
            }
        }
        (self.constants.iter()).for_each(|(name, value)| draft.set(name, value));
    }
}

/// The value or list of a top-level YAML key, in normal form.
fn entries(yaml: &str, key: &str) -> Vec<String> {
    let mut lines = yaml.lines();
    let first = lines.find_map(|line| line.strip_prefix(key)?.strip_prefix(':'));
    let items = lines.map_while(|line| line.trim().strip_prefix("- "));
    let entries = first.unwrap_or("").split(',').chain(items);
    let bare = entries.map(|it| normal(it.trim_matches([' ', '[', ']', '\'', '"'])));
    bare.filter(|it| !it.is_empty()).collect()
}
