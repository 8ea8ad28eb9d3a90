//! Checks kept solutions again, and finds what is still taken on trust.

use std::{
    path::Path,
    sync::atomic::{AtomicUsize, Ordering::Relaxed},
    thread,
};

use minclue_analysis::{Error, Row, Sheet};
use minclue_answers::internal::Verdict;
use minclue_study::{RunResult, Status, Ticket};

use crate::{Failure, claim::is_foreign, companions, fault::Fault, journal::Journal, objective};

/// Each may hold a large model.
const MOST_AT_ONCE: usize = 4;

/// Checks a run's kept solution, if it has one.
pub type CheckAgain<'a> = &'a (dyn Fn(Ticket, &RunResult) -> Option<Verdict> + Sync);

/// What [`verify_solutions`] found.
#[derive(Debug, Default)]
pub struct Solutions {
    /// The kept solutions that passed.
    pub passed: usize,
    /// Those that did not.
    pub failures: Vec<Failure>,
    /// The rows that claim a solution which nothing has confirmed.
    pub trusted: Vec<Failure>,
    /// The rows that claim a bound of a kind that has no certificate.
    pub trusted_bounds: Vec<Failure>,
}

/// Holds each kept solution against its instance, and against what its row says now.
pub fn verify_solutions(
    results: &Path,
    threads: usize,
    check: CheckAgain<'_>,
) -> Result<Solutions, Error> {
    let sheet = Sheet::read(results, &["instance", "config", "status"])?;
    let is_companion_study = sheet.rows().any(|row| companions::check_of(row).is_some());
    let mut found = Solutions::default();
    let rows = Vec::from_iter(sheet.rows().filter(|&row| !objective::has_failed(row)));
    for (&row, verdict) in rows.iter().zip(verdicts(results, &rows, threads, check)) {
        let Ok(claim) = objective::read(row) else {
            continue;
        };
        let companion = companions::check_of(row);
        let is_of_clues = companion.is_none()
            && !objective::is_general(row)
            && !(is_companion_study && is_foreign(row));
        let has_answer = match companion {
            Some(check) => check(row) != Ok(false),
            None => is_of_clues && !row.text("puzzle").is_empty(),
        };
        let claims_solution = claim.best.is_some()
            || matches!(
                claim.status,
                Status::Optimal | Status::Feasible | Status::Solved
            );
        // Where there is no objective, any solution is optimal.
        let is_decided = matches!(verdict, Some(Verdict::Passed(it)) if it.value.is_none() && claim.best.is_none());
        let mut trust = |what: &str| {
            found
                .trusted
                .push(Failure::new(row, Fault::OnTrust(what.into())))
        };
        match verdict {
            Some(Verdict::Failed(fault)) => {
                found.failures.push(Failure::new(row, Fault::Stated(fault)))
            }
            _ if claim.status == Status::Error => continue,
            Some(Verdict::Passed(sound))
                if sound.value.is_some() || sound.maximises.is_some() || claim.best.is_none() =>
            {
                found.passed += 1
            }
            _ if has_answer || !claims_solution => {}
            Some(Verdict::Passed(_)) => {
                trust("its solution's value, which the checker does not print,")
            }
            Some(Verdict::Unchecked(cause)) => trust(&format!("its solution ({cause})")),
            None => trust("its solution"),
        }
        let what = match claim.status {
            _ if is_of_clues && claim.bound.is_some() => continue,
            Status::Infeasible | Status::Unbounded => format!("that it is {}", claim.status.name()),
            Status::Optimal if !is_decided => "that it is optimal".into(),
            _ if claim.bound.is_some() => "its bound".into(),
            _ => continue,
        };
        found
            .trusted_bounds
            .push(Failure::new(row, Fault::OnTrust(what)));
    }
    Ok(found)
}

fn verdicts(
    results: &Path,
    rows: &[Row<'_>],
    threads: usize,
    check: CheckAgain<'_>,
) -> Vec<Option<Verdict>> {
    let mut verdicts = vec![None; rows.len()];
    let may_have_one = |row: Row<'_>| is_foreign(row) || objective::is_of_file(row);
    let Some(journal) = (rows.iter().copied().any(may_have_one))
        .then(|| Journal::beside(results))
        .flatten()
    else {
        return verdicts;
    };
    let verdict = |row: Row<'_>| {
        let claim = objective::read(row).ok().filter(|_| may_have_one(row))?;
        let (ticket, mut result) = journal.run_of(row)?;
        (result.status, result.measures.best_solution) = (claim.status, claim.best);
        check(ticket, &result)
    };
    let next = AtomicUsize::new(0);
    let work = || {
        let places = std::iter::repeat_with(|| next.fetch_add(1, Relaxed));
        Vec::from_iter(places.map_while(|place| Some((place, verdict(*rows.get(place)?)))))
    };
    thread::scope(|scope| {
        let workers =
            Vec::from_iter((0..threads.clamp(1, MOST_AT_ONCE)).map(|_| scope.spawn(work)));
        for (place, verdict) in workers
            .into_iter()
            .flat_map(|it| it.join().expect("no check panics"))
        {
            verdicts[place] = verdict;
        }
    });
    verdicts
}
