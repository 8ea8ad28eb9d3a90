//! What can be checked of a command before any run.

use std::path::Path;

use minclue_study::{Config, Program, Task, suggestion};

use super::{
    output::Rules,
    placeholders::{Folders, Placeholders, SCRATCH, SOLUTION},
};

const KEYS: &[&str] = &[
    "command",
    "shell",
    "depends",
    "exclude",
    "memory_limit",
    "name",
    "cuts",
    "parameters",
    "preset",
    "patterns",
    "columns",
    "exit_codes",
    "env",
    "cores",
    "grace",
    "sense",
    "terminal",
    "log_limit",
    "statuses",
    "solution",
    "checker",
    "checker_time_limit",
];

/// All but whether the program is on this machine.
pub fn check(config: &Config, has_files: bool) -> Result<(), String> {
    let program = (config.program.as_ref())
        .ok_or("the method `command` needs a [[solver]] table with a `command`")?;
    if let Some((key, _)) = config.method_options().next() {
        let (keys, hint) = (KEYS.join(", "), suggestion(key, KEYS.iter().copied()));
        return Err(format!("a command has no key {key:?} (keys: {keys}){hint}"));
    }
    if program.takes_cuts() && config.cut_count.is_none() {
        return Err("the command uses {cuts}, so it needs `cuts`".into());
    }
    if has_files && program.uses("{grid}") {
        return Err("the instances are files, so write {file} in place of {grid}".into());
    }
    for (name, _) in config.parameters() {
        if program.columns.contains_key(name) {
            return Err(format!("{name} is both a parameter and one of `columns`"));
        }
    }
    if let Some(name) = program
        .env
        .keys()
        .find(|it| it.is_empty() || it.contains(['=', '\0']))
    {
        return Err(format!("a variable cannot be called {name:?}"));
    }
    check_placeholders(config, program, has_files)?;
    Rules::of(config).map(drop)
}

fn check_placeholders(config: &Config, program: &Program, has_files: bool) -> Result<(), String> {
    let task = Task {
        config: config.clone(),
        ..Task::default()
    };
    let (out, scratch) = (Path::new(""), Path::new(""));
    let Placeholders(all) = Placeholders::new(&task, Folders { out, scratch });
    let mut known = Vec::from_iter(all.into_iter().map(|it| it.name));
    if has_files {
        known[0] = "{file}".into();
        known.insert(1, Config::AUXILIARY_PLACEHOLDER.into());
    }
    let checker = &program.answers.checker;
    if !checker.is_empty() && program.answers.solution.is_none() {
        known.push(SOLUTION.into());
    }
    if checker.iter().any(|it| it.contains(SCRATCH)) {
        return Err(format!(
            "{SCRATCH} is gone when the checker starts; give it {SOLUTION}"
        ));
    }
    // In a line of shell, a word that stands alone outside quotes.
    let line = program
        .shell()
        .unwrap_or_default()
        .split(['\'', '"'])
        .step_by(2);
    let words = program
        .command
        .iter()
        .chain(program.env.values())
        .chain(checker)
        .map(String::as_str);
    for word in words.chain(line.flat_map(str::split_whitespace)) {
        // Braces within a longer text are most likely a script's own.
        let value = word.split_once('=').map_or(word, |(_, value)| value);
        let name = value.strip_prefix('{').and_then(|it| it.strip_suffix('}'));
        let is_name = |name: &str| {
            !name.is_empty() && name.chars().all(|it| it.is_ascii_alphabetic() || it == '_')
        };
        if name.is_some_and(is_name) && known.iter().all(|it| it != value) {
            let hint = if value == "{file}" {
                "; it needs `files` in place of `instances`"
            } else {
                ""
            };
            return Err(format!(
                "{value} is no placeholder (placeholders: {}){hint}",
                known.join(", ")
            ));
        }
    }
    Ok(())
}

pub fn check_executable(program: &Program) -> Result<(), String> {
    match (program.find_executable(), program.executable()) {
        (Some(_), _) => Ok(()),
        (None, file) if file.is_absolute() => {
            Err(format!("{} is missing or not executable", file.display()))
        }
        (None, file) => Err(format!(
            "{file:?} is not on PATH; for a file beside the study, start its name with ./"
        )),
    }
}
