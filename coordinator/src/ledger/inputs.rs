//! Notices that a program, a script or an instance file has changed since a study began.

use std::{
    collections::{BTreeSet, HashMap},
    path::{Path, PathBuf},
    time::{Duration, Instant},
};

use minclue_study::{
    Config, FileHasher, Program, Stamp, Study,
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
    pub changed: Vec<Change>,
}

/// A file that is not what it was.
pub struct Change {
    pub name: String,
    /// The config or the instance that it belongs to, if that is still known.
    pub owner: Option<Owner>,
}

/// By its place in the study.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Owner {
    Config(usize),
    Instance(usize),
}

/// The key of an instance's file among the inputs.
pub fn file_key(path: &Path) -> String {
    path.display().to_string()
}

/// That of a config's program or script.
pub fn program_key(name: &str, label: &str) -> String {
    format!("{name} of {label}")
}

struct Input {
    name: String,
    path: PathBuf,
    stamp: Stamp,
    owner: Owner,
    role: Role,
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    /// The only kind that is not always hashed.
    Instance(usize),
    /// One that `depends` names. A new one is a change of its program.
    Dependency,
    Other,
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
    let known = inputs
        .iter()
        .filter(|it| matches!(it.owner, Owner::Config(_)) && before.contains_key(&it.name));
    let surveyed = BTreeSet::from_iter(known.map(|it| it.owner));
    let (mut survey, mut hashes, start) = (Survey::default(), Hashes::default(), Instant::now());
    for Input {
        name,
        path,
        stamp,
        owner,
        role,
    } in inputs
    {
        let instance = match role {
            Role::Instance(place) => Some(place),
            _ => None,
        };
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
        let is_added = was.is_none() && role == Role::Dependency && surveyed.contains(&owner);
        let is_resized = was.is_some_and(|was| was.stamp.size != stamp.size);
        let is_cheap = stamp.size <= LARGEST_HASHED && start.elapsed() < HASHING_TIME;
        let is_needed = instance.is_none() || !(is_resized || earlier.is_empty());
        let hash = (is_cheap || is_needed).then(|| hashes.of(&path)).flatten();
        if is_resized
            || is_added
            || !(earlier.is_empty() || hash.as_ref().is_some_and(|it| earlier.contains(it)))
        {
            survey.changed.push(Change {
                name: name.clone(),
                owner: Some(owner),
            });
        }
        survey.updates.insert(name, Some(Seen { stamp, hash }));
    }
    for (name, _) in gone.into_iter().filter(|it| it.1.is_some()) {
        let configs = study.configs.iter().enumerate();
        let config = configs
            .filter(|it| name.ends_with(&program_key("", &it.1.label)))
            .max_by_key(|it| it.1.label.len());
        survey.changed.push(Change {
            name: format!("{name} (gone)"),
            owner: config.map(|it| Owner::Config(it.0)),
        });
        survey.updates.insert(name, None);
    }
    survey
        .changed
        .sort_by(|one, other| one.name.cmp(&other.name));
    survey
}

fn inputs(study: &Study) -> Vec<Input> {
    let mut inputs = Vec::new();
    let mut add = |name, path: PathBuf, owner, role| {
        inputs.extend(Stamp::of(&path).map(|stamp| Input {
            name,
            path,
            stamp,
            owner,
            role,
        }));
    };
    for (place, config) in study.configs.iter().enumerate() {
        let further = config
            .program
            .iter()
            .flat_map(Program::dependencies)
            .flatten();
        let further = BTreeSet::from_iter(further.map(|it| it.1));
        for (name, path) in config.program_files() {
            let role = if further.contains(&path) {
                Role::Dependency
            } else {
                Role::Other
            };
            add(
                program_key(&name, &config.label),
                path,
                Owner::Config(place),
                role,
            );
        }
    }
    let reads_auxiliary = study.configs.iter().any(Config::reads_auxiliary);
    for (place, instance) in study.instances.iter().enumerate() {
        let owner = Owner::Instance(place);
        if let Some(path) = instance.file() {
            add(file_key(path), path.into(), owner, Role::Instance(place));
        }
        if let Some(path) = reads_auxiliary.then(|| instance.auxiliary()).flatten() {
            add(file_key(&path), path, owner, Role::Other);
        }
    }
    inputs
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
