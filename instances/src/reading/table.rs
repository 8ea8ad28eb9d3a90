//! The rows of a table under a header, which follow the rules of CSV.

use super::{LineError, MAX_LINE_BYTES};

/// The length of the row that starts a text. A quoted field may go on over several lines.
pub(super) fn row_length(text: &str, delimiter: char) -> Result<usize, LineError> {
    let mut rest = text;
    loop {
        rest = &rest[field_length(rest, delimiter)?..];
        match rest.strip_prefix(delimiter) {
            Some(next) => rest = next,
            None => return Ok(text.len() - rest.len()),
        }
    }
}

/// The fields of a row, with their quotes.
pub(super) fn fields(mut row: &str, delimiter: char) -> Vec<&str> {
    let mut fields = Vec::new();
    loop {
        let (field, rest) = row.split_at(field_length(row, delimiter).unwrap_or(row.len()));
        fields.push(field);
        match rest.strip_prefix(delimiter) {
            Some(next) => row = next,
            None => return fields,
        }
    }
}

fn field_length(text: &str, delimiter: char) -> Result<usize, LineError> {
    let end_from = |start: usize| {
        let length = text[start..].find([delimiter, '\n']);
        length.map_or(text.len(), |length| start + length)
    };
    let Some(mut rest) = after_opening_quote(text) else {
        return Ok(end_from(0));
    };
    loop {
        rest = rest.split_once('"').ok_or(LineError::OpenQuote)?.1;
        match rest.strip_prefix('"') {
            Some(after_pair) => rest = after_pair,
            None => break,
        }
    }
    let closed = text.len() - rest.len();
    let end = end_from(closed);
    // Otherwise a stray quote could pair up with one on a later row, and hide the rows between.
    let is_stray = !text[closed..end].trim().is_empty() || closed > MAX_LINE_BYTES;
    match is_stray && text[..closed].contains('\n') {
        true => Err(LineError::OpenQuote),
        false => Ok(end),
    }
}

/// A spreadsheet keeps `="0012"` as text.
fn after_opening_quote(field: &str) -> Option<&str> {
    let field = field.trim_start_matches([' ', '\u{feff}']);
    field.strip_prefix('=').unwrap_or(field).strip_prefix('"')
}

/// What a field stands for.
pub(super) fn unquoted(field: &str) -> String {
    let field =
        field.trim_matches(|it: char| it.is_whitespace() || "\u{feff}\u{200b}".contains(it));
    match after_opening_quote(field).and_then(|rest| rest.strip_suffix('"')) {
        Some(inner) => inner.trim().replace("\"\"", "\""),
        None => field.into(),
    }
}
