//! One worker process, from its orders to its outcome.

use std::io;

use tokio::signal::unix::{SignalKind, signal};

use crate::{
    Error, Outcome,
    pool::orders::{Briefing, Source},
    system::tree,
    work::{client::Worker, runner::Runner, shard},
};

/// Works as a [`crate::Pool`] says on standard input. The process must then exit with the
/// outcome's code.
pub async fn worker() -> Result<Outcome, Error> {
    let _ = rustix::thread::set_name(c"minclue-worker");
    tree::adopt_orphans();
    let briefing: Briefing = serde_json::from_reader(io::stdin().lock())?;
    let (stop, mut runner) = (stop_signal()?, Runner::new(briefing.clone())?);
    let mut shard_names = briefing.orders.shard_names(briefing.workers);
    // A signal comes first: whatever else has happened by then may be its doing.
    match briefing.orders.source {
        Source::Coordinator {
            access_file,
            patience,
            idle_limit,
        } => {
            let mut worker = Worker::new(runner, access_file, patience);
            let outcome = tokio::select! {
                biased;
                () = stop => Ok(Outcome::Stopped),
                outcome = worker.work(idle_limit) => outcome,
            };
            let left = worker.leave().await;
            outcome.and_then(|outcome| left.map(|()| outcome))
        }
        Source::Shard { tickets, .. } => {
            let name = shard_names.swap_remove(briefing.index);
            let share = (tickets.iter().skip(briefing.index)).step_by(briefing.workers);
            tokio::select! {
                biased;
                () = stop => Ok(Outcome::Stopped),
                outcome = shard::work(&mut runner, &name, share) => outcome,
            }
        }
    }
}

fn stop_signal() -> io::Result<impl Future<Output = ()>> {
    let mut terminate = signal(SignalKind::terminate())?;
    let mut interrupt = signal(SignalKind::interrupt())?;
    let mut hangup = signal(SignalKind::hangup())?;
    Ok(async move {
        tokio::select! {
            _ = terminate.recv() => {}
            _ = interrupt.recv() => {}
            _ = hangup.recv() => {}
        }
    })
}
