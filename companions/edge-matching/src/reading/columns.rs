//! Which field of a piece's line holds what.

use super::number;
use crate::puzzle::{LARGEST_SIDE, MOST_COLOURS};

const NAMES: [&[&str]; 7] = [
    &["top", "north", "n", "up"],
    &["right", "east", "e"],
    &["bottom", "south", "s", "down"],
    &["left", "west", "w"],
    &["row"],
    &["column", "col"],
    &["turns"],
];
/// Columns that are passed over; any other may be a misspelt one that matters. pandas leaves its index without a name.
const LABELS: [&str; 9] = [
    "", "id", "piece", "name", "number", "comment", "note", "notes", "remarks",
];

/// A piece as it is written.
pub struct Piece {
    pub colours: [u16; 4],
    /// The row and column, from 1, and the turns.
    pub place: Option<[u16; 3]>,
}

/// The field of each of [`NAMES`], and the number of fields.
pub struct Columns {
    fields: [Option<usize>; 7],
    width: usize,
    are_named: bool,
}

impl Default for Columns {
    fn default() -> Self {
        Self {
            fields: std::array::from_fn(Some),
            width: NAMES.len(),
            are_named: false,
        }
    }
}

impl Columns {
    /// `None` if the line is no header.
    pub fn named(line: &[&str]) -> Option<Result<Self, String>> {
        let line = Vec::from_iter(line.iter().map(|name| name.to_lowercase()));
        let fields = NAMES.map(|names| line.iter().position(|it| names.contains(&it.as_str())));
        if fields[..4].iter().flatten().count() < 2 || line[0] == "puzzle" {
            return None;
        }
        let is_unknown = |&at: &usize| !fields.contains(&Some(at)) && !LABELS.contains(&&*line[at]);
        let expected = "top, right, bottom and left, and for fixed pieces row, column and turns";
        Some(match (0..line.len()).find(is_unknown) {
            Some(at) => Err(format!(
                "the column {:?} is unknown or repeated (columns: {expected})",
                line[at]
            )),
            None if fields[..4].contains(&None) => Err(format!("a header names {expected}")),
            None => Ok(Self {
                fields,
                width: line.len(),
                are_named: true,
            }),
        })
    }

    pub fn piece(&self, line: &[&str]) -> Result<Piece, String> {
        let indent = line
            .iter()
            .take_while(|it| !self.are_named && it.is_empty())
            .count();
        let (line, count) = (&line[indent..], line.len() - indent);
        if count > self.width || !self.are_named && ![4, 7].contains(&count) {
            return Err(match self.are_named {
                true => format!(
                    "the line has {count} fields, but the header has {}",
                    self.width
                ),
                false => format!(
                    "a piece is 4 numbers (top, right, bottom, left), and a fixed one 3 more \
                     (row, column, turns), but the line has {count}; start a comment with #"
                ),
            });
        }
        let field = |index: usize| {
            *self.fields[index]
                .and_then(|at| line.get(at))
                .unwrap_or(&"")
        };
        let colour = |index| number(field(index), "colour", 0, MOST_COLOURS);
        let colours = [colour(0)?, colour(1)?, colour(2)?, colour(3)?];
        let place = match [4, 5, 6].map(field) {
            ["", "", ""] => None,
            [row, column, turns] => Some([
                number(row, "row", 1, LARGEST_SIDE as u16)?,
                number(column, "column", 1, LARGEST_SIDE as u16)?,
                number(turns, "number of turns", 0, 3)?,
            ]),
        };
        Ok(Piece { colours, place })
    }
}
