//! Makes a run, and makes it again if something outside it spoils it.

use std::{
    cell::{Cell, RefCell},
    future::ready,
    path::PathBuf,
    time::{Duration, Instant},
};

use minclue_study::{Measures, RunResult, Ticket};
use tokio::{
    signal::unix::{Signal, SignalKind, signal},
    time::sleep,
};

use crate::{
    Ending, Error, Outcome, certificates, command, cores::Cores, orders::Briefing,
    provenance::Provenance, supervise,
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

pub struct Runner {
    pub run_dir: PathBuf,
    cgroups: Option<PathBuf>,
    deadline: Option<Instant>,
    walltime: Option<Duration>,
    continued: Signal,
    cores: Cores,
    index: usize,
    provenance: Provenance,
}

impl Runner {
    pub fn new(briefing: &Briefing) -> Result<Self, Error> {
        Ok(Self {
            run_dir: briefing.orders.run_dir.clone(),
            cgroups: briefing.cgroups.clone(),
            deadline: briefing.orders.time_left.map(|left| Instant::now() + left),
            walltime: briefing.walltime,
            cores: briefing.cores.clone(),
            index: briefing.index,
            provenance: Provenance::default(),
            continued: signal(SignalKind::from_raw(libc::SIGCONT))?,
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
        match self.walltime {
            Some(walltime) if walltime >= needed + START_SLACK => Outcome::OutOfTime,
            _ => Outcome::TooShort,
        }
    }

    /// The result, with the number of tries as its attempts. `None` if the walltime forbids
    /// another try. The first is the caller's to judge. `earlier` counts the starts in other jobs.
    pub async fn run(
        &mut self,
        ticket: &Ticket,
        earlier: u32,
        live: &Live,
    ) -> Result<Option<RunResult>, Error> {
        let task = &ticket.task;
        let asked = Instant::now();
        let _cores = self.cores.take(task.config.cores(), self.index).await;
        let start = self.provenance.before(task).await;
        let needed = task.config.walltime_needed(task.limits.time_limit);
        if asked.elapsed() > START_SLACK && !self.has_time(needed) {
            return Ok(None);
        }
        let mut result = self
            .try_until_unspoilt(ticket, needed, earlier, live)
            .await?;
        if let Some(result) = &mut result {
            self.provenance.after(start, result).await;
        }
        Ok(result)
    }

    async fn try_until_unspoilt(
        &mut self,
        ticket: &Ticket,
        needed: Duration,
        earlier: u32,
        live: &Live,
    ) -> Result<Option<RunResult>, Error> {
        for attempts in 1..=LAST_TRY {
            if attempts > 1 && !self.has_time(needed) {
                break;
            }
            let (last, pulse) = (attempts == LAST_TRY, Pulse::new());
            live.started.set(Instant::now());
            let ending = tokio::select! {
                biased;
                () = pulse.until_spoilt(), if !last => continue,
                ending = self.run_once(ticket, live) => ending?,
            };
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
            if frozen && result.message.is_empty() {
                result.message = "the worker was suspended during this run".into();
            }
            return Ok(Some(RunResult { attempts, ..result }));
        }
        Ok(None)
    }

    async fn run_once(&self, ticket: &Ticket, live: &Live) -> Result<Ending, Error> {
        let watch = |measures: &Measures| live.measures.borrow_mut().clone_from(measures);
        match &ticket.task.config.program {
            Some(program) => {
                let cgroups = self.cgroups.as_deref();
                command::run(ticket, program, &self.run_dir, cgroups, watch).await
            }
            None => supervise(&certificates::placed(&ticket.task, &self.run_dir), watch).await,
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
