//! The rows that contradict something, as results arrive.

use std::collections::HashSet;

use minclue_study::{RunResult, internal::Disputes};

use crate::Ledger;

#[derive(Default)]
pub struct WrongRows {
    disputes: Disputes,
    tasks: HashSet<usize>,
}

impl WrongRows {
    /// Takes a result that the ledger has. Returns the tasks that it shows to be wrong, each with how.
    pub fn add(
        &mut self,
        ledger: &Ledger,
        task: usize,
        result: &RunResult,
    ) -> Vec<(usize, String)> {
        let (study, mut found) = (ledger.study(), Vec::new());
        let refutes_more = self.disputes.add(study, task, result);
        let mut judge = |task, result: &RunResult| {
            let how = self
                .disputes
                .contradiction(study, &ledger.references, task, result);
            found.extend(
                how.filter(|_| self.tasks.insert(task))
                    .map(|how| (task, how)),
            );
        };
        judge(task, result);
        if refutes_more {
            for other in study
                .tasks_of(study.instance_place(task))
                .filter(|&it| !ledger.is_open(it))
            {
                ledger.result(other).inspect(|result| judge(other, result));
            }
        }
        found
    }
}
