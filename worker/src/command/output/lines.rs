//! Cuts a stream into lines of plain text.

use std::{borrow::Cow, sync::LazyLock};

use regex::Regex;

/// Longer lines reach the log, but are not read.
pub const LONGEST_LINE: usize = 1 << 20;

#[derive(Default)]
pub struct Lines(Vec<u8>);

pub enum Line<'a> {
    Whole(&'a str),
    /// The start of one that is too long.
    Overlong(&'a str),
}

impl Lines {
    pub fn feed(&mut self, bytes: &[u8], mut each: impl FnMut(Line<'_>)) {
        for piece in bytes.split_inclusive(|byte| b"\n\r".contains(byte)) {
            if self.0.len() <= LONGEST_LINE {
                self.0.extend(piece);
            }
            if piece.ends_with(b"\n") || piece.ends_with(b"\r") {
                let text = String::from_utf8_lossy(&self.0);
                match self.0.len() <= LONGEST_LINE {
                    true => each(Line::Whole(plain(&text).trim_end())),
                    false => each(Line::Overlong(&text)),
                }
                self.0.clear();
            }
        }
    }
}

/// Without colours, other terminal codes, and byte-order marks.
fn plain(text: &str) -> Cow<'_, str> {
    static CODES: LazyLock<Regex> = LazyLock::new(|| {
        let escapes = r"\x1b(?:\[[0-?]*[ -/]*[@-~]|\][^\x07\x1b]*(?:\x07|\x1b\\)|[ -/]*[0-~])";
        Regex::new(&format!(r"{escapes}|[\x00\x0e\x0f\u{{feff}}]+")).expect("the pattern is valid")
    });
    match text
        .bytes()
        .any(|byte| matches!(byte, 0x1b | 0 | 0x0e | 0x0f | 0xef))
    {
        true => CODES.replace_all(text, ""),
        false => text.into(),
    }
}
