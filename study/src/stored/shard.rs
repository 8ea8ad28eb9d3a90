//! Results that a worker keeps in the run directory itself, when it has no coordinator to give them to.

use std::{
    fs::{self, File},
    io::{self, Write},
    path::Path,
};

use serde::{Deserialize, Serialize};

use crate::{RunResult, Task, records};

/// The directory of shard files, inside a run directory.
pub const SHARDS: &str = "shards";

/// Says which run a result belongs to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct RunId {
    /// The task's place in the study.
    pub task: usize,
    /// A checksum of the task and its round of retries. A result that outlives its study, or the
    /// limits that it ran under, is not taken for the task that has its number now.
    pub fingerprint: u32,
}

/// A run to be made.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Ticket {
    /// What its result must quote.
    pub id: RunId,
    /// What to run.
    pub task: Task,
}

impl Ticket {
    /// The ticket of the task with this number. Round 0 is the study itself.
    pub fn new(number: usize, round: u32, task: Task) -> Self {
        let json = serde_json::to_vec(&(round, &task)).expect("tasks hold only plain data");
        let id = RunId {
            task: number,
            fingerprint: crc32fast::hash(&json),
        };
        Self { id, task }
    }
}

/// A line of a shard file.
#[derive(Debug, Serialize, Deserialize)]
pub struct ShardRecord {
    /// Which run it was.
    pub id: RunId,
    /// What came of it.
    pub result: RunResult,
}

/// An append-only file of results, with one writer.
pub struct Shard(File);

impl Shard {
    /// Creates or reopens a shard of a run directory, and returns the runs that it holds.
    pub fn open(run_dir: &Path, name: &str) -> io::Result<(Self, Vec<RunId>)> {
        let dir = run_dir.join(SHARDS);
        // If this fails, so does the next line. A run directory that was deleted stays so.
        let _ = fs::create_dir(&dir);
        let file = (File::options().read(true).append(true).create(true)).open(dir.join(name))?;
        // Not every file system can sync a directory.
        let _ = File::open(dir).and_then(|dir| dir.sync_all());
        let (mut reader, mut held) = (records::Reader::new(&file), Vec::new());
        for line in &mut reader {
            held.push(serde_json::from_slice::<ShardRecord>(&line?.1)?.id);
        }
        file.set_len(reader.sound_length)?;
        Ok((Self(file), held))
    }

    /// Returns once the result is on disk.
    pub fn append(&mut self, id: RunId, result: RunResult) -> io::Result<()> {
        let mut bytes = Vec::new();
        records::encode(&ShardRecord { id, result }, &mut bytes);
        self.0.write_all(&bytes)?;
        self.0.sync_data()
    }
}
