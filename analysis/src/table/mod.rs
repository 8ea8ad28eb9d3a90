//! A table of typed cells.

mod formats;

use std::borrow::Cow;

use crate::text::rounded;

pub(crate) enum Cell<'a> {
    Empty,
    Text(Cow<'a, str>),
    /// A count or a bound: if it is whole, it is shown so.
    Count(f64),
    /// A measurement, which is shown rounded.
    Figure(f64),
}

impl Cell<'_> {
    pub fn count(count: Option<f64>) -> Self {
        count.map_or(Self::Empty, Self::Count)
    }

    /// For people.
    pub fn shown(&self) -> Cow<'_, str> {
        match *self {
            Self::Empty => "".into(),
            Self::Text(ref text) => text.as_ref().into(),
            Self::Count(count) if count == count as i64 as f64 => (count as i64).to_string().into(),
            Self::Count(count) if (1.0..1e3).contains(&count) => format!("{count:.2}").into(),
            Self::Count(figure) | Self::Figure(figure) => rounded(figure).into(),
        }
    }
}

impl From<Option<f64>> for Cell<'_> {
    fn from(figure: Option<f64>) -> Self {
        (figure.filter(|figure| figure.is_finite())).map_or(Self::Empty, Self::Figure)
    }
}

impl From<usize> for Cell<'_> {
    fn from(count: usize) -> Self {
        Self::Count(count as f64)
    }
}

impl<'a> From<&'a str> for Cell<'a> {
    fn from(text: &'a str) -> Self {
        if text.is_empty() {
            Self::Empty
        } else {
            Self::Text(text.into())
        }
    }
}

impl From<String> for Cell<'_> {
    fn from(text: String) -> Self {
        Self::Text(text.into())
    }
}

pub(crate) struct Table<'a> {
    /// Each column's name in CSV, and its heading for people.
    columns: Vec<(String, String)>,
    pub rows: Vec<Vec<Cell<'a>>>,
}

/// A column that people are shown.
pub(crate) struct Shown<'a> {
    pub index: usize,
    pub heading: &'a str,
    pub is_numeric: bool,
}

impl<'a> Table<'a> {
    pub fn new<Name: Into<String>>(
        columns: impl IntoIterator<Item = (Name, Name)>,
        rows: impl IntoIterator<Item = Vec<Cell<'a>>>,
    ) -> Self {
        let columns = columns.into_iter();
        Self {
            columns: columns
                .map(|(name, heading)| (name.into(), heading.into()))
                .collect(),
            rows: rows.into_iter().collect(),
        }
    }

    /// Scripts rely on every column of a CSV file, but people are spared those that are empty or
    /// have no heading.
    pub fn shown_columns(&self) -> Vec<Shown<'_>> {
        let columns = self.columns.iter().enumerate();
        let shown = columns.filter_map(|(index, (_, heading))| {
            let mut cells = self.rows.iter().map(|row| &row[index]);
            let first = cells.find(|cell| !matches!(cell, Cell::Empty));
            // LaTeX refuses a table without columns.
            let has_content = first.is_some() || self.rows.is_empty();
            (has_content && !heading.is_empty()).then_some(Shown {
                index,
                heading,
                is_numeric: !matches!(first, Some(Cell::Text(_))),
            })
        });
        shown.collect()
    }
}
