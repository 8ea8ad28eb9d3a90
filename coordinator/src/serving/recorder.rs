//! The one thread that writes to the run directory, so that a slow disk delays no heartbeat.

use std::{
    sync::mpsc::{Receiver, RecvTimeoutError},
    time::{Duration, Instant},
};

use minclue_proto::Notice;
use minclue_study::RunResult;
use tokio::sync::oneshot;

use crate::{
    Error, RunDir,
    run_dir::{files, owner::BEAT},
    serving::state::Shared,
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
    Stop,
}

/// Records results until told to stop. Those that arrive during one sync share the next.
pub fn record(mut dir: RunDir, shared: &Shared, inbox: &Receiver<Message>) -> Result<(), Error> {
    let (mut stale, mut next_refresh) = (false, Instant::now() + REFRESH);
    let (mut posted, mut next_post) = (None, Instant::now());
    loop {
        if Instant::now() >= next_post {
            let cautions = shared.lock().tally.cautions.clone();
            let cautions = if cautions.any() {
                cautions
            } else {
                Cautions::default()
            };
            if posted.as_ref() != Some(&cautions) {
                posted.insert(cautions).post(&dir.ledger().dir);
                next_post = Instant::now() + POST_PAUSE;
            }
        }
        let first = match inbox.recv_timeout(BEAT) {
            Ok(message) => Some(message),
            Err(RecvTimeoutError::Timeout) => None,
            Err(RecvTimeoutError::Disconnected) => Some(Message::Stop),
        };
        let (mut batch, mut senders, mut stop) = (Vec::new(), Vec::new(), false);
        for message in first.into_iter().chain(inbox.try_iter()) {
            match message {
                Message::Result(task, result, sender) => {
                    batch.push((task, *result));
                    senders.push(sender);
                }
                Message::Stop => stop = true,
            }
        }
        dir.owner.confirm()?;
        if !batch.is_empty() {
            let tasks = dir.record(batch)?;
            publish(&dir, shared, &tasks);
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
    Cautions::default().post(&dir.ledger().dir);
    match dir.ledger().missing().next() {
        None => files::post(&dir.ledger().dir, &Notice::Finished),
        Some(_) if cancelled => files::post(&dir.ledger().dir, &Notice::Cancelled),
        Some(_) => Ok(()),
    }
}

fn publish(dir: &RunDir, shared: &Shared, tasks: &[usize]) {
    let mut state = shared.lock();
    for &task in tasks {
        state.queue.complete(task);
        if let Some(result) = dir.ledger().result(task) {
            let wrong = state.tally.add(task, &result, dir.ledger());
            state.refuted.extend(wrong);
            state.news.push((task, result));
        }
    }
    if state.queue.unfinished() == 0 {
        shared.ended.notify_one();
    }
}
