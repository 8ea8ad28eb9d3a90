//! Checks a run's solution against its instance, after the run's clocks and limits have stopped.

mod checker;
mod kept;
mod printed;
mod request;

use std::{io, path::Path, process::Stdio, time::Duration};

pub use kept::{DESTINATION, Keeper, place};
use minclue_answers::internal::Verdict;
use minclue_study::{
    Config, Known, RunResult, Sense, Status, Ticket,
    columns::{FILE_HASH, SENSE},
    internal::{
        Check,
        facts::{CHECK, FAULT, PROVES, UNCHECKED},
    },
};
use tokio::{io::AsyncReadExt, time::timeout};

use self::request::Request;
use crate::{
    CHILD_SUBCOMMAND, Error,
    child::supervise::reader,
    system::{
        process::{Process, own_executable},
        tree,
    },
    work::provenance::CHANGED,
};

/// Adds the verdict to a result, if it has a solution to check. `time_left` is that of the worker's job.
pub async fn after_run(
    ticket: &Ticket,
    run_dir: &Path,
    time_left: Option<Duration>,
    result: &mut RunResult,
) {
    let Some(request) = Request::of(ticket, run_dir, result) else {
        result.measures.extra.remove(UNCHECKED.key);
        return;
    };
    let has_changed = (result.measures.extra.get(FILE_HASH)).is_some_and(|it| it == CHANGED);
    let verdict = match UNCHECKED.get(&result.measures) {
        Some(cause) => Verdict::Unchecked(cause),
        None if has_changed => Verdict::Unchecked("the instance changed during the run".into()),
        // The other half is for the row to reach the journal.
        None => match timeout(
            time_left.map_or(Duration::MAX, |it| it / 2),
            apart(&request),
        )
        .await
        {
            Ok(Ok(verdict)) => verdict,
            Ok(Err(error)) => Verdict::Unchecked(format!("the check broke: {error}")),
            Err(_) => {
                Verdict::Unchecked("the job was about to end; `minclue verify` can check it".into())
            }
        },
    };
    record(verdict, result);
}

/// In a process of its own, so that a large model neither stays in the worker's memory nor stops its heartbeats.
async fn apart(request: &Request) -> io::Result<Verdict> {
    struct Sweep;
    impl Drop for Sweep {
        fn drop(&mut self) {
            tree::kill_descendants(&[]);
        }
    }
    // Whatever a checker leaves behind must not count towards the next run.
    let _sweep = Sweep;
    let mut command = own_executable(CHILD_SUBCOMMAND);
    let mut process = Process::spawn(
        command.stdout(Stdio::piped()).stderr(Stdio::null()),
        request,
    )?;
    let mut reply = Vec::new();
    reader(process.child.stdout.take())?
        .read_to_end(&mut reply)
        .await?;
    let (exit, _) = process.wait()?;
    serde_json::from_slice(&reply).map_err(|_| io::Error::other(format!("it ended with {exit}")))
}

/// The work of that process.
pub fn serve(request: Request) -> Result<(), Error> {
    let _ = rustix::thread::set_name(c"minclue-check");
    Ok(serde_json::to_writer(io::stdout(), &request.check())?)
}

/// The verdict on a finished run's kept solution, or `None` if it has none to check.
pub fn check_again(ticket: &Ticket, run_dir: &Path, result: &RunResult) -> Option<Verdict> {
    let request = Request::of(ticket, run_dir, result)?;
    let has_failed = CHECK.get(&result.measures) == Some(Check::Failed);
    Some(match request.obstacle(result) {
        Some(_) if has_failed => Verdict::Failed(FAULT.get(&result.measures).unwrap_or_default()),
        Some(cause) => Verdict::Unchecked(cause),
        None => request.check(),
    })
}

/// Checks again if a new reading of the log has changed what the run claims, or how that is checked.
pub fn after_reparse(
    ticket: &Ticket,
    run_dir: &Path,
    was: &Config,
    before: &RunResult,
    result: &mut RunResult,
) {
    let rules = |it: &Config| {
        let answers = it.program.clone().map(|it| it.answers);
        (
            answers.map(|it| (it.solution, it.checker, it.checker_time_limit)),
            it.tolerance(),
            it.sense(),
        )
    };
    let mut kept = result.clone();
    if CHECK.get(&before.measures) == Some(Check::Passed) {
        complete(&mut kept, before.measures.sense());
    }
    let claim = |it: &RunResult| (it.status, it.measures.best_solution);
    let was_checked = CHECK.get(&before.measures).is_some();
    if was_checked && rules(was) == rules(&ticket.task.config) && claim(&kept) == claim(before) {
        *result = kept;
        return;
    }
    let verdict = check_again(ticket, run_dir, result);
    for key in [CHECK.key, FAULT.key, PROVES.key, UNCHECKED.key] {
        result.measures.extra.remove(key);
    }
    verdict.into_iter().for_each(|it| record(it, result));
}

fn record(verdict: Verdict, result: &mut RunResult) {
    let measures = &mut result.measures;
    match verdict {
        Verdict::Unchecked(cause) => UNCHECKED.set(measures, cause),
        Verdict::Failed(fault) => {
            CHECK.set(measures, Check::Failed);
            FAULT.set(measures, fault);
        }
        Verdict::Passed(sound) => {
            CHECK.set(measures, Check::Passed);
            if !sound.is_borderline {
                PROVES.set(measures, sound.value.map_or(Known::Feasible, Known::Best));
            }
            complete(
                result,
                sound
                    .maximises
                    .map(|it| if it { Sense::Max } else { Sense::Min }),
            );
        }
    }
}

/// Fills in what the run did not print and its checked solution shows.
fn complete(result: &mut RunResult, sense: Option<Sense>) {
    let measures = &mut result.measures;
    if let Some(sense) = sense {
        (measures.extra.entry(SENSE.into())).or_insert_with(|| sense.to_string());
    }
    if let (None, Some(Known::Best(value))) = (measures.best_solution, PROVES.get(measures)) {
        measures.best_solution = Some(value);
        if result.status == Status::Optimal {
            measures.lower_bound.get_or_insert(value);
        }
    }
}
