//! `--where COLUMN=PATTERN`, which picks rows by their cells.

use std::{fmt, str::FromStr};

use glob::Pattern;
use serde::{Deserialize, Serialize};

use crate::{columns::normal, task::words::quoted};

/// One `COLUMN=PATTERN`. In the pattern, `*` is any text and `?` any character.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Filter {
    /// In the form of [`normal`].
    pub column: String,
    text: String,
    /// `None` for a text that is no pattern, such as `a[`.
    pattern: Option<Pattern>,
}

impl Filter {
    /// The filter that takes this cell.
    pub fn new(column: &str, text: &str) -> Self {
        Self {
            column: normal(column),
            text: text.into(),
            pattern: Pattern::new(text).ok(),
        }
    }

    /// As one word of a command line.
    pub fn for_shell(&self) -> String {
        format!("{}={}", quoted(&self.column), quoted(&self.text))
    }

    /// A cell always matches its own text, and a number matches however it is written.
    pub fn matches(&self, cell: &str) -> bool {
        let number = |text: &str| text.parse::<f64>().ok().filter(|_| text.contains('.'));
        let is_same = |one, other: &str| number(one).is_some_and(|it| other.parse() == Ok(it));
        cell == self.text
            || (self.pattern.as_ref()).is_some_and(|it| it.matches(cell))
            || (self.column != "instance"
                && (is_same(cell, &self.text) || is_same(&self.text, cell)))
    }

    /// Whether a row matches, in each column that is named, one of that column's filters.
    pub fn keep<T: AsRef<str>>(filters: &[Self], cell: impl Fn(&str) -> T) -> bool {
        filters.iter().all(|first| {
            let cell = cell(&first.column);
            (filters.iter()).any(|it| it.column == first.column && it.matches(cell.as_ref()))
        })
    }
}

impl FromStr for Filter {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text.split_once('=') {
            Some((column, text)) if !column.trim().is_empty() => Ok(Self::new(column, text)),
            _ => Err("write COLUMN=PATTERN, such as 'config=dfs-*'".into()),
        }
    }
}

impl fmt::Display for Filter {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}={}", self.column, self.text)
    }
}

impl TryFrom<String> for Filter {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        text.parse()
    }
}

impl From<Filter> for String {
    fn from(filter: Filter) -> Self {
        filter.to_string()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_column_must_match_one_of_its_patterns() {
        let keeps = |filters: &[&str]| {
            let filters = Vec::from_iter(filters.iter().map(|it| it.parse().unwrap()));
            Filter::keep(&filters, |column| match column {
                "config" => "dfs-[1]",
                "instance" => "set/1.10",
                _ => "10",
            })
        };
        assert!(keeps(&[]) && keeps(&["config=dfs-*", "Time Limit=10.0"]));
        assert!(keeps(&["config=bfs", "config=dfs-[1]", "instance=*10"]));
        assert!(!keeps(&["config=dfs-*", "seed=1"]) && !keeps(&["config=dfs"]));
        assert!("config".parse::<Filter>().is_err());
    }
}
