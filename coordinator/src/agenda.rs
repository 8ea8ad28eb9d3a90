//! What each task of a study is to run under, after any retries.

use std::sync::Arc;

use minclue_study::{Limits, RunId, Study, Task, Ticket};

/// Round 0 is the study itself, and each `--retry` is a further round with its own limits.
#[derive(Clone)]
pub struct Agenda {
    pub study: Arc<Study>,
    /// By round.
    pub limits: Vec<Limits>,
    /// By task: the last round that it is part of.
    pub rounds: Vec<u32>,
}

impl Agenda {
    pub fn new(study: Study) -> Self {
        Self {
            limits: vec![study.limits],
            rounds: vec![0; study.task_count()],
            study: Arc::new(study),
        }
    }

    pub fn limits(&self, task: usize) -> Limits {
        self.limits[self.rounds[task] as usize]
    }

    pub fn latest_limits(&self) -> Limits {
        self.limits[self.limits.len() - 1]
    }

    pub fn ticket(&self, number: usize) -> Ticket {
        let task = Task {
            limits: self.limits(number),
            ..self.study.task(number)
        };
        Ticket::new(number, self.rounds[number], task)
    }

    /// Whether this is a run of this study, in its task's last round.
    pub fn expects(&self, id: RunId) -> bool {
        id.task < self.rounds.len() && self.ticket(id.task).id == id
    }
}
