//! Runs somebody else's solver under a task's limits.

mod arguments;
pub mod folders;
pub mod invocation;
mod job;
mod layout;
mod log;
mod memory;
mod output;
pub mod placeholders;
mod reparse;
pub mod shell;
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
    Measures, Program, RunResult, Status, Ticket,
    internal::{
        Clock, End, RunFiles,
        facts::{END, KILLED},
    },
};
pub use reparse::reparse;
use tokio::{
    signal::unix::{SignalKind, signal},
    time::{sleep_until, timeout},
};

use self::{
    folders::Scratch,
    invocation::Invocation,
    job::Job,
    layout::LAYOUT,
    log::Log,
    output::{Reader, Rules, message},
    placeholders::{OUT, SCRATCH},
    streams::Output,
};
use crate::{
    Ending, Error,
    check::Keeper,
    child::supervise::{OOM_POLLS, POLL, blank_result, extend_trace, guard_note},
    system::{
        cgroup::Shortage,
        host,
        meter::Meter,
        tree::{self, Pid},
    },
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
    let files = RunFiles::of(ticket);
    let log = Log::new(files.log(run_dir), program.log_limit_mb);
    let out = program
        .uses(OUT)
        .then(|| folders::fresh(&files.folder(run_dir)));
    let out = out.transpose().map_err(Error::Folder)?.unwrap_or_default();
    let scratch = match program.uses(SCRATCH).then(Scratch::create).transpose() {
        Ok(scratch) => scratch,
        Err(error) => return failed(End::Missing, format!("cannot make {SCRATCH}: {error}")),
    };
    let scratch_path = scratch.as_ref().map_or(Path::new(""), |it| &it.path);
    let mut command = Invocation::new(program, task, &out, scratch_path).command();
    let keeper = Keeper::new(ticket, program, run_dir, scratch_path);
    // On a machine with no terminal to spare, a pipe will do.
    let (terminal, theirs) = program
        .terminal
        .then(terminal::open)
        .and_then(Result::ok)
        .unzip();
    command.stdout(theirs.map_or(Stdio::piped(), Stdio::from));
    let mut child_ended = signal(SignalKind::child())?;
    let mut meter = Meter::start(&task.config);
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
    let mut output = Output::new(&mut job.child, terminal, reader, log, keeper, start)?;

    let (limit, clock) = (limits.time_limit.duration(), Clock::of(&task.config));
    let patience = limit.map(|limit| limit + task.config.overtime(limit));
    let mut deadline = (patience.map(|it| clock.wall_limit(it)).or(cutoff)).map(|it| start + it);
    let (mut is_terminated, mut next_poll, mut polls) = (false, start + POLL, 0);
    // The older reading is from before the program's death, however long that takes to show.
    let mut oom_kills = [None; 2];
    while job.exit.is_none() {
        let wake = deadline.map_or(next_poll, |deadline| deadline.min(next_poll));
        tokio::select! {
            biased;
            _ = child_ended.recv() => {
                meter.look_at(job.child.id() as Pid);
                job.reap();
            }
            () = sleep_until(wake.into()) => {}
            () = output.read(), if output.is_open() => {}
        }
        let now = Instant::now();
        if job.exit.is_none() && deadline.is_some_and(|deadline| now >= deadline) {
            if is_terminated {
                break;
            }
            (is_terminated, deadline) = (true, Some(now + task.config.grace()));
            job.terminate();
        }
        if job.exit.is_none() && now >= next_poll {
            if exceeds(job.sample_memory(), limits) || job.shortage().is_some() {
                break;
            }
            let cpu_time = meter.look(tree::own_descendants, job.cpu_time);
            if !is_terminated && patience.is_some() && cpu_time >= patience {
                deadline = Some(now);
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
    job.finish().await;
    let metered = meter.stop(job.cpu_time);
    // Overtime is for printing bounds. What is solved in it is not solved within the limit.
    let spent = match clock {
        Clock::Wall => (patience > limit).then_some(runtime),
        Clock::Cpu => Some(job.cpu_time),
    };
    let out_of_time = is_terminated || limit.is_some_and(|it| spent >= Some(it.as_secs_f64()));
    let _ = timeout(DRAIN, async {
        while output.is_open() {
            output.read().await;
        }
    })
    .await;

    let exit = job.exit.unwrap_or(ExitStatus::from_raw(SIGKILL));
    let has_exited_well = (exit.code()).is_some_and(|it| program.accepts(it));
    if has_exited_well && !is_terminated {
        output.reader.end();
    }
    let (ended_well, mut findings) = (has_exited_well && !out_of_time, output.reader.findings);
    let (peak_memory_mb, is_own) = job.peak_memory_mb();
    let evidence = Evidence {
        end: ended_well.then(|| findings.conclude(exit.code())),
        exit,
        out_of_time,
        over_memory: job.shortage() == Some(Shortage::Own)
            || (is_own && exceeds(peak_memory_mb, limits)),
        is_starved: job.shortage() == Some(Shortage::Hosts),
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
    if verdict.status == Status::TimeLimit {
        KILLED.set(&mut measures, is_terminated);
    }
    output.keeper.close(&mut measures).await;
    extend_trace(&mut output.trace, &measures);
    metered.record(&mut measures, &mut output.trace);
    let notes = [verdict.message]
        .into_iter()
        .chain(
            is_terminated
                .then(|| guard_note(task, job.cpu_time))
                .flatten(),
        )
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
