//! Opens users' text.

use std::{
    fs::File,
    io::{self, Read},
    path::Path,
};

use crate::{
    BadBytes, Cause, ReadError,
    decode::{Decoded, decode},
    gather::Unpacked,
};

/// Reads one kind of text within its limits. The text may be packed with gzip, be UTF-8 or UTF-16
/// with or without a byte-order mark, and have any line ends. It comes back with `\n` alone.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct TextReader {
    pub(crate) most_bytes: u64,
    pub(crate) most_line_bytes: usize,
    bad_bytes: BadBytes,
}

impl TextReader {
    /// `most_bytes` counts the unpacked input. Where only reading tells the size, as with a pipe or
    /// gzip, the limit is never above 1 GiB. `most_line_bytes` counts UTF-8.
    pub const fn new(most_bytes: u64, most_line_bytes: usize, bad_bytes: BadBytes) -> Self {
        Self {
            most_bytes,
            most_line_bytes,
            bad_bytes,
        }
    }

    /// The text of a file.
    pub fn file(&self, path: &Path) -> Result<String, ReadError> {
        self.text(&path.display().to_string(), open(path))
    }

    /// The text on standard input.
    pub fn standard_input(&self) -> Result<String, ReadError> {
        self.read("standard input", io::stdin().lock())
    }

    /// The text of any input, which messages call `name`.
    pub fn read(&self, name: &str, input: impl Read) -> Result<String, ReadError> {
        self.text(name, Unpacked::new(input, None))
    }

    /// The text of a file's first bytes, to tell its kind by. It is empty if they cannot be read.
    pub fn start_of(path: &Path, bytes: u64) -> String {
        let mut start = Vec::new();
        if let Ok(input) = open(path) {
            let _ = input.bytes.take(bytes).read_to_end(&mut start);
        }
        decode(start, BadBytes::Mark).text
    }

    fn text(&self, name: &str, input: Result<Unpacked<'_>, Cause>) -> Result<String, ReadError> {
        input
            .and_then(|input| input.gather(self.most_bytes, self.most_line_bytes))
            .and_then(|bytes| self.decoded(bytes, 0))
            .map_err(|cause| ReadError {
                file: name.to_owned(),
                cause,
            })
    }

    pub(crate) fn decoded(&self, bytes: Vec<u8>, lines_before: usize) -> Result<String, Cause> {
        let Decoded { text, is_damaged } = decode(bytes, self.bad_bytes);
        let limit = self.most_line_bytes;
        if text.len() > limit
            && let Some(index) = text.lines().position(|line| line.len() > limit)
        {
            let line = lines_before + index + 1;
            return Err(Cause::LongLine { line, limit });
        }
        if is_damaged && self.bad_bytes == BadBytes::Refuse {
            let is_sound = |line: &&str| !line.contains(['\0', char::REPLACEMENT_CHARACTER]);
            let line = lines_before + text.lines().take_while(is_sound).count() + 1;
            return Err(Cause::Encoding(line));
        }
        Ok(text)
    }
}

pub(crate) fn open(path: &Path) -> Result<Unpacked<'static>, Cause> {
    let file = File::open(path)?;
    let regular = file.metadata().ok().filter(|it| it.is_file());
    let again = regular.as_ref().and_then(|_| file.try_clone().ok());
    let mut input = Unpacked::new(file, regular.map(|it| it.len()))?;
    input.packed_file = again;
    Ok(input)
}
