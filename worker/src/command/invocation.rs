//! What a run starts: its words, its variables and its directory.

use std::{
    ffi::{OsStr, OsString},
    path::{Path, PathBuf},
    process::Command,
};

use minclue_study::{Program, Task};

use super::{
    placeholders::{Folders, OUT, Placeholders, SCRATCH},
    shell::{self, word},
};

/// Stand for the folders in a line, until it has made them. They need no quotes.
const FRESH: [(&str, &str, &str); 2] = [
    (OUT, "/@minclue-out@", "minclue_out"),
    (SCRATCH, "/@minclue-scratch@", "minclue_scratch"),
];

/// A program's command, with its placeholders filled.
pub struct Invocation {
    /// Where it runs.
    pub directory: PathBuf,
    variables: Vec<(String, OsString)>,
    words: Vec<OsString>,
}

impl Invocation {
    /// With these paths for `{out}` and `{scratch}`.
    pub fn new(program: &Program, task: &Task, out: &Path, scratch: &Path) -> Self {
        let placeholders = Placeholders::new(task, Folders { out, scratch });
        let mut words = vec![program.executable().into()];
        words.extend(
            program
                .command
                .iter()
                .skip(1)
                .map(|it| placeholders.fill(it)),
        );
        if let (Some(line), Some(last)) = (program.shell(), words.last_mut()) {
            *last = shell::script(line, &placeholders);
        }
        let variable = |(name, value): (&String, &String)| (name.clone(), placeholders.fill(value));
        Self {
            directory: program.directory.clone(),
            variables: program.env.iter().map(variable).collect(),
            words,
        }
    }

    pub(super) fn command(&self) -> Command {
        let mut command = Command::new(&self.words[0]);
        command.args(&self.words[1..]).envs(self.variables.clone());
        command.current_dir(&self.directory);
        command
    }

    /// The program and its arguments, for a shell.
    pub fn words(&self) -> String {
        Vec::from_iter(self.words.iter().map(|it| text(it))).join(" ")
    }

    /// Each `NAME=VALUE`, for a shell.
    pub fn variables(&self) -> Vec<String> {
        let each = self.variables.iter();
        each.map(|(name, value)| format!("{}={}", text(name.as_ref()), text(value)))
            .collect()
    }

    /// A line that makes the run again from any directory. Its folders are new and temporary, so
    /// that it starts as the run did, and spoils nothing that the run left.
    pub fn line(program: &Program, task: &Task) -> String {
        let it = Self::new(program, task, FRESH[0].1.as_ref(), FRESH[1].1.as_ref());
        let mut steps = vec![format!("cd {}", text(it.directory.as_ref()))];
        let (variables, mut start) = (it.variables().join(" "), "exec".to_owned());
        let is_name = |name: &str| {
            name.chars()
                .all(|it| it.is_ascii_alphanumeric() || it == '_')
                && !name.starts_with(char::is_numeric)
        };
        if !it.variables.iter().all(|it| is_name(&it.0)) {
            start += &format!(" env {variables}");
        } else if !variables.is_empty() {
            steps.push(format!("export {variables}"));
        }
        steps.push(format!("{start} {} </dev/null", it.words()));
        let mut line = steps.join(" && ");
        for (placeholder, mark, variable) in FRESH {
            if program.uses(placeholder) {
                line = format!("{variable}=$(mktemp -d) && {line}");
                line = line.replace(mark, &format!("'\"${variable}\"'"));
            }
        }
        format!("({line})")
    }
}

/// A word with a mark is always in single quotes, which [`Invocation::line`] can leave for a moment.
fn text(it: &OsStr) -> String {
    let quoted = word(it).to_string_lossy().into_owned();
    match FRESH.iter().any(|it| quoted.contains(it.1)) && !quoted.starts_with('\'') {
        true => format!("'{quoted}'"),
        false => quoted,
    }
}
