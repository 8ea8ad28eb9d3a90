//! Finds JSON objects in a stream: on a line of their own, after other text, or over several lines.

use std::mem;

use serde_json::{Map, Value};

use super::lines::LONGEST_LINE;

/// With one of these keys, text is meant as a result.
const RESULT_KEYS: [&str; 3] = ["status", "best_solution", "lower_bound"];

/// How the message begins, for every result that cannot be read.
pub(super) const UNREADABLE: &str = "it printed a result";

pub enum Found {
    Object {
        fields: Map<String, Value>,
        /// Other text stood before it on its line.
        is_embedded: bool,
    },
    /// It looks like a result, and cannot be read. This is why.
    Broken(String),
}

#[derive(Default)]
pub struct Finder {
    /// The object so far, with `null` for each number that JSON lacks.
    text: String,
    depth: usize,
    is_embedded: bool,
}

impl Finder {
    pub fn feed(&mut self, line: &str, found: &mut Vec<Found>) {
        if self.depth > 0 && !self.may_go_on_with(line) {
            found.extend(self.give_up());
        }
        let mut rest = line;
        while !rest.is_empty() {
            if self.depth == 0 {
                let (before, object) = rest.split_at(object_start(rest).unwrap_or(rest.len()));
                if before_result_keys(before).any(|it| it.ends_with(['"', '\''])) {
                    found.push(broken("it is not within an object"));
                }
                self.is_embedded = !before.trim().is_empty();
                rest = object;
            }
            rest = self.scan(rest);
            if self.depth == 0 && !self.text.is_empty() {
                found.extend(self.parse());
            }
        }
    }

    pub fn is_within_object(&self) -> bool {
        self.depth > 0
    }

    /// At the end of the stream, or of what belongs to an object.
    pub fn give_up(&mut self) -> Option<Found> {
        self.depth = 0;
        // The text may end between a key and its colon.
        let text = mem::take(&mut self.text) + ":";
        has_result_key(&text).then(|| broken("the object does not end"))
    }

    /// A stray brace in a log must not swallow the lines after it.
    fn may_go_on_with(&self, line: &str) -> bool {
        let is_value_due = self.text.trim_end().ends_with(['[', ',', ':']);
        self.text.len() <= LONGEST_LINE
            && match line.trim_start().chars().next() {
                None | Some('"' | '\'' | '}' | ']' | ',' | ':') => true,
                // A key without quotes, as JavaScript prints it.
                Some(first) if first.is_alphabetic() && self.text == "{\n" => line.contains(':'),
                Some(_) => is_value_due,
            }
    }

    /// Takes text up to the end of the object, and returns what follows it.
    fn scan<'a>(&mut self, mut rest: &'a str) -> &'a str {
        while let Some(first) = rest.chars().next() {
            let (token, after) = rest.split_at(token_length(rest, first));
            // Python writes Infinity and NaN, and C's printf inf and nan.
            let is_beyond_json = token.parse::<f64>().is_ok_and(|it| !it.is_finite());
            self.text += if is_beyond_json { "null" } else { token };
            rest = after;
            match first {
                '{' | '[' => self.depth += 1,
                '}' | ']' => self.depth -= 1,
                _ => {}
            }
            if self.depth == 0 {
                return rest;
            }
        }
        if self.depth > 0 {
            self.text.push('\n');
        }
        rest
    }

    fn parse(&mut self) -> Option<Found> {
        let (text, is_embedded) = (mem::take(&mut self.text), self.is_embedded);
        match serde_json::from_str(&text) {
            Ok(fields) => Some(Found::Object {
                fields,
                is_embedded,
            }),
            Err(error) => has_result_key(&text).then(|| broken(&error.to_string())),
        }
    }
}

fn broken(cause: &str) -> Found {
    Found::Broken(format!("{UNREADABLE} that is not JSON: {cause}"))
}

/// The first brace that a key follows, or the line's end.
fn object_start(text: &str) -> Option<usize> {
    let is_in_name = |it: char| it.is_alphanumeric() || it == '_';
    let opens = |&at: &usize| {
        let after = text[at + 1..].trim_start();
        after.is_empty()
            || after.starts_with(['"', '\''])
            || after
                .split_once([':', '='])
                .is_some_and(|(key, _)| key.trim_end().chars().all(is_in_name))
    };
    text.match_indices('{').map(|it| it.0).find(opens)
}

/// The length of the string, the bare word or the single sign that the text starts with.
fn token_length(text: &str, first: char) -> usize {
    let is_bare = |it: char| it.is_ascii_alphanumeric() || "+-.".contains(it);
    if first == '"' {
        let mut is_escaped = false;
        let ends = |byte: u8| {
            let is_end = byte == b'"' && !is_escaped;
            is_escaped = byte == b'\\' && !is_escaped;
            is_end
        };
        text.bytes()
            .skip(1)
            .position(ends)
            .map_or(text.len(), |at| at + 2)
    } else if is_bare(first) {
        text.find(|it| !is_bare(it)).unwrap_or(text.len())
    } else {
        first.len_utf8()
    }
}

/// Whether an object has a result's key, in any quotes and any letter case.
pub fn has_result_key(object: &str) -> bool {
    before_result_keys(object).any(|it| it.ends_with(['"', '\'', '{', ',', ':']))
}

/// The text before each of those keys that a colon follows, or the arrow of Ruby and Julia.
fn before_result_keys(text: &str) -> impl Iterator<Item = &str> {
    let signs = text.match_indices(':').chain(text.match_indices("=>"));
    signs.filter_map(|(at, _)| {
        let key = text[..at].trim_end().trim_end_matches(['"', '\'', '\\']);
        RESULT_KEYS.into_iter().find_map(|name| {
            let (before, end) = key.split_at_checked(key.len().checked_sub(name.len())?)?;
            end.eq_ignore_ascii_case(name).then_some(before.trim_end())
        })
    })
}

pub fn is_result_key(name: &str) -> bool {
    RESULT_KEYS.iter().any(|key| name.eq_ignore_ascii_case(key))
}
