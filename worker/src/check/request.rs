//! Whether a run has a solution to check, and by what.

use std::path::{Path, PathBuf};

use minclue_answers::internal::{Claim, Verdict, check};
use minclue_study::{
    FileHasher, RunResult, Status, Ticket,
    columns::FILE_HASH,
    internal::{
        End,
        facts::{CHECK, KILLED, UNCHECKED},
    },
};
use serde::{Deserialize, Serialize};

use super::{
    checker,
    kept::{self, Source},
};

const NOT_KEPT: &str = "its solution was not kept";

/// All that a check needs.
#[derive(Serialize, Deserialize)]
pub struct Request {
    ticket: Ticket,
    run_dir: PathBuf,
    claim: Claim,
}

impl Request {
    /// `None` if the run claims no solution, or nothing says where that is.
    pub fn of(ticket: &Ticket, run_dir: &Path, result: &RunResult) -> Option<Self> {
        let value = result.measures.best_solution;
        let claims_one = match result.status {
            Status::Optimal | Status::Feasible | Status::Solved => true,
            Status::Error | Status::Infeasible | Status::Unbounded => false,
            _ => value.is_some(),
        };
        let is_noted = |key| result.measures.extra.contains_key(key);
        let is_due = match Source::of(&ticket.task).filter(|_| claims_one)? {
            Source::ValueLines => {
                is_noted(UNCHECKED.key)
                    || is_noted(CHECK.key)
                    || kept::path(ticket, run_dir).exists()
            }
            _ => true,
        };
        let was_killed = match result.status {
            Status::MemoryLimit => true,
            Status::TimeLimit => {
                KILLED.get(&result.measures) != Some(false)
                    || matches!(End::of(result), Some(End::Signal(_)))
            }
            _ => false,
        };
        let tolerance = ticket.task.config.tolerance().if_stricter();
        is_due.then(|| Self {
            ticket: ticket.clone(),
            run_dir: run_dir.into(),
            claim: Claim {
                value,
                tolerance,
                was_killed,
            },
        })
    }

    /// Why a check, long after the run, would not be of what the run saw and left.
    pub fn obstacle(&self, result: &RunResult) -> Option<String> {
        if let Some(file) = self.ticket.task.instance.file() {
            let (name, then) = (file.display(), result.measures.extra.get(FILE_HASH));
            match FileHasher::hash(file) {
                Err(error) => return Some(format!("cannot read {name}: {error}")),
                Ok(now) if then.is_some_and(|it| *it != now) => {
                    return Some(format!("{name} has changed since the run"));
                }
                Ok(_) => {}
            }
        }
        let kept = match Source::of(&self.ticket.task) {
            Some(Source::Folder) => kept::folder(&self.ticket, &self.run_dir),
            _ => kept::path(&self.ticket, &self.run_dir),
        };
        (!kept.exists()).then(|| NOT_KEPT.into())
    }

    pub fn check(&self) -> Verdict {
        let Self {
            ticket,
            run_dir,
            claim,
        } = self;
        let (task, solution) = (&ticket.task, kept::path(ticket, run_dir));
        let absence = match Source::of(task) {
            Some(Source::File) => claim.of_absent(&solution),
            Some(Source::Folder) => None,
            // It was for us to keep it.
            _ => (!solution.exists()).then(|| Verdict::Unchecked(NOT_KEPT.into())),
        };
        let program = (task.config.program.as_ref()).filter(|it| !it.answers.checker.is_empty());
        absence.unwrap_or_else(|| match (program, task.instance.file()) {
            (Some(program), _) => checker::run(
                program,
                task,
                &kept::folder(ticket, run_dir),
                &solution,
                *claim,
            ),
            (None, Some(instance)) => check(instance, &solution, *claim),
            (None, None) => {
                Verdict::Unchecked("the instance is no file, so it needs a `checker`".into())
            }
        })
    }
}
