//! Hashes of the files that a run depends on.

use std::{
    fs::{self, File},
    io::{self, Read},
    os::unix::fs::MetadataExt,
    path::Path,
};

use ring::digest::{Context, SHA256};
use serde::{Deserialize, Serialize};

const CHUNK: usize = 256 << 10;

/// What the file system says of a file. While it stays the same, so does the content: no program
/// can set back the time of the last change.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Stamp {
    /// In bytes.
    pub size: u64,
    modified: (i64, i64),
    changed: (i64, i64),
}

impl Stamp {
    /// Follows links.
    pub fn of(path: &Path) -> io::Result<Self> {
        let it = fs::metadata(path)?;
        Ok(Self {
            size: it.len(),
            modified: (it.mtime(), it.mtime_nsec()),
            changed: (it.ctime(), it.ctime_nsec()),
        })
    }
}

/// Hashes a file piece by piece. A hash is the first 16 hex digits of the SHA-256.
pub struct FileHasher {
    file: File,
    context: Context,
    chunk: Vec<u8>,
}

impl FileHasher {
    /// Opens the file.
    pub fn new(path: &Path) -> io::Result<Self> {
        Ok(Self {
            file: File::open(path)?,
            context: Context::new(&SHA256),
            chunk: Vec::new(),
        })
    }

    /// Reads one piece, and gives the hash if that was the last.
    pub fn step(&mut self) -> io::Result<Option<String>> {
        self.chunk.clear();
        let length = (&self.file)
            .take(CHUNK as u64)
            .read_to_end(&mut self.chunk)?;
        self.context.update(&self.chunk);
        Ok((length < CHUNK).then(|| short(self.context.clone())))
    }

    /// The hash of a whole file.
    pub fn hash(path: &Path) -> io::Result<String> {
        let mut hasher = Self::new(path)?;
        loop {
            if let Some(hash) = hasher.step()? {
                return Ok(hash);
            }
        }
    }

    /// One hash for several files. For a single file it is that file's own.
    pub fn combine(hashes: &[String]) -> String {
        if let [only] = hashes {
            return only.clone();
        }
        let mut context = Context::new(&SHA256);
        context.update(hashes.concat().as_bytes());
        short(context)
    }
}

fn short(context: Context) -> String {
    let digest = context.finish();
    digest.as_ref()[..8]
        .iter()
        .map(|byte| format!("{byte:02x}"))
        .collect()
}
