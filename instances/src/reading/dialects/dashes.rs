//! `-` and `-1` as empty cells. A dash also draws rules, and stands in dates and names.

use std::borrow::Cow;

use crate::{
    Shape,
    reading::words::{is_separator, without_comment},
};

/// A whole grid in one word.
pub(super) fn plain_word(word: &str) -> Option<String> {
    let is_grid = match word.len() {
        // Perhaps with a cell too many or too few, which is then the error.
        70..=99 => is_made_of(word, 9),
        200.. => is_made_of(word, 16),
        cells => Shape::with_cells(cells).is_some_and(|it| is_made_of(word, it.side())),
    };
    (is_grid && word.contains('-')).then(|| word.replace('-', "."))
}

/// A row or a grid that is spread over a line's words.
pub(in crate::reading) fn plain_line(line: &str) -> Cow<'_, str> {
    if !line.contains('-') || !line.contains(char::is_alphanumeric) {
        return line.into();
    }
    let words = Vec::from_iter(words(without_comment(line)));
    let is_short = |word: &&&str| word.strip_suffix(".0").unwrap_or(word).len() <= 2;
    let short = words.iter().filter(is_short).count();
    // A cell a word, perhaps between an id and a rating.
    if short >= 4 && short + 2 >= words.len() {
        let pieces = line.split_inclusive(is_separator).map(|piece| {
            match piece.trim_end_matches(is_separator) {
                word @ ("-" | "--" | "-1" | "-1.0") => piece.replacen(word, ".", 1),
                _ => piece.into(),
            }
        });
        return String::from_iter(pieces).into();
    }
    let cells = words.concat();
    let shape = Shape::with_side(cells.len()).or(Shape::with_cells(cells.len()));
    match shape.is_some_and(|shape| is_made_of(&cells, shape.side())) {
        true => line.replace('-', ".").into(),
        false => line.into(),
    }
}

/// The cells of a line that has only dashes, which makes it a rule or a row without a clue.
pub(in crate::reading) fn count_alone(line: &str) -> Option<usize> {
    let is_part = |symbol| symbol == '-' || is_separator(symbol);
    if !line.chars().all(is_part) {
        return None;
    }
    let are_pairs = words(line).all(|word| word == "--") && words(line).count() > 8;
    let count = line.matches('-').count() / if are_pairs { 2 } else { 1 };
    Shape::with_side(count).map(Shape::side)
}

fn words(line: &str) -> impl Iterator<Item = &str> {
    line.split(is_separator).filter(|word| !word.is_empty())
}

/// Whether there are only dashes and symbols of a grid with this side, and at least one of those.
fn is_made_of(cells: &str, side: usize) -> bool {
    let is_symbol = |byte: u8| match byte.to_ascii_uppercase() {
        b'0' | b'A'..=b'P' => side == 16,
        digit @ b'1'..=b'9' => usize::from(digit - b'0') <= side,
        _ => false,
    };
    cells.bytes().all(|byte| byte == b'-' || is_symbol(byte)) && cells.bytes().any(is_symbol)
}
