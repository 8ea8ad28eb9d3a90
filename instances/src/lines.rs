//! The text form of a set of grids: a line each, after an optional id.

use std::collections::HashMap;

use crate::{GridError, Instance};

/// Why a line is not an instance.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum LineError {
    /// The line's grid breaks a rule.
    #[error(transparent)]
    Grid(#[from] GridError),
    /// The line's last field is too short or too long to be a grid.
    #[error("{}: {field:.100} (the grid must be the line's last field)", GridError::Length(*cells))]
    Length {
        /// The field, quoted.
        field: String,
        /// Its length.
        cells: usize,
    },
    /// More than an id stands before the grid.
    #[error(
        "{0:?} is more than one field: an id has no comma, semicolon, tab or other control character"
    )]
    Fields(String),
    /// The id is in an encoding that the file does not declare.
    #[error("the id is not UTF-8; save the file as UTF-8")]
    Encoding,
    /// An earlier line has the same id.
    #[error("the id {id:?} is already used on line {first_line}")]
    DuplicateId {
        /// The repeated id.
        id: String,
        /// Where it first stands.
        first_line: usize,
    },
}

/// Fails with the number of the first bad line.
pub(crate) fn parse(text: &str) -> Result<Vec<Instance>, (usize, LineError)> {
    let mut instances = Vec::new();
    let mut line_of_id = HashMap::new();
    for (line, number) in text.replace("\r\n", "\n").split(['\n', '\r']).zip(1..) {
        let content = without_comment(line).trim_matches(is_padding);
        if content.is_empty() || (instances.is_empty() && is_header(content)) {
            continue;
        }
        let instance = parse_line(content, instances.len()).map_err(|cause| (number, cause))?;
        if let Some(first_line) = line_of_id.insert(instance.id.clone(), number) {
            let id = instance.id;
            return Err((number, LineError::DuplicateId { id, first_line }));
        }
        instances.push(instance);
    }
    Ok(instances)
}

fn parse_line(content: &str, position: usize) -> Result<Instance, LineError> {
    let (id, grid) = match content.rsplit_once(is_padding) {
        Some((id, grid)) => (id.trim_matches(is_padding).to_owned(), grid),
        None => (position.to_string(), content),
    };
    let grid = grid.parse().map_err(|cause| match cause {
        GridError::Length(cells) => LineError::Length {
            field: format!("{grid:?}"),
            cells,
        },
        _ => cause.into(),
    })?;
    if id.contains(char::REPLACEMENT_CHARACTER) {
        return Err(LineError::Encoding);
    }
    if id.contains(|c: char| c.is_control() || matches!(c, ',' | ';')) {
        return Err(LineError::Fields(id));
    }
    Ok(Instance { id, grid })
}

/// What editors and spreadsheets put around fields. Joined files have byte-order marks inside.
fn is_padding(symbol: char) -> bool {
    symbol.is_whitespace() || matches!(symbol, ',' | ';' | '"' | '\u{feff}')
}

/// A comment starts at a `#` that begins a word.
fn without_comment(line: &str) -> &str {
    let start = line
        .match_indices('#')
        .map(|(at, _)| at)
        .find(|&at| at == 0 || line[..at].ends_with(is_padding));
    &line[..start.unwrap_or(line.len())]
}

/// Such as `Id Sudoku Grid`. Strict, so that a damaged first grid is an error and is never skipped.
fn is_header(content: &str) -> bool {
    let content = content.to_lowercase();
    !content.contains(|c: char| c.is_ascii_digit())
        && ["grid", "sudoku", "solution"]
            .iter()
            .any(|word| content.contains(word))
}
