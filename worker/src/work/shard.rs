//! A worker's loop over a fixed list of runs.

use std::{
    collections::HashMap,
    env,
    io::{self, Write},
    mem,
    time::Duration,
};

use minclue_schedule::internal::STREAK;
use minclue_study::{Shard, Ticket, internal::facts::SIGN};

use crate::{
    Error, Outcome,
    work::runner::{Live, Ran, Runner},
};

/// A requeued job skips what its shard holds. Errors that may be this host's are left for the job
/// to judge, and so is the rest of a config that keeps failing.
pub async fn work(
    runner: &mut Runner,
    name: &str,
    tickets: impl Iterator<Item = &Ticket>,
) -> Result<Outcome, Error> {
    let orders = &runner.briefing.orders;
    let (mut shard, mut held) = Shard::open(orders.run_dir(), name).map_err(Error::Shard)?;
    held.retain(|_| !orders.redoes_shard);
    // Only the first run that is left can have been started before.
    let restarts = env::var("SLURM_RESTART_COUNT").ok();
    let mut restarts: u32 = restarts.and_then(|count| count.parse().ok()).unwrap_or(0);
    let (mut streaks, mut outcome) = (HashMap::<&str, usize>::new(), Outcome::Done);
    for ticket in tickets.filter(|ticket| !held.contains(&ticket.id)) {
        let task = &ticket.task;
        let streak = streaks.entry(&task.config.label).or_default();
        if *streak >= STREAK {
            continue;
        }
        let needed = task.config.walltime_needed(task.limits.time_limit);
        if !runner.has_time(needed) {
            return Ok(runner.lacking(needed).max(outcome));
        }
        let (earlier, live) = (mem::take(&mut restarts), Live::new());
        let result = match runner.run(ticket, earlier, Duration::ZERO, &live).await? {
            Ran::Row(result) => *result,
            Ran::Returned(_, ending) => return Ok(ending.max(outcome)),
        };
        match SIGN.get(&result.measures) {
            Some(_) => (*streak, outcome) = (*streak + 1, Outcome::Barred),
            None => *streak = 0,
        }
        let line = format!("{} {}: {result}", task.instance.id, task.config.label);
        shard.append(ticket.id, result).map_err(Error::Shard)?;
        let _ = writeln!(io::stderr(), "{}", line.replace(char::is_control, " "));
    }
    Ok(outcome)
}
