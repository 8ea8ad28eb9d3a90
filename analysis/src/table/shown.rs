//! A table as people see it: rounded, with each interval in one cell, and with no empty column.

use std::ops::Range;

use super::{
    cell::{Cell, Column},
    precision::Precision,
};

pub(crate) struct Shown {
    pub columns: Vec<Heading>,
    pub row_count: usize,
    /// The cells, row by row and end to end.
    text: String,
    /// Where each cell starts, and where the last one ends.
    bounds: Vec<usize>,
    bold: Vec<bool>,
}

pub(crate) struct Heading {
    pub text: String,
    pub group: String,
    pub is_numeric: bool,
    pub is_fixed_width: bool,
}

#[derive(Clone, Copy)]
pub(crate) struct ShownCell<'a> {
    pub text: &'a str,
    pub is_bold: bool,
}

impl Shown {
    pub(super) fn new(columns: &[Column], rows: &[Vec<Cell<'_>>], bold: &[(usize, usize)]) -> Self {
        let (mut headings, mut sources) = (Vec::new(), Vec::new());
        let in_step = Vec::from_iter((0..columns.len()).filter(|&it| columns[it].is_in_step));
        let shared = Precision::of(
            rows.iter()
                .flat_map(|row| in_step.iter().map(|&it| &row[it])),
        );
        for (index, column) in columns.iter().enumerate() {
            let mut cells = rows.iter().map(|row| &row[index]);
            let first = cells.find(|cell| !matches!(cell, Cell::Empty));
            // LaTeX refuses a table without columns.
            if column.heading.is_empty() || first.is_none() && !rows.is_empty() {
                continue;
            }
            headings.push(Heading {
                text: column.heading.clone(),
                group: column.group.clone(),
                is_fixed_width: column.is_fixed_width,
                is_numeric: first.is_some_and(|cell| cell.number().is_some()),
            });
            sources.push((index, precision(columns, rows, index, shared)));
        }
        let (mut text, mut bounds) = (String::new(), vec![0]);
        for row in rows {
            for &(index, precision) in &sources {
                match columns[index].starts_interval {
                    true => write_interval(&mut text, &row[index..], precision),
                    false => write_cell(&mut text, &row[index], precision),
                }
                bounds.push(text.len());
            }
        }
        let mut is_bold = vec![false; bounds.len()];
        for &(row, index) in bold {
            if let Ok(column) = sources.binary_search_by_key(&index, |source| source.0) {
                is_bold[row * sources.len() + column] = true;
            }
        }
        Self {
            columns: headings,
            row_count: rows.len(),
            text,
            bounds,
            bold: is_bold,
        }
    }

    pub fn cell(&self, row: usize, column: usize) -> ShownCell<'_> {
        let at = row * self.columns.len() + column;
        ShownCell {
            text: &self.text[self.bounds[at]..self.bounds[at + 1]],
            is_bold: self.bold[at],
        }
    }

    pub fn row(&self, row: usize) -> impl Iterator<Item = (&Heading, ShownCell<'_>)> {
        let columns = self.columns.iter().enumerate();
        columns.map(move |(column, heading)| (heading, self.cell(row, column)))
    }

    /// The runs of these columns that share a group, or have none, by their places in the list. There
    /// are no runs unless some column has a group.
    pub fn groups(&self, columns: &[usize]) -> Vec<(&str, Range<usize>)> {
        let group = |column: usize| self.columns[column].group.as_str();
        if columns.iter().all(|&it| group(it).is_empty()) {
            return Vec::new();
        }
        let mut end = 0;
        let runs = columns.chunk_by(|&a, &b| group(a) == group(b)).map(|run| {
            end += run.len();
            (group(run[0]), end - run.len()..end)
        });
        runs.collect()
    }

    pub fn all_columns(&self) -> Vec<usize> {
        (0..self.columns.len()).collect()
    }
}

/// An interval has the precision of its mean.
fn precision(
    columns: &[Column],
    rows: &[Vec<Cell<'_>>],
    index: usize,
    shared: Precision,
) -> Precision {
    let lead = index - usize::from(columns[index].starts_interval);
    match columns[lead].decimals {
        Some(decimals) => Precision::Decimals(decimals),
        None if columns[lead].is_in_step => shared,
        None => Precision::of(rows.iter().map(|row| &row[lead])),
    }
}

fn write_cell(out: &mut String, cell: &Cell<'_>, precision: Precision) {
    match *cell {
        Cell::Empty => {}
        Cell::Text(ref text) => out.push_str(text),
        Cell::Count(number) | Cell::Value(number) => precision.write(out, number),
        Cell::Figure(figure) => precision.write_figure(out, figure),
        Cell::AtLeast(figure) => {
            out.push_str("≥ ");
            precision.write(out, figure);
        }
        Cell::AtMost(figure) => {
            out.push_str("≤ ");
            precision.write(out, figure);
        }
    }
}

fn write_interval(out: &mut String, ends: &[Cell<'_>], precision: Precision) {
    if let (Some(low), Some(high)) = (ends[0].number(), ends[1].number()) {
        for (before, end) in [("[", low), (", ", high)] {
            out.push_str(before);
            precision.write(out, end);
        }
        out.push(']');
    }
}
