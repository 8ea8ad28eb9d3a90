//! What the logs say of jobs that ended before they could post a failure.

use std::{
    fs::{self, File},
    io::{Read, Seek, SeekFrom},
    path::Path,
    time::{Duration, SystemTime},
};

use minclue_study::Failure;

use crate::submissions;

const TAIL: u64 = 4096;
const ADVICE: &str = "Mend the cause if there is one, and submit again.";

/// The last error in the latest log that has one near its end, or else the latest log's last line.
pub fn last_words(run_dir: &Path) -> Option<Failure> {
    let submission = submissions::numbers(run_dir).into_iter().max()?;
    let entries = fs::read_dir(submissions::directory(run_dir, submission)).ok()?;
    let logs = entries
        .flatten()
        .filter(|it| it.path().extension().is_some_and(|it| it == "log"));
    let mut logs = Vec::from_iter(
        logs.filter_map(|it| Some((it.metadata().ok()?.modified().ok()?, it.path()))),
    );
    logs.sort();
    // If the study has gone on since, it is not the jobs that stopped last.
    let recorded = run_dir.join("journal").metadata().ok()?.modified().ok()?;
    if logs.last()?.0 + Duration::from_secs(60) < recorded {
        return None;
    }
    let find = |wanted: fn(&str) -> bool| {
        logs.iter().rev().take(100).find_map(|(time, path)| {
            let tail = tail(path)?;
            let line = tail.lines().rev().take(5).find(|it| wanted(it))?;
            let mut failure = Failure::new(&path.display().to_string(), line, ADVICE);
            failure.time = time.duration_since(SystemTime::UNIX_EPOCH).ok()?.as_secs();
            Some(failure)
        })
    };
    find(|line| line.contains("error: ")).or_else(|| find(|line| !line.trim().is_empty()))
}

fn tail(path: &Path) -> Option<String> {
    let (mut file, mut bytes) = (File::open(path).ok()?, Vec::new());
    file.seek(SeekFrom::Start(
        file.metadata().ok()?.len().saturating_sub(TAIL),
    ))
    .ok()?;
    file.take(TAIL).read_to_end(&mut bytes).ok()?;
    Some(String::from_utf8_lossy(&bytes).into())
}
