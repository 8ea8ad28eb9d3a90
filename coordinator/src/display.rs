//! Progress: a line in the log for each result, and on a terminal a live bar below them.

use std::{
    fmt::Write as _,
    io::Write,
    mem,
    time::{Duration, Instant},
};

use indicatif::{HumanDuration, ProgressBar, ProgressStyle};
use minclue_study::{RunResult, Status, Study};

use crate::{
    RunDir,
    state::{Shared, State},
};

const WORKERS_SHOWN: usize = 16;
/// How often a log gets the bounds of the runs under way.
const LOG_PERIOD: Duration = Duration::from_secs(60);

pub struct Display {
    /// Hidden when standard error is no terminal.
    bar: ProgressBar,
    log: Box<dyn Write + Send>,
    done: usize,
    failed: usize,
    last_log: Instant,
}

impl Display {
    pub fn new(dir: &RunDir, mut log: Box<dyn Write + Send>) -> Self {
        let done = dir.results().iter().flatten().count();
        let _ = log.write_all(opening(dir, done).as_bytes());
        let style = ProgressStyle::with_template("{bar:30} {pos}/{len} runs, {elapsed}{msg}")
            .expect("the template is valid");
        Self {
            bar: ProgressBar::new(dir.results().len() as u64).with_style(style),
            log,
            done,
            failed: dir
                .results()
                .iter()
                .flatten()
                .filter(|it| failed(it))
                .count(),
            last_log: Instant::now(),
        }
    }

    pub fn update(&mut self, shared: &Shared) {
        let study = &shared.study;
        let (news, running) = {
            let mut state = shared.lock();
            (mem::take(&mut state.news), running(study, &state))
        };
        let total = study.task_count();
        let mut lines = String::new();
        for (task, result) in &news {
            self.done += 1;
            self.failed += usize::from(failed(result));
            let (done, name) = (self.done, name(study, *task));
            let _ = writeln!(lines, "[{done}/{total}] {name}: {result}");
        }
        if self.bar.is_hidden() && self.last_log.elapsed() >= LOG_PERIOD {
            self.last_log = Instant::now();
            let _ = writeln!(lines, "{}/{total} runs{running}", self.done);
        }
        self.bar.set_position(self.done as u64);
        self.bar.set_message(running);
        if !lines.is_empty() {
            // A log that cannot be written must not stop the study.
            let _ = (self.bar).suspend(|| self.log.write_all(lines.as_bytes()));
        }
    }

    pub fn close(&mut self) {
        self.bar.finish_and_clear();
        if self.failed > 0 {
            let _ = writeln!(
                self.log,
                "warning: runs that ended in an error: {}; see the message column of results.csv",
                self.failed
            );
        }
    }
}

fn failed(result: &RunResult) -> bool {
    result.status == Status::Error
}

/// What is about to run, and what was found in the directory.
fn opening(dir: &RunDir, done: usize) -> String {
    let (study, path) = (dir.study(), dir.path().display());
    let mut text = format!(
        "{path}: {} runs (instances: {}, configs: {}), time limit {}, memory limit {}\n",
        study.task_count(),
        study.instances.len(),
        study.configs.len(),
        study.limits.time_limit,
        study.limits.memory_limit_mb,
    );
    for line in dir.damaged_lines() {
        let _ = writeln!(
            text,
            "warning: line {line} of the journal is damaged; any run lost with it is repeated"
        );
    }
    if done > 0 {
        let _ = writeln!(text, "Resuming: {done} of {} are done", study.task_count());
    }
    text
}

fn name(study: &Study, task: usize) -> String {
    let task = study.task(task);
    format!("{} {}", task.instance.id, task.config.label).replace(char::is_control, " ")
}

/// The time left, then a line for each worker.
fn running(study: &Study, state: &State) -> String {
    let mut text = time_left(study, state).unwrap_or_default();
    let leases = state.queue.leases();
    for (worker, lease) in leases.iter().take(WORKERS_SHOWN) {
        let name = name(study, lease.task);
        let _ = write!(text, "\n  worker {worker}: {name}: {}", lease.measures);
    }
    if leases.len() > WORKERS_SHOWN {
        let _ = write!(text, "\n  and {} more", leases.len() - WORKERS_SHOWN);
    }
    text
}

/// Assumes that runs take the mean time so far, or the time limit before any has ended.
fn time_left(study: &Study, state: &State) -> Option<String> {
    let (queue, limit) = (&state.queue, study.limits.time_limit.0);
    let (word, each) = match study.task_count() - queue.unfinished() {
        0 => ("at most", limit?),
        done => ("about", state.seconds_spent / done as f64),
    };
    let under_way: f64 = (queue.leases().values())
        .map(|lease| match lease.measures.elapsed() {
            elapsed if elapsed <= each => each - elapsed,
            // A run that has outlasted the mean may well last as long again.
            elapsed => elapsed.min(limit.map_or(elapsed, |limit| limit - elapsed).max(0.0)),
        })
        .sum();
    let seconds = (under_way + each * queue.waiting() as f64) / queue.leases().len() as f64;
    let left = HumanDuration(Duration::try_from_secs_f64(seconds).ok()?);
    Some(format!(", {word} {left} left"))
}
