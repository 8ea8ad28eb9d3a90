//! Progress: a line in the log for each result, and on a terminal a live bar below them.

use std::{
    collections::BTreeMap,
    fmt::Write as _,
    io::Write,
    mem,
    path::PathBuf,
    time::{Duration, Instant},
};

use indicatif::{ProgressBar, ProgressStyle};
use minclue_study::{
    Measures, RunResult, Status,
    internal::{RunFiles, facts::CPU_WAIT, quoted, was_disturbed},
};

use crate::{
    Ledger,
    serving::state::Shared,
    watching::{cautions::Doubt, progress::time_left},
};

const WORKERS_SHOWN: usize = 16;
const MESSAGE_SHOWN: usize = 100;
/// How often a log gets the bounds of the runs under way.
const LOG_PERIOD: Duration = Duration::from_secs(60);

pub struct Display {
    /// Hidden when standard error is no terminal.
    bar: ProgressBar,
    log: Box<dyn Write + Send>,
    last_log: Instant,
    dir: PathBuf,
    /// Each doubt is told when it first arises, and with its last count at the end.
    told: BTreeMap<Doubt, String>,
}

impl Display {
    pub fn new(ledger: &Ledger, mut log: Box<dyn Write + Send>) -> Self {
        let done = ledger.results.len() - ledger.missing().count();
        let _ = log.write_all(opening(ledger, done).as_bytes());
        let style = ProgressStyle::with_template("{bar:30} {pos}/{len} runs, {elapsed}{msg}")
            .expect("the template is valid");
        Self {
            bar: ProgressBar::new(ledger.results.len() as u64).with_style(style),
            log,
            last_log: Instant::now(),
            dir: ledger.dir.clone(),
            told: BTreeMap::new(),
        }
    }

    pub fn update(&mut self, shared: &Shared) {
        let study = &shared.agenda.study;
        let mut state = shared.lock();
        let (news, mut refuted) = (mem::take(&mut state.news), mem::take(&mut state.refuted));
        let (doubted, done) = (mem::take(&mut state.doubted), state.tally.done());
        let warnings = Vec::from_iter(state.tally.cautions.warnings());
        drop(state);
        let running = running(shared);
        let total = study.task_count();
        let mut lines = String::new();
        let outcome = |task: usize, result: &RunResult| {
            outcome(result, || {
                RunFiles::of(&shared.agenda.ticket(task)).log(&self.dir)
            })
        };
        for (task, result) in &doubted {
            let (name, outcome) = (study.task_name(*task), outcome(*task, result));
            let host = result.host.replace(char::is_control, " ");
            let _ = writeln!(lines, "{name} on {host}, not yet a row: {outcome}");
        }
        for (later, (task, result)) in (0..news.len() as u64).rev().zip(&news) {
            let (done, name) = (done.saturating_sub(later), study.task_name(*task));
            let outcome = outcome(*task, result);
            let wrong = refuted
                .remove(task)
                .map(|how| format!("; {}", contradiction(&how)));
            let _ = writeln!(
                lines,
                "[{done}/{total}] {name}: {outcome}{}",
                wrong.unwrap_or_default()
            );
        }
        for (task, how) in refuted {
            let _ = writeln!(lines, "{}: {}", study.task_name(task), contradiction(&how));
        }
        for (doubt, text) in warnings {
            self.told.entry(doubt).or_insert_with(|| {
                let _ = writeln!(lines, "warning: {text}");
                text
            });
        }
        if self.bar.is_hidden() && self.last_log.elapsed() >= LOG_PERIOD {
            self.last_log = Instant::now();
            let _ = writeln!(lines, "{done}/{total} runs{running}");
        }
        self.bar.set_position(done);
        self.bar.set_message(running);
        if !lines.is_empty() {
            // A log that cannot be written must not stop the study.
            let _ = (self.bar).suspend(|| self.log.write_all(lines.as_bytes()));
        }
    }

    pub fn close(&mut self, shared: &Shared) {
        self.bar.finish_and_clear();
        let cautions = shared.lock().tally.cautions.clone();
        for (_, text) in cautions
            .warnings()
            .filter(|it| self.told.get(&it.0) != Some(&it.1))
        {
            let _ = writeln!(self.log, "warning: {text}");
        }
        if let Some(failed) = shared.lock().tally.statuses.get(Status::Error.name()) {
            let _ = writeln!(
                self.log,
                "warning: runs that ended in an error: {failed}; see the message column of results.csv, or `minclue show {} INSTANCE CONFIG`",
                quoted(&self.dir.to_string_lossy()),
            );
        }
    }
}

fn contradiction(how: &str) -> String {
    format!("contradiction: {}", how.replace(char::is_control, " "))
}

/// The start and the end of a message. A traceback has its cause last.
pub fn shortened(message: &str) -> String {
    let starts = Vec::from_iter(message.char_indices().map(|it| it.0));
    match starts
        .len()
        .checked_sub(MESSAGE_SHOWN / 2)
        .filter(|&it| it > MESSAGE_SHOWN / 2)
    {
        Some(tail) => format!(
            "{}...{}",
            &message[..starts[MESSAGE_SHOWN / 2]],
            &message[starts[tail]..]
        ),
        None => message.into(),
    }
}

/// A run's result on one short line. A failure's whole message is in its row.
fn outcome(result: &RunResult, log: impl FnOnce() -> PathBuf) -> String {
    let mut short = result.clone();
    short.message = shortened(&result.message);
    let mut line = short.to_string();
    if let Some(lost) = CPU_WAIT
        .get(&result.measures)
        .filter(|_| was_disturbed(&result.measures))
    {
        let _ = write!(line, ", disturbed: lost {lost:.2} s");
    }
    if let Some(log) = (result.status == Status::Error)
        .then(log)
        .filter(|it| it.exists())
    {
        let _ = write!(line, "; log: {}", log.display());
    }
    line
}

/// What is about to run, and what was found in the directory.
fn opening(ledger: &Ledger, done: usize) -> String {
    let (study, limits) = (ledger.study(), ledger.agenda.latest_limits());
    let mut text = format!(
        "{}: {} runs (instances: {}, configs: {}), time limit {}, memory limit {}\n",
        ledger.dir.display(),
        study.task_count(),
        study.instances.len(),
        study.configs.len(),
        limits.time_limit,
        limits.memory_limit_mb,
    );
    for warning in ledger.warnings() {
        let _ = writeln!(text, "warning: {warning}");
    }
    for line in &ledger.news {
        let _ = writeln!(text, "{line}");
    }
    if done > 0 {
        let _ = writeln!(text, "Resuming: {done} of {} are done", study.task_count());
    }
    match ledger
        .missing()
        .filter(|&task| ledger.results.has(task))
        .count()
    {
        0 => text,
        retried => text + &format!("Runs to retry: {retried}\n"),
    }
}

/// The time left, then a line for each worker.
fn running(shared: &Shared) -> String {
    let status = shared.status(WORKERS_SHOWN);
    let mut text = time_left(status.seconds_left);
    for run in status.running {
        let measures = Measures::from(run.measures.unwrap_or_default());
        let _ = write!(text, "\n  {}: {}: {measures}", run.worker, run.run);
    }
    match shared
        .lock()
        .queue
        .leases()
        .len()
        .checked_sub(WORKERS_SHOWN)
    {
        None | Some(0) => text,
        Some(more) => text + &format!("\n  and {more} more"),
    }
}
