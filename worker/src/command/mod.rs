//! Runs somebody else's solver under a task's limits.

mod arguments;
mod job;
mod layout;
mod log;
mod memory;
mod output;
mod reparse;
mod streams;
mod terminal;

use std::{
    io,
    os::unix::process::ExitStatusExt,
    path::Path,
    process::{ExitStatus, Stdio},
    time::{Duration, Instant},
};

pub use arguments::{check, check_executable};
use libc::SIGKILL;
use minclue_study::{
    Measures, Program, RunResult, Ticket,
    internal::{End, RunFiles, facts::END},
};
pub use reparse::reparse;
use tokio::{
    signal::unix::{SignalKind, signal},
    time::{sleep_until, timeout},
};

use self::{
    job::Job,
    layout::LAYOUT,
    log::Log,
    output::{Reader, Rules, message},
    streams::Output,
};
use crate::{
    Ending, Error,
    child::supervise::{OOM_POLLS, POLL, blank_result, extend_trace},
    system::host,
    verdict::{Evidence, exceeds},
};

/// Once the tree is dead its pipes end at once, unless it passed them to a process elsewhere.
const DRAIN: Duration = Duration::from_millis(300);

/// Runs the program, for no longer than `cutoff` if it has no time limit. Dropping the future kills it and its descendants.
pub async fn run(
    ticket: &Ticket,
    program: &Program,
    run_dir: &Path,
    cgroups: Option<&Path>,
    cutoff: Option<Duration>,
    mut watch: impl FnMut(&Measures),
) -> Result<Ending, Error> {
    let (task, limits) = (&ticket.task, ticket.task.limits);
    let failed = |end, message| {
        let mut result = blank_result(limits);
        END.set(&mut result.measures, end);
        Ok(Ending::Finished(RunResult { message, ..result }))
    };
    let reader = match Rules::of(&task.config) {
        Ok(rules) => Reader::new(&task.config, rules),
        Err(message) => return failed(End::Malformed, message),
    };
    let log = Log::new(RunFiles::of(ticket).log(run_dir), program.log_limit_mb);
    let mut command = arguments::command(program, ticket, run_dir).map_err(Error::Folder)?;
    // On a machine with no terminal to spare, a pipe will do.
    let (terminal, theirs) = program
        .terminal
        .then(terminal::open)
        .and_then(Result::ok)
        .unzip();
    command.stdout(theirs.map_or(Stdio::piped(), Stdio::from));
    let mut child_ended = signal(SignalKind::child())?;
    let start = Instant::now();
    let mut job = match Job::start(&mut command, cgroups, limits.memory_limit_mb) {
        Ok(job) => job,
        Err(error) if is_shortage(&error) => return Err(error.into()),
        Err(error) => {
            let end = match error.kind() {
                // These come of the task's own words.
                io::ErrorKind::ArgumentListTooLong | io::ErrorKind::InvalidInput => End::Malformed,
                _ => End::Missing,
            };
            return failed(
                end,
                format!("cannot start {}: {error}", program.executable().display()),
            );
        }
    };
    // It holds the program's end of the terminal, which would never close.
    drop(command);
    let mut output = Output::new(&mut job.child, terminal, reader, log, start)?;

    let limit = limits.time_limit.duration();
    let patience = limit
        .map(|limit| limit + task.config.overtime(limit))
        .or(cutoff);
    let grace = task.config.grace();
    let (mut is_terminated, mut next_poll, mut polls) = (false, start + POLL, 0);
    // The older reading is from before the program's death, however long that takes to show.
    let mut oom_kills = [None; 2];
    while job.exit.is_none() {
        let deadline = patience.map(|it| start + it + grace * u32::from(is_terminated));
        let wake = deadline.map_or(next_poll, |deadline| deadline.min(next_poll));
        tokio::select! {
            biased;
            _ = child_ended.recv() => job.reap(),
            () = sleep_until(wake.into()) => {}
            () = output.read(), if output.is_open() => {}
        }
        let now = Instant::now();
        if job.exit.is_none() && deadline.is_some_and(|deadline| now >= deadline) {
            if is_terminated {
                break;
            }
            is_terminated = true;
            job.terminate();
        }
        if job.exit.is_none() && now >= next_poll {
            if exceeds(job.sample_memory(), limits) || job.killed_by_cgroup() {
                break;
            }
            if polls % OOM_POLLS == 0 {
                let kills = host::oom_kills();
                oom_kills = [oom_kills[1].or(kills), kills];
            }
            (next_poll, polls) = (Instant::now() + POLL, polls.wrapping_add(1));
            let measures = &mut output.reader.findings.measures;
            measures.runtime = start.elapsed().as_secs_f64();
            watch(measures);
        }
    }
    let runtime = start.elapsed().as_secs_f64();
    // Overtime is for printing bounds. What is solved in it is not solved within the limit.
    let out_of_time =
        is_terminated || (patience > limit && limit.is_some_and(|it| start.elapsed() >= it));
    job.finish().await;
    let _ = timeout(DRAIN, async {
        while output.is_open() {
            output.read().await;
        }
    })
    .await;

    let exit = job.exit.unwrap_or(ExitStatus::from_raw(SIGKILL));
    let has_exited_well = (exit.code()).is_some_and(|it| program.exit_codes.contains(&it));
    if has_exited_well && !is_terminated {
        output.reader.end();
    }
    let (ended_well, mut findings) = (has_exited_well && !out_of_time, output.reader.findings);
    let (peak_memory_mb, is_own) = job.peak_memory_mb();
    let evidence = Evidence {
        end: ended_well.then(|| findings.conclude()),
        exit,
        out_of_time,
        over_memory: job.killed_by_cgroup() || (is_own && exceeds(peak_memory_mb, limits)),
        new_oom_kill: !ended_well && oom_kills[0].is_some() && host::oom_kills() > oom_kills[0],
        stderr: String::from_utf8_lossy(&output.stderr).into(),
    };
    let verdict = evidence.verdict();
    let mut measures = Measures {
        runtime,
        ..findings.measures.clone()
    };
    LAYOUT.set(&mut measures, output.layout);
    END.set(&mut measures, verdict.end);
    extend_trace(&mut output.trace, &measures);
    let notes = [verdict.message]
        .into_iter()
        .chain(findings.notes())
        .chain(output.log.close());
    let result = RunResult {
        status: verdict.status,
        measures,
        cpu_time: job.cpu_time,
        peak_memory_mb,
        message: message(notes),
        trace: output.trace,
        ..blank_result(limits)
    };
    Ok(Ending::new(result, verdict.interrupted))
}

/// A fault of the machine, which says nothing of the task.
fn is_shortage(error: &io::Error) -> bool {
    use libc::{EAGAIN, EIO, EMFILE, ENFILE, ENOMEM, ENOTCONN, ESTALE, ETXTBSY};
    let codes = [
        EAGAIN, ENOMEM, EMFILE, ENFILE, ESTALE, EIO, ENOTCONN, ETXTBSY,
    ];
    codes.map(Some).contains(&error.raw_os_error())
}
