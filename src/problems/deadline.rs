//! The time limit of the subcommands that solve in this process.

use std::{
    io::{self, IsTerminal, Write},
    ops::ControlFlow,
    time::{Duration, Instant},
};

use minclue_milp::Status;
use minclue_study::TimeLimit;

#[derive(clap::Args)]
pub struct DeadlineFlags {
    /// Wall-clock limit of each solve, such as 90s, 10m, 2h or none; a bare number is seconds
    #[arg(long, value_name = "TIME", allow_hyphen_values = true)]
    time_limit: Option<TimeLimit>,
}

#[derive(Clone)]
pub struct Deadline {
    start: Instant,
    limit: Option<Duration>,
    /// When the bounds were last shown, and as what. `None` if no terminal is there to show them.
    shown: Option<(Instant, String)>,
}

impl DeadlineFlags {
    pub fn start(&self) -> Deadline {
        Deadline {
            start: Instant::now(),
            limit: self.time_limit.and_then(TimeLimit::duration),
            shown: (io::stderr().is_terminal()).then(|| (Instant::now(), String::new())),
        }
    }
}

impl Deadline {
    /// Breaks at the limit. On a terminal it shows the bounds as they move, at most once a second.
    pub fn check(&mut self, best: Option<f64>, bound: Option<f64>) -> ControlFlow<()> {
        if let Some((time, line)) = self
            .shown
            .as_mut()
            .filter(|it| it.0.elapsed().as_secs() >= 1)
        {
            let now = format!("best {}, bound {}", or_dash(best), or_dash(bound));
            if now != *line {
                let _ = writeln!(io::stderr(), "{now}, {} s", self.start.elapsed().as_secs());
            }
            (*time, *line) = (Instant::now(), now);
        }
        match self.limit {
            Some(limit) if self.start.elapsed() >= limit => ControlFlow::Break(()),
            _ => ControlFlow::Continue(()),
        }
    }

    pub fn end(&self) -> Option<Instant> {
        self.start.checked_add(self.limit?)
    }

    pub fn fine_seconds(&self) -> f64 {
        self.start.elapsed().as_micros() as f64 / 1e6
    }

    pub fn seconds(&self) -> f64 {
        self.start.elapsed().as_millis() as f64 / 1000.0
    }
}

/// The names of `results.csv`.
pub fn status_name(status: Status) -> &'static str {
    match status {
        Status::Optimal => "optimal",
        Status::Feasible => "feasible",
        Status::Infeasible => "infeasible",
        Status::Stopped => "time_limit",
    }
}

pub fn or_dash(value: Option<f64>) -> String {
    value.map_or("-".into(), |value| value.to_string())
}
