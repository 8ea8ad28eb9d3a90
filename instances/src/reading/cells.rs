//! Cells as a user wrote them, and the digits that they stand for.

use super::word::Word;
use crate::Shape;

/// Stands for a word or a character that can be no cell.
const UNKNOWN: u8 = b'?';

/// A row or a whole grid.
#[derive(Clone, Default)]
pub(super) struct Cells {
    /// In upper case. The numbers from 10 are `A` to `G`.
    pub symbols: Vec<u8>,
    pub are_numbers: bool,
    /// The shape that the text names or draws.
    pub boxes: Option<Shape>,
}

impl Cells {
    /// A cell for each character.
    pub fn spelled(words: &[Word<'_>]) -> Self {
        let symbol =
            |symbol: char| u8::try_from(symbol).map_or(UNKNOWN, |byte| byte.to_ascii_uppercase());
        let mut symbols = Vec::with_capacity(words.iter().map(|word| word.text.len()).sum());
        for word in words {
            symbols.extend(word.text.chars().map(symbol));
        }
        Self {
            symbols,
            ..Self::default()
        }
    }

    /// A cell for each word.
    pub fn listed(words: &[Word<'_>]) -> Self {
        let symbol = |word: &Word<'_>| match *word.text.as_bytes() {
            [symbol] | [b'0', symbol @ b'0'..=b'9'] => symbol.to_ascii_uppercase(),
            [b'1', units @ b'0'..=b'6'] => b'A' + (units - b'0'),
            [first, second] if first == second && is_blank(first) => first,
            _ => UNKNOWN,
        };
        Self {
            symbols: words.iter().map(symbol).collect(),
            are_numbers: words.iter().any(|word| word.text.len() == 2),
            boxes: None,
        }
    }

    pub fn empty(cells: usize) -> Self {
        Self {
            symbols: vec![b'.'; cells],
            ..Self::default()
        }
    }

    pub fn len(&self) -> usize {
        self.symbols.len()
    }

    /// Whether these are cells, perhaps with a slip among them, and not words of a text.
    pub fn are_plausible(&self) -> bool {
        let count =
            |test: fn(u8) -> bool| self.symbols.iter().filter(|&&symbol| test(symbol)).count();
        let large = self.len() == 16 || self.len() > 200;
        4 * count(is_plain) >= 3 * self.len() || large && 8 * count(is_large) >= 7 * self.len()
    }

    /// Digits from 1, 0 for an empty cell, and `u8::MAX` for a symbol that is neither.
    pub fn digits(&self) -> Vec<u8> {
        let count =
            |test: fn(&u8) -> bool| self.symbols.iter().filter(|symbol| test(symbol)).count();
        let large = self.len() == Shape::SIXTEEN.cells();
        let letters =
            large && count(|s| matches!(s, b'H'..=b'P')) > count(|s| matches!(s, b'1'..=b'9'));
        // As a symbol, 0 takes the place of G, and stands no more often than any other.
        let zero_is_symbol = large
            && !letters
            && count(|&s| s == b'0') <= 17
            && count(|&s| s == b'G') < count(|&s| s == b'0');
        let digit = |&symbol: &u8| match symbol {
            b'0' if zero_is_symbol => 16,
            _ if symbol == b'0' || is_blank(symbol) => 0,
            b'A'..=b'P' if letters => symbol - b'A' + 1,
            b'1'..=b'9' if !letters => symbol - b'0',
            b'A'..=b'G' if !zero_is_symbol || symbol != b'G' => symbol - b'A' + 10,
            _ => u8::MAX,
        };
        self.symbols.iter().map(digit).collect()
    }

    /// A cell's symbol as it was written.
    pub fn written(&self, cell: usize) -> String {
        match self.symbols[cell] {
            symbol @ b'A'..=b'G' if self.are_numbers => (symbol - b'A' + 10).to_string(),
            symbol => char::from(symbol).to_string(),
        }
    }
}

pub(super) fn is_row_size(cells: usize) -> bool {
    Shape::with_side(cells).is_some()
}

pub(super) fn is_grid_size(cells: usize) -> bool {
    Shape::with_cells(cells).is_some()
}

pub(super) fn is_size(cells: usize) -> bool {
    is_row_size(cells) || is_grid_size(cells)
}

/// Whether a word is meant as a whole grid, though it may be damaged.
pub(super) fn is_grid_like(word: &str) -> bool {
    (word.len() == 16 || word.len() > 30) && is_cell_like(word)
}

/// Whether a word could be a cell or several, and is not a date or a name.
pub(super) fn is_cell_like(word: &str) -> bool {
    let count = |test: fn(u8) -> bool| {
        word.bytes()
            .filter(|byte| test(byte.to_ascii_uppercase()))
            .count()
    };
    match word.len() {
        0..=2 => true,
        4 | 16 | 200.. if 8 * count(is_large) >= 7 * word.len() => true,
        3..=30 if word.contains('-') => false,
        3..=30 => 4 * count(is_plain) >= 3 * word.len(),
        // Counts characters, since a slip may take several bytes.
        _ => 4 * count(is_plain) >= 3 * word.chars().count(),
    }
}

pub(super) fn is_blank(symbol: u8) -> bool {
    matches!(symbol, b'.' | b'_' | b'*')
}

/// A cell of a grid up to 9x9.
fn is_plain(symbol: u8) -> bool {
    symbol.is_ascii_digit() || is_blank(symbol)
}

/// A cell of a 16x16 grid.
fn is_large(symbol: u8) -> bool {
    is_plain(symbol) || matches!(symbol, b'A'..=b'P')
}
