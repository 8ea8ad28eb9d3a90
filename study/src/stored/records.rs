//! The lines of journals and shards: the CRC-32 of some JSON in eight hex digits, a space, and the JSON.

use std::io::{self, BufRead, BufReader, Read};

use serde::Serialize;

/// Adds a record's line to `out`.
pub fn encode(record: &impl Serialize, out: &mut Vec<u8>) {
    let json = serde_json::to_string(record).expect("records hold only plain data");
    out.extend(format!("{:08x} {json}\n", crc32fast::hash(json.as_bytes())).bytes());
}

/// Yields the line number and JSON of each line whose checksum holds.
pub struct Reader<R> {
    input: BufReader<R>,
    line: usize,
    offset: u64,
    /// The length of the file up to the end of the last good record so far.
    pub sound_length: u64,
    /// The lines that were skipped.
    pub damaged_lines: Vec<usize>,
}

impl<R: Read> Reader<R> {
    /// Reads from the start of a file.
    pub fn new(input: R) -> Self {
        Self {
            input: BufReader::new(input),
            line: 0,
            offset: 0,
            sound_length: 0,
            damaged_lines: Vec::new(),
        }
    }
}

impl<R: Read> Iterator for Reader<R> {
    type Item = io::Result<(usize, Vec<u8>)>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let mut line = Vec::new();
            if let Err(error) = self.input.read_until(b'\n', &mut line) {
                return Some(Err(error));
            }
            self.line += 1;
            self.offset += line.len() as u64;
            // A last line with no end is a write that was never acknowledged.
            let line = line.strip_suffix(b"\n")?;
            // A lost block reads as zeros, and may have taken the line end before a good record.
            let after_zeros = line.rsplit(|&byte| byte == 0).next()?;
            let json = checked(after_zeros);
            if json.is_none() || after_zeros.len() < line.len() {
                self.damaged_lines.push(self.line);
            }
            if let Some(json) = json {
                self.sound_length = self.offset;
                return Some(Ok((self.line, json.to_vec())));
            }
        }
    }
}

fn checked(line: &[u8]) -> Option<&[u8]> {
    let (checksum, json) = line.split_at_checked(9)?;
    (checksum == format!("{:08x} ", crc32fast::hash(json)).as_bytes()).then_some(json)
}
