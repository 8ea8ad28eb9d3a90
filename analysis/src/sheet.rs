//! CSV files whose cells are found by column name, and the rule that keeps text from being a formula.

use std::{
    borrow::Cow,
    collections::HashMap,
    fs,
    path::{Path, PathBuf},
};

use csv::{Position, ReaderBuilder, StringRecord};

use crate::Error;

/// A CSV file with a header row, as we write it or as a spreadsheet saves it again.
#[derive(Debug)]
pub struct Sheet {
    file: PathBuf,
    columns: HashMap<String, usize>,
    records: Vec<(u64, StringRecord)>,
}

/// A row of a [`Sheet`].
#[derive(Clone, Copy, Debug)]
pub struct Row<'a> {
    sheet: &'a Sheet,
    line: u64,
    cells: &'a StringRecord,
}

impl Sheet {
    /// Reads a file that must have the `required` columns, which are given in lower case.
    pub fn read(file: &Path, required: &[&str]) -> Result<Self, Error> {
        let bytes = fs::read(file).map_err(|cause| Error::Read {
            file: file.to_owned(),
            cause,
        })?;
        let mut sheet = Self {
            file: file.to_owned(),
            columns: HashMap::new(),
            records: Vec::new(),
        };
        let text = sheet.decode(&bytes)?;
        let mut records = sheet.split(&text)?.into_iter();
        let (header_line, header) = records.next().unwrap_or((1, StringRecord::new()));
        for (index, name) in header.iter().enumerate() {
            let name = name.trim().to_lowercase();
            if !name.is_empty() && sheet.columns.insert(name.clone(), index).is_some() {
                return Err(sheet.error(header_line, format!("two columns are named {name:?}")));
            }
        }
        if let Some(name) = required.iter().find(|&&n| !sheet.columns.contains_key(n)) {
            return Err(sheet.error(header_line, format!("the header has no column {name:?}")));
        }
        sheet.records = records.collect();
        if let Some((line, cells)) = sheet.records.iter().find(|r| r.1.len() != header.len()) {
            let (found, expected) = (cells.len(), header.len());
            let cause = format!("the row has {found} cells, but the header has {expected}");
            return Err(sheet.error(*line, cause));
        }
        Ok(sheet)
    }

    /// The rows below the header, without the blank ones.
    pub fn rows(&self) -> impl Iterator<Item = Row<'_>> {
        self.records.iter().map(|(line, cells)| Row {
            sheet: self,
            line: *line,
            cells,
        })
    }

    /// UTF-8, or what a byte-order mark declares.
    fn decode<'a>(&self, bytes: &'a [u8]) -> Result<Cow<'a, str>, Error> {
        let (text, _, is_damaged) = encoding_rs::UTF_8.decode(bytes);
        let is_bad = |c| c == '\0' || c == char::REPLACEMENT_CHARACTER;
        let is_unmarked_utf16 = text.chars().take(2).any(|c| c == '\0');
        if is_damaged || is_unmarked_utf16 {
            let line = text.lines().take_while(|l| !l.contains(is_bad)).count() + 1;
            let cause = "the text is not UTF-8; save the file as UTF-8";
            return Err(self.error(line as u64, cause.to_owned()));
        }
        Ok(text)
    }

    fn split(&self, text: &str) -> Result<Vec<(u64, StringRecord)>, Error> {
        let delimiter = text.bytes().find(|byte| b",;\t".contains(byte));
        let reader = ReaderBuilder::new()
            .delimiter(delimiter.unwrap_or(b','))
            .has_headers(false)
            .flexible(true)
            .from_reader(text.as_bytes());
        let mut records = Vec::new();
        for record in reader.into_records() {
            let record = record
                .map_err(|cause| self.error(line_at(text, cause.position()), cause.to_string()))?;
            if record.iter().any(|cell| !cell.trim().is_empty()) {
                records.push((line_at(text, record.position()), record));
            }
        }
        Ok(records)
    }

    fn error(&self, line: u64, cause: String) -> Error {
        let file = self.file.clone();
        Error::Line { file, line, cause }
    }
}

impl<'a> Row<'a> {
    /// The line on which the row starts, counted from 1.
    pub fn line(self) -> u64 {
        self.line
    }

    /// A cell's text, without its guarding apostrophe. It is empty if there is no such column.
    pub fn text(self, column: &str) -> &'a str {
        let index = self.sheet.columns.get(column);
        let cell = index.map_or("", |&index| self.cells[index].trim());
        cell.strip_prefix('\'').unwrap_or(cell)
    }

    pub(crate) fn error(self, cause: String) -> Error {
        self.sheet.error(self.line, cause)
    }
}

/// The reader's position lies before the line ends that it skips to reach a record.
fn line_at(text: &str, position: Option<&Position>) -> u64 {
    position.map_or(1, |position| {
        let rest = text.as_bytes()[position.byte() as usize..].iter();
        let skipped = rest.take_while(|byte| b"\r\n".contains(byte));
        position.line() + skipped.filter(|&&byte| byte == b'\n').count() as u64
    })
}

/// Puts an apostrophe before text that a spreadsheet would run as a formula.
pub(crate) fn guard(text: &str) -> String {
    if text.starts_with(['=', '+', '-', '@', '\t', '\r', '\'']) {
        format!("'{text}")
    } else {
        text.to_owned()
    }
}
