//! Text that is too large to hold, a block of whole lines at a time.

use std::{io::Read, mem, path::Path};

use crate::{Cause, TextReader, decode::is_utf16, gather::Unpacked, reader::open};

const BLOCK: u64 = 1 << 18;

/// Yields what [`TextReader::file`] would return, in pieces that end where lines do.
pub struct Blocks {
    reader: TextReader,
    input: Option<Unpacked<'static>>,
    /// The start of a line whose end has not been read.
    held: Vec<u8>,
    bytes: u64,
    lines: usize,
}

impl Blocks {
    /// The reader's limit on the size holds for packed files too.
    pub fn open(reader: TextReader, path: &Path) -> Result<Self, Cause> {
        let input = open(path)?;
        if input.size.is_some_and(|size| size > reader.most_bytes) {
            return Err(Cause::TooLarge(reader.most_bytes));
        }
        Ok(Self {
            reader,
            input: Some(input),
            held: Vec::new(),
            bytes: 0,
            lines: 0,
        })
    }

    fn read(&mut self, mut input: Unpacked<'static>) -> Result<Vec<u8>, Cause> {
        let mut bytes = mem::take(&mut self.held);
        loop {
            let start = bytes.len();
            let count = input.bytes.by_ref().take(BLOCK).read_to_end(&mut bytes)? as u64;
            self.bytes += count;
            if self.bytes > self.reader.most_bytes {
                return Err(Cause::TooLarge(self.reader.most_bytes));
            }
            if count < BLOCK {
                return Ok(bytes);
            }
            // In UTF-16 a byte does not tell where a line ends.
            if self.bytes == BLOCK && is_utf16(&bytes) {
                input.bytes = Box::new(std::io::Cursor::new(bytes).chain(input.bytes));
                return input.gather(self.reader.most_bytes, self.reader.most_line_bytes);
            }
            // The last byte may be the first of `\r\n`.
            let new = &bytes[start..bytes.len() - 1];
            let last = |end: u8| new.iter().rposition(|&byte| byte == end);
            if let Some(end) = last(b'\n').or_else(|| last(b'\r')) {
                let is_pair = bytes[start + end..].starts_with(b"\r\n");
                self.held = bytes.split_off(start + end + 1 + usize::from(is_pair));
                self.input = Some(input);
                return Ok(bytes);
            }
            if bytes.len() > self.reader.most_line_bytes + BLOCK as usize {
                return Ok(bytes);
            }
        }
    }
}

impl Iterator for Blocks {
    type Item = Result<String, Cause>;

    fn next(&mut self) -> Option<Self::Item> {
        let input = self.input.take()?;
        let block = (self.read(input)).and_then(|bytes| self.reader.decoded(bytes, self.lines));
        match &block {
            Ok(text) => self.lines += text.bytes().filter(|&byte| byte == b'\n').count(),
            Err(_) => self.input = None,
        }
        Some(block)
    }
}
