//! Notices that a program, a script or an instance file has changed since a study began.

use std::{
    collections::HashMap,
    path::{Path, PathBuf},
    time::{Duration, Instant},
};

use minclue_study::{
    Config, FileHasher, Instance, Stamp, Study,
    internal::journal::{Inputs, Seen},
};

/// Instance files are hashed here, smallest first, only while that delays no study. Every run
/// hashes its own file in any case.
const HASHING_TIME: Duration = Duration::from_millis(300);
const LARGEST_HASHED: u64 = 32 << 20;

#[derive(Default)]
pub struct Survey {
    /// The entries that are new or out of date.
    pub updates: Inputs,
    pub changed: Vec<String>,
}

struct Input {
    name: String,
    path: PathBuf,
    stamp: Stamp,
    /// `None` for a program, a script or an auxiliary file, which are always hashed.
    instance: Option<usize>,
}

/// Compares the study's files with those `before`. `hashes_in_rows` gives the hashes that an
/// instance's finished runs saw.
pub fn survey(
    study: &Study,
    before: &Inputs,
    hashes_in_rows: impl Fn(usize) -> Vec<String>,
) -> Survey {
    let mut inputs = inputs(study);
    inputs.sort_by_key(|it| it.stamp.size);
    let mut gone = before.clone();
    let (mut survey, mut hashes, start) = (Survey::default(), Hashes::default(), Instant::now());
    for Input {
        name,
        path,
        stamp,
        instance,
    } in inputs
    {
        let was = gone.remove(&name).flatten();
        if was.as_ref().is_some_and(|was| was.stamp == stamp) {
            continue;
        }
        let earlier = match &was {
            Some(Seen {
                hash: Some(hash), ..
            }) => vec![hash.clone()],
            Some(_) => instance.map(&hashes_in_rows).unwrap_or_default(),
            None => Vec::new(),
        };
        let is_resized = was.is_some_and(|was| was.stamp.size != stamp.size);
        let is_cheap = stamp.size <= LARGEST_HASHED && start.elapsed() < HASHING_TIME;
        let is_needed = instance.is_none() || !(is_resized || earlier.is_empty());
        let hash = (is_cheap || is_needed).then(|| hashes.of(&path)).flatten();
        if is_resized
            || !(earlier.is_empty() || hash.as_ref().is_some_and(|it| earlier.contains(it)))
        {
            survey.changed.push(name.clone());
        }
        survey.updates.insert(name, Some(Seen { stamp, hash }));
    }
    for (name, _) in gone.into_iter().filter(|it| it.1.is_some()) {
        survey.changed.push(format!("{name} (gone)"));
        survey.updates.insert(name, None);
    }
    survey.changed.sort();
    survey
}

fn inputs(study: &Study) -> Vec<Input> {
    let files = (study.instances.iter().enumerate()).filter_map(|(index, it)| {
        Some((
            it.file()?.display().to_string(),
            it.file()?.to_owned(),
            Some(index),
        ))
    });
    let programs = study.configs.iter().flat_map(|config| {
        let files = config.program_files().into_iter();
        files.map(|(name, path)| (format!("{name} of {}", config.label), path, None))
    });
    let reads_auxiliary = study.configs.iter().any(Config::reads_auxiliary);
    let auxiliaries = (study.instances.iter().filter(|_| reads_auxiliary))
        .filter_map(Instance::auxiliary)
        .map(|path| (path.display().to_string(), path, None));
    let stamped = |(name, path, instance): (String, PathBuf, _)| {
        Some(Input {
            stamp: Stamp::of(&path).ok()?,
            name,
            path,
            instance,
        })
    };
    programs
        .chain(files)
        .chain(auxiliaries)
        .filter_map(stamped)
        .collect()
}

/// Many configs share one program.
#[derive(Default)]
struct Hashes(HashMap<PathBuf, Option<String>>);

impl Hashes {
    fn of(&mut self, path: &Path) -> Option<String> {
        (self
            .0
            .entry(path.into())
            .or_insert_with(|| FileHasher::hash(path).ok()))
        .clone()
    }
}
