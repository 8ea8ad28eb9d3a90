//! Makes a run, and makes it again if something outside it spoils it.

use std::{
    cell::{Cell, RefCell},
    future::ready,
    io::{self, Write},
    time::{Duration, Instant},
};

use minclue_schedule::{Chance, Return, Turn};
use minclue_study::{
    Failure, Measures, RunResult, Status, Task, Ticket, TimeLimit,
    internal::{Clock, End, facts::END},
};
use tokio::{
    signal::unix::{Signal, SignalKind, signal},
    time::sleep,
};

use crate::{
    Ending, Error, Outcome, check,
    child::certificates,
    command,
    pool::orders::Briefing,
    supervise,
    work::{host_fault, provenance::Provenance},
};

/// A run that is killed from outside on this try becomes an error, and a frozen one counts as it is.
const LAST_TRY: u32 = 3;
/// So does one that is killed on this start over all jobs, or jobs too short for a second try would pass it on for ever.
const LAST_START: u32 = 10;
const PULSE: Duration = Duration::from_millis(100);
/// A longer gap between two pulses means that the worker was frozen, as a suspended job is.
const FREEZE: Duration = Duration::from_secs(1);
/// A run that was frozen for more than one part in this many has a false runtime.
const FROZEN_SHARE: u32 = 20;
/// How long a signal that ends the whole job may take to reach the worker after its solver.
const SIGNAL_LAG: Duration = Duration::from_secs(1);
/// A fresh job is a little slower to start at times.
const START_SLACK: Duration = Duration::from_secs(3);

/// The run under way, for heartbeats.
pub struct Live {
    pub started: Cell<Instant>,
    pub measures: RefCell<Measures>,
}

impl Live {
    pub fn new() -> Self {
        Self {
            started: Cell::new(Instant::now()),
            measures: RefCell::default(),
        }
    }
}

/// What came of a task.
pub enum Ran {
    /// Its attempts are the tries of this worker.
    Row(Box<RunResult>),
    /// It has no result, and the worker is to end.
    Returned(Return, Outcome),
}

pub struct Runner {
    pub briefing: Briefing,
    deadline: Option<Instant>,
    continued: Signal,
    provenance: Provenance,
    /// It has started a run, or replaces a worker that may have.
    used: bool,
    /// Its last error that may be this host's.
    complaint: Option<String>,
}

impl Runner {
    pub fn new(briefing: Briefing) -> Result<Self, Error> {
        let spent = briefing.walltime.zip(briefing.orders.time_left);
        Ok(Self {
            used: spent.is_some_and(|(whole, left)| whole > left + START_SLACK),
            complaint: None,
            deadline: briefing.orders.time_left.map(|left| Instant::now() + left),
            provenance: Provenance::new(&briefing.build),
            continued: signal(SignalKind::from_raw(libc::SIGCONT))?,
            briefing,
        })
    }

    pub fn time_left(&self) -> Option<Duration> {
        (self.deadline).map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    pub fn has_time(&self, needed: Duration) -> bool {
        self.time_left().is_none_or(|left| left >= needed)
    }

    /// Why a worker ends that lacks this much time.
    pub fn lacking(&self, needed: Duration) -> Outcome {
        match self.briefing.walltime {
            Some(walltime) if walltime >= needed + START_SLACK => Outcome::OutOfTime,
            _ => Outcome::TooShort,
        }
    }

    /// The caller judges whether the first try fits the walltime. `earlier` counts the starts in
    /// other jobs, and `idled` is how long this worker has just waited for work.
    pub async fn run(
        &mut self,
        ticket: &Ticket,
        earlier: u32,
        idled: Duration,
        live: &Live,
    ) -> Result<Ran, Error> {
        let (task, has_other_hosts) = (&ticket.task, self.briefing.orders.has_other_hosts);
        let Briefing { cores, index, .. } = &self.briefing;
        if let Some(result) = host_fault::before(task).filter(|_| has_other_hosts) {
            self.complaint = Some(result.message.clone());
            return Ok(Ran::Row(result.into()));
        }
        let asked = Instant::now();
        let _cores = cores.take(task.config.cores(), *index).await;
        // One that had to wait for cores does not have the whole job.
        self.used |= asked.elapsed() > START_SLACK;
        let start = self.provenance.before(task).await;
        let needed = task.config.walltime_needed(task.limits.time_limit);
        if asked.elapsed() > START_SLACK && !self.has_time(needed) {
            return Ok(Ran::Returned(Return::Unstarted, self.lacking(needed)));
        }
        let mut ran = self
            .try_until_unspoilt(ticket, needed, earlier, idled, live)
            .await?;
        if let Ran::Row(result) = &mut ran {
            if has_other_hosts && host_fault::mark(task, result) {
                self.complaint = Some(format!("{}: {}", task.config.label, result.message));
            }
            self.provenance.after(start, result).await;
            check::after_run(
                ticket,
                self.briefing.orders.run_dir(),
                self.time_left(),
                result,
            )
            .await;
        }
        Ok(ran)
    }

    /// Tells its log and `status` why this host is barred.
    pub fn complain(&self) {
        if let Some(cause) = &self.complaint {
            let source = format!("worker {}", self.briefing.name);
            let failure = Failure::new(&source, cause, host_fault::ADVICE);
            let _ = writeln!(io::stderr(), "{failure}");
            let _ = failure.post(self.briefing.orders.run_dir());
        }
    }

    /// `None` if the run has a limit of its own, or the worker has none.
    fn chance(&self, task: &Task, margin: Duration, idled: Duration) -> Option<Chance> {
        let mut turn = Turn::default();
        (turn.walltime, turn.left) = self.briefing.walltime.zip(self.time_left())?;
        (turn.margin, turn.idled) = (margin, idled);
        (turn.used, turn.recurs) = (self.used, self.briefing.orders.recurs);
        task.limits.time_limit.0.is_none().then(|| turn.chance())
    }

    async fn try_until_unspoilt(
        &mut self,
        ticket: &Ticket,
        needed: Duration,
        earlier: u32,
        idled: Duration,
        live: &Live,
    ) -> Result<Ran, Error> {
        for attempts in 1..=LAST_TRY {
            if attempts > 1 && !self.has_time(needed) {
                break;
            }
            let chance = self.chance(&ticket.task, needed, idled);
            let cutoff = match chance {
                None => None,
                Some(Chance::Whole(time) | Chance::Part(time)) => Some(time),
                Some(_) if attempts > 1 => break,
                Some(_) => return Ok(Ran::Returned(Return::Unstarted, self.lacking(needed))),
            };
            self.used = true;
            let (last, pulse) = (attempts == LAST_TRY, Pulse::new());
            live.started.set(Instant::now());
            let ending = tokio::select! {
                biased;
                () = pulse.until_spoilt(), if !last => continue,
                ending = self.run_once(ticket, cutoff, live) => ending?,
            };
            // A program may report a time limit of its own.
            let is_late = |it| ticket.task.config.program.is_none() || pulse.start.elapsed() >= it;
            let cutoff = cutoff.filter(|&it| is_late(it));
            let frozen = pulse.is_spoilt();
            let mut result = match ending {
                _ if frozen && !last => continue,
                Ending::Interrupted(_)
                    if !last && (earlier + attempts < LAST_START || self.has_time(needed)) =>
                {
                    sleep(PULSE).await;
                    continue;
                }
                Ending::Interrupted(result) => {
                    sleep(SIGNAL_LAG).await;
                    result
                }
                Ending::Finished(result) => result,
            };
            self.await_bad_news().await;
            if let Some(cutoff) = cutoff.filter(|_| result.status == Status::TimeLimit) {
                if !matches!(chance, Some(Chance::Whole(_))) {
                    return Ok(Ran::Returned(Return::Deferred, Outcome::OutOfTime));
                }
                END.set(&mut result.measures, End::CutShort);
                result.message = format!(
                    "it had a whole job and did not end in {} s; retry it with a longer --walltime",
                    cutoff.as_secs()
                );
            }
            if frozen && result.message.is_empty() {
                result.message = "the worker was suspended during this run".into();
            }
            (result.attempts, result.limits) = (attempts, ticket.task.limits);
            return Ok(Ran::Row(result.into()));
        }
        Ok(Ran::Returned(Return::Interrupted, self.lacking(needed)))
    }

    /// `cutoff` stops a run that has no time limit.
    async fn run_once(
        &self,
        ticket: &Ticket,
        cutoff: Option<Duration>,
        live: &Live,
    ) -> Result<Ending, Error> {
        let watch = |measures: &Measures| live.measures.borrow_mut().clone_from(measures);
        let run_dir = self.briefing.orders.run_dir();
        match &ticket.task.config.program {
            Some(program) => {
                let cgroups = self.briefing.cgroups.as_deref();
                command::run(ticket, program, run_dir, cgroups, cutoff, watch).await
            }
            None => {
                let mut task = ticket.task.clone();
                if let Some(cutoff) = cutoff {
                    Clock::Wall.set(&mut task.config);
                    task.limits.time_limit = TimeLimit(Some(cutoff.as_secs_f64()));
                }
                certificates::place(&mut task, run_dir);
                check::place(&mut task, ticket, run_dir);
                supervise(&task, watch).await
            }
        }
    }

    /// A solver may answer SIGTERM by exiting as if it were done, before the same signal reaches
    /// us. SLURM sends every process SIGCONT first, so after one we wait for what may follow.
    async fn await_bad_news(&mut self) {
        tokio::select! {
            biased;
            _ = self.continued.recv() => sleep(SIGNAL_LAG).await,
            () = ready(()) => {}
        }
    }
}

/// Notices time that passes while this process stands still.
struct Pulse {
    start: Instant,
    last: Cell<Instant>,
    frozen: Cell<Duration>,
}

impl Pulse {
    fn new() -> Self {
        Self {
            start: Instant::now(),
            last: Cell::new(Instant::now()),
            frozen: Cell::default(),
        }
    }

    fn is_spoilt(&self) -> bool {
        let gap = self.last.replace(Instant::now()).elapsed();
        if gap > FREEZE {
            self.frozen.set(self.frozen.get() + gap);
        }
        self.frozen.get() * FROZEN_SHARE > self.start.elapsed()
    }

    async fn until_spoilt(&self) {
        while !self.is_spoilt() {
            sleep(PULSE).await;
        }
    }
}
