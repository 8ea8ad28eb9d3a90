//! A command's words: their placeholders, and what can be checked before any run.

use std::{
    env,
    os::unix::fs::PermissionsExt,
    path::{Path, PathBuf},
};

use minclue_study::{Config, Program, Task};

use super::output::Findings;

/// Each placeholder, with its value for a task.
fn placeholders(task: &Task) -> [(&'static str, String); 6] {
    let or_none = |value: Option<String>| value.unwrap_or("none".into());
    let (cuts, limits) = (task.config.cut_count, task.limits);
    let (seconds, megabytes) = (limits.time_limit.0, limits.memory_limit_mb.0);
    [
        ("{grid}", task.instance.text.clone()),
        ("{instance}", task.instance.id.clone()),
        ("{cuts}", or_none(cuts.map(|it| it.to_string()))),
        ("{seed}", task.seed.to_string()),
        ("{time_limit}", or_none(seconds.map(|it| it.to_string()))),
        (
            "{memory_limit_mb}",
            or_none(megabytes.map(|it| it.to_string())),
        ),
    ]
}

/// The arguments after the program. One pass, so that a value is never read as a placeholder.
pub fn arguments(program: &Program, task: &Task) -> Vec<String> {
    let placeholders = placeholders(task);
    let fill = |word: &String| {
        let (mut filled, mut rest) = (String::new(), word.as_str());
        while let Some(next) = rest.chars().next() {
            let found = placeholders.iter().find(|(name, _)| rest.starts_with(name));
            match found {
                Some((name, value)) => {
                    filled += value;
                    rest = &rest[name.len()..];
                }
                None => {
                    filled.push(next);
                    rest = &rest[next.len_utf8()..];
                }
            }
        }
        filled
    };
    program.command.iter().skip(1).map(fill).collect()
}

/// A bare name is left for `PATH`; any other is relative to the study file.
pub fn executable(program: &Program) -> PathBuf {
    match program.command.first().map_or("", String::as_str) {
        name if name.contains('/') => program.directory.join(name).components().collect(),
        name => name.into(),
    }
}

pub fn check(config: &Config) -> Result<(), String> {
    let program = (config.program.as_ref())
        .ok_or("the method `command` needs a [[solver]] table with a `command`")?;
    if let Some(key) = config.options.keys().next() {
        let keys = "command, name, cuts, patterns, exit_codes, log_limit";
        return Err(format!("a command has no key {key:?} (keys: {keys})"));
    }
    if program.takes_cuts() && config.cut_count.is_none() {
        return Err("the command uses {cuts}, so it needs `cuts`".into());
    }
    let known = placeholders(&Task::default()).map(|(name, _)| name);
    for word in &program.command {
        // Braces within a longer text are most likely a script's own.
        let value = word
            .split_once('=')
            .map_or(word.as_str(), |(_, value)| value);
        let name = value.strip_prefix('{').and_then(|it| it.strip_suffix('}'));
        let is_name = |name: &str| {
            !name.is_empty() && name.chars().all(|it| it.is_ascii_alphabetic() || it == '_')
        };
        if name.is_some_and(is_name) && !known.contains(&value) {
            let known = known.join(", ");
            return Err(format!("{value} is no placeholder (placeholders: {known})"));
        }
    }
    Findings::new(program)?;
    check_executable(program)
}

fn check_executable(program: &Program) -> Result<(), String> {
    let runnable = |path: &Path| {
        (path.metadata()).is_ok_and(|it| it.is_file() && it.permissions().mode() & 0o111 != 0)
    };
    let file = executable(program);
    if file.is_absolute() {
        let cause = || format!("{} is missing or not executable", file.display());
        return runnable(&file).then_some(()).ok_or_else(cause);
    }
    let path = env::var_os("PATH").unwrap_or_default();
    if env::split_paths(&path).any(|dir| runnable(&program.directory.join(dir).join(&file))) {
        return Ok(());
    }
    Err(format!(
        "{file:?} is not on PATH; for a file beside the study, start its name with ./"
    ))
}
