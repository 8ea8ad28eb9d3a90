//! Finds the files that a study's `files` or `file_list` names, and gives each its id. None is opened.

use std::{
    collections::{HashMap, HashSet},
    path::{Component, Path, PathBuf},
};

use glob::{MatchOptions, Pattern};
use minclue_files::unpacked_name;
use walkdir::{DirEntry, WalkDir};

use crate::{Instance, file::file_list, task::auxiliary};

/// The instances that the patterns, folders and files stand for. The files in `others` are the
/// study's own, and are no instances.
pub(crate) fn find(
    patterns: &[String],
    base: &Path,
    others: &[PathBuf],
) -> Result<Vec<Instance>, String> {
    // So that a study resumes from any working directory.
    let base = &real(&Path::new(".").join(base))?;
    let mut seen: HashSet<PathBuf> = others.iter().flat_map(|path| real(path)).collect();
    let own = seen.clone();
    let mut paths = Vec::new();
    for pattern in patterns {
        let mut count = 0;
        for path in matches(pattern, base)? {
            let path = without_dots(&path)?;
            count += usize::from(!own.contains(&path));
            if seen.insert(path.clone()) {
                paths.push(path);
            }
        }
        if count == 0 {
            return Err(format!("no file matches {:?}", base.join(pattern)));
        }
    }
    with_ids(paths)
}

/// The instances that the lists name.
pub(crate) fn listed(lists: &[String], base: &Path) -> Result<Vec<Instance>, String> {
    let base = &real(&Path::new(".").join(base))?;
    let (mut paths, mut seen) = (Vec::new(), HashSet::new());
    for list in lists {
        for path in file_list::read(&base.join(list), base)? {
            let path = without_dots(&path)?;
            paths.extend(seen.insert(path.clone()).then_some(path));
        }
    }
    with_ids(paths)
}

fn with_ids(mut paths: Vec<PathBuf>) -> Result<Vec<Instance>, String> {
    // A model and its auxiliary file are one instance.
    let models = paths.iter().filter(|path| auxiliary::is_model(path));
    let beside: HashSet<PathBuf> = models.flat_map(|path| auxiliary::places(path)).collect();
    paths.retain(|path| !beside.contains(path));
    let common = common_folder(paths.iter().map(PathBuf::as_path));
    let mut by_id: HashMap<String, &Path> = HashMap::new();
    let mut instances = Vec::new();
    for path in &paths {
        let text = path
            .to_str()
            .ok_or_else(|| format!("the path {path:?} is not UTF-8"))?;
        let below = (path.strip_prefix(common).unwrap_or(path))
            .with_file_name(unpacked_name(path).file_stem().unwrap_or_default());
        let id = below.to_string_lossy().into_owned();
        if let Some(other) = by_id.insert(id.clone(), path) {
            return Err(format!(
                "{other:?} and {path:?} would both be the instance {id:?}; name only one of them"
            ));
        }
        instances.push(Instance::of_file(id, text));
    }
    Ok(instances)
}

/// The deepest folder that holds all the files.
pub(crate) fn common_folder<'a>(files: impl Iterator<Item = &'a Path>) -> &'a Path {
    let shared = |common: &'a Path, folder: &'a Path| {
        common
            .ancestors()
            .find(|above| folder.starts_with(above))
            .unwrap_or(common)
    };
    files
        .flat_map(Path::parent)
        .reduce(shared)
        .unwrap_or(Path::new(""))
}

pub(crate) fn matches(pattern: &str, base: &Path) -> Result<Vec<PathBuf>, String> {
    let literal = base.join(pattern);
    if literal.symlink_metadata().is_ok() && !pattern.is_empty() {
        return files_at(&literal);
    }
    let escaped = Path::new(&Pattern::escape(&base.to_string_lossy())).join(pattern);
    let options = MatchOptions {
        require_literal_leading_dot: true,
        ..MatchOptions::new()
    };
    let found = glob::glob_with(&escaped.to_string_lossy(), options);
    let (mut files, mut in_run_directory) = (Vec::new(), HashMap::new());
    for path in found.map_err(|error| format!("{pattern:?} is no pattern: {}", error.msg))? {
        let path =
            path.map_err(|error| format!("cannot list {:?}: {}", error.path(), error.error()))?;
        let folder = if path.is_dir() {
            &path
        } else {
            path.parent().unwrap_or(base)
        };
        let is_output = || {
            folder
                .ancestors()
                .take_while(|&it| it != base)
                .any(is_run_directory)
        };
        if !*in_run_directory
            .entry(folder.to_owned())
            .or_insert_with(is_output)
        {
            files.extend(files_at(&path)?);
        }
    }
    Ok(files)
}

/// A file, or all that are in a folder and below it, but for hidden ones and run directories.
fn files_at(path: &Path) -> Result<Vec<PathBuf>, String> {
    let is_wanted = |entry: &DirEntry| {
        let is_hidden = entry.file_name().as_encoded_bytes().starts_with(b".");
        entry.depth() == 0
            || !(is_hidden || entry.file_type().is_dir() && is_run_directory(entry.path()))
    };
    let mut files = Vec::new();
    for entry in WalkDir::new(path)
        .follow_links(true)
        .sort_by_file_name()
        .into_iter()
        .filter_entry(is_wanted)
    {
        let entry = entry.map_err(|error| format!("cannot find the files: {error}"))?;
        if entry.file_type().is_file() {
            files.push(entry.into_path());
        } else if !entry.file_type().is_dir() {
            return Err(format!("{:?} is not a regular file", entry.path()));
        }
    }
    Ok(files)
}

fn is_run_directory(path: &Path) -> bool {
    path.join("journal").is_file() && path.join("study.json").is_file()
}

/// Links keep their names, since a folder of links is a common way
/// to pick instances and to group them.
fn without_dots(path: &Path) -> Result<PathBuf, String> {
    let mut whole = PathBuf::new();
    for part in path.components() {
        whole.push(part);
        if part == Component::ParentDir {
            whole = real(&whole)?;
        }
    }
    Ok(whole)
}

fn real(path: &Path) -> Result<PathBuf, String> {
    path.canonicalize()
        .map_err(|error| format!("cannot find {path:?}: {error}"))
}
