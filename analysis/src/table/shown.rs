//! A table as people see it: rounded, with each interval in one cell, and with no empty column.

use std::ops::Range;

use super::{
    Rows,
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
    /// The column of links, which only the page has, and its heading.
    pub links: Option<(String, Vec<Box<str>>)>,
}

pub(crate) struct Heading {
    pub text: String,
    pub group: String,
    pub is_numeric: bool,
    pub is_fixed_width: bool,
    /// It must stay beside the column before.
    pub is_tied: bool,
}

#[derive(Clone, Copy)]
pub(crate) struct ShownCell<'a> {
    pub text: &'a str,
    pub is_bold: bool,
}

impl ShownCell<'_> {
    /// In a column of numbers, whether it is none.
    pub fn is_word(self) -> bool {
        self.text.starts_with(|it: char| it.is_ascii_alphabetic())
    }
}

impl Shown {
    pub(super) fn new(columns: &[Column], rows: Rows<'_, '_>, bold: &[(usize, usize)]) -> Self {
        let (mut headings, mut sources) = (Vec::new(), Vec::new());
        let in_step = Vec::from_iter((0..columns.len()).filter(|&it| columns[it].is_in_step));
        let shared = Precision::of(
            rows.clone()
                .flat_map(|row| in_step.iter().map(|&it| &row[it])),
        );
        let mut links = None;
        for index in order(columns) {
            let column = &columns[index];
            let mut cells = rows.clone().map(|row| &row[index]);
            let first = cells.find(|cell| !matches!(cell, Cell::Empty));
            // LaTeX refuses a table without columns.
            if column.heading.is_empty() || first.is_none() && rows.len() > 0 {
                continue;
            }
            if column.is_link {
                let path = |row: &[Cell<'_>]| match &row[index] {
                    Cell::Text(path) => Box::from(&**path),
                    _ => Box::default(),
                };
                links = Some((column.heading.clone(), rows.clone().map(path).collect()));
                continue;
            }
            headings.push(Heading {
                text: column.heading.clone(),
                group: column.group.clone(),
                is_fixed_width: column.is_fixed_width,
                is_numeric: first.is_some_and(|cell| !matches!(cell, Cell::Text(_))),
                is_tied: column.is_tied,
            });
            sources.push((index, precision(columns, rows.clone(), index, shared)));
        }
        let (mut text, mut bounds) = (
            String::new(),
            Vec::with_capacity(rows.len() * sources.len() + 1),
        );
        bounds.push(0);
        for row in rows.clone() {
            for &(index, precision) in &sources {
                match columns[index].starts_interval {
                    true => write_interval(&mut text, &row[index..], precision),
                    false => write_cell(&mut text, &row[index], precision),
                }
                bounds.push(text.len());
            }
        }
        let mut is_bold = vec![false; bounds.len()];
        let mut places = vec![None; columns.len()];
        (sources.iter().enumerate()).for_each(|(place, it)| places[it.0] = Some(place));
        for &(row, index) in bold {
            if let Some(column) = places[index] {
                is_bold[row * sources.len() + column] = true;
            }
        }
        Self {
            columns: headings,
            row_count: rows.len(),
            text,
            bounds,
            bold: is_bold,
            links,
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

/// The columns in the order in which people see them.
fn order(columns: &[Column]) -> Vec<usize> {
    let mut order = Vec::from_iter(0..columns.len());
    for (index, column) in columns.iter().enumerate() {
        let is_lead = |&it: &usize| Some(columns[it].name.as_str()) == column.beside;
        if let Some(lead) = order[..index].iter().position(is_lead) {
            order[lead + 1..=index].rotate_right(1);
        }
    }
    order
}

/// An interval has the precision of its mean.
fn precision(columns: &[Column], rows: Rows<'_, '_>, index: usize, shared: Precision) -> Precision {
    let lead = index - usize::from(columns[index].starts_interval);
    match columns[lead].decimals {
        Some(decimals) => Precision::Decimals(decimals),
        None if columns[lead].is_in_step => shared,
        None => Precision::of(rows.clone().map(|row| &row[lead])),
    }
}

fn write_cell(out: &mut String, cell: &Cell<'_>, precision: Precision) {
    match *cell {
        Cell::Empty => {}
        Cell::Text(ref text) => out.push_str(text),
        Cell::Word(word) => out.push_str(word),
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
