//! What the service, the recorder and the display share.

use std::{
    collections::BTreeMap,
    sync::{Mutex, MutexGuard, PoisonError},
    time::Duration,
};

use minclue_proto::v1;
use minclue_study::RunResult;
use tokio::sync::Notify;

use crate::{
    Ledger,
    ledger::{agenda::Agenda, evidence::Change},
    queue::Queue,
    watching::{
        cautions::{Cautions, Doubt},
        wrong::WrongRows,
    },
};

pub struct Shared {
    pub agenda: Agenda,
    /// A worker that is silent for this long loses its task.
    pub lease: Duration,
    /// Wakes the coordinator when the last result is in, or the study is cancelled.
    pub ended: Notify,
    state: Mutex<State>,
}

#[derive(Default)]
pub struct State {
    pub queue: Queue,
    pub tally: Tally,
    /// Results that the display has yet to show.
    pub news: Vec<(usize, RunResult)>,
    /// The same for contradictions, by task.
    pub refuted: BTreeMap<usize, String>,
    /// The same for errors that are in doubt.
    pub doubted: Vec<(usize, RunResult)>,
    pub cancelled: bool,
}

/// The finished runs.
#[derive(Default)]
pub struct Tally {
    pub statuses: BTreeMap<String, u64>,
    pub cautions: Cautions,
    wrong: WrongRows,
    /// The number and the seconds of those that ran under the latest limits.
    alike: (usize, f64),
}

impl Tally {
    pub fn of(ledger: &Ledger) -> Self {
        let mut tally = Self::default();
        for (task, result) in ledger.finished() {
            tally.add(task, &result, ledger);
        }
        tally.cautions.name_culprits(ledger);
        tally
    }

    pub fn done(&self) -> u64 {
        self.statuses.values().sum()
    }

    /// Takes back an error. The doubts about its measures are not worth recounting.
    fn withdraw(&mut self, result: &RunResult) {
        let status = result.status.name();
        self.statuses.entry(status.into()).and_modify(|it| *it -= 1);
        self.statuses.retain(|_, count| *count > 0);
        self.cautions.withdraw(result);
    }

    /// Returns the tasks that this result shows to be wrong, each with how.
    pub fn add(
        &mut self,
        task: usize,
        result: &RunResult,
        ledger: &Ledger,
    ) -> Vec<(usize, String)> {
        let (agenda, wrong) = (&ledger.agenda, self.wrong.add(ledger, task, result));
        for &(task, _) in &wrong {
            self.cautions
                .count(Doubt::Wrong, &agenda.study.config_of(task).label);
        }
        self.cautions.add(agenda.study.config_of(task), result);
        *(self.statuses.entry(result.status.name().into())).or_default() += 1;
        if result.limits.time_limit == agenda.latest_limits().time_limit {
            self.alike = (self.alike.0 + 1, self.alike.1 + result.measures.elapsed());
        }
        wrong
    }
}

impl State {
    pub fn new(ledger: &Ledger, lease: Duration, throttle: Option<usize>) -> Self {
        let study = ledger.study();
        let labels = study.configs.iter().map(|it| it.label.clone()).collect();
        let tasks =
            (0..study.task_count()).map(|it| (study.config_place(it), ledger.walltime_needed(it)));
        let mut queue = Queue::new(labels, tasks, ledger.doubts.blame.clone(), lease / 4);
        queue.throttle = throttle;
        for task in ledger.missing() {
            queue.open(task, ledger.has_failed(task));
        }
        Self {
            queue,
            tally: Tally::of(ledger),
            ..Self::default()
        }
    }

    /// Follows the ledger, once the changes are on disk.
    pub fn apply(&mut self, changes: Vec<Change>, ledger: &Ledger) {
        let mut failed = Vec::new();
        for change in changes {
            match change {
                Change::Closed(task, result) => {
                    self.refuted.extend(self.tally.add(task, &result, ledger));
                    self.queue.complete(task);
                    self.news.push((task, *result));
                }
                Change::Doubted(task, result) => failed.push((task, *result)),
                Change::Withdrawn(task, result) => {
                    self.tally.withdraw(&result);
                    failed.push((task, *result));
                }
            }
        }
        for (task, result) in failed.into_iter().filter(|it| ledger.is_open(it.0)) {
            self.queue.open(task, true);
            self.doubted.push((task, result));
        }
    }
}

impl Shared {
    pub fn new(ledger: &Ledger, lease: Duration, throttle: Option<usize>) -> Self {
        Self {
            agenda: ledger.agenda.clone(),
            lease,
            ended: Notify::new(),
            state: Mutex::new(State::new(ledger, lease, throttle)),
        }
    }

    pub fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Where the study stands, with up to `most` of the runs under way.
    pub fn status(&self, most: usize) -> v1::StatusReply {
        let (state, study) = (self.lock(), &self.agenda.study);
        let leases = state.queue.leases().iter().take(most);
        let running = leases.map(|(worker, lease)| v1::Running {
            worker: worker.0.clone(),
            run: study.task_name(lease.task),
            measures: Some(lease.measures.clone().into()),
        });
        v1::StatusReply {
            total: study.task_count() as u64,
            statuses: state.tally.statuses.clone(),
            running: running.collect(),
            idle_workers: state.queue.idle.len() as u64,
            seconds_left: self.seconds_left(&state),
        }
    }

    /// Assumes that runs take the mean time so far, or the time limit before any has ended.
    fn seconds_left(&self, state: &State) -> Option<f64> {
        let (queue, limit) = (&state.queue, self.agenda.latest_limits().time_limit.0);
        let each = match state.tally.alike {
            (0, _) => limit?,
            (count, seconds) => seconds / count as f64,
        };
        let under_way: f64 = (queue.leases().values())
            .map(|lease| match lease.measures.elapsed() {
                elapsed if elapsed <= each => each - elapsed,
                // A run that has outlasted the mean may well last as long again.
                elapsed => elapsed.min(limit.map_or(elapsed, |limit| limit - elapsed).max(0.0)),
            })
            .sum();
        let seconds = (under_way + each * queue.waiting() as f64) / queue.leases().len() as f64;
        seconds.is_finite().then_some(seconds)
    }
}
