//! The one thread that writes to the run directory, so that a slow disk delays no heartbeat.

use std::{
    mem,
    sync::mpsc::{Receiver, RecvTimeoutError},
    time::{Duration, Instant},
};

use minclue_proto::Notice;
use minclue_study::{
    RunResult,
    internal::journal::{Evidence, Record},
};
use tokio::sync::oneshot;

use crate::{
    Error, RunDir,
    run_dir::files,
    serving::{state::Shared, underway::Underway},
    watching::cautions::Cautions,
};

/// How often `results.csv` catches up with the journal, at most.
const REFRESH: Duration = Duration::from_secs(5);
/// A large study waits this many times as long as the last refresh took.
const REFRESH_BACKOFF: u32 = 100;

/// Between two writes of the cautions that `status` shows.
const POST_PAUSE: Duration = Duration::from_millis(200);

pub enum Message {
    /// A task's result, and whom to tell once it is on disk.
    Result(usize, Box<RunResult>, oneshot::Sender<()>),
    Rule(Evidence),
    /// The leases have changed.
    Look,
    Stop,
}

/// Records results until told to stop. Those that arrive during one sync share the next.
pub fn record(mut dir: RunDir, shared: &Shared, inbox: &Receiver<Message>) -> Result<(), Error> {
    let (mut stale, mut next_refresh) = (false, Instant::now() + REFRESH);
    let (mut posted, mut next_post) = (None, Instant::now());
    let mut underway = Underway::default();
    loop {
        underway.keep(&dir.ledger().dir, shared);
        if Instant::now() >= next_post {
            let cautions = {
                let cautions = &mut shared.lock().tally.cautions;
                cautions.name_culprits(dir.ledger());
                cautions.clone()
            };
            let cautions = if cautions.any() {
                cautions
            } else {
                Cautions::default()
            };
            if posted.as_ref() != Some(&cautions) {
                posted.insert(cautions).post(&dir.ledger().dir);
            }
            next_post = Instant::now() + POST_PAUSE;
        }
        let first = match inbox.recv_timeout(POST_PAUSE) {
            Ok(message) => Some(message),
            Err(RecvTimeoutError::Timeout) => None,
            Err(RecvTimeoutError::Disconnected) => Some(Message::Stop),
        };
        let (mut batch, mut senders, mut stop) = (Vec::new(), Vec::new(), false);
        let mut rulings = Vec::new();
        for message in first.into_iter().chain(inbox.try_iter()) {
            match message {
                Message::Result(task, result, sender) => {
                    batch.push((task, *result));
                    senders.push(sender);
                }
                Message::Rule(evidence) => rulings.push(evidence),
                Message::Look => {}
                Message::Stop => stop = true,
            }
        }
        dir.owner.confirm()?;
        let losses = mem::take(&mut shared.lock().queue.losses);
        if !(batch.is_empty() && rulings.is_empty() && losses.is_empty()) {
            let changes = dir.record(|ledger, lines| {
                let mut changes = Vec::new();
                losses.into_iter().for_each(|it| ledger.note(it, lines));
                rulings.dedup();
                for evidence in rulings {
                    changes.extend(ledger.enter(Record::Evidence(evidence), lines));
                }
                for (task, result) in batch {
                    changes.extend(ledger.add(task, result, lines));
                }
                changes
            })?;
            let mut state = shared.lock();
            state.apply(changes, dir.ledger());
            if state.queue.unfinished() == 0 {
                shared.ended.notify_one();
            }
            stale = true;
        }
        for sender in senders {
            // The worker may have died since it asked.
            let _ = sender.send(());
        }
        if stale && (stop || Instant::now() >= next_refresh) {
            let began = Instant::now();
            dir.write_results()?;
            next_refresh = Instant::now() + REFRESH.max(began.elapsed() * REFRESH_BACKOFF);
            stale = false;
        }
        if stop {
            return post_ending(&dir, shared);
        }
    }
}

/// Tells workers that no coordinator will follow, if that is so.
fn post_ending(dir: &RunDir, shared: &Shared) -> Result<(), Error> {
    let cancelled = shared.lock().cancelled;
    shared.lock().tally.cautions.name_culprits(dir.ledger());
    Cautions::default().post(&dir.ledger().dir);
    Underway::clear(&dir.ledger().dir);
    match dir.ledger().missing().next() {
        None => files::post(&dir.ledger().dir, &Notice::Finished),
        Some(_) if cancelled => files::post(&dir.ledger().dir, &Notice::Cancelled),
        Some(_) => Ok(()),
    }
}
