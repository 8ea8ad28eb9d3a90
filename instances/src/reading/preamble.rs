//! The lines that stand above a grid and give its size, such as `9`, `3 3` or `16x16`, or a count.

use super::{
    cells::is_row_size,
    words::{has_grid, without_comment},
};
use crate::Shape;

/// The numbers of a size line.
pub(super) fn sizes(line: &str) -> Option<Vec<usize>> {
    if line.len() > 30 {
        return None;
    }
    let line = without_comment(line);
    let is_gap = |symbol: char| symbol.is_whitespace() || ",;xX×\u{feff}".contains(symbol);
    let words = Vec::from_iter(line.split(is_gap).filter(|it| !it.is_empty()));
    let number = |word: &&str| word.parse().ok().filter(|_| !word.starts_with(['0', '+']));
    let numbers: Vec<usize> = words.iter().map(number).collect::<Option<_>>()?;
    let is_size = match numbers[..] {
        [rows, columns] if rows == columns => rows < 100,
        // Empty fields beside a few digits may be the empty cells of a row.
        _ if line.matches([',', ';', '\t']).count() > 2 => false,
        _ => (1..4).contains(&words.concat().len()),
    };
    let fields = line.split([',', ';', '\t']).count();
    (is_size && !is_row_size(fields)).then_some(numbers)
}

/// Whether a size line speaks of a grid with this many cells.
pub(super) fn describes(numbers: &[usize], cells: usize) -> bool {
    Shape::with_cells(cells).is_some_and(|shape| {
        let sizes = [shape.box_rows(), shape.box_columns(), shape.side(), cells];
        numbers.iter().any(|number| sizes.contains(number))
    })
}

/// Some lists start with the number of their grids, which may look like a row.
pub(super) fn is_count(line: &str, below: &str) -> bool {
    let line = line.trim();
    line.len() < 8 && line.bytes().all(|it| it.is_ascii_digit()) && has_grid(below)
}
