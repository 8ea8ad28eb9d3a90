//! The files that a command runs: its program, and the scripts that it names.

use std::{
    env,
    fs::File,
    io::Read,
    os::unix::fs::PermissionsExt,
    path::{Path, PathBuf},
};

use crate::{
    Config, Program,
    file::{instance_files, parameters::fill},
};

/// Code and solver settings. Other files that a command names may be ones that it writes.
const SCRIPT_EXTENSIONS: &str = "awk bash cfg conf gms ini jar jl js lua m mod mzn opt options par php pl prm py pyz r rb \
    run set sh toml yaml yml zpl";
/// Their first argument is a script, whatever it is called.
const INTERPRETERS: &str = "bash julia node perl pypy python Rscript ruby sh";
/// They start another program, which they look for on `PATH`.
const WRAPPERS: &str = "bash env mpiexec mpirun nice numactl sh srun stdbuf taskset time timeout";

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
        self.find(&self.executable())
    }

    /// The files that `depends` names, each with its path from the study's directory.
    #[doc(hidden)]
    pub fn dependencies(&self) -> Result<Vec<(String, PathBuf)>, String> {
        let mut files = Vec::new();
        for pattern in &self.depends {
            let mut found = instance_files::matches(pattern, &self.directory)?;
            // Python writes these as it runs.
            found.retain(|path| path.iter().all(|part| part != "__pycache__"));
            if found.is_empty() {
                return Err(format!("`depends` has {pattern:?}, which matches no file"));
            }
            files.extend(found.into_iter().map(|path| {
                let name = path.strip_prefix(&self.directory).unwrap_or(&path);
                (name.display().to_string(), path)
            }));
        }
        Ok(files)
    }

    fn find(&self, file: &Path) -> Option<PathBuf> {
        if file.is_absolute() {
            return is_runnable(file).then(|| file.into());
        }
        let path = (self.env.get("PATH").map(Into::into)).or_else(|| env::var_os("PATH"))?;
        let mut places = env::split_paths(&path).map(|dir| self.directory.join(dir).join(file));
        places.find(|place| is_runnable(place))
    }
}

impl Config {
    /// Its program, the scripts that it names and what it `depends` on, each with that name.
    pub fn program_files(&self) -> Vec<(String, PathBuf)> {
        let Some((program, name)) =
            (self.program.as_ref()).and_then(|it| Some((it, it.command.first()?)))
        else {
            return Vec::new();
        };
        let stem = name.rsplit('/').next().unwrap_or(name);
        let stem = stem.trim_end_matches(|it: char| !it.is_alphabetic());
        let filled = |word: &String| fill(word, self.parameters());
        let arguments = Vec::from_iter(program.command[1..].iter().map(filled));
        let interpreted = (arguments.iter().find(|word| !word.starts_with('-')))
            .filter(|_| has(INTERPRETERS, stem));
        let values = Vec::from_iter(program.env.values().map(filled));

        // The shell that we add is the machine's, and no part of the solver.
        let own = program.find_executable().filter(|_| !program.is_shell);
        let mut files = Vec::from_iter(own.map(|path| (name.clone(), path)));
        for word in arguments.iter().chain(&values).flat_map(|text| words(text)) {
            let path: PathBuf = program.directory.join(word).components().collect();
            let found = if path.is_file() {
                (interpreted.is_some_and(|it| it == word) || is_script(&path)).then_some(path)
            } else if has(WRAPPERS, stem) && !word.contains('/') {
                program.find(Path::new(word))
            } else {
                None
            };
            if let Some(path) = found.filter(|path| files.iter().all(|it| it.1 != *path)) {
                files.push((word.to_owned(), path));
            }
        }
        let mut further = program.dependencies().unwrap_or_default();
        further.retain(|(_, path)| files.iter().all(|it| it.1 != *path));
        [files, further].concat()
    }
}

/// The text and its parts, since it may be a line of shell, or --flag=FILE.
fn words(text: &str) -> impl Iterator<Item = &str> {
    let parts = text.split(|it: char| it.is_whitespace() || "=;&|()'\"".contains(it));
    [text]
        .into_iter()
        .chain(parts.filter(move |&part| part != text && !part.is_empty()))
}

fn has(list: &str, word: &str) -> bool {
    list.split(' ').any(|it| it == word)
}

fn is_runnable(path: &Path) -> bool {
    (path.metadata()).is_ok_and(|it| it.is_file() && it.permissions().mode() & 0o111 != 0)
}

fn is_script(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    let mut start = [0; 2];
    has(
        SCRIPT_EXTENSIONS,
        &extension.to_string_lossy().to_lowercase(),
    ) || is_runnable(path)
        || File::open(path)
            .and_then(|mut file| file.read_exact(&mut start))
            .is_ok_and(|()| &start == b"#!")
}
