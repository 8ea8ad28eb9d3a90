//! Rewrites what other programs and sites write into the plain form, with `.` for an empty cell.

mod candidates;
mod dashes;
mod links;

use std::borrow::Cow;

pub(super) use dashes::{count_alone as dashes_alone, plain_line as without_dashes};
pub(super) use links::is_link;

use super::{LineError, words::is_separator};

/// The forms that one word or field can take.
pub(super) fn plain_words(text: &str) -> Result<Cow<'_, str>, LineError> {
    let mut text = links::replace(library_puzzle(text).unwrap_or(text));
    if text.len() < candidates::LENGTH && !text.contains(['+', '-']) {
        return Ok(text);
    }
    let mut plain = String::new();
    for piece in text.split_inclusive(is_separator) {
        let word = piece.trim_end_matches(is_separator);
        let other = candidates::plain(word)?.or_else(|| with_placed_digits(word));
        plain += other
            .or_else(|| dashes::plain_word(word))
            .as_deref()
            .unwrap_or(word);
        plain += &piece[word.len()..];
    }
    if plain != text {
        text = plain.into();
    }
    Ok(text)
}

/// HoDoKu's library has `:TECHNIQUE:DIGITS:PUZZLE:` and then lists of candidates.
fn library_puzzle(line: &str) -> Option<&str> {
    let line = line.trim_start_matches([' ', '"', '\u{feff}']);
    let puzzle = line.strip_prefix(':')?.split(':').nth(2)?;
    (puzzle.len() > 70 && !puzzle.contains(' ')).then_some(puzzle)
}

/// HoDoKu puts `+` before a digit that a player placed. The clues alone, and then all digits.
fn with_placed_digits(word: &str) -> Option<String> {
    let is_part = |byte: u8| byte.is_ascii_digit() || b".+".contains(&byte);
    if word.len() <= 70 || !word.contains('+') || !word.bytes().all(is_part) {
        return None;
    }
    let mut parts = word.split('+');
    let mut clues = parts.next()?.to_owned();
    for part in parts {
        clues.push('.');
        clues += part.get(1..)?;
    }
    Some(format!("{clues} {}", word.replace('+', "")))
}
