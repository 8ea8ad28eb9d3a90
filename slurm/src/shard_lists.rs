//! Reads the runs that a submission with fixed shards gave each array task.

use std::{
    collections::BTreeSet,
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
    let missing = || Error::Refused(format!("submission {submission} has no shard {shard}"));
    (read_shards(run_dir, submission, &[shard])?.pop()).ok_or_else(missing)
}

/// The runs of those of these array tasks that the submission has.
pub(crate) fn read_shards(
    run_dir: &Path,
    submission: usize,
    shards: &[usize],
) -> Result<Vec<Vec<Ticket>>, Error> {
    let path = submissions::directory(run_dir, submission).join(SHARD_LISTS);
    let read = || -> io::Result<_> {
        let (lines, shards) = (
            BufReader::new(File::open(&path)?).lines(),
            BTreeSet::from_iter(shards),
        );
        let wanted = lines.enumerate().filter(|it| shards.contains(&it.0));
        let parse = |(_, line): (_, io::Result<String>)| Ok(serde_json::from_str(&line?)?);
        wanted.take(shards.len()).map(parse).collect()
    };
    read().map_err(Error::file(&path))
}
