//! Looks at a study from outside, or stops it.

use std::{
    path::Path,
    time::{Duration, Instant},
};

use minclue_proto::{ACCESS_FILE, Client, Notice, v1};
use tokio::time::{sleep, timeout};

use crate::{Error, Ledger, Phase, Progress, RunDir, files, state::Tally};

const ANSWER: Duration = Duration::from_secs(5);
/// How long a coordinator gets to stop.
const STOPPING: Duration = Duration::from_secs(20);

/// Asks the directory's coordinator, or reads the directory if none answers.
pub async fn progress(dir: &Path) -> Result<Progress, Error> {
    let ask = async { connect(dir).await?.status(v1::StatusRequest {}).await.ok() };
    if let Ok(Some(reply)) = timeout(ANSWER, ask).await {
        return Ok(Progress::new(Phase::Running, reply.into_inner()));
    }
    let ledger = Ledger::read(dir)?;
    let phase = match Notice::read(&dir.join(ACCESS_FILE)) {
        Ok(Notice::Cancelled) => Phase::Cancelled,
        _ => Phase::Stopped,
    };
    let status = v1::StatusReply {
        total: ledger.results.len() as u64,
        statuses: Tally::of(&ledger).statuses,
        ..v1::StatusReply::default()
    };
    Ok(Progress::new(phase, status))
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
            match RunDir::resume(dir) {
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
