//! `minclue slurm shard`: a job with a fixed list of runs, and no coordinator to weigh its errors.

use std::{collections::HashSet, path::Path, time::Instant};

use minclue_coordinator::Ledger;
use minclue_schedule::{Shift, Symptom, internal::Charge};
use minclue_slurm::internal::Departure;
use minclue_study::{SHARDS, Ticket};
use minclue_worker::{Orders, Outcome};

use crate::{
    common::exit::Interrupted,
    studies::{flags::ScriptFlags, job, worker::work},
};

pub fn run(
    dir: &Path,
    name: &str,
    tickets: Vec<Ticket>,
    script: &ScriptFlags,
) -> anyhow::Result<()> {
    let workers = script.workers.clamp(1, tickets.len().max(1));
    let ids = tickets.iter().map(|it| it.id).collect();
    let mut orders = Orders::to_run(dir, name.into(), tickets);
    orders.cores = script.cores;
    let mut departure = job::prepare(dir, script.job, &mut orders, workers);
    departure.own_runs = Some(ids);
    job::check_node(script, &mut departure)?;

    // Once a list has met such errors, the evidence says what is left of it.
    let again = format!("{name}-again");
    let marker = dir.join(SHARDS).join(&again);
    let (start, first) = (Instant::now(), orders.clone());
    // An earlier start may have left such errors.
    let is_restart = departure
        .shard_names
        .iter()
        .any(|it| dir.join(SHARDS).join(it).exists());
    let mut outcome = match marker.exists() {
        true => Ok(Outcome::Barred),
        false => work(orders, workers).map(|it| match it {
            Outcome::Done if is_restart => Outcome::Barred,
            other => other,
        }),
    };
    let mut tried = Vec::new();
    while matches!(outcome, Ok(Outcome::Barred)) {
        std::fs::File::options()
            .append(true)
            .create(true)
            .open(&marker)?;
        let ledger = Ledger::read(dir)?;
        let Some((tasks, errors_stand)) = next_runs(&ledger, &departure) else {
            return job::leave(Shift::Unneeded, &mut departure);
        };
        if tasks.is_empty() || tried == tasks && !errors_stand {
            ledger
                .cautions()
                .iter()
                .for_each(|it| crate::common::note(format_args!("warning: {it}")));
            break;
        }
        let tickets = tasks.iter().map(|&it| ledger.ticket(it)).collect();
        let mut orders = Orders::to_run(dir, again.clone(), tickets);
        (orders.cores, orders.recurs) = (first.cores, first.recurs);
        orders.time_left = first.time_left.map(|it| it.saturating_sub(start.elapsed()));
        (orders.has_other_hosts, orders.redoes_shard) = (!errors_stand, true);
        departure.shard_names = orders.shard_names(workers);
        tried = tasks;
        outcome = work(orders, workers).map(|it| match it {
            Outcome::Done => Outcome::Barred,
            // It did not have the whole job.
            Outcome::TooShort => Outcome::OutOfTime,
            other => other,
        });
    }
    match outcome {
        Err(error) if error.is::<Interrupted>() => Err(error),
        outcome => job::leave(job::shift(outcome, &mut departure), &mut departure),
    }
}

/// The open runs that this host is to make, and whether their errors are rows. `None` if none is open.
fn next_runs(ledger: &Ledger, departure: &Departure<'_>) -> Option<(Vec<usize>, bool)> {
    let (open, host) = (Vec::from_iter(departure.runs(ledger)), &departure.host);
    let admitted = Vec::from_iter(open.iter().copied().filter(|&it| ledger.admits(it, host)));
    if open.is_empty() || !admitted.is_empty() {
        return (!open.is_empty()).then_some((admitted, false));
    }
    let is_last_resort = !departure.has_other_node();
    let is_settled = |&task: &usize| match ledger.charge(task, host) {
        Charge::Shared | Charge::Proven => true,
        Charge::Host | Charge::Settled | Charge::Open(Some(Symptom::Missing)) => false,
        Charge::Open(_) => is_last_resort,
    };
    let config = |task: usize| &ledger.study().config_of(task).label;
    let settled: HashSet<&String> = open
        .iter()
        .copied()
        .filter(is_settled)
        .map(config)
        .collect();
    Some((
        open.into_iter()
            .filter(|&it| settled.contains(config(it)))
            .collect(),
        true,
    ))
}
