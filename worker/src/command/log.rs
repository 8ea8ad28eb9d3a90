//! Keeps the start and the end of a program's output.

use std::{
    collections::VecDeque,
    fs::{self, File},
    io::{self, Write},
    path::PathBuf,
};

use minclue_study::MemoryLimit;

/// Room for the line that says what was left out.
const MARKER: usize = 64;
const HALF_A_MEGABYTE: usize = 1 << 19;
const LEFT_OUT: &str = " bytes left out]\n";

/// Where a log leaves output out.
#[derive(Clone, Copy)]
pub struct Cut {
    pub at: usize,
    /// The end of the line that says so.
    pub resumes: usize,
    pub left_out: u64,
}

impl Cut {
    pub fn find(log: &[u8]) -> Option<Self> {
        (HALF_A_MEGABYTE..log.len())
            .step_by(HALF_A_MEGABYTE)
            .find_map(|at| {
                let text = String::from_utf8_lossy(log[at..].get(..MARKER)?);
                let (count, _) = text.strip_prefix("\n[")?.split_once(LEFT_OUT)?;
                Some(Self {
                    at,
                    resumes: at + 2 + count.len() + LEFT_OUT.len(),
                    left_out: count.parse().ok()?,
                })
            })
    }
}

/// The start is written as it comes, and the end when the log is closed. No output, no file.
pub struct Log {
    path: PathBuf,
    file: Option<File>,
    /// The bytes that the start may still take.
    room: usize,
    end: VecDeque<u8>,
    end_size: usize,
    left_out: u64,
    failure: Option<io::Error>,
}

impl Log {
    pub fn new(path: PathBuf, limit: MemoryLimit) -> Self {
        // An earlier attempt may still be writing, to a file that then has no name.
        let _ = fs::remove_file(&path);
        let half = (limit.0).map_or(usize::MAX, |mb| {
            (mb as usize).saturating_mul(HALF_A_MEGABYTE)
        });
        Self {
            path,
            file: None,
            room: half,
            end: VecDeque::new(),
            end_size: half - MARKER,
            left_out: 0,
            failure: None,
        }
    }

    pub fn push(&mut self, bytes: &[u8]) {
        let (start, end) = bytes.split_at(bytes.len().min(self.room));
        self.room -= start.len();
        self.write(start);
        self.end.extend(end);
        let excess = self.end.len().saturating_sub(self.end_size);
        self.end.drain(..excess);
        self.left_out += excess as u64;
    }

    /// What went wrong with the log, which is no reason to lose the result.
    pub fn close(mut self) -> Option<String> {
        if self.left_out > 0 {
            self.write(format!("\n[{}{LEFT_OUT}", self.left_out).as_bytes());
        }
        let end = Vec::from(std::mem::take(&mut self.end));
        self.write(&end);
        (self.failure).map(|error| format!("its log could not be written: {error}"))
    }

    fn write(&mut self, bytes: &[u8]) {
        if !bytes.is_empty() && self.failure.is_none() {
            self.failure = self.file().and_then(|file| file.write_all(bytes)).err();
        }
    }

    fn file(&mut self) -> io::Result<&mut File> {
        match &mut self.file {
            Some(file) => Ok(file),
            none => {
                let _ = self.path.parent().map(fs::create_dir);
                Ok(none.insert(File::create(&self.path)?))
            }
        }
    }
}
