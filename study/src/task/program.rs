//! Other people's solvers: a `[[solver]]` table with a `command`.

use std::{
    collections::BTreeMap,
    path::{self, Path, PathBuf},
};

use serde::{Deserialize, Serialize};

use super::answers::Answers;
use crate::{
    MemoryLimit,
    file::{
        preset::{Patterns, Preset},
        solver::Solver,
        value::plain,
    },
};

/// A program to run for each task, and how to read what it prints.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Program {
    /// The program and its arguments, with placeholders such as `{grid}`.
    pub command: Vec<String>,
    /// Where it runs: the study file's directory.
    pub directory: PathBuf,
    /// Regular expressions, by the column or status that they find.
    pub patterns: BTreeMap<String, String>,
    /// The exit codes that are no error.
    pub exit_codes: Vec<i32>,
    /// The most output that is kept of one run.
    pub log_limit_mb: MemoryLimit,
    // A task's checksum covers its JSON, so later fields are left out at their defaults.
    /// The rest of the patterns of each key that has a list.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub(super) more_patterns: Patterns,
    /// Regular expressions, by the further column that they fill.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub columns: BTreeMap<String, Vec<String>>,
    /// Variables to add to its environment, with placeholders.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub env: BTreeMap<String, String>,
    /// Its standard output is a terminal, to which programs write each line at once.
    #[serde(default, skip_serializing_if = "is_false")]
    pub terminal: bool,
    /// It never prints its sense, which the order of its bounds tells.
    #[serde(default, skip_serializing_if = "is_false")]
    pub infer_sense: bool,
    /// The last bound that it prints is all that it has proven, so `optimal` with a gap is `feasible`.
    #[serde(default, skip_serializing_if = "is_false")]
    pub final_bound: bool,
    /// The command's last word is the study's `shell`, in which each value is quoted.
    #[serde(default, skip_serializing_if = "is_false")]
    pub(crate) is_shell: bool,
    /// Patterns of further files that count as the program.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) depends: Vec<String>,
    #[doc(hidden)]
    #[serde(default, skip_serializing_if = "Answers::is_default")]
    pub answers: Answers,
}

/// With `pipefail`, a solver's crash is not hidden by the `tail` after it.
const SHELL: [&str; 4] = ["bash", "-o", "pipefail", "-c"];

fn is_false(flag: &bool) -> bool {
    !flag
}

impl Program {
    /// What the `method` column says of such a solver.
    pub const METHOD: &str = "command";

    /// `shared` is what the study gives to every solver with no preset.
    pub(crate) fn of(
        solver: &Solver,
        shared: &Preset,
        directory: &Path,
    ) -> Result<Option<Self>, String> {
        let script = (solver.shell.as_deref())
            .map(|it| SHELL.into_iter().chain([it]).map(String::from).collect());
        if solver.command.is_some() && script.is_some() {
            return Err("a solver has a `command` or a `shell`, not both".into());
        }
        if solver.shell.as_ref().is_some_and(|it| it.trim().is_empty()) {
            return Err("`shell` is empty".into());
        }
        let Some(command) = solver.command.clone().or(script) else {
            let stray = solver.preset.is_some()
                || solver.depends.is_some()
                || !(solver.patterns.is_empty()
                    && solver.columns.is_empty()
                    && solver.env.is_empty())
                || solver.exit_codes.is_some()
                || solver.terminal.is_some()
                || solver.log_limit.is_some();
            if stray {
                return Err("preset, patterns, columns, env, depends, terminal, exit_codes and log_limit need a `command`".into());
            }
            solver.answers.refuse_without_command()?;
            return Ok(None);
        };
        if solver.method.as_ref().is_some_and(|it| it != Self::METHOD) {
            return Err("a solver has a `method` or a `command`, not both".into());
        }
        let preset = match &solver.preset {
            Some(name) => &Preset::load(name, directory)?,
            None => shared,
        };
        let mut more_patterns = overlaid(&[&preset.patterns, &solver.patterns]);
        let patterns = (more_patterns.iter_mut())
            .map(|(key, list)| (key.clone(), list.remove(0)))
            .collect();
        more_patterns.retain(|_, list| !list.is_empty());
        let program = Self {
            command,
            is_shell: solver.shell.is_some(),
            depends: solver.depends.clone().unwrap_or_default(),
            directory: real_directory(directory)?,
            patterns,
            exit_codes: (solver.exit_codes.clone().or(preset.exit_codes.clone()))
                .unwrap_or(vec![0]),
            log_limit_mb: solver.log_limit.unwrap_or(MemoryLimit(Some(1))),
            more_patterns,
            columns: overlaid(&[&preset.columns, &shared.columns, &solver.columns]),
            env: (solver.env.iter())
                .map(|(name, value)| (name.clone(), plain(value)))
                .collect(),
            terminal: solver.terminal.unwrap_or(preset.terminal),
            infer_sense: preset.infer_sense,
            final_bound: preset.final_bound,
            answers: Answers::default(),
        };
        program.dependencies()?;
        program.with_answers(solver, preset).map(Some)
    }

    /// The line of its `shell`, if it has that in place of a `command`.
    pub fn shell(&self) -> Option<&str> {
        (self.command.last().map(String::as_str)).filter(|_| self.is_shell)
    }

    /// The label's stem for a solver with no name.
    pub(crate) fn default_name(&self) -> String {
        let first = self
            .shell()
            .and_then(|line| line.split_whitespace().find(|it| !it.contains('=')));
        let name = (first.or(self.command.first().map(String::as_str)))
            .and_then(|program| Path::new(program).file_stem());
        let name = name.filter(|name| !name.to_string_lossy().contains('{'));
        name.map_or(Self::METHOD.into(), |name| name.to_string_lossy().into())
    }

    /// Whether the command passes on a cut count.
    pub fn takes_cuts(&self) -> bool {
        self.uses("{cuts}")
    }

    /// Whether the command or its environment has this placeholder.
    pub fn uses(&self, placeholder: &str) -> bool {
        (self
            .command
            .iter()
            .chain(self.env.values())
            .chain(&self.answers.solution)
            .chain(&self.answers.checker))
        .any(|word| word.contains(placeholder))
    }

    /// The patterns of one key.
    pub fn patterns_of(&self, key: &str) -> impl Iterator<Item = &String> + use<'_> {
        (self.patterns.get(key).into_iter())
            .chain(self.more_patterns.get(key).into_iter().flatten())
    }

    /// Whether it uses keys or placeholders that the first release did not have.
    pub fn has_later_keys(&self) -> bool {
        let has_tables =
            !(self.more_patterns.is_empty() && self.columns.is_empty() && self.env.is_empty());
        has_tables
            || self.terminal
            || self.infer_sense
            || self.final_bound
            || self.is_beyond_second_release()
            || self.uses("{out}")
            || self.uses("{cores}")
    }

    /// Whether a worker of release 0.1.0 would run or read it wrongly.
    #[doc(hidden)]
    pub fn is_beyond_second_release(&self) -> bool {
        self.is_shell
            || self.uses("{scratch}")
            || self.uses("{time_limit_ms}")
            || !self.answers.is_default()
    }

    pub(crate) fn is_told_the_limit(&self) -> bool {
        self.uses("{time_limit}") || self.uses("{time_limit_ms}")
    }
}

/// Each layer replaces the keys of those before it. An empty pattern removes its key.
fn overlaid(layers: &[&Patterns]) -> Patterns {
    let mut all: Patterns = layers.iter().flat_map(|&layer| layer.clone()).collect();
    all.retain(|_, list| list.iter().any(|pattern| !pattern.is_empty()));
    all
}

/// Without links and dots, so that a study resumes from any working directory.
fn real_directory(directory: &Path) -> Result<PathBuf, String> {
    let directory = Path::new(".").join(directory);
    let directory = (directory
        .canonicalize()
        .or_else(|_| path::absolute(&directory)))
    .map_err(|error| format!("cannot find the study's directory: {error}"))?;
    match directory.to_str() {
        Some(_) => Ok(directory),
        None => Err(format!("the path {} is not UTF-8", directory.display())),
    }
}
