//! From bytes in any encoding to UTF-8 whose lines end in `\n`.

use std::{borrow::Cow, mem};

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// What to do with text that is neither UTF-8 nor UTF-16.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BadBytes {
    /// Fail, and name the line.
    Refuse,
    /// Put U+FFFD in their place, for a parser that minds them only outside comments.
    Mark,
    /// Read the text as Windows-1252. Each byte has its own character, so names stay distinct.
    LegacyCodePage,
}

pub(crate) struct Decoded {
    pub text: String,
    pub is_damaged: bool,
}

pub(crate) fn is_utf16(start: &[u8]) -> bool {
    matches!(
        start,
        [0, _, ..] | [_, 0, ..] | [0xff, 0xfe, ..] | [0xfe, 0xff, ..]
    )
}

pub(crate) fn decode(bytes: Vec<u8>, bad_bytes: BadBytes) -> Decoded {
    // A byte-order mark overrides this guess.
    let guess = match bytes[..] {
        [0, _, ..] => UTF_16BE,
        [_, 0, ..] => UTF_16LE,
        _ => UTF_8,
    };
    let (mut text, _, is_malformed) = guess.decode(&bytes);
    if is_malformed && bad_bytes == BadBytes::LegacyCodePage {
        let unmarked = bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(&bytes);
        text = WINDOWS_1252.decode_without_bom_handling(unmarked).0;
    }
    // UTF-32 passes for UTF-16 with a NUL beside each character.
    let is_damaged = is_malformed || text.chars().take(2).any(|it| it == '\0');
    let mut utf8 = match text {
        Cow::Owned(text) => text.into_bytes(),
        // Reuses the buffer, since a copy would double the memory.
        Cow::Borrowed(text) => {
            let mark = bytes.len() - text.len();
            let mut bytes = bytes;
            bytes.drain(..mark);
            bytes
        }
    };
    normalise_line_ends(&mut utf8);
    let text = String::from_utf8(utf8).expect("only ASCII changed since decoding");
    Decoded { text, is_damaged }
}

fn normalise_line_ends(utf8: &mut Vec<u8>) {
    if !utf8.contains(&b'\r') {
        return;
    }
    let mut previous = 0;
    utf8.retain_mut(|byte| {
        let ends_pair = mem::replace(&mut previous, *byte) == b'\r' && *byte == b'\n';
        if *byte == b'\r' {
            *byte = b'\n';
        }
        !ends_pair
    });
}
