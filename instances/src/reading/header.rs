//! The line that names a table's columns.

use super::words::Split;

const ID_NAMES: [&str; 9] = [
    "id", "name", "instance", "label", "title", "key", "index", "no", "nr",
];
const GRID_NAMES: [&str; 6] = ["grid", "sudoku", "solution", "puzzle", "quiz", "sep"];

pub(super) struct Header {
    columns: usize,
    id_column: Option<usize>,
}

impl Header {
    /// The header that a line of text is, if it is one.
    pub fn read(text: &str) -> Option<Self> {
        let split = Split::new(text, |_| None);
        let names = Vec::from_iter(
            split
                .words
                .iter()
                .map(|word| (word.text.to_lowercase(), word.field)),
        );
        let columns = split.fields.len();
        let names_grids =
            |(name, _): &(String, usize)| GRID_NAMES.iter().any(|known| name.contains(known));
        if columns < 16 && !names.iter().any(names_grids) {
            return None;
        }
        let column_named = |known: &&str| {
            let has_part = |name: &str| name.split(['_', '-', '.']).any(|part| part == *known);
            names
                .iter()
                .find(|(name, _)| has_part(name))
                .map(|&(_, field)| field)
        };
        // pandas leaves its index without a name.
        let unnamed = names
            .first()
            .is_some_and(|&(_, field)| field == 1)
            .then_some(0);
        let id_column = ID_NAMES.iter().find_map(column_named).or(unnamed);
        // Prose has commas too, and a table's columns have short names.
        let is_table = columns > 1 && names.len() <= 2 * columns;
        let one_field = names.iter().all(|(_, field)| *field == names[0].1);
        Some(Self {
            columns: if is_table && !one_field { columns } else { 0 },
            id_column,
        })
    }

    /// Whether a line with this many fields is a row of the table.
    pub fn fits(&self, fields: usize) -> bool {
        fields == self.columns
    }

    pub fn id_column(&self, fields: usize) -> Option<usize> {
        self.id_column.filter(|_| self.fits(fields))
    }
}
