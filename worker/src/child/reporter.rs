//! What a child tells its worker.

use std::{
    io::{self, Write},
    ops::ControlFlow,
    time::{Duration, Instant},
};

use minclue_study::{
    Measures, Status, Task,
    internal::{Clock, facts::UNWRITTEN},
};
use serde::{Deserialize, Serialize};

use crate::system::process::Usage;

/// How often a child reports while its bounds stand still.
const PERIOD: Duration = Duration::from_millis(200);

/// One line from a child.
#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Report {
    pub measures: Measures,
    /// Only the last line has one: a status, or the cause of a failure.
    pub end: Option<Result<Status, String>>,
    /// What the run had used when it was over. What the child does after that is not measured or limited.
    pub used: Option<Usage>,
    /// What went wrong after that, which leaves the result as it is.
    pub remark: Option<String>,
}

/// Keeps a run's clocks, and passes its progress to the worker.
pub(crate) struct Reporter {
    report: Report,
    limit: Option<Duration>,
    clock: Clock,
    start: Instant,
    last_sent: Instant,
    making_cuts: bool,
}

impl Reporter {
    /// Starts the clocks, and sends the first report.
    pub fn start(task: &Task) -> Self {
        let start = Instant::now();
        let mut reporter = Self {
            report: Report::default(),
            limit: task.limits.time_limit.duration(),
            clock: Clock::of(&task.config),
            start,
            last_sent: start,
            making_cuts: task.config.cut_count.is_some(),
        };
        reporter.send();
        reporter
    }

    /// Sends the last report.
    pub fn finish(mut self, end: Result<Status, String>) {
        self.report.end = Some(end);
        self.send();
    }

    /// Ends the run, and then writes its certificate outside its clocks and limits.
    pub fn afterwards(&mut self, write: impl FnOnce() -> Result<(), String>) {
        self.read_clocks();
        self.report.used = Some(Usage::own());
        self.send();
        if let Err(cause) = write() {
            UNWRITTEN.set(&mut self.report.measures, true);
            self.report.remark = Some(cause);
        }
    }

    /// Stops the clock of `cut_time` and starts that of `runtime`. Later calls do nothing.
    pub fn cuts_ready(&mut self) {
        if self.making_cuts {
            self.read_clocks();
            self.making_cuts = false;
            self.send();
        }
    }

    /// Takes the latest measures, whose times it fills in. `Break` means that time is up.
    pub fn update(&mut self, measures: Measures) -> ControlFlow<()> {
        let old = &self.report.measures;
        let moved = old.extra != measures.extra
            || (old.best_solution, old.lower_bound)
                != (measures.best_solution, measures.lower_bound);
        self.report.measures = Measures {
            cut_time: old.cut_time,
            ..measures
        };
        if moved || self.last_sent.elapsed() >= PERIOD {
            self.send();
        }
        let spent = match self.clock {
            Clock::Wall => self.start.elapsed(),
            Clock::Cpu => Duration::from_secs_f64(Usage::own().cpu_time),
        };
        match self.limit {
            Some(limit) if spent >= limit => ControlFlow::Break(()),
            _ => ControlFlow::Continue(()),
        }
    }

    /// When time is up, for a method that hands its limit on.
    pub fn deadline(&self) -> Option<Instant> {
        self.start.checked_add(self.clock.wall_limit(self.limit?))
    }

    fn read_clocks(&mut self) {
        if self.report.used.is_some() {
            return;
        }
        let (measures, elapsed) = (&mut self.report.measures, self.start.elapsed());
        if self.making_cuts {
            measures.cut_time = Some(elapsed.as_secs_f64());
        } else {
            measures.runtime = elapsed.as_secs_f64() - measures.cut_time.unwrap_or(0.0);
        }
    }

    fn send(&mut self) {
        self.read_clocks();
        self.last_sent = Instant::now();
        let line = serde_json::to_string(&self.report).expect("reports hold only plain data");
        // If the worker is gone, the kernel is about to kill this process.
        let _ = writeln!(io::stdout(), "{line}");
    }
}
