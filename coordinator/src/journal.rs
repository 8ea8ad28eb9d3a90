//! The append-only file that holds a study and its results.
//!
//! A record is a line: the CRC-32 of its JSON in eight hex digits, a space, and the JSON.

use std::{
    fs::{File, TryLockError},
    io::{self, BufRead, BufReader, Write},
    path::{Path, PathBuf},
};

use minclue_study::{RunResult, Study};
use serde::{Deserialize, Serialize};

use crate::Error;

/// Rises only when an older reader would misread. New fields need no new format.
const FORMAT: u32 = 1;

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[allow(clippy::large_enum_variant)] // Nearly every record is the large one.
pub enum Record {
    /// The first line.
    Format(u32),
    /// The second line.
    Study(Study),
    Result {
        task: usize,
        result: RunResult,
    },
}

impl Record {
    pub fn encode(&self, out: &mut Vec<u8>) {
        let json = serde_json::to_string(self).expect("records hold only plain data");
        out.extend(format!("{:08x} {json}\n", crc32fast::hash(json.as_bytes())).bytes());
    }
}

/// What a journal held when it was opened.
pub struct Contents {
    pub study: Study,
    /// By task number, without their traces.
    pub results: Vec<Option<RunResult>>,
    pub damaged_lines: Vec<usize>,
}

pub struct Journal {
    file: File,
    path: PathBuf,
    /// The length of the file up to the end of its last good record.
    sound_length: u64,
}

impl Journal {
    /// The bytes of a journal with no results.
    pub fn header(study: &Study) -> Vec<u8> {
        let mut bytes = Vec::new();
        Record::Format(FORMAT).encode(&mut bytes);
        Record::Study(study.clone()).encode(&mut bytes);
        bytes
    }

    /// Locks and reads a journal, and changes nothing in it.
    pub fn open(path: &Path) -> Result<(Self, Contents), Error> {
        let file = File::options().read(true).append(true).open(path);
        let file = file.map_err(Error::file(path))?;
        // Any other failure means a file system without locks, which must still work.
        if let Err(TryLockError::WouldBlock) = file.try_lock() {
            return Err(Error::refused(path, "is in use by another minclue run"));
        }
        let mut journal = Self {
            file,
            path: path.into(),
            sound_length: 0,
        };
        let contents = journal.replay()?;
        Ok((journal, contents))
    }

    /// Drops what a crash left after the last good record, so that new ones start on a new line.
    pub fn drop_torn_tail(&mut self) -> Result<(), Error> {
        let truncated = self.file.set_len(self.sound_length);
        truncated.map_err(Error::file(&self.path))
    }

    /// Returns once the encoded records are on disk.
    pub fn append(&mut self, records: &[u8]) -> Result<(), Error> {
        let written = self.file.write_all(records);
        (written.and_then(|()| self.file.sync_data())).map_err(Error::file(&self.path))
    }

    fn replay(&mut self) -> Result<Contents, Error> {
        let refused = |cause: String| Error::refused(&self.path, cause);
        let mut reader = BufReader::new(&self.file);
        let (mut study, mut results, mut damaged_lines) = (None, Vec::new(), Vec::new());
        let mut offset = 0;
        for number in 1.. {
            let Some(line) = next_line(&mut reader).map_err(Error::file(&self.path))? else {
                break;
            };
            offset += line.len() as u64;
            let Some(json) = checked(&line) else {
                // A last line with no end is a write that was never acknowledged.
                damaged_lines.extend(line.ends_with(b"\n").then_some(number));
                continue;
            };
            self.sound_length = offset;
            let record = serde_json::from_slice(json).map_err(|error| {
                refused(format!("needs a newer minclue: line {number}: {error}"))
            })?;
            match record {
                Record::Format(FORMAT) => {}
                Record::Format(other) => {
                    return Err(refused(format!(
                        "has format {other}, and this minclue reads format {FORMAT}"
                    )));
                }
                Record::Study(found) if study.is_none() => {
                    results.resize(found.task_count(), None);
                    study = Some(found);
                }
                Record::Result { task, mut result } if task < results.len() => {
                    result.trace = Vec::new();
                    results[task].get_or_insert(result);
                }
                _ if study.is_none() => break,
                _ => return Err(refused(format!("has a stray record on line {number}"))),
            }
        }
        let cause = "is not a journal, or the study on its second line is damaged";
        Ok(Contents {
            study: study.ok_or_else(|| refused(cause.into()))?,
            results,
            damaged_lines,
        })
    }
}

fn next_line(reader: &mut impl BufRead) -> io::Result<Option<Vec<u8>>> {
    let mut line = Vec::new();
    Ok((reader.read_until(b'\n', &mut line)? > 0).then_some(line))
}

/// The JSON of a whole line whose checksum holds.
fn checked(line: &[u8]) -> Option<&[u8]> {
    // A lost block reads as zeros, and may have taken the line end before a good record.
    let line = line.strip_suffix(b"\n")?.rsplit(|&byte| byte == 0).next()?;
    let (checksum, json) = line.split_at_checked(9)?;
    (checksum == format!("{:08x} ", crc32fast::hash(json)).as_bytes()).then_some(json)
}
