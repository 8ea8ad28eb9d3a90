//! From bytes to numbered lines, within the limits.

use std::io::Read;

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE};

use super::{LineError, MAX_FILE_BYTES, MAX_LINE_BYTES, ReadError};

/// Reads in pieces, so that an endless input is refused as soon as it passes a limit.
pub(super) fn read_text(file: &str, mut input: impl Read) -> Result<String, ReadError> {
    let mut bytes = Vec::new();
    loop {
        let start = bytes.len();
        let mut piece = input.by_ref().take(16 * MAX_LINE_BYTES as u64);
        let count = piece
            .read_to_end(&mut bytes)
            .map_err(|cause| ReadError::Io {
                file: file.to_owned(),
                cause,
            })?;
        if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\x1f\x8b") {
            return Err(ReadError::Packed(file.to_owned()));
        }
        if bytes.len() as u64 > MAX_FILE_BYTES {
            return Err(ReadError::TooLarge(file.to_owned()));
        }
        // A whole piece without a line's end is past the limit in any encoding.
        if count == 0 || piece.limit() == 0 && !bytes[start..].iter().any(|b| b"\n\r".contains(b)) {
            break;
        }
    }
    // A byte-order mark overrides this guess. Bytes that fit no character matter only outside comments.
    let encoding = match bytes[..] {
        [0, _, ..] => UTF_16BE,
        [_, 0, ..] => UTF_16LE,
        _ => UTF_8,
    };
    let text = encoding.decode(&bytes).0.into_owned();
    match Lines::new(&text).find(|(_, line)| line.len() > MAX_LINE_BYTES) {
        Some((line, _)) => Err(ReadError::Line {
            file: file.to_owned(),
            line,
            cause: LineError::TooLong,
        }),
        None => Ok(text),
    }
}

/// Lines with any ending, each after its number.
#[derive(Clone)]
pub(super) struct Lines<'a> {
    rest: &'a str,
    number: usize,
}

impl<'a> Lines<'a> {
    pub fn new(text: &'a str) -> Self {
        Self {
            rest: text,
            number: 0,
        }
    }
}

impl<'a> Iterator for Lines<'a> {
    type Item = (usize, &'a str);

    fn next(&mut self) -> Option<Self::Item> {
        if self.rest.is_empty() {
            return None;
        }
        let end = self
            .rest
            .bytes()
            .position(|byte| matches!(byte, b'\n' | b'\r'));
        let (line, rest) = self.rest.split_at(end.unwrap_or(self.rest.len()));
        self.rest = rest.strip_prefix("\r\n").or(rest.get(1..)).unwrap_or("");
        self.number += 1;
        Some((self.number, line))
    }
}
