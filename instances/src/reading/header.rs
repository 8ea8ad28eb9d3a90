//! The line that names a table's columns.

use super::words::{Split, delimiter, has_grid};

const ID_NAMES: [&str; 9] = [
    "id", "name", "instance", "label", "title", "key", "index", "no", "nr",
];
const GRID_NAMES: [&str; 6] = ["grid", "sudoku", "solution", "puzzle", "quiz", "sep"];

pub(super) struct Header {
    /// `None` if only spaces set its names apart.
    pub table: Option<Table>,
}

#[derive(Clone, Copy)]
pub(super) struct Table {
    pub delimiter: char,
    pub columns: usize,
    pub id_column: Option<usize>,
    pub grid_column: Option<usize>,
}

impl Header {
    /// The header that a line of text is, if it is one, given the line below it.
    pub fn read(text: &str, below: &str) -> Option<Self> {
        let split = Split::new(text);
        let names = Vec::from_iter(
            split
                .words
                .iter()
                .map(|word| (word.text.to_lowercase(), word.field)),
        );
        let columns = split.fields.len();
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
        let named = ID_NAMES.iter().find_map(column_named);
        let names_grids = |name: &str| GRID_NAMES.iter().any(|known| name.contains(known));
        let of_grids = Vec::from_iter(names.iter().filter(|it| names_grids(&it.0)).map(|it| it.1));
        // Prose has commas too, and a table's columns have short names or a row below them.
        let one_field = names.iter().all(|(_, field)| *field == names[0].1) && unnamed.is_none();
        let is_short = names.len() <= 2 * columns;
        let below = Split::new(below).fields;
        let heads_row = below.len() == columns && below.iter().any(|it| has_grid(it));
        let is_table = columns > 1 && (is_short || heads_row) && !one_field;
        if columns < 16 && of_grids.is_empty() && !(is_table && named.is_some()) {
            return None;
        }
        let first = (!is_short && !has_grid(below[0])).then_some(0);
        let id_column = named.or(unnamed).or(first);
        let table = delimiter(text).filter(|_| is_table).map(|delimiter| Table {
            delimiter,
            columns,
            id_column,
            grid_column: of_grids.into_iter().find(|&it| Some(it) != id_column),
        });
        Some(Self { table })
    }
}
