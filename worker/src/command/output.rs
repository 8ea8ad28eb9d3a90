//! Reads status, bounds and nodes from what a program prints.

use std::collections::{BTreeMap, BTreeSet};

use minclue_study::{Measures, Program, Status};
use regex::Regex;
use serde_json::{Map, Value};

/// What a JSON line or a pattern's group may give.
const KEYS: [&str; 7] = [
    "status",
    "best_solution",
    "lower_bound",
    "node_count",
    "lazy_cuts",
    "puzzle",
    "message",
];
/// Longer lines reach the log, but are not read.
const LONGEST_LINE: usize = 1 << 20;
const LONGEST_MESSAGE: usize = 1000;

/// Cuts a stream into lines.
#[derive(Default)]
pub struct Lines(Vec<u8>);

impl Lines {
    pub fn feed(&mut self, bytes: &[u8], mut each: impl FnMut(&str)) {
        for piece in bytes.split_inclusive(|byte| b"\n\r".contains(byte)) {
            if self.0.len() <= LONGEST_LINE {
                self.0.extend(piece);
            }
            if piece.ends_with(b"\n") || piece.ends_with(b"\r") {
                if self.0.len() <= LONGEST_LINE {
                    each(String::from_utf8_lossy(&self.0).trim_end());
                }
                self.0.clear();
            }
        }
    }
}

/// What has been read so far. For each key, the last word counts. The order between the two
/// streams is unknown, so standard error yields to standard output.
#[derive(Default)]
pub struct Findings {
    /// A key and the pattern whose group gives it, or a status and the pattern that means it.
    patterns: Vec<(String, Regex)>,
    pub measures: Measures,
    status: Option<String>,
    from_stdout: BTreeSet<&'static str>,
    /// The program's own message, and values that could not be read, by key.
    notes: BTreeMap<&'static str, String>,
    /// The last line of standard output looks like a result, and is no JSON.
    broken_json: Option<String>,
}

impl Findings {
    pub fn new(program: &Program) -> Result<Self, String> {
        let compile = |(key, pattern): (&String, &String)| {
            let regex = Regex::new(pattern).map_err(|error| format!("pattern {key}: {error}"))?;
            if !KEYS.contains(&key.as_str()) {
                let keys = KEYS.join(", ");
                (key.parse::<Status>())
                    .map_err(|cause| format!("a pattern is for {keys} or a status; {cause}"))?;
            } else if regex.captures_len() < 2 {
                return Err(format!("pattern {key} needs a (group) around the value"));
            }
            Ok((key.clone(), regex))
        };
        Ok(Self {
            patterns: (program.patterns.iter().map(compile)).collect::<Result<_, _>>()?,
            ..Self::default()
        })
    }

    pub fn read_stdout(&mut self, line: &str) {
        self.apply_patterns(line, true);
        let line = line.trim_start();
        if !line.is_empty() {
            self.broken_json = None;
        }
        if !line.starts_with('{') {
            return;
        }
        match serde_json::from_str::<Map<String, Value>>(line) {
            Ok(object) => {
                for key in KEYS {
                    match object.get(key) {
                        None => {}
                        Some(Value::Null) => self.set(key, "", true),
                        Some(Value::String(text)) => self.set(key, text, true),
                        Some(other) => self.set(key, &other.to_string(), true),
                    }
                }
            }
            Err(error) if KEYS.iter().any(|key| line.contains(key)) => {
                self.broken_json = Some(format!("its last line is not JSON: {error}"));
            }
            Err(_) => {}
        }
    }

    pub fn read_stderr(&mut self, line: &str) {
        self.apply_patterns(line, false);
    }

    fn apply_patterns(&mut self, line: &str, on_stdout: bool) {
        for index in 0..self.patterns.len() {
            let (name, regex) = &self.patterns[index];
            let Some(groups) = regex.captures(line) else {
                continue;
            };
            let value = groups.iter().skip(1).flatten().next();
            match KEYS.into_iter().find(|key| key == name) {
                Some(key) => self.set(key, value.map_or("", |it| it.as_str()), on_stdout),
                None => self.set("status", &name.clone(), on_stdout),
            }
        }
    }

    /// The status of a program that has ended well.
    pub fn conclude(&mut self) -> Result<Status, String> {
        if let Some(cause) = self.broken_json.take() {
            return Err(cause);
        }
        let about_status = |name: &str| name == "status" || !KEYS.contains(&name);
        let status = match &self.status {
            Some(word) => word.parse()?,
            None if self.patterns.iter().any(|(name, _)| about_status(name)) => Status::Unsolved,
            None => Status::Solved,
        };
        if status == Status::Optimal {
            self.measures.lower_bound = self.measures.lower_bound.or(self.measures.best_solution);
        }
        Ok(status)
    }

    pub fn notes(self) -> impl Iterator<Item = String> {
        self.notes.into_values()
    }

    fn set(&mut self, key: &'static str, text: &str, on_stdout: bool) {
        if on_stdout {
            self.from_stdout.insert(key);
        } else if self.from_stdout.contains(key) {
            return;
        }
        let text = text.trim();
        let given = || Some(text.to_owned()).filter(|text| !text.is_empty());
        let brief = || String::from_iter(text.chars().take(LONGEST_MESSAGE));
        let parsed = text.parse::<f64>().ok();
        let number = parsed.filter(|number| number.is_finite());
        let count = (text.parse().ok()).or(number.filter(|&it| it >= 0.0).map(|it| it as u64));
        self.notes.remove(key);
        match key {
            "status" => self.status = given().map(|_| brief()),
            "puzzle" => self.measures.puzzle = given(),
            "message" => _ = self.notes.insert(key, brief()),
            "best_solution" => self.measures.best_solution = number,
            "lower_bound" => self.measures.lower_bound = number,
            "node_count" => self.measures.node_count = count,
            _ => self.measures.lazy_cuts = count,
        }
        if !["status", "puzzle", "message"].contains(&key) && parsed.is_none() && !text.is_empty() {
            (self.notes).insert(key, format!("{key} {:?} is not a number", brief()));
        }
    }
}
