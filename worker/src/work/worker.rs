//! One worker process, from its orders to its outcome.

use std::{
    io::{self, Write},
    time::Duration,
};

use minclue_study::{Shard, Ticket};
use tokio::signal::unix::{SignalKind, signal};

use crate::{
    Error, Outcome,
    pool::orders::{Briefing, Source},
    system::tree,
    work::{
        client::Worker,
        runner::{Live, Ran, Runner},
    },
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
                outcome = run_shard(&mut runner, &name, share) => outcome,
            }
        }
    }
}

/// A requeued job skips what its shard holds.
async fn run_shard(
    runner: &mut Runner,
    name: &str,
    tickets: impl Iterator<Item = &Ticket>,
) -> Result<Outcome, Error> {
    let (mut shard, held) =
        Shard::open(runner.briefing.orders.run_dir(), name).map_err(Error::Shard)?;
    // Only the first run that is left can have been started before.
    let restarts = std::env::var("SLURM_RESTART_COUNT").ok();
    let mut restarts: u32 = restarts.and_then(|count| count.parse().ok()).unwrap_or(0);
    for ticket in tickets.filter(|ticket| !held.contains(&ticket.id)) {
        let task = &ticket.task;
        let needed = task.config.walltime_needed(task.limits.time_limit);
        if !runner.has_time(needed) {
            return Ok(runner.lacking(needed));
        }
        let (earlier, live) = (std::mem::take(&mut restarts), Live::new());
        let result = match runner.run(ticket, earlier, Duration::ZERO, &live).await? {
            Ran::Row(result) => *result,
            Ran::Returned(_, outcome) => return Ok(outcome),
        };
        let line = format!("{} {}: {result}", task.instance.id, task.config.label);
        shard.append(ticket.id, result).map_err(Error::Shard)?;
        let _ = writeln!(io::stderr(), "{}", line.replace(char::is_control, " "));
    }
    Ok(Outcome::Done)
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
