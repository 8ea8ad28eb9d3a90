//! Other people's solvers: a `[[solver]]` table with a `command`.

use std::{
    collections::BTreeMap,
    path::{self, Path, PathBuf},
};

use serde::{Deserialize, Serialize};

use crate::{MemoryLimit, file::Solver};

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
}

impl Program {
    /// What the `method` column says of such a solver.
    pub const METHOD: &str = "command";

    pub(crate) fn of(solver: &Solver, directory: &Path) -> Result<Option<Self>, String> {
        let Some(command) = &solver.command else {
            let stray = solver.patterns.is_some()
                || solver.exit_codes.is_some()
                || solver.log_limit.is_some();
            if stray {
                return Err("patterns, exit_codes and log_limit need a `command`".into());
            }
            return Ok(None);
        };
        if solver.method.as_ref().is_some_and(|it| it != Self::METHOD) {
            return Err("a solver has a `method` or a `command`, not both".into());
        }
        let directory = Path::new(".").join(directory);
        // Without links and dots, so that a study resumes from any working directory.
        let directory = (directory
            .canonicalize()
            .or_else(|_| path::absolute(&directory)))
        .map_err(|error| format!("cannot find the study's directory: {error}"))?;
        if directory.to_str().is_none() {
            return Err(format!("the path {} is not UTF-8", directory.display()));
        }
        Ok(Some(Self {
            command: command.clone(),
            directory,
            patterns: solver.patterns.clone().unwrap_or_default(),
            exit_codes: solver.exit_codes.clone().unwrap_or(vec![0]),
            log_limit_mb: solver.log_limit.unwrap_or(MemoryLimit(Some(1))),
        }))
    }

    /// The label's stem for a solver with no name.
    pub(crate) fn default_name(&self) -> String {
        let name = (self.command.first()).and_then(|program| Path::new(program).file_stem());
        name.map_or(Self::METHOD.into(), |name| name.to_string_lossy().into())
    }

    /// Whether the command passes on a cut count.
    pub fn takes_cuts(&self) -> bool {
        self.command.iter().any(|word| word.contains("{cuts}"))
    }
}
