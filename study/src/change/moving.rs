//! Finds a study's files again after they have moved together with its run directory.

use std::path::{Path, PathBuf};

use crate::{Instance, Study};

/// A folder that now has another path.
pub struct Move {
    from: PathBuf,
    to: PathBuf,
}

impl Move {
    /// Looks for the end of a missing file's path in the folders above the run directory. What it
    /// finds may be another file, so compare hashes before relying on it.
    pub fn guess(missing: &Path, run_dir: &Path) -> Option<Self> {
        let run_dir = run_dir.canonicalize().ok()?;
        let folders = Vec::from_iter(missing.ancestors().skip(1));
        // The longest end is the best evidence.
        folders.into_iter().rev().find_map(|from| {
            let end = missing.strip_prefix(from).ok()?;
            let to = run_dir.ancestors().find(|to| to.join(end).is_file())?;
            let (from, to) = (from.into(), to.into());
            Some(Self { from, to })
        })
    }

    /// Where that path leads now.
    pub fn apply(&self, path: &Path) -> PathBuf {
        match path.strip_prefix(&self.from) {
            Ok(end) => self.to.join(end).components().collect(),
            Err(_) => path.into(),
        }
    }
}

/// The study with the paths that its files seem to have now, if they are no longer at the old ones.
pub fn found_near(study: &Study, run_dir: &Path) -> Option<Study> {
    let file = study
        .instances
        .first()
        .and_then(Instance::file)
        .map(PathBuf::from);
    let programs = study.configs.iter().flat_map(|it| &it.program);
    let scripts = programs
        .filter(|it| !it.directory.exists())
        .flat_map(|program| {
            let words = program.command.iter().flat_map(|it| it.split_whitespace());
            words.map(|word| program.directory.join(word))
        });
    let moves = [file.into_iter().collect(), Vec::from_iter(scripts)].map(|paths: Vec<PathBuf>| {
        (paths.iter().filter(|it| !it.exists())).find_map(|it| Move::guess(it, run_dir))
    });
    let [of_files, of_scripts] = &moves;
    let mut study = of_files
        .as_ref()
        .or(of_scripts.as_ref())
        .map(|_| study.clone())?;
    for instance in &mut study.instances {
        if let Some((file, moved)) = instance.file().zip(of_files.as_ref()) {
            *instance = Instance::of_file(instance.id.clone(), moved.apply(file).to_str()?);
        }
    }
    for program in study.configs.iter_mut().flat_map(|it| &mut it.program) {
        if let Some(moved) = of_scripts
            .as_ref()
            .or(of_files.as_ref())
            .filter(|_| !program.directory.exists())
        {
            program.directory = moved.apply(&program.directory);
        }
    }
    Some(study)
}
