//! What each task of a study is to run under, after any retries.

use std::sync::Arc;

use minclue_study::{Limits, Numbering, RunId, Study, Task, Ticket, internal::own_limits};

/// Round 0 is the study itself, and each `--retry` is a further round with its own limits.
#[derive(Clone)]
pub struct Agenda {
    pub study: Arc<Study>,
    /// Inside the coordinator a task is its place in the study. Outside, it is its number.
    pub numbering: Numbering,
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
            numbering: Numbering::new(&study),
            study: Arc::new(study),
        }
    }

    pub fn limits(&self, task: usize) -> Limits {
        let of_round = self.limits[self.rounds[task] as usize];
        own_limits(self.study.config_of(task), of_round)
    }

    pub fn latest_limits(&self) -> Limits {
        self.limits[self.limits.len() - 1]
    }

    pub fn ticket(&self, place: usize) -> Ticket {
        let task = Task {
            limits: self.limits(place),
            ..self.study.task(place)
        };
        Ticket::new(self.numbering.number(place), self.rounds[place], task)
    }

    /// The task, if this is a run of this study, in its task's last round.
    pub fn expected(&self, id: RunId) -> Option<usize> {
        (self.numbering.place(id.task)).filter(|&place| self.ticket(place).id == id)
    }
}
