//! The line that names a table's columns.

use super::{
    dialects::plain_words,
    words::{Split, delimiter, has_grid},
};

const ID_NAMES: [&str; 9] = [
    "id", "name", "instance", "label", "title", "key", "index", "no", "nr",
];
const GRID_NAMES: [&str; 6] = ["grid", "sudoku", "solution", "puzzle", "quiz", "sep"];

pub(super) struct Header {
    /// `None` if only spaces set its names apart.
    pub table: Option<Table>,
    /// Without a name that we know, it may as well be a damaged row.
    pub is_certain: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Table {
    pub delimiter: char,
    pub columns: usize,
    pub id_column: Option<usize>,
    /// The ids are only what stands first, and so may repeat.
    pub is_id_guessed: bool,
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
        // pandas leaves its index without a name.
        let unnamed = names
            .first()
            .is_some_and(|&(_, field)| field == 1)
            .then_some(0);
        let named = ID_NAMES.iter().find_map(|it| column_named(it, &names));
        let names_grids = |name: &str| GRID_NAMES.iter().any(|known| name.contains(known));
        let of_grids = Vec::from_iter(names.iter().filter(|it| names_grids(&it.0)).map(|it| it.1));
        // Prose has commas too, and a table's columns have short names or a row below them.
        let one_field = names.iter().all(|(_, field)| *field == names[0].1) && unnamed.is_none();
        let is_short = names.len() <= 2 * columns;
        let below = plain_words(below).unwrap_or(below.into());
        let below = Split::new(&below).fields;
        let heads_row = below.len() == columns && below.iter().any(|it| has_grid(it));
        let is_table = columns > 1 && (is_short || heads_row) && !one_field;
        let is_certain = columns >= 16 || !of_grids.is_empty() || is_table && named.is_some();
        if !(is_certain || is_table && heads_row) {
            return None;
        }
        let first = (!(is_certain && is_short || has_grid(below[0]))).then_some(0);
        let id_column = named.or(unnamed).or(first);
        let grids_below = below.iter().position(|it| !is_certain && has_grid(it));
        let mut grid_columns = of_grids.into_iter().chain(grids_below);
        let table = delimiter(text).filter(|_| is_table).map(|delimiter| Table {
            delimiter,
            columns,
            id_column,
            is_id_guessed: named.or(unnamed).is_none() && first.is_some(),
            grid_column: grid_columns.find(|&it| Some(it) != id_column),
        });
        Some(Self { table, is_certain })
    }
}

/// The column with this name, or else with a name like `puzzle_id`. Each word comes with its column.
fn column_named(known: &str, words: &[(String, usize)]) -> Option<usize> {
    let columns = words.chunk_by(|one, next| one.1 == next.1).map(|column| {
        let parts = column.iter().flat_map(|it| it.0.split(['_', '-', '.']));
        let parts = Vec::from_iter(parts.filter(|it| !it.is_empty()));
        (parts, column[0].1)
    });
    let is_count = |parts: &[&str]| matches!(parts, ["no" | "nr", _, ..]);
    let fitting = columns.filter(|(parts, _)| parts.contains(&known) && !is_count(parts));
    let best = fitting.min_by_key(|(parts, _)| parts.len() > 1);
    best.map(|(_, column)| column)
}
