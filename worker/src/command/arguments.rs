//! A command's words: their placeholders, and what can be checked before any run.

use std::{
    ffi::OsString,
    fs, io,
    path::{self, Path, PathBuf},
    process::Command,
};

use minclue_study::{Config, Program, Task, Ticket, internal::RunFiles, suggestion};

use super::output::Rules;

const OUT: &str = "{out}";
const KEYS: [&str; 14] = [
    "command",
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
];

/// Each placeholder, with its value for a task.
fn placeholders(task: &Task, out: &Path) -> Vec<(String, OsString)> {
    let or_none = |value: Option<String>| value.unwrap_or("none".into()).into();
    let (config, limits) = (&task.config, task.limits);
    let (seconds, megabytes) = (limits.time_limit.0, limits.memory_limit_mb.0);
    let ours: [(&str, OsString); 9] = [
        ("grid", task.instance.text.clone().into()),
        ("file", task.instance.file().unwrap_or(Path::new("")).into()),
        ("instance", task.instance.id.clone().into()),
        ("out", out.into()),
        ("cuts", or_none(config.cut_count.map(|it| it.to_string()))),
        ("seed", task.seed.to_string().into()),
        ("cores", config.cores().to_string().into()),
        ("time_limit", or_none(seconds.map(|it| it.to_string()))),
        (
            "memory_limit_mb",
            or_none(megabytes.map(|it| it.to_string())),
        ),
    ];
    let parameters = config
        .parameters()
        .map(|(name, value)| (name, value.into()));
    let auxiliary = config.reads_auxiliary().then(|| task.instance.auxiliary());
    let auxiliary = auxiliary.flatten().map(|path| ("aux", path.into()));
    (ours.into_iter().chain(parameters).chain(auxiliary))
        .filter(|it| {
            it.0 != if task.instance.file().is_some() {
                "grid"
            } else {
                "file"
            }
        })
        .map(|(name, value)| (format!("{{{name}}}"), value))
        .collect()
}

/// One pass, so that a value is never read as a placeholder.
fn fill(word: &str, placeholders: &[(String, OsString)]) -> OsString {
    let (mut filled, mut rest) = (OsString::new(), word);
    while let Some(at) = rest.find('{') {
        filled.push(&rest[..at]);
        let found = placeholders
            .iter()
            .find(|(name, _)| rest[at..].starts_with(name));
        let (length, value) = found.map_or((1, "{".as_ref()), |(name, value)| {
            (name.len(), value.as_os_str())
        });
        filled.push(value);
        rest = &rest[at + length..];
    }
    filled.push(rest);
    filled
}

/// The command of a run. It makes the run's folder, if the command asks for one.
pub fn command(program: &Program, ticket: &Ticket, run_dir: &Path) -> io::Result<Command> {
    let out = match program.uses(OUT) {
        true => fresh_folder(&RunFiles::of(ticket).folder(run_dir))?,
        false => PathBuf::new(),
    };
    let placeholders = placeholders(&ticket.task, &out);
    let mut command = Command::new(program.executable());
    command.args(
        program
            .command
            .iter()
            .skip(1)
            .map(|word| fill(word, &placeholders)),
    );
    command.envs((program.env.iter()).map(|(name, value)| (name, fill(value, &placeholders))));
    command.current_dir(&program.directory);
    Ok(command)
}

/// Empty, so that a run cannot pick up what an earlier attempt left.
fn fresh_folder(folder: &Path) -> io::Result<PathBuf> {
    let _ = fs::remove_dir_all(folder);
    fs::create_dir_all(folder)?;
    path::absolute(folder)
}

/// All but whether the program is on this machine.
pub fn check(config: &Config, has_files: bool) -> Result<(), String> {
    let program = (config.program.as_ref())
        .ok_or("the method `command` needs a [[solver]] table with a `command`")?;
    if let Some((key, _)) = config.method_options().next() {
        let (keys, hint) = (KEYS.join(", "), suggestion(key, KEYS));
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
    let mut known = Vec::from_iter(
        placeholders(&task, Path::new(""))
            .into_iter()
            .map(|it| it.0),
    );
    if has_files {
        known[0] = "{file}".into();
        known.insert(1, Config::AUXILIARY_PLACEHOLDER.into());
    }
    for word in program.command.iter().chain(program.env.values()) {
        // Braces within a longer text are most likely a script's own.
        let value = word
            .split_once('=')
            .map_or(word.as_str(), |(_, value)| value);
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
