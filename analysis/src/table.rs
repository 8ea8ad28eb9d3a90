//! A table of typed cells, and the forms it is written in.

use std::io;

use comfy_table::{CellAlignment, presets};

use crate::sheet::guard;

pub(crate) enum Cell {
    Empty,
    Text(String),
    Count(usize),
    Figure(f64),
}

impl From<Option<f64>> for Cell {
    fn from(figure: Option<f64>) -> Self {
        figure.map_or(Self::Empty, Self::Figure)
    }
}

pub(crate) struct Table {
    /// Each column's name in files, and its shorter heading for people.
    pub columns: &'static [(&'static str, &'static str)],
    pub rows: Vec<Vec<Cell>>,
}

impl Table {
    /// With every figure at full precision.
    pub fn to_csv(&self) -> io::Result<Vec<u8>> {
        let mut writer = csv::Writer::from_writer(Vec::new());
        writer.write_record(self.columns.iter().map(|(name, _)| name))?;
        for row in &self.rows {
            writer.write_record(row.iter().map(|cell| match cell {
                Cell::Empty => String::new(),
                Cell::Text(text) => guard(text),
                Cell::Count(count) => count.to_string(),
                Cell::Figure(figure) => figure.to_string(),
            }))?;
        }
        writer.into_inner().map_err(|error| error.into_error())
    }

    /// Aligned for a terminal.
    pub fn to_text(&self) -> String {
        let mut table = comfy_table::Table::new();
        table.load_preset(presets::NOTHING);
        table.set_header(self.columns.iter().map(|(_, heading)| heading));
        for row in &self.rows {
            table.add_row(row.iter().map(|cell| match cell {
                Cell::Empty => "-".to_owned(),
                Cell::Text(text) => printable(text),
                Cell::Count(count) => count.to_string(),
                Cell::Figure(figure) => rounded(*figure),
            }));
        }
        for (index, column) in table.column_iter_mut().enumerate() {
            column.set_padding((0, 2));
            if index > 0 {
                column.set_cell_alignment(CellAlignment::Right);
            }
        }
        table.trim_fmt()
    }
}

/// Three significant digits, or every digit before the point.
fn rounded(figure: f64) -> String {
    if figure == 0.0 {
        return "0".to_owned();
    }
    if !(1e-3..1e12).contains(&figure) {
        return format!("{figure:.2e}");
    }
    // The nudge keeps 9.996 from being shown as 10.00.
    let magnitude = (figure * 1.0005).log10().floor();
    let decimals = (2.0 - magnitude).max(0.0) as usize;
    format!("{figure:.decimals$}")
}

/// Replaces what would steer a terminal or is forbidden in XML.
pub(crate) fn printable(text: &str) -> String {
    let is_unprintable = |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
    text.replace(is_unprintable, "\u{fffd}")
}
