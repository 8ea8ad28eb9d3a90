//! Other programs' forms that a line shows by itself.

use serde_json::{Map, Value};

use super::{LineError, line::Line};

/// What an `.sdk` file keeps of a game in progress.
const PLAYER_SECTIONS: [&str; 4] = ["[state]", "[pencilmarks]", "[colours]", "[colors]"];
/// SudokuWiki packs a cell into two characters.
const PACKED_CELLS: usize = 2 * 81;

pub(super) fn starts_player_section(text: &str) -> bool {
    PLAYER_SECTIONS
        .iter()
        .any(|it| text.trim().eq_ignore_ascii_case(it))
}

/// `None` for a line of any other form.
pub(super) fn read(text: &str) -> Option<Result<Line, LineError>> {
    if text.trim_start().starts_with('{') && text.contains("\":") {
        let damaged = Err(LineError::Form(
            "not one whole JSON object, as each such line must be",
        ));
        return Some(serde_json::from_str(text).map_or(damaged, |it| json(&it)));
    }
    let packed = text.split_once("=S9B")?.1.bytes();
    (packed.take_while(u8::is_ascii_alphanumeric).count() >= PACKED_CELLS).then_some(Err(
        LineError::Form("a link in SudokuWiki's packed form S9B; export the puzzle as 81 digits"),
    ))
}

fn json(object: &Map<String, Value>) -> Result<Line, LineError> {
    let named = ["id", "name"]
        .iter()
        .find_map(|&key| object.get_key_value(key));
    let others = object
        .iter()
        .filter(|it| Some(it.0) != named.map(|it| it.0));
    let texts = others.filter_map(|it| it.1.as_str());
    let grids = Vec::from_iter(texts.filter(|it| matches!(Line::read(it), Ok(Line::Grid(_)))));
    let mut line = Line::read(&grids.join(","));
    match &mut line {
        Ok(Line::Grid(record)) => {
            record.id = named.map(|(_, id)| id.as_str().map_or(id.to_string(), String::from));
        }
        Ok(_) => line = Err(LineError::Form("a JSON object with no grid as one string")),
        Err(_) => {}
    }
    line
}

/// A row whose cells list their candidates, as in `| 1258  12458  48 | 158 ...`.
pub(super) fn has_pencil_marks(text: &str) -> bool {
    let cells = Vec::from_iter(
        text.split(|it: char| !it.is_ascii_digit())
            .filter(|it| !it.is_empty()),
    );
    let is_candidates = |cell: &&str| cell.as_bytes().is_sorted_by(|one, next| one < next);
    cells.len() == 9 && cells.iter().all(is_candidates) && cells.iter().any(|it| it.len() > 2)
}
