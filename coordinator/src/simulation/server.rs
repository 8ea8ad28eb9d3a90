//! A coordinator: the real ledger and queue, with a journal in memory.

use std::{
    fs::File,
    io::{Seek, Write},
    mem,
    path::Path,
    time::Duration,
};

use minclue_schedule::{Symptom, internal::Sign};
use minclue_study::{
    RunResult, Status, Study,
    internal::{
        facts::SIGN,
        journal::{Evidence, Record},
    },
};

use super::case::Case;
use crate::{Ledger, run_dir::journal::Journal, serving::state::State};

pub const LEASE: Duration = Duration::from_secs(60);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Row {
    Solved,
    TimeLimit,
    /// After so many seconds.
    OutlastedJob(u64),
    Failed(Symptom),
    GivenUp,
}

/// A task, how it ended, where and when.
pub type Report = (usize, Row, usize, u64);

/// What outlasts a coordinator.
pub struct Disk {
    pub ledger: Ledger,
    journal: Vec<u8>,
    /// Results that the next coordinator will find.
    pub shards: Vec<Report>,
    /// By task, the last report that the ledger took.
    reports: Vec<Option<Row>>,
}

pub struct Server {
    pub state: State,
    pub job: usize,
    pub host: usize,
    pub since: u64,
    /// When it last showed that it is alive, and since when it has done so without a gap.
    pub beat: u64,
    pub awake_since: u64,
}

impl Server {
    pub fn answers(&self, case: &Case, host: usize, now: u64) -> bool {
        now >= self.awake_since && (!case.firewall || self.host == host)
    }
}

impl Disk {
    pub fn new(study: Study) -> Self {
        Self {
            journal: Journal::header(&study),
            reports: vec![None; study.task_count()],
            ledger: Ledger::new(Path::new(""), study),
            shards: Vec::new(),
        }
    }

    pub fn rows(&self) -> Vec<Option<Row>> {
        let row = |task: usize| self.reports[task].filter(|_| !self.ledger.is_open(task));
        (0..self.reports.len()).map(row).collect()
    }

    /// The number that a job's progress goes by.
    pub fn mark(&self) -> usize {
        self.journal.len()
    }

    /// A new coordinator knows only what the journal and the shards hold.
    pub fn reopen(&mut self) {
        let mut file: File = tempfile::tempfile().unwrap();
        file.write_all(&self.journal)
            .and_then(|()| file.rewind())
            .unwrap();
        let replayed = Ledger::replay(Path::new(""), &file).unwrap();
        assert!(replayed.missing().eq(self.ledger.missing()));
        self.ledger = replayed;
        for report in self.shards.clone() {
            self.record(report, None);
        }
    }

    pub fn record(&mut self, (task, row, host, time): Report, state: Option<&mut State>) {
        let mut result = RunResult {
            host: host.to_string(),
            status: match row {
                Row::Solved => Status::Solved,
                Row::TimeLimit | Row::OutlastedJob(_) => Status::TimeLimit,
                Row::Failed(_) | Row::GivenUp => Status::Error,
            },
            limits: self.ledger.limits(task),
            ..RunResult::default()
        };
        if let Row::Failed(symptom) = row {
            SIGN.set(
                &mut result.measures,
                Sign {
                    symptom,
                    nonce: 100 * time + host as u64,
                },
            );
        }
        let changes = self.ledger.add(task, result, &mut self.journal);
        if !changes.is_empty() {
            self.reports[task] = Some(row);
        }
        state
            .into_iter()
            .zip([changes])
            .for_each(|(state, it)| state.apply(it, &self.ledger));
    }

    pub fn rule(&mut self, evidence: Evidence, state: &mut State) {
        let changes = self
            .ledger
            .enter(Record::Evidence(evidence), &mut self.journal);
        state.apply(changes, &self.ledger);
    }

    pub fn note_losses(&mut self, state: &mut State) {
        for loss in mem::take(&mut state.queue.losses) {
            self.ledger.note(loss, &mut self.journal);
        }
    }
}
