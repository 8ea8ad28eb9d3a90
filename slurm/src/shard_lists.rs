//! Reads the runs that a submission with fixed shards gave each array task.

use std::{
    fs::File,
    io::{self, BufRead, BufReader},
    path::Path,
};

use minclue_study::Ticket;

use crate::{Error, submissions};

/// A line for each array task: its runs, as JSON.
pub(crate) const SHARD_LISTS: &str = "shards.jsonl";

/// The runs of one array task of a submission with fixed shards.
pub fn shard_tickets(
    run_dir: &Path,
    submission: usize,
    shard: usize,
) -> Result<Vec<Ticket>, Error> {
    let mut found = read_lists(run_dir, submission, shard, 1)?;
    (found.pop())
        .ok_or_else(|| Error::Refused(format!("submission {submission} has no shard {shard}")))
}

pub(crate) fn read_shards(run_dir: &Path, submission: usize) -> Result<Vec<Vec<Ticket>>, Error> {
    read_lists(run_dir, submission, 0, usize::MAX)
}

fn read_lists(
    run_dir: &Path,
    submission: usize,
    first: usize,
    most: usize,
) -> Result<Vec<Vec<Ticket>>, Error> {
    let path = submissions::directory(run_dir, submission).join(SHARD_LISTS);
    let read = || -> io::Result<_> {
        let lines = BufReader::new(File::open(&path)?)
            .lines()
            .skip(first)
            .take(most);
        lines
            .map(|line| Ok(serde_json::from_str(&line?)?))
            .collect()
    };
    read().map_err(Error::file(&path))
}
