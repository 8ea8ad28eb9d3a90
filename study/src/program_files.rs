//! The files that a command runs: its program, and the scripts that it names.

use std::{
    env,
    fs::File,
    io::Read,
    os::unix::fs::PermissionsExt,
    path::{Path, PathBuf},
};

use crate::Program;

/// Code and solver settings. Other files that a command names may be ones that it writes.
const SCRIPT_EXTENSIONS: [&str; 22] = [
    "awk", "bash", "gms", "jar", "jl", "js", "lua", "m", "mod", "mzn", "opt", "php", "pl", "prm",
    "py", "pyz", "r", "rb", "run", "set", "sh", "zpl",
];
/// Their first argument is a script, whatever it is called.
const INTERPRETERS: [&str; 9] = [
    "bash", "julia", "node", "perl", "pypy", "python", "Rscript", "ruby", "sh",
];

impl Program {
    /// What to start. A bare name is left for `PATH`; any other is relative to the study file.
    pub fn executable(&self) -> PathBuf {
        match self.command.first().map_or("", String::as_str) {
            name if name.contains('/') => self.directory.join(name).components().collect(),
            name => name.into(),
        }
    }

    /// Where the program is on this machine, if it is there and may be run.
    pub fn find_executable(&self) -> Option<PathBuf> {
        let file = self.executable();
        if file.is_absolute() {
            return Some(file).filter(|file| is_runnable(file));
        }
        let path = self
            .env
            .get("PATH")
            .map(Into::into)
            .or_else(|| env::var_os("PATH"))?;
        let mut places = env::split_paths(&path).map(|dir| self.directory.join(dir).join(&file));
        places.find(|place| is_runnable(place))
    }

    /// The program and its scripts, each with the name that the command gives it.
    pub fn files(&self) -> Vec<(String, PathBuf)> {
        let Some((name, arguments)) = self.command.split_first() else {
            return Vec::new();
        };
        let mut files = Vec::from_iter(self.find_executable().map(|path| (name.clone(), path)));
        let stem = name.rsplit('/').next().unwrap_or(name);
        let is_interpreter =
            INTERPRETERS.contains(&stem.trim_end_matches(|it: char| !it.is_alphabetic()));
        let interpreted = arguments
            .iter()
            .find(|word| !word.starts_with('-'))
            .filter(|_| is_interpreter);
        for argument in arguments {
            // An argument may be a line of shell, or --flag=FILE.
            let parts = argument.split(|it: char| it.is_whitespace() || "=;&|()'\"".contains(it));
            for word in [argument.as_str()]
                .into_iter()
                .chain(parts.filter(|part| part != argument))
            {
                let path: PathBuf = self.directory.join(word).components().collect();
                let is_named = interpreted.is_some_and(|it| it == word);
                if path.is_file()
                    && (is_named || is_script(&path))
                    && files.iter().all(|it| it.1 != path)
                {
                    files.push((word.to_owned(), path));
                }
            }
        }
        files
    }
}

fn is_runnable(path: &Path) -> bool {
    (path.metadata()).is_ok_and(|it| it.is_file() && it.permissions().mode() & 0o111 != 0)
}

fn is_script(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    let mut start = [0; 2];
    SCRIPT_EXTENSIONS
        .iter()
        .any(|it| extension.eq_ignore_ascii_case(it))
        || is_runnable(path)
        || File::open(path)
            .and_then(|mut file| file.read_exact(&mut start))
            .is_ok_and(|()| &start == b"#!")
}
