//! From all that a program has printed to its status.

use minclue_study::{
    Measures, Sense, Status,
    internal::facts::{GARBLED, STATED},
};

use super::{Findings, Key};

impl Findings {
    /// The status of a program that has ended well, with this exit code.
    pub fn conclude(&mut self, code: Option<i32>) -> Result<Status, String> {
        self.refuse_unusable()?;
        let status = self.status(code)?;
        match status {
            Status::Optimal => {
                let measures = &mut self.measures;
                measures.best_solution = self.best_if_optimal.or(measures.best_solution);
                measures.lower_bound = measures.lower_bound.or(measures.best_solution);
                let bounds = measures.best_solution.zip(measures.lower_bound);
                let is_open =
                    bounds.is_some_and(|(best, bound)| self.tolerance.differ(best, bound));
                if self.has_final_bound && is_open {
                    return Ok(Status::Feasible);
                }
            }
            Status::Infeasible if self.has_cutoff => {
                self.drop_values();
                let note = "it found no solution within its limit on the objective";
                self.notes.insert(Key::Cutoff, note.into());
                return Ok(Status::Unsolved);
            }
            Status::Solved if self.status.is_some() => STATED.set(&mut self.measures, true),
            Status::Error => {
                let message = self.notes.remove(&Key::Message);
                return Err(message.unwrap_or("the solver reported an error".into()));
            }
            _ => {}
        }
        Ok(status)
    }

    fn refuse_unusable(&mut self) -> Result<(), String> {
        if !self.from_stdout.contains(&Key::Status) {
            self.broken = self.broken.take().or(self.broken_on_stderr.take());
        }
        if self.broken.is_some() {
            GARBLED.set(&mut self.measures, true);
        }
        let unreadable = || {
            [Key::Best, Key::Bound]
                .iter()
                .find_map(|key| self.notes.remove(key))
        };
        if let Some(cause) = (self.void.take().or_else(|| self.broken.take())).or_else(unreadable) {
            return Err(cause);
        }
        if self.model_is_max && self.measures.sense() != Some(Sense::Max) {
            self.drop_values();
            return Err("the model is to be maximised, and the solver minimised it: tell it to maximise (-max for CBC)".into());
        }
        Ok(())
    }

    /// What it printed, or else what its exit code means.
    fn status(&self, code: Option<i32>) -> Result<Status, String> {
        let by_exit = code.and_then(|code| self.answers.status_of_exit(code));
        let looks_for_one = self.rules.0.iter().any(|rule| rule.key == Key::Status);
        let status = match (&self.status, by_exit) {
            (Some(word), _) if word.is_empty() => Status::Unsolved,
            (Some(word), _) => self.answers.status_of(word)?,
            (None, _) if self.has_nested_result => {
                return Err(
                    "its result is inside another JSON object; print its keys at the top".into(),
                );
            }
            (None, Some(status)) => status,
            (None, None) if looks_for_one || !self.answers.statuses.is_empty() => Status::Unsolved,
            (None, None) => Status::Solved,
        };
        let has_solution = |it| matches!(it, Status::Optimal | Status::Feasible);
        let denies = |one, other| one == Status::Infeasible && has_solution(other);
        match by_exit.filter(|&it| denies(it, status) || denies(status, it)) {
            Some(other) => Err(format!(
                "it prints {}, and its exit code says {}",
                status.name(),
                other.name()
            )),
            None => Ok(status),
        }
    }

    /// What belongs in the row's message.
    pub fn notes(self) -> impl Iterator<Item = String> {
        let Measures {
            best_solution,
            lower_bound,
            ..
        } = self.measures;
        let is_crossed = best_solution
            .zip(lower_bound)
            .is_some_and(|(best, bound)| Sense::Min.beats(best, bound));
        let advice = "its bound is above its best solution: if it maximises, set sense = \"max\"";
        let advice = (is_crossed && self.measures.sense().is_none()).then(|| advice.to_owned());
        let notes = self.void.into_iter().chain(self.notes.into_values());
        notes.chain(self.broken).chain(advice)
    }
}
