//! A table as CSV, Markdown and text for a terminal.

use std::{fmt::Write, io};

use comfy_table::{CellAlignment, presets};
use minclue_study::as_text;

use super::{Cell, Table};
use crate::text::{markdown, printable};

const COLUMN_GAP: usize = 2;

impl Table<'_> {
    /// With every figure at full precision.
    pub fn to_csv(&self) -> io::Result<Vec<u8>> {
        let (mut writer, mut digits) = (csv::Writer::from_writer(Vec::new()), String::new());
        let written = self.columns.iter().filter(|it| !it.is_left_out_of_csv);
        writer.write_record(written.map(|it| as_text(&it.name)))?;
        for row in self.rows() {
            let cells = row.iter().zip(&self.columns);
            for (cell, _) in cells.filter(|(_, column)| !column.is_left_out_of_csv) {
                digits.clear();
                // Writing a whole number as one is several times as fast.
                let _ = match cell.number() {
                    Some(it) if (1.0..1e15).contains(&it) && it.fract() == 0.0 => {
                        write!(digits, "{}", it as u64)
                    }
                    Some(number) => write!(digits, "{number}"),
                    None => Ok(()),
                };
                match cell {
                    Cell::Text(text) => writer.write_field(as_text(text)),
                    Cell::Word(word) => writer.write_field(word),
                    _ => writer.write_field(&digits),
                }?;
            }
            writer.write_record(None::<&str>)?;
        }
        writer.into_inner().map_err(|error| error.into_error())
    }

    /// Markdown has one row of headings, so each names its group too.
    pub fn to_markdown(&self, caption: &str) -> String {
        let (shown, mut out) = (self.shown(), String::new());
        for column in &shown.columns {
            let colon = if column.group.is_empty() { "" } else { ": " };
            out += &format!(
                "| {}{colon}{} ",
                markdown(&column.group),
                markdown(&column.text)
            );
        }
        out += "|\n|";
        let rules = shown.columns.iter();
        out.extend(rules.map(|it| if it.is_numeric { " ---: |" } else { " --- |" }));
        for row in 0..shown.row_count {
            out += "\n|";
            for (column, cell) in shown.row(row) {
                let text = match column.is_numeric && !cell.text.starts_with('<') {
                    true => cell.text.into(),
                    false => markdown(cell.text),
                };
                let stars = if cell.is_bold { "**" } else { "" };
                out.extend([" ", stars, &text, stars, " |"]);
            }
        }
        out + "\n\n" + &markdown(caption) + "\n"
    }

    /// Aligned for a terminal.
    pub fn to_text(&self) -> String {
        let shown = self.shown();
        let mut table = comfy_table::Table::new();
        table.load_preset(presets::NOTHING);
        table.set_header(shown.columns.iter().map(|it| printable(&it.text)));
        for row in 0..shown.row_count {
            table.add_row(shown.row(row).map(|(_, cell)| match cell.text {
                "" => "-".into(),
                text => printable(text),
            }));
        }
        let widths = table.column_max_content_widths();
        let (mut indents, mut groups) = (vec![0; widths.len()], String::new());
        for (group, span) in shown.groups(&shown.all_columns()) {
            let widths = widths[span.clone()].iter();
            let room = widths
                .map(|&it| usize::from(it) + COLUMN_GAP)
                .sum::<usize>()
                - COLUMN_GAP;
            indents[span.start] = group.chars().count().saturating_sub(room);
            groups += &match (printable(group), group.chars().count() + 4 <= room) {
                (group, true) if !group.is_empty() => format!("{:-^room$}  ", format!(" {group} ")),
                (group, _) => format!("{group:>room$}  "),
            };
        }
        for ((column, heading), indent) in table.column_iter_mut().zip(&shown.columns).zip(indents)
        {
            column.set_padding((indent as u16, COLUMN_GAP as u16));
            if heading.is_numeric {
                column.set_cell_alignment(CellAlignment::Right);
            }
        }
        match groups.trim_end() {
            "" => table.trim_fmt(),
            groups => format!("{groups}\n{}", table.trim_fmt()),
        }
    }
}
