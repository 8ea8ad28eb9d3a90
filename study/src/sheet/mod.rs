//! The one reader of tables: CSV files whose cells are found by column name.

mod error;
mod numbers;

use std::{
    borrow::Cow,
    cmp::Reverse,
    path::{Path, PathBuf},
};

use csv::{Position, Reader, ReaderBuilder, StringRecord};
use minclue_files::{BadBytes, TextReader};

pub use self::{error::Error, numbers::*};
use crate::{brief, columns::normal};

/// Room for the rows of the largest study.
const READER: TextReader = TextReader::new(4 << 30, 16 << 20, BadBytes::Refuse);
pub const DELIMITERS: [u8; 4] = *b",;\t|";
const MOST_ROWS_ABOVE_HEADER: usize = 50;

/// A CSV file with a header row, as we write it or as a spreadsheet saves it again.
#[derive(Debug)]
pub struct Sheet {
    pub file: PathBuf,
    pub header: Header,
    /// The trimmed cells, end to end. A string for each would triple the memory.
    cells: String,
    /// Where each cell starts, and where the last one ends.
    bounds: Vec<usize>,
    lines: Vec<u64>,
    /// The lines above the header that look like rows, not like a title.
    pub skipped: Vec<u64>,
}

/// A row of a [`Sheet`].
#[derive(Clone, Copy, Debug)]
pub struct Row<'a> {
    pub sheet: &'a Sheet,
    index: usize,
}

#[derive(Debug)]
pub struct Header {
    pub delimiter: u8,
    pub line: u64,
    /// In [`normal`] form.
    pub names: Vec<String>,
    /// As they are written.
    pub titles: Vec<String>,
    /// A row with fewer cells was cut short.
    pub least_cells: usize,
}

impl Header {
    pub fn new<'a>(delimiter: u8, line: u64, titles: impl Iterator<Item = &'a str>) -> Self {
        let bare = |title: &str| title.strip_prefix('\'').unwrap_or(title).to_owned();
        let titles = Vec::from_iter(titles.map(str::trim).map(bare));
        Self {
            delimiter,
            line,
            names: titles.iter().map(|title| normal(title)).collect(),
            least_cells: titles.iter().rposition(|it| !it.is_empty()).unwrap_or(0) + 1,
            titles,
        }
    }

    /// The row, under any delimiter, that holds the most of the `expected` names. What stands above
    /// it is a title.
    pub fn find(text: &str, expected: &[impl AsRef<str>]) -> Self {
        Self::first_by(text, |header| {
            let lacking = expected.iter().filter(|name| !header.has(name.as_ref()));
            (lacking.count(), header.names.len() == 1)
        })
    }

    /// The first row with the most names. A table's corner may be empty.
    pub fn fullest(text: &str) -> Self {
        Self::first_by(text, |header| {
            let filled = header.names.iter().skip(1).filter(|name| !name.is_empty());
            let is_split = !filled.clone().any(|name| name.contains([';', '|']));
            Reverse(filled.count() * usize::from(is_split))
        })
    }

    fn first_by<Rank: Ord>(text: &str, rank: impl Fn(&Self) -> Rank) -> Self {
        let candidates = DELIMITERS.into_iter().flat_map(|delimiter| {
            let rows = records(text, delimiter).take(MOST_ROWS_ABOVE_HEADER);
            rows.map(move |(line, record)| Self::new(delimiter, line, record.iter()))
        });
        let best = candidates.min_by_key(|header| (rank(header), header.line));
        best.unwrap_or(Self::new(b',', 1, [].into_iter()))
    }

    pub fn has(&self, name: &str) -> bool {
        self.column(name).is_some()
    }

    pub fn column(&self, name: &str) -> Option<usize> {
        self.names.iter().position(|it| it == name)
    }

    /// The column of this name, or an error if there are two.
    pub fn only_column(&self, file: &Path, name: &str) -> Result<Option<usize>, Error> {
        let first = self.column(name);
        let is_only = self.names.iter().rposition(|it| it == name) == first;
        let twice = || Error::line(file, self.line, format!("two columns are named {name:?}"));
        is_only.then_some(first).ok_or_else(twice)
    }

    /// The error for a column that is needed. `advice` ends its sentence.
    pub fn lacks(&self, file: &Path, name: &str, advice: &str) -> Error {
        let names = self.names.iter().filter(|name| !name.is_empty());
        let found = match brief(names.map(|name| format!("{name:.30}"))).as_str() {
            "" => "the file is empty".to_owned(),
            names => format!("it has {}", names.escape_debug()),
        };
        let cause = format!("the header has no column {name:?} ({found}){advice}");
        Error::line(file, self.line, cause)
    }
}

impl Sheet {
    /// Reads a file that must have the `required` columns, which are given in lower case.
    pub fn read(file: &Path, required: &[&str]) -> Result<Self, Error> {
        let text = read_text(file)?;
        let header = Header::find(&text, required);
        if let Some(name) = required.iter().find(|name| !header.has(name)) {
            return Err(header.lacks(file, name, ""));
        }
        for name in header.names.iter().filter(|name| !name.is_empty()) {
            header.only_column(file, name)?;
        }
        Self::below(header, file, &text)
    }

    pub fn below(header: Header, file: &Path, text: &str) -> Result<Self, Error> {
        let mut sheet = Self::of_rows(file, header, Vec::new());
        let (mut reader, mut record) = (reader(text, sheet.header.delimiter), StringRecord::new());
        // Rows of any length are taken, and the text is UTF-8, so reading cannot fail.
        while reader.read_record(&mut record).unwrap_or(false) {
            sheet.push(line_at(text, record.position()), &record)?;
        }
        Ok(sheet)
    }

    /// Each row has its line, and lacks any empty cells at its end.
    pub fn of_rows(file: &Path, header: Header, rows: Vec<(u64, Vec<String>)>) -> Self {
        let (mut cells, mut bounds, mut lines) = (String::new(), vec![0], Vec::new());
        for (line, row) in rows {
            for column in 0..header.names.len() {
                let cell = row.get(column).map_or("", String::as_str);
                // Reading a cell takes one apostrophe off.
                cells.extend(cell.starts_with('\'').then_some('\''));
                cells.push_str(cell);
                bounds.push(cells.len());
            }
            lines.push(line);
        }
        Self {
            file: file.to_owned(),
            header,
            cells,
            bounds,
            lines,
            skipped: Vec::new(),
        }
    }

    /// The rows below the header, without the blank ones.
    pub fn rows(&self) -> impl Iterator<Item = Row<'_>> + Clone {
        (0..self.lines.len()).map(|index| Row { sheet: self, index })
    }

    fn push(&mut self, line: u64, record: &StringRecord) -> Result<(), Error> {
        let names = &self.header.names;
        // Files that were joined with `cat` repeat their header.
        let is_header = || record.iter().zip(names).all(|(a, b)| normal(a) == *b);
        if line < self.header.line && record.len() == names.len() {
            // A title may hold a comma or two, but then no cell that is only a number.
            let filled = record.iter().filter(|cell| !cell.trim().is_empty()).count();
            let has_number = record.iter().any(|it| it.trim().parse::<f64>().is_ok());
            let is_row = 2 * filled > names.len() && (filled > 3 || has_number);
            self.skipped.extend(is_row.then_some(line));
        }
        if line <= self.header.line || is_blank(record) || is_header() {
            return Ok(());
        }
        let (found, expected) = (record.len(), names.len());
        let mut unnamed = record.iter().skip(expected);
        if unnamed.any(|cell| !cell.trim().is_empty()) || found < self.header.least_cells {
            let cause = format!("the row has {found} cells, but the header has {expected}");
            return Err(Error::line(&self.file, line, cause));
        }
        for column in 0..expected {
            self.cells.push_str(record.get(column).unwrap_or("").trim());
            self.bounds.push(self.cells.len());
        }
        self.lines.push(line);
        Ok(())
    }
}

impl<'a> Row<'a> {
    /// The line on which the row starts, counted from 1.
    pub fn line(self) -> u64 {
        self.sheet.lines[self.index]
    }

    /// A cell's text, without its guarding apostrophe. It is empty if there is no such column.
    pub fn text(self, column: &str) -> &'a str {
        self.cell(self.sheet.header.column(column))
    }

    pub fn has(self, column: &str) -> bool {
        self.sheet.header.has(column)
    }

    pub fn cell(self, column: Option<usize>) -> &'a str {
        let Some(column) = column else { return "" };
        let at = self.index * self.sheet.header.names.len() + column;
        let cell = &self.sheet.cells[self.sheet.bounds[at]..self.sheet.bounds[at + 1]];
        cell.strip_prefix('\'').unwrap_or(cell)
    }

    /// The cells that are not empty, joined by `-`. There must be one.
    pub fn joined_name(self, columns: &[usize]) -> Result<Cow<'a, str>, Error> {
        let cells = columns.iter().map(|&column| self.cell(Some(column)));
        let parts = cells.filter(|cell| !cell.is_empty()).map(Cow::from);
        let name = parts.reduce(|name, part| format!("{name}-{part}").into());
        name.ok_or_else(|| self.bad_cell(columns[0], "is empty"))
    }

    pub fn bad_cell(self, column: usize, complaint: &str) -> Error {
        let cause = format!("{} {complaint}", self.sheet.header.names[column]);
        Error::line(&self.sheet.file, self.line(), cause)
    }
}

pub fn read_text(file: &Path) -> Result<String, Error> {
    READER.file(file).map_err(|it| match it.cause.line() {
        Some(line) => Error::line(file, line as u64, it.cause.to_string()),
        None => Error::Read {
            file: file.to_owned(),
            cause: it.cause.into_io(),
        },
    })
}

/// The rows that are not blank, with their lines.
pub fn records(text: &str, delimiter: u8) -> impl Iterator<Item = (u64, StringRecord)> {
    let records = reader(text, delimiter).into_records().flatten();
    (records.filter(|record| !is_blank(record))).map(|it| (line_at(text, it.position()), it))
}

fn reader(text: &str, delimiter: u8) -> Reader<&[u8]> {
    ReaderBuilder::new()
        .delimiter(delimiter)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes())
}

fn is_blank(record: &StringRecord) -> bool {
    record.iter().all(|cell| cell.trim().is_empty())
}

/// The reader's position lies before the line ends that it skips to reach a record.
fn line_at(text: &str, position: Option<&Position>) -> u64 {
    position.map_or(1, |position| {
        let rest = &text[position.byte() as usize..];
        position.line() + (rest.len() - rest.trim_start_matches('\n').len()) as u64
    })
}
