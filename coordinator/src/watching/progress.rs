//! How far a study is, for people and for scripts.

use std::{collections::BTreeMap, fmt, time::Duration};

use comfy_table::{Table, presets::NOTHING};
use indicatif::HumanDuration;
use minclue_proto::v1;
use minclue_schedule::Delay;
use minclue_study::{Failure, Measures};
use serde::Serialize;

use super::cautions::{Cautions, Doubt};

/// What is happening to a study.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Phase {
    /// A coordinator is at work.
    Running,
    /// None is, but the study has jobs in a batch system.
    Submitted,
    /// Every task has a result.
    Finished,
    /// The user has stopped it.
    Cancelled,
    /// Runs are missing, and no coordinator is at work.
    Stopped,
}

/// A run under way.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Running {
    /// The worker's host, process id and number, and its job if `slurm submit` made that.
    pub worker: String,
    /// The instance and config.
    pub run: String,
    /// Its age.
    pub seconds: f64,
    /// The value of the best solution.
    pub best_solution: Option<f64>,
    /// The proven bound.
    pub lower_bound: Option<f64>,
    /// Search nodes.
    pub node_count: Option<u64>,
}

/// Jobs that wait in the batch system for one reason.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Pending {
    /// How many.
    pub jobs: u64,
    /// The batch system's word for it.
    pub reason: String,
    /// They will not start unless somebody acts.
    pub stuck: bool,
    /// What it means, and what to do.
    pub advice: &'static str,
}

impl Pending {
    /// So many jobs with this reason of SLURM's.
    pub fn new(reason: &str, jobs: u64) -> Self {
        let delay = Delay::of(reason);
        Self {
            jobs,
            reason: reason.into(),
            stuck: delay.is_stuck,
            advice: delay.advice,
        }
    }
}

impl fmt::Display for Pending {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            out,
            "{} pending ({}): {}",
            self.jobs, self.reason, self.advice
        )
    }
}

/// The state of a study. Its JSON is what `status --json` prints.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Progress {
    /// What is happening.
    pub state: Phase,
    /// All runs.
    pub total: u64,
    /// The finished ones.
    pub done: u64,
    /// Those that are neither finished nor known to be under way.
    pub waiting: u64,
    /// The finished ones, counted by status.
    pub statuses: BTreeMap<String, u64>,
    /// Those under way, which only a coordinator knows.
    pub running: Vec<Running>,
    /// Workers with nothing to do.
    pub idle_workers: u64,
    /// An estimate.
    pub seconds_left: Option<f64>,
    /// The study's jobs in the batch system, counted by state.
    pub jobs: BTreeMap<String, u64>,
    /// Why those that are pending wait.
    pub pending: Vec<Pending>,
    /// What last stopped a worker or a job.
    pub last_failure: Option<Failure>,
    /// The host and process of a coordinator that is at work but cannot be asked from here.
    pub out_of_reach: Option<String>,
    /// The finished runs that have a contradiction.
    pub contradicted: u64,
    /// The finished runs that lost time to other work on their CPUs.
    pub disturbed: u64,
    /// What speaks against the figures so far, each with what to do.
    pub warnings: Vec<String>,
}

impl Progress {
    pub(crate) fn new(
        unless_finished: Phase,
        status: v1::StatusReply,
        cautions: &Cautions,
    ) -> Self {
        let (total, done) = (status.total, status.statuses.values().sum());
        let waiting = total.saturating_sub(done + status.running.len() as u64);
        let running = status.running.into_iter().map(|running| {
            let measures = Measures::from(running.measures.unwrap_or_default());
            Running {
                worker: running.worker,
                run: running.run,
                seconds: measures.elapsed(),
                best_solution: measures.best_solution,
                lower_bound: measures.lower_bound,
                node_count: measures.node_count,
            }
        });
        Self {
            state: if done == total {
                Phase::Finished
            } else {
                unless_finished
            },
            total,
            done,
            waiting,
            statuses: status.statuses,
            running: running.collect(),
            idle_workers: status.idle_workers,
            seconds_left: status.seconds_left,
            jobs: BTreeMap::new(),
            pending: Vec::new(),
            last_failure: None,
            out_of_reach: None,
            contradicted: cautions.runs(Doubt::Wrong),
            disturbed: cautions.runs(Doubt::Disturbed),
            warnings: cautions.warnings().map(|it| it.1).collect(),
        }
    }

    /// One JSON object on one line.
    pub fn to_json(&self) -> String {
        serde_json::to_string(self).expect("it holds only plain data")
    }

    /// The counts on one line, with no estimate, so that it changes only when they do.
    pub fn headline(&self) -> String {
        let state = format!("{:?}", self.state).to_lowercase();
        let mut line = format!("{state}: {} of {} runs done", self.done, self.total);
        if !self.statuses.is_empty() {
            line += &format!(" ({})", counts(&self.statuses));
        }
        if let Some(coordinator) = &self.out_of_reach {
            line += &format!("; its coordinator ({coordinator}) cannot be asked from here");
        } else if self.state == Phase::Running {
            let (running, idle) = (self.running.len(), self.idle_workers);
            line += &format!("; workers: {running} busy, {idle} idle");
        }
        if !self.jobs.is_empty() {
            line += &format!("; jobs: {}", counts(&self.jobs));
        }
        line
    }
}

impl fmt::Display for Progress {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}{}", self.headline(), time_left(self.seconds_left))?;
        for warning in &self.warnings {
            write!(out, "\nwarning: {warning}")?;
        }
        for pending in &self.pending {
            write!(out, "\n{pending}")?;
        }
        if let Some(failure) = &self.last_failure {
            write!(
                out,
                "\nLast failure, {} ago: {failure}",
                HumanDuration(failure.age())
            )?;
        }
        if self.running.is_empty() {
            return Ok(());
        }
        let mut table = Table::new();
        table.load_preset(NOTHING);
        table.set_header(["worker", "run", "seconds", "best", "bound", "nodes"]);
        for run in &self.running {
            table.add_row([
                run.worker.clone(),
                run.run.clone(),
                format!("{:.0}", run.seconds),
                or_dash(run.best_solution),
                or_dash(run.lower_bound),
                or_dash(run.node_count),
            ]);
        }
        write!(out, "\n\n{}", table.trim_fmt())
    }
}

pub(crate) fn time_left(seconds: Option<f64>) -> String {
    let left = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    left.map_or(String::new(), |left| {
        format!(", about {} left", HumanDuration(left))
    })
}

fn counts(by_name: &BTreeMap<String, u64>) -> String {
    Vec::from_iter(
        by_name
            .iter()
            .map(|(name, count)| format!("{count} {name}")),
    )
    .join(", ")
}

fn or_dash(value: Option<impl ToString>) -> String {
    value.map_or("-".into(), |value| value.to_string())
}
