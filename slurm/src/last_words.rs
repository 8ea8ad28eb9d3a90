//! What the logs say of jobs that ended before they could post a failure.

use std::{
    fs,
    path::{Path, PathBuf},
    time::{Duration, SystemTime},
};

use minclue_files::internal::tail;
use minclue_study::Failure;

use crate::{Jobs, submissions};

const TAIL: u64 = 4096;
const LAST_LINES: usize = 8;
const ADVICE: &str = "Mend the cause if there is one, and submit again.";

/// Why a study has no job left. What has ended its last jobs counts before an earlier failure.
pub fn cause_of_stop(run_dir: &Path, posted: Option<Failure>) -> Option<Failure> {
    let Some(submission) = submissions::numbers(run_dir).into_iter().max() else {
        return posted;
    };
    let logs = logs(run_dir).unwrap_or_default();
    let posted_at = Failure::posted_at(run_dir);
    let later = Vec::from_iter(logs.iter().filter(|it| Some(it.0) > posted_at).cloned());
    // slurmstepd's line for a job that it ends.
    let killed = find(&later, |line| {
        line.contains("*** JOB ") && !line.contains("REQUEUE")
    });
    let directory = submissions::directory(run_dir, submission);
    let unlogged = || match Jobs::last_ended(run_dir) {
        Some((id, state)) if state == "cancelled" && posted.is_some() | logs.is_empty() => Some(
            Failure::new(&format!("job {id}"), "it was cancelled", ADVICE),
        ),
        _ if logs.is_empty() && posted.is_none() => Some(Failure::new(
            &directory.display().to_string(),
            "no job has written its log here, so the nodes cannot see the run directory, or no job ever started",
            "Choose a directory on a shared file system with --out, and submit again.",
        )),
        _ => None,
    };
    killed
        .or_else(unlogged)
        .or(posted)
        .or_else(|| last_words(run_dir))
}

/// The last error in the latest log that has one near its end, or else the latest log's last line.
pub fn last_words(run_dir: &Path) -> Option<Failure> {
    let logs = logs(run_dir)?;
    // If the study has gone on since, it is not the jobs that stopped last.
    let recorded = run_dir.join("journal").metadata().ok()?.modified().ok()?;
    if logs.last()?.0 + Duration::from_secs(60) < recorded {
        return None;
    }
    find(&logs, |line| line.contains("error: "))
        .or_else(|| find(&logs, |line| !line.trim().is_empty()))
}

/// Those of the last submission, with the latest at the end.
fn logs(run_dir: &Path) -> Option<Vec<(SystemTime, PathBuf)>> {
    let submission = submissions::numbers(run_dir).into_iter().max()?;
    let entries = fs::read_dir(submissions::directory(run_dir, submission)).ok()?;
    let is_log = |name: &str| name.ends_with(".log") && !name.starts_with("mail-");
    let logs = entries
        .flatten()
        .filter(|it| is_log(&it.file_name().to_string_lossy()));
    let mut logs = Vec::from_iter(
        logs.filter_map(|it| Some((it.metadata().ok()?.modified().ok()?, it.path()))),
    );
    logs.sort();
    Some(logs)
}

fn find(logs: &[(SystemTime, PathBuf)], wanted: fn(&str) -> bool) -> Option<Failure> {
    logs.iter().rev().take(100).find_map(|(time, path)| {
        let tail = tail(path, TAIL).ok()?;
        let line = tail.lines().rev().take(LAST_LINES).find(|it| wanted(it))?;
        let mut failure = Failure::new(&path.display().to_string(), line, ADVICE);
        failure.time = time.duration_since(SystemTime::UNIX_EPOCH).ok()?.as_secs();
        Some(failure)
    })
}
