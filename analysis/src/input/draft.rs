//! Turns a file of another format into a table with a run a row, so that one reader serves all.

use std::path::Path;

use indexmap::IndexSet;

use super::sheet::Header;
use crate::Sheet;

/// Its columns come into being as they are set. Their names are in normal form.
pub(super) struct Draft {
    names: IndexSet<String>,
    rows: Vec<(u64, Vec<String>)>,
}

impl Draft {
    pub fn new() -> Self {
        Self {
            names: ["instance", "config", "status"].map(String::from).into(),
            rows: Vec::new(),
        }
    }

    /// Starts a run that stands on this line of the file.
    pub fn begin_row(&mut self, line: u64) {
        self.rows.push((line, Vec::new()));
    }

    /// Sets a cell of the last row.
    pub fn set(&mut self, name: &str, value: impl Into<String>) {
        let column = (self.names.get_index_of(name))
            .unwrap_or_else(|| self.names.insert_full(name.to_owned()).0);
        let (_, cells) = self.rows.last_mut().expect("a row has begun");
        cells.resize(cells.len().max(column + 1), String::new());
        cells[column] = value.into();
    }

    /// The file's own delimiter tells how it may spell numbers.
    pub fn into_sheet(self, file: &Path, delimiter: u8) -> Sheet {
        let header = Header::new(delimiter, 1, self.names.iter().map(String::as_str));
        Sheet::of_rows(file, header, self.rows)
    }
}
