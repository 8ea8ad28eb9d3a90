//! Runs one task in a child process, and holds it to its limits.

use std::{
    io,
    os::fd::OwnedFd,
    process::Stdio,
    time::{Duration, Instant},
};

use minclue_study::{
    BoundsAt, Limits, Measures, RunResult, Status, Task,
    internal::{
        Clock,
        facts::{BEST_TIME, END},
        first_reported,
    },
};
use tokio::{
    io::{AsyncBufReadExt, AsyncReadExt, BufReader},
    net::unix::pipe,
    time::{MissedTickBehavior, interval_at},
};

use crate::{
    CHILD_SUBCOMMAND, Error,
    child::reporter::Report,
    system::{
        host,
        meter::Meter,
        process::{Process, own_executable},
        tree::Pid,
    },
    verdict::{Evidence, exceeds},
};

/// How often the limits are checked.
pub const POLL: Duration = Duration::from_millis(50);
/// Polls between two readings of the kernel's count of memory kills.
pub const OOM_POLLS: u32 = 200;
pub const STDERR_KEPT: usize = 1000;
const TRACE_KEPT: usize = 1000;

/// How a run ended.
#[derive(Debug)]
pub enum Ending {
    /// It has a result, good or bad.
    Finished(RunResult),
    /// Somebody else killed it, which says nothing of the task. The result is an error, for a
    /// caller that will not try again.
    Interrupted(RunResult),
}

impl Ending {
    pub(crate) fn new(mut result: RunResult, interrupted: bool) -> Self {
        let best = result.measures.best_solution;
        if let Some(time) = best.and_then(|best| first_reported(&result.trace, best)) {
            BEST_TIME.set(&mut result.measures, time);
        }
        if interrupted {
            Self::Interrupted(result)
        } else {
            Self::Finished(result)
        }
    }
}

/// Runs a task, and shows `watch` each report. Dropping the future kills the run.
///
/// It must be polled on a thread that outlives the run, whose end would kill the child.
pub async fn supervise(task: &Task, mut watch: impl FnMut(&Measures)) -> Result<Ending, Error> {
    let mut command = own_executable(CHILD_SUBCOMMAND);
    command.stdout(Stdio::piped()).stderr(Stdio::piped());
    // The older reading is from before this child's death, however long that takes to show.
    let mut oom_kills = [host::oom_kills(); 2];
    let mut meter = Meter::start(&task.config);
    let mut process = Process::spawn(&mut command, task)?;
    let start = Instant::now();
    let mut reports = BufReader::new(reader(process.child.stdout.take())?).split(b'\n');
    let stderr = reader(process.child.stderr.take())?;

    let (mut last, mut trace) = (Report::default(), Vec::new());
    let (mut out_of_time, mut peak_memory_mb) = (false, 0.0);
    let (limit, clock) = (task.limits.time_limit.duration(), Clock::of(&task.config));
    let patience = limit.map(|limit| limit + task.config.grace());
    let (pid, mut metered) = (process.child.id() as Pid, None);
    let follow = async {
        let mut poll = interval_at((start + POLL).into(), POLL);
        poll.set_missed_tick_behavior(MissedTickBehavior::Delay);
        let mut polls = 0u32;
        loop {
            tokio::select! {
                line = reports.next_segment() => {
                    let Some(line) = line? else { return io::Result::Ok(()) };
                    // A kill can tear the last line, and a library may print lines of its own.
                    if let Ok(report) = serde_json::from_slice::<Report>(&line) {
                        extend_trace(&mut trace, &report.measures);
                        watch(&report.measures);
                        if let Some(used) = report.used.filter(|_| metered.is_none()) {
                            meter.look_at(pid);
                            metered = Some(meter.stop(used.cpu_time));
                        }
                        last = report;
                    }
                }
                _ = poll.tick(), if last.used.is_none() => {
                    let cpu_time = meter.look(|| vec![pid], 0.0);
                    out_of_time |= patience.is_some_and(|it| cpu_time >= Some(it) || start.elapsed() >= clock.wall_limit(it));
                    peak_memory_mb = process.peak_memory_mb().unwrap_or(peak_memory_mb);
                    if out_of_time || exceeds(peak_memory_mb, task.limits) {
                        process.kill();
                    }
                    polls = (polls + 1) % OOM_POLLS;
                    if polls == 0 {
                        oom_kills = [oom_kills[1], host::oom_kills()];
                    }
                }
            }
        }
    };
    let (followed, stderr) = tokio::join!(follow, tail(stderr));
    followed?;
    meter.look_at(pid);
    let (exit, usage) = process.wait()?;

    let Report {
        mut measures,
        mut end,
        used,
        remark,
    } = last;
    let usage = used.unwrap_or(usage);
    let peak_memory_mb = usage.peak_memory_mb.max(peak_memory_mb);
    if end.is_none() {
        run_clock_to(&mut measures, start.elapsed());
    }
    let metered = metered.unwrap_or_else(|| meter.stop(usage.cpu_time));
    metered.record(&mut measures, &mut trace);
    // A method that takes a deadline may not have looked at the CPU's clock.
    let is_late = clock == Clock::Cpu && limit.is_some_and(|it| usage.cpu_time > it.as_secs_f64());
    if let (Some(Ok(status)), true) = (&mut end, is_late) {
        *status = Status::TimeLimit;
    }
    let evidence = Evidence {
        is_starved: false,
        end,
        exit,
        out_of_time,
        over_memory: exceeds(peak_memory_mb, task.limits),
        new_oom_kill: !exit.success() && host::oom_kills() > oom_kills[0],
        stderr,
    };
    let verdict = evidence.verdict();
    END.set(&mut measures, verdict.end);
    let result = RunResult {
        status: verdict.status,
        measures,
        cpu_time: usage.cpu_time,
        peak_memory_mb,
        message: remark
            .or(out_of_time
                .then(|| guard_note(task, usage.cpu_time))
                .flatten())
            .unwrap_or(verdict.message),
        trace,
        ..blank_result(task.limits)
    };
    Ok(Ending::new(result, verdict.interrupted))
}

/// Says why a run that we stopped has CPU time left.
pub fn guard_note(task: &Task, cpu_time: f64) -> Option<String> {
    let is_left = Clock::of(&task.config) == Clock::Cpu && cpu_time < task.limits.time_limit.0?;
    is_left.then(|| format!("the wall-clock guard ended it after {cpu_time:.2} s of CPU time"))
}

/// An error with no cause yet, on this machine.
pub fn blank_result(limits: Limits) -> RunResult {
    RunResult {
        limits,
        host: host::NAME.clone(),
        cpu_type: host::CPU_TYPE.clone(),
        attempts: 1,
        version: env!("CARGO_PKG_VERSION").into(),
        ..RunResult::default()
    }
}

pub fn reader(pipe: Option<impl Into<OwnedFd>>) -> io::Result<pipe::Receiver> {
    pipe::Receiver::from_owned_fd(pipe.expect("the stream was piped").into())
}

/// The end of what a stream carries.
async fn tail(mut stream: pipe::Receiver) -> String {
    let mut kept = Vec::with_capacity(4 * STDERR_KEPT);
    while let Ok(1..) = stream.read_buf(&mut kept).await {
        kept.drain(..kept.len().saturating_sub(STDERR_KEPT));
    }
    String::from_utf8_lossy(&kept).into()
}

/// Adds a point if a bound moved. A long trace loses every other point, to stay small.
pub fn extend_trace(trace: &mut Vec<BoundsAt>, measures: &Measures) {
    let (best, bound) = (measures.best_solution, measures.lower_bound);
    if trace.last().map_or((None, None), |it| (it.best, it.bound)) == (best, bound) {
        return;
    }
    if trace.len() >= TRACE_KEPT {
        // The point at which the present best solution came must stay.
        let found = trace.iter().position(|it| it.best == best);
        let mut places = 0..;
        trace.retain(|_| {
            places
                .next()
                .is_some_and(|it| it % 2 == 0 || Some(it) == found)
        });
    }
    let time = (measures.elapsed() * 1e6).round() / 1e6;
    trace.push(BoundsAt { time, best, bound });
}

/// Gives the time since a killed run's last report to the phase that it was in.
fn run_clock_to(measures: &mut Measures, end: Duration) {
    let unreported = (end.as_secs_f64() - measures.elapsed()).max(0.0);
    match &mut measures.cut_time {
        Some(cut_time) if measures.runtime == 0.0 => *cut_time += unreported,
        _ => measures.runtime += unreported,
    }
}
