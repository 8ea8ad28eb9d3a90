//! The text that a command line or a study file names.

use std::{
    io::{self, Read},
    path::Path,
};

use minclue_files::{BadBytes, Cause, TextReader};

use super::{
    LineError, Located, MAX_FILE_BYTES, MAX_LINE_BYTES, ReadError, diagnosis, dialects,
    header::Header,
    line,
    lines::Lines,
    row,
    words::{has_grid, without_comment},
};
use crate::builtin;

/// Bytes that fit no character matter only outside comments.
const READER: TextReader = TextReader::new(MAX_FILE_BYTES, MAX_LINE_BYTES, BadBytes::Mark);

/// Decoded text, and what messages call it.
#[derive(Clone, Debug)]
pub struct Source {
    pub(super) name: String,
    pub(super) text: String,
    pub(super) origin: Origin,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Origin {
    BuiltIn,
    Literal,
    File,
}

impl Source {
    /// A built-in set, a file relative to `base`, one literal grid, or standard input for `-`.
    pub fn open(spec: &str, base: &Path) -> Result<Self, ReadError> {
        let (name, text, origin) = match builtin::find(spec) {
            Some(text) => (spec, text, Origin::BuiltIn),
            None if spec != "-" && looks_like_grid(spec) && !base.join(spec).exists() => {
                ("the grid", spec.to_owned(), Origin::Literal)
            }
            None if dialects::is_link(spec) && !base.join(spec).exists() => {
                return Err(ReadError::Literal(LineError::Link));
            }
            None => return Self::open_file(spec, base),
        };
        let source = Self::read(name, text.as_bytes()).map_err(|error| match error {
            ReadError::Line { cause, .. } => ReadError::Literal(cause),
            other => other,
        })?;
        Ok(Self { origin, ..source })
    }

    /// A file relative to `base`, or standard input for `-`. A missing file is
    /// [`ReadError::Unknown`].
    pub fn open_file(spec: &str, base: &Path) -> Result<Self, ReadError> {
        if spec == "-" {
            return Self::of("standard input", READER.standard_input());
        }
        let path = base.join(spec);
        Self::of(&path.display().to_string(), READER.file(&path)).map_err(|error| match error {
            ReadError::Io { file, cause } if cause.kind() == io::ErrorKind::NotFound => {
                ReadError::Unknown(file)
            }
            other => other,
        })
    }

    /// Any input, which messages call `name`.
    pub fn read(name: &str, input: impl Read) -> Result<Self, ReadError> {
        Self::of(name, READER.read(name, input))
    }

    fn of(name: &str, text: Result<String, minclue_files::ReadError>) -> Result<Self, ReadError> {
        Ok(Self {
            name: name.to_owned(),
            text: text.map_err(unreadable)?,
            origin: Origin::File,
        })
    }

    /// What messages call it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The lines that hold more than a comment, each after its number. They end before a `#` that
    /// starts a word outside a table's ids, and are trimmed but for leading tabs, which may stand for empty fields.
    pub fn lines(&self) -> impl Iterator<Item = (usize, &str)> {
        let is_padding = |symbol: char| symbol.is_whitespace() || "\u{feff}\u{1a}".contains(symbol);
        let mut plain = Lines::new(&self.text).map(|line| without_comment(line.1));
        // Markdown's fences, and the line that tells Excel the delimiter.
        let is_wrapping = |text: &str| text.starts_with("```") || text.starts_with("sep=");
        let first = plain.find(|text| !text.trim().is_empty() && !is_wrapping(text.trim()));
        let header = first.and_then(|text| Header::read(text, plain.next().unwrap_or("")));
        let table = header.filter(|it| it.is_certain).and_then(|it| it.table);
        let lines = Lines::new(&self.text).map(move |(number, text)| {
            let text = match &table {
                Some(table) => row::without_comment(text, table),
                None => without_comment(text),
            };
            let text = text.trim_end_matches(is_padding);
            (
                number,
                text.trim_start_matches(|it| it != '\t' && is_padding(it)),
            )
        });
        lines.filter(move |(_, text)| !text.is_empty() && !is_wrapping(text))
    }

    /// A line's place in a message, such as `grids.txt, line 3`.
    pub fn place(&self, line: usize) -> String {
        match self.origin {
            Origin::Literal => "invalid grid".to_owned(),
            _ => format!("{}, line {line}", self.name),
        }
    }

    pub(super) fn error(&self, located: Located) -> ReadError {
        let (line, cause) = diagnosis::explain(&self.text, located);
        let file = self.name.clone();
        match self.origin {
            Origin::Literal => ReadError::Literal(cause),
            _ => ReadError::Line { file, line, cause },
        }
    }
}

fn unreadable(error: minclue_files::ReadError) -> ReadError {
    let file = error.file;
    match error.cause {
        Cause::TooLarge(_) => ReadError::TooLarge(file),
        Cause::Archive => ReadError::Packed(file),
        Cause::LongLine { line, .. } => {
            let cause = LineError::TooLong;
            ReadError::Line { file, line, cause }
        }
        other => {
            let cause = other.into_io();
            ReadError::Io { file, cause }
        }
    }
}

/// Lenient, so that a mistyped grid is reported as a grid and not as a missing file.
fn looks_like_grid(spec: &str) -> bool {
    if dialects::is_link(spec) {
        return dialects::plain_words(spec).map_or(true, |plain| plain != spec && has_grid(&plain));
    }
    let spec = spec
        .trim()
        .trim_end_matches(":3x2")
        .trim_end_matches(":2x3");
    let others = spec
        .chars()
        .filter(|c| !c.is_whitespace() && !"0123456789._*,|+-:".contains(*c));
    !spec.contains('/') && (others.count() * 8 < spec.len() || spec.len() > 250)
        || line::is_rounded(spec)
}
