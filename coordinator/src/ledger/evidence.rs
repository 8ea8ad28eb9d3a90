//! Decides which errors are rows. One that is laid to its host leaves its task open.

use std::{
    collections::{BTreeMap, HashMap, HashSet},
    sync::{Arc, Mutex, MutexGuard, PoisonError},
};

use minclue_schedule::internal::{Blame, Charge, Trial};
use minclue_study::{
    RunId, RunResult, Status,
    internal::{
        facts::SIGN,
        journal::{Evidence, Record},
    },
    records,
};

use crate::{Ledger, queue::Loss};

/// The ledger weighs the evidence, and the queue goes by it.
#[derive(Clone, Debug, Default)]
pub struct SharedBlame(Arc<Mutex<Blame>>);

impl SharedBlame {
    pub fn lock(&self) -> MutexGuard<'_, Blame> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// The errors that may be their hosts'.
#[derive(Default)]
pub struct Doubts {
    pub blame: SharedBlame,
    /// By host, those of each task that has nothing better.
    errors: HashMap<usize, BTreeMap<String, RunResult>>,
    nonces: HashSet<(usize, u64)>,
    /// By config and host.
    messages: HashMap<String, BTreeMap<String, String>>,
}

/// What the evidence has done to a task.
pub enum Change {
    /// It has a row.
    Closed(usize, Box<RunResult>),
    /// Its error is in doubt, and it is to run elsewhere.
    Doubted(usize, Box<RunResult>),
    /// That error was its row, which this takes back.
    Withdrawn(usize, Box<RunResult>),
}

impl Ledger {
    /// Whether that host may take an open task.
    #[doc(hidden)]
    pub fn admits(&self, task: usize, host: &str) -> bool {
        (self.doubts.blame.lock()).admits(self.trial(task, host))
    }

    /// Why it may not.
    #[doc(hidden)]
    pub fn charge(&self, task: usize, host: &str) -> Charge {
        (self.doubts.blame.lock()).charge(self.trial(task, host))
    }

    /// The task of this run, if that is still wanted.
    #[doc(hidden)]
    pub fn open_task(&self, id: RunId) -> Option<usize> {
        self.agenda.expected(id).filter(|&task| self.is_open(task))
    }

    /// Whether the task has an error that may be its host's.
    pub(crate) fn has_failed(&self, task: usize) -> bool {
        self.doubts.errors.contains_key(&task)
    }

    /// The message of the latest such error of a config, on one host if possible.
    pub(crate) fn complaint(&self, config: &str, host: Option<&str>) -> &str {
        let by_host = self.doubts.messages.get(config);
        let message = by_host.and_then(|all| host.map_or(all.values().next(), |it| all.get(it)));
        message.map_or("", String::as_str)
    }

    fn trial<'a>(&'a self, task: usize, host: &'a str) -> Trial<'a> {
        let config = &self.study().config_of(task).label;
        Trial { task, config, host }
    }

    /// Whether the result is news. A run that worked replaces an error that may be its host's.
    pub(super) fn wants(&self, task: usize, result: &RunResult) -> bool {
        match SIGN.get(&result.measures) {
            Some(sign) => {
                let number = self.agenda.numbering.number(task);
                self.is_open(task) && !self.doubts.nonces.contains(&(number, sign.nonce))
            }
            None => {
                let refutes =
                    result.status != Status::Error && self.doubts.errors.contains_key(&task);
                self.is_open(task) || refutes
            }
        }
    }

    /// Takes a result of the task's latest round.
    pub(super) fn weigh(&mut self, task: usize, mut result: RunResult) -> Vec<Change> {
        result.trace = Vec::new();
        let (study, blame) = (self.agenda.study.clone(), self.doubts.blame.clone());
        let (config, host) = (&study.config_of(task).label, &result.host);
        let (trial, mut changes) = (Trial { task, config, host }, Vec::new());
        let concerned = if let Some(sign) = SIGN.get(&result.measures) {
            let concerned = blame.lock().failed(trial, sign.symptom);
            (self.doubts.nonces).insert((self.agenda.numbering.number(task), sign.nonce));
            let messages = self.doubts.messages.entry(config.clone()).or_default();
            messages.insert(host.clone(), result.message.clone());
            changes.push(Change::Doubted(task, result.clone().into()));
            self.doubts
                .errors
                .entry(task)
                .or_default()
                .insert(host.clone(), result);
            concerned
        } else {
            let concerned = match result.status {
                Status::Error => blame.lock().close(trial),
                _ => blame.lock().worked(trial),
            };
            let errors = self.doubts.errors.remove(&task);
            let error = errors
                .filter(|_| !self.is_open(task))
                .and_then(|_| self.result(task));
            changes.extend(error.map(|it| Change::Withdrawn(task, it.into())));
            self.results.set(task, &result);
            self.result_rounds[task] = self.agenda.rounds[task];
            changes.push(Change::Closed(task, result.into()));
            concerned
        };
        changes.extend(concerned.into_iter().filter_map(|it| self.judge(it)));
        changes
    }

    /// `None` if it names no task of this study.
    pub(super) fn hear(&mut self, evidence: &Evidence) -> Option<Vec<Change>> {
        let (blame, numbering) = (self.doubts.blame.clone(), &self.agenda.numbering);
        match evidence {
            Evidence::Lost { task, host } => blame.lock().lost(numbering.place(*task)?, host),
            Evidence::Found { task, host } => blame.lock().found(numbering.place(*task)?, host),
            Evidence::Settled(config) => {
                let concerned = blame.lock().settle(config);
                return Some(
                    concerned
                        .into_iter()
                        .filter_map(|it| self.judge(it))
                        .collect(),
                );
            }
            Evidence::Mended(host) => blame.lock().mend(host),
            Evidence::Pardon => self.forget_doubts(),
        }
        Some(Vec::new())
    }

    /// Adds the journal line of a loss, which the queue has already counted.
    pub(crate) fn note(
        &self,
        Loss {
            task,
            host,
            is_undone,
        }: Loss,
        lines: &mut Vec<u8>,
    ) {
        let task = self.agenda.numbering.number(task);
        let evidence = match is_undone {
            true => Evidence::Found { task, host },
            false => Evidence::Lost { task, host },
        };
        records::encode(&Record::Evidence(evidence), lines);
    }

    /// Gives every host another chance at the tasks that are open.
    pub(crate) fn pardon(&mut self, lines: &mut Vec<u8>) {
        if self.missing().next().is_some() && self.doubts.blame.lock().has_grudges(None) {
            self.enter(Record::Evidence(Evidence::Pardon), lines);
        }
    }

    /// The errors that are rows stay so.
    pub(super) fn forget_doubts(&mut self) {
        self.doubts.errors.clear();
        self.doubts.blame.lock().pardon();
    }

    /// Gives the task its error as a row, or takes that back.
    fn judge(&mut self, task: usize) -> Option<Change> {
        let config = &self.study().config_of(task).label;
        let witness = self
            .doubts
            .blame
            .lock()
            .witness(task, config)
            .map(String::from);
        let errors = self.doubts.errors.get(&task)?;
        match (witness, self.is_open(task)) {
            (Some(host), true) => {
                let error = errors.get(&host)?;
                self.results.set(task, error);
                self.result_rounds[task] = self.agenda.rounds[task];
                Some(Change::Closed(task, error.clone().into()))
            }
            (None, false) => {
                let error = self.result(task)?;
                self.results.clear(task);
                Some(Change::Withdrawn(task, error.into()))
            }
            _ => None,
        }
    }
}
