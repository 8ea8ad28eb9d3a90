//! What a program's words mean, and how its solution is checked.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::{Program, Status, Study, TimeLimit};

pub(crate) const SOLUTION: &str = "{solution}";
/// The names of patterns that release 0.1.1 did not have.
const LATER_PATTERNS: [&str; 2] = ["cutoff", "no_solution"];

/// The part of a [`Program`] that judges its answers.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Answers {
    /// By the program's own word, or by `exit N`.
    pub statuses: BTreeMap<String, Status>,
    /// Patterns that void a run's answer, by the cause to give.
    pub errors: BTreeMap<String, Vec<String>>,
    /// Where a run leaves its solution, with placeholders.
    pub solution: Option<String>,
    /// The command that takes the place of the built-in check, if any.
    pub checker: Vec<String>,
    /// `None` for the default.
    pub checker_time_limit: Option<TimeLimit>,
}

/// A time limit is never NaN.
impl Eq for Answers {}

impl Answers {
    /// Whether it says nothing.
    pub fn is_default(&self) -> bool {
        *self == Self::default()
    }

    /// What a word that the program prints as its status means.
    pub fn status_of(&self, word: &str) -> Result<Status, String> {
        let in_any_case = || {
            self.statuses
                .iter()
                .find(|it| it.0.eq_ignore_ascii_case(word))
        };
        match self.statuses.get_key_value(word).or_else(in_any_case) {
            Some((_, &status)) => Ok(status),
            None => {
                (word.parse()).map_err(|cause| format!("{cause}; `statuses` can say what it means"))
            }
        }
    }

    /// What an exit code means, if it is an answer.
    pub fn status_of_exit(&self, code: i32) -> Option<Status> {
        let mut entries = self.statuses.iter();
        Some(*entries.find(|it| exit_code(it.0) == Some(code))?.1)
    }

    /// Whether the solution stays in the run's own folder.
    pub fn is_solution_in_out(&self) -> bool {
        (self.solution.as_ref()).is_some_and(|it| it.starts_with("{out}/"))
    }
}

pub(crate) fn exit_code(word: &str) -> Option<i32> {
    word.strip_prefix("exit ")?.parse().ok()
}

impl Program {
    /// Whether this exit code is no error.
    #[doc(hidden)]
    pub fn accepts(&self, code: i32) -> bool {
        self.exit_codes.contains(&code) || self.answers.status_of_exit(code).is_some()
    }

    /// What release 0.1.1 made of the same solver, if that has one of the presets that were mended since.
    fn before_mending(&self) -> Option<Self> {
        let mut old = Some(self)
            .filter(|it| !it.answers.errors.is_empty())?
            .clone();
        (old.answers.errors, old.answers.statuses) = Default::default();
        for name in LATER_PATTERNS {
            old.patterns.remove(name);
            old.more_patterns.remove(name);
        }
        Some(old)
    }
}

impl Study {
    /// Gives each config the preset that `old` began with, so that it resumes with its checksums.
    /// Returns the labels of those whose preset has been mended since.
    #[doc(hidden)]
    pub fn keep_presets_of(&mut self, old: &Study) -> Vec<String> {
        let mut labels = Vec::new();
        for config in &mut self.configs {
            let was = old.configs.iter().find(|it| it.label == config.label);
            let unmended = config.program.as_ref().and_then(Program::before_mending);
            if unmended.is_some() && was.is_some_and(|was| was.program == unmended) {
                config.program = unmended;
                labels.push(config.label.clone());
            }
        }
        labels
    }
}
