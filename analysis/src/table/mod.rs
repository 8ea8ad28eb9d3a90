//! A table of typed cells.

mod cell;
mod formats;
mod latex;
mod latex_layout;
mod precision;
mod shown;

use std::cell::OnceCell;

pub(crate) use self::{
    cell::{Cell, Column},
    shown::{Heading, Shown},
};

type Rows<'t, 'a> = std::slice::ChunksExact<'t, Cell<'a>>;

pub(crate) struct Table<'a> {
    columns: Vec<Column>,
    /// Row by row.
    cells: Vec<Cell<'a>>,
    /// The row and column of each best value.
    bold: Vec<(usize, usize)>,
    /// Made once for all formats, since the table of every run may be long.
    shown: OnceCell<Shown>,
}

#[derive(Clone, Copy)]
pub(crate) enum Best {
    Lowest,
    Highest,
}

impl<'a> Table<'a> {
    pub fn new(
        columns: impl IntoIterator<Item = impl Into<Column>>,
        rows: impl IntoIterator<Item = Vec<Cell<'a>>>,
    ) -> Self {
        let (columns, rows) = (
            Vec::from_iter(columns.into_iter().map(Into::into)),
            rows.into_iter(),
        );
        let mut cells = Vec::with_capacity(rows.size_hint().0 * columns.len());
        for row in rows {
            assert_eq!(row.len(), columns.len(), "a row has a cell for each column");
            cells.extend(row);
        }
        Self {
            columns,
            cells,
            bold: Vec::new(),
            shown: OnceCell::new(),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.cells.is_empty()
    }

    fn rows(&self) -> Rows<'_, 'a> {
        self.cells.chunks_exact(self.columns.len())
    }

    /// The table as people see it.
    pub fn shown(&self) -> &Shown {
        (self.shown).get_or_init(|| Shown::new(&self.columns, self.rows(), &self.bold))
    }

    /// Sets the best value of a column in bold, within each block of as many rows as `may_win` has.
    pub fn mark_best(&mut self, name: &str, best: Best, may_win: &[bool]) {
        let column = self.columns.iter().position(|it| it.name == name);
        let column = column.expect("the table has this column");
        for block in 0..self.rows().len() / may_win.len().max(1) {
            let rows = (0..may_win.len()).filter(|&it| may_win[it]);
            self.mark_best_of(rows.map(|it| (block * may_win.len() + it, column)), best);
        }
    }

    /// Sets the lowest value of each row in bold.
    pub fn mark_lowest_in_rows(&mut self) {
        let width = self.columns.len();
        for row in 0..self.rows().len() {
            self.mark_best_of((1..width).map(|column| (row, column)), Best::Lowest);
        }
    }

    /// Where all are equal, none is best.
    fn mark_best_of(&mut self, places: impl Iterator<Item = (usize, usize)> + Clone, best: Best) {
        let rank = |&(row, column): &(usize, usize)| match (
            self.cells[row * self.columns.len() + column].number(),
            best,
        ) {
            (None, _) => f64::INFINITY,
            (Some(value), Best::Lowest) => value,
            (Some(value), Best::Highest) => -value,
        };
        let first = places
            .clone()
            .map(|it| rank(&it))
            .fold(f64::INFINITY, f64::min);
        let is_best = |place: &(usize, usize)| rank(place) <= first + 1e-12 * first.abs();
        if !places.clone().all(|it| is_best(&it)) {
            self.bold.extend(places.filter(is_best));
        }
    }
}
