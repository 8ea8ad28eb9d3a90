//! How grids, puzzles and cells are written.

use super::trusted::sudoku::Boxes;

/// By digit. Only a 16x16 grid has the last; in a smaller one `0` is an empty cell.
const SYMBOLS: &str = ".123456789ABCDEF0";

/// Where two have the same size, the usual one comes first.
const SHAPES: [Boxes; 5] = [Boxes(2, 2), Boxes(2, 3), Boxes(3, 2), Boxes(3, 3), Boxes(4, 4)];

/// The digits of a text, and the boxes that its length and its suffix allow.
fn read(text: &str) -> Result<(Vec<u8>, Vec<Boxes>), String> {
    let (symbols, suffix) = text.split_once(':').unzip();
    let symbols = symbols.unwrap_or(text);
    let cells = symbols.chars().count();
    let digit = |symbol: char| match symbol {
        '.' => Ok(0),
        '0' if cells == 256 => Ok(16),
        _ => (symbol.to_digit(16).map(|digit| digit as u8))
            .ok_or_else(|| format!("{symbol:?} is not a digit")),
    };
    let digits = symbols.chars().map(digit).collect::<Result<_, _>>()?;
    let mut shapes = SHAPES.to_vec();
    shapes.retain(|boxes| boxes.side().pow(2) == cells);
    if shapes.is_empty() {
        return Err(format!("a grid has 16, 36, 81 or 256 cells, and this has {cells}"));
    }
    shapes.retain(|boxes| suffix.is_none_or(|suffix| suffix == format!("{}x{}", boxes.0, boxes.1)));
    match shapes.is_empty() {
        true => Err(format!("what follows the colon names no boxes of a grid of {cells} cells")),
        false => Ok((digits, shapes)),
    }
}

pub fn read_grid(text: &str) -> Result<(Boxes, Vec<u8>), String> {
    let (digits, shapes) = read(text)?;
    let fitting = shapes.iter().find(|boxes| boxes.is_valid(&digits));
    Ok((*fitting.unwrap_or(&shapes[0]), digits))
}

/// A rival or a puzzle, which has the boxes of its grid.
pub fn read_as(boxes: Boxes, text: &str) -> Result<Vec<u8>, String> {
    let (digits, shapes) = read(text)?;
    match shapes.contains(&boxes) {
        true => Ok(digits),
        false => Err("this has another size or other boxes than the grid".to_owned()),
    }
}

pub fn write(boxes: Boxes, digits: &[u8]) -> String {
    let symbol = |&digit: &u8| char::from(SYMBOLS.as_bytes()[usize::from(digit)]);
    let suffix = if boxes == Boxes(3, 2) { ":3x2" } else { "" };
    digits.iter().map(symbol).chain(suffix.chars()).collect()
}

pub fn cell_name(boxes: Boxes, cell: usize) -> String {
    format!("r{}c{}", cell / boxes.side() + 1, cell % boxes.side() + 1)
}
