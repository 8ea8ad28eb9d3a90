//! A table as CSV, Markdown, LaTeX and text for a terminal.

use std::{borrow::Cow, io};

use comfy_table::{CellAlignment, presets};

use minclue_study::as_text;

use super::{Cell, Shown, Table};
use crate::text::{latex, markdown, printable};

/// A longer `tabular` would run off its page.
const MOST_ROWS_ON_A_PAGE: usize = 45;

impl Table<'_> {
    /// With every figure at full precision.
    pub fn to_csv(&self) -> io::Result<Vec<u8>> {
        let mut writer = csv::Writer::from_writer(Vec::new());
        writer.write_record(self.columns.iter().map(|(name, _)| as_text(name)))?;
        for row in &self.rows {
            for cell in row {
                match cell {
                    Cell::Empty => writer.write_field(""),
                    Cell::Text(text) => writer.write_field(as_text(text)),
                    Cell::Count(n) | Cell::Figure(n) => writer.write_field(n.to_string()),
                }?;
            }
            writer.write_record(None::<&str>)?;
        }
        writer.into_inner().map_err(|error| error.into_error())
    }

    pub fn to_markdown(&self, caption: &str) -> String {
        let columns = self.shown_columns();
        let headings: Vec<_> = columns.iter().map(|it| markdown(it.heading)).collect();
        let rules = columns
            .iter()
            .map(|it| if it.is_numeric { " ---: |" } else { " --- |" });
        let mut out = format!(
            "| {} |\n|{}\n",
            headings.join(" | "),
            String::from_iter(rules)
        );
        self.write_rows(
            &mut out,
            &columns,
            ["| ", " | ", " |\n"],
            |cell| match cell {
                Cell::Text(text) => markdown(text),
                _ => cell.shown(),
            },
        );
        out + "\n" + &markdown(caption) + "\n"
    }

    /// A bare table to `\input`, with its caption as a comment.
    pub fn to_latex(&self, caption: &str) -> String {
        let columns = self.shown_columns();
        let (environment, packages, head_end) = match self.rows.len() {
            ..=MOST_ROWS_ON_A_PAGE => ("tabular", "booktabs", ""),
            _ => ("longtable", "booktabs,longtable", "\\endhead\n"),
        };
        let alignments: String = (columns.iter())
            .map(|it| if it.is_numeric { 'r' } else { 'l' })
            .collect();
        let headings: Vec<_> = columns.iter().map(|it| latex(it.heading)).collect();
        let mut out = format!(
            "% {}\n% Needs \\usepackage{{{packages}}}.\n\\begin{{{environment}}}{{{alignments}}}\n\
             \\toprule\n{} \\\\\n\\midrule\n{head_end}",
            latex(caption),
            headings.join(" & "),
        );
        self.write_rows(
            &mut out,
            &columns,
            ["", " & ", " \\\\\n"],
            |cell| match cell {
                Cell::Empty => "--".into(),
                Cell::Text(text) => latex(text),
                _ => typeset(cell.shown()),
            },
        );
        out + &format!("\\bottomrule\n\\end{{{environment}}}\n")
    }

    /// Aligned for a terminal.
    pub fn to_text(&self) -> String {
        let columns = self.shown_columns();
        let mut table = comfy_table::Table::new();
        table.load_preset(presets::NOTHING);
        table.set_header(columns.iter().map(|it| printable(it.heading)));
        for row in &self.rows {
            table.add_row(columns.iter().map(|it| match &row[it.index] {
                Cell::Empty => "-".to_owned(),
                cell => printable(&cell.shown()).into_owned(),
            }));
        }
        for (column, shown) in table.column_iter_mut().zip(&columns) {
            column.set_padding((0, 2));
            if shown.is_numeric {
                column.set_cell_alignment(CellAlignment::Right);
            }
        }
        table.trim_fmt()
    }

    fn write_rows(
        &self,
        out: &mut String,
        columns: &[Shown<'_>],
        [start, between, end]: [&str; 3],
        write: impl for<'c> Fn(&'c Cell<'_>) -> Cow<'c, str>,
    ) {
        for row in &self.rows {
            for (position, column) in columns.iter().enumerate() {
                out.push_str(if position == 0 { start } else { between });
                out.push_str(&write(&row[column.index]));
            }
            out.push_str(end);
        }
    }
}

fn typeset(number: Cow<'_, str>) -> Cow<'_, str> {
    match number.split_once('e') {
        Some((digits, power)) => format!(r"${digits} \cdot 10^{{{power}}}$").into(),
        None if number.starts_with('-') => format!("${number}$").into(),
        None => number,
    }
}
