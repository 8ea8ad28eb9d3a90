//! Looks around a line that could not be read, for a cause that the line alone does not show.

use std::collections::BTreeSet;

use super::{
    LineError, Located,
    cells::{is_row_size, is_size},
    foreign::has_pencil_marks,
    lines::Lines,
    words::{is_separator, without_comment},
};
use crate::GridError;

const LARGEST_SIDE: usize = 64;

/// The error, or a truer one.
pub(super) fn explain(text: &str, (line, cause): Located) -> Located {
    use LineError::{Grid, Length, MissingRows, RowLength, Text};
    let is_of_form = matches!(
        cause,
        Length(_) | RowLength { .. } | MissingRows { .. } | Text(_) | Grid(GridError::Digit { .. })
    );
    if !is_of_form && !matches!(cause, Grid(_)) {
        return (line, cause);
    }
    let near = Lines::new(text).skip(line.saturating_sub(2 * LARGEST_SIDE));
    let near = near.take_while(|(number, _)| *number < line + 2 * LARGEST_SIDE);
    let near = Vec::from_iter(near.map(|(number, text)| (number, without_comment(text))));
    if is_of_form && near.iter().any(|it| it.0 == line && has_pencil_marks(it.1)) {
        return (
            line,
            LineError::Form(
                "a grid of pencil marks, which does not say what the clues are; give those alone",
            ),
        );
    }
    match unsupported_side(&near, line) {
        Some(side) => (line, LineError::Size(side)),
        None if is_of_form && has_spaces_for_cells(&near, line) => (line, LineError::Spaces),
        None => match near.iter().find(|it| is_of_form && it.0 == line) {
            Some((_, text)) => (line, foreign_blank(text).map_or(cause, LineError::Blank)),
            None => (line, cause),
        },
    }
}

/// Such as the `x` of `53xx7xxxx…`: the one symbol besides digits in a 9x9 puzzle.
fn foreign_blank(text: &str) -> Option<char> {
    let mut words = text.split(is_separator);
    let word = words.find(|word| word.chars().count() == 81)?;
    let others = Vec::from_iter(word.chars().filter(|it| !it.is_ascii_digit()));
    let symbol = *others.first().filter(|it| !"._*-".contains(**it))?;
    (others.len() > 9 && others.iter().all(|it| *it == symbol)).then_some(symbol)
}

fn unsupported_side(near: &[(usize, &str)], line: usize) -> Option<usize> {
    let rows = near.iter().map(|&(number, text)| (number, cells(text)));
    // Rules and size lines stand among the rows.
    let rows = Vec::from_iter(rows.filter(|(_, cells)| cells.len() > 3));
    let at = rows.iter().position(|(number, _)| *number >= line)?;
    let (count, own) = (rows[at].1.len(), &rows[at].1);
    let is_alike = |row: &&(usize, Vec<&str>)| row.1.len() == count;
    let above = rows[..at].iter().rev().take_while(is_alike);
    let square = Vec::from_iter(above.chain(rows[at..].iter().take_while(is_alike)));
    let all = square.iter().flat_map(|row| &row.1);
    let is_whole = square.len() % count == 0 || square.len() > LARGEST_SIDE;
    if is_whole && suits(count, all) {
        return Some(count);
    }
    let side = count.isqrt();
    (side * side == count && !is_size(count) && suits(side, own.iter())).then_some(side)
}

/// Whether the cells have about as many symbols as a grid of this side, which we do not support.
fn suits<'a>(side: usize, cells: impl Iterator<Item = &'a &'a str>) -> bool {
    let symbols = BTreeSet::from_iter(cells).len();
    (5..=LARGEST_SIDE).contains(&side)
        && !is_row_size(side)
        && (side / 2 + 2..=side + 1).contains(&symbols)
}

/// A cell a word where words are short, and otherwise a cell a character.
fn cells(text: &str) -> Vec<&str> {
    if !text.contains(|it: char| it.is_alphanumeric() || it == '.') || text.contains(['+', '─']) {
        return Vec::new();
    }
    let mut words = Vec::from_iter(text.split(is_separator).filter(|it| !it.is_empty()));
    if words.iter().filter(|word| word.len() <= 2).count() > 4 {
        words.retain(|word| word.len() <= 2);
        return words;
    }
    // What stands beside a grid on one line is its id or rating.
    let longest = words.iter().map(|word| word.len()).max().unwrap_or(0);
    words.retain(|word| longest < 25 || word.len() == longest);
    words.truncate(if longest < 25 { usize::MAX } else { 1 });
    Vec::from_iter((words.iter()).flat_map(|word| word.split_inclusive(|_| true)))
}

/// Such as `25 641`: a row or a grid if its spaces count. An editor may have cut off the last ones.
fn has_spaces_for_cells(near: &[(usize, &str)], line: usize) -> bool {
    let is_plain = |text: &&str| {
        text.bytes()
            .all(|it| it == b' ' || (b'1'..=b'9').contains(&it))
    };
    let block = near.iter().filter(|(number, _)| number.abs_diff(line) < 4);
    let block = Vec::from_iter(block.map(|it| it.1).filter(is_plain));
    let width = block.iter().map(|text| text.len()).max().unwrap_or(0);
    let is_own = |&(number, text): &(usize, &str)| number == line && is_plain(&text);
    let gaps = BTreeSet::from_iter(block.iter().map(|text| text.trim().find(' ')));
    let is_irregular = gaps.len() > 1 || block.len() == 1 && width > 16;
    (is_size(width) || width < 9 && gaps.len() > 2) && near.iter().any(is_own) && is_irregular
}
