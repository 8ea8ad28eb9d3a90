//! Looks at a study from outside, or stops it.

use std::{
    path::Path,
    time::{Duration, Instant},
};

use minclue_proto::{ACCESS_FILE, Client, Notice, v1};
use minclue_study::Failure;
use tokio::time::{sleep, timeout};

use crate::{
    Error, Ledger, Phase, Progress, RunDir, living_owner,
    run_dir::{Opening, files},
    serving::state::Tally,
    watching::cautions::Cautions,
};

const ANSWER: Duration = Duration::from_secs(5);
/// How long a coordinator gets to stop.
const STOPPING: Duration = Duration::from_secs(20);

/// Asks the directory's coordinator, or reads the directory if none answers.
pub async fn progress(dir: &Path) -> Result<Progress, Error> {
    let mut progress = match ask_coordinator(dir).await {
        Some(progress) => progress,
        None => read_progress(dir)?,
    };
    progress.last_failure = Failure::last(dir).filter(|_| progress.state != Phase::Finished);
    Ok(progress)
}

/// What the directory's coordinator says, if one answers.
pub async fn ask_coordinator(dir: &Path) -> Option<Progress> {
    let ask = async { connect(dir).await?.status(v1::StatusRequest {}).await.ok() };
    let reply = timeout(ANSWER, ask).await.ok()??;
    Some(Progress::new(
        Phase::Running,
        reply.into_inner(),
        &Cautions::posted(dir),
    ))
}

/// [`Phase::Finished`] or [`Phase::Cancelled`], if the directory's workers have been told so.
pub fn has_ended(dir: &Path) -> Option<Phase> {
    match Notice::read(&dir.join(ACCESS_FILE)).ok()? {
        Notice::Finished => Some(Phase::Finished),
        Notice::Cancelled => Some(Phase::Cancelled),
        Notice::Serving(_) => None,
    }
}

fn read_progress(dir: &Path) -> Result<Progress, Error> {
    let ledger = Ledger::read(dir)?;
    // A colleague may not read the access file, and a firewall may keep out a login node.
    let out_of_reach = living_owner(dir);
    let phase = match has_ended(dir) {
        Some(Phase::Cancelled) => Phase::Cancelled,
        _ if out_of_reach.is_some() => Phase::Running,
        _ => Phase::Stopped,
    };
    let tally = Tally::of(&ledger);
    let status = v1::StatusReply {
        total: ledger.results.len() as u64,
        statuses: tally.statuses,
        ..v1::StatusReply::default()
    };
    let mut progress = Progress::new(phase, status, &tally.cautions);
    progress.out_of_reach = out_of_reach.filter(|_| progress.state == Phase::Running);
    Ok(progress)
}

/// Stops the directory's coordinator, if it has one, and tells workers that none will follow.
/// Returns the number of runs that are missing.
pub async fn cancel(dir: &Path) -> Result<usize, Error> {
    let start = Instant::now();
    loop {
        // Taking the directory shows that the coordinator is gone, which no reply could.
        let ask = async { connect(dir).await?.cancel(v1::CancelRequest {}).await.ok() };
        let answered = matches!(timeout(ANSWER, ask).await, Ok(Some(_)));
        let in_time = start.elapsed() < STOPPING;
        if !(answered && in_time) {
            match Opening::of(dir).take() {
                Err(Error::InUse(_)) if in_time => {}
                Err(Error::InUse(_)) => return Err(Error::NoAnswer(dir.into())),
                taken => return mark_cancelled(&taken?),
            }
        }
        sleep(Duration::from_millis(100)).await;
    }
}

fn mark_cancelled(dir: &RunDir) -> Result<usize, Error> {
    let missing = dir.ledger().missing().count();
    if missing > 0 {
        files::post(&dir.ledger().dir, &Notice::Cancelled)?;
    }
    Ok(missing)
}

async fn connect(dir: &Path) -> Option<Client> {
    match Notice::read(&dir.join(ACCESS_FILE)).ok()? {
        Notice::Serving(access) => access.connect().await.ok(),
        Notice::Finished | Notice::Cancelled => None,
    }
}
