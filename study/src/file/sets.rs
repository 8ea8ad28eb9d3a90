//! Loads the sets of instances that a study names, and picks from them.

use std::{collections::HashSet, path::Path};

use minclue_files::unpacked_name;

use crate::{Catalog, Instance, change::difference::brief, near_ids};

/// Longer than any name worth reading in a table.
const LONGEST_NAME: usize = 60;

/// Reads sets in the form that a method takes.
pub(crate) struct Loader<'a> {
    pub catalog: &'a dyn Catalog,
    pub method: Option<&'a str>,
    pub base: &'a Path,
}

type Set<'a> = (&'a str, Vec<Instance>);

impl Loader<'_> {
    /// The instances of all sets. Where sets could meet in a report, each id is `SET/ID`.
    pub fn load(&self, specs: &[String]) -> Result<Vec<Instance>, String> {
        let mut sets = Vec::new();
        for spec in specs {
            sets.extend(self.sets(spec)?);
        }
        if sets.len() == 1
            && self
                .method
                .and_then(|it| self.catalog.problem(it))
                .is_none()
        {
            return Ok(sets.remove(0).1);
        }
        let (mut all, mut names) = (Vec::new(), HashSet::new());
        for (spec, instances) in sets {
            let name = name(spec);
            if !names.insert(name) {
                return Err(format!(
                    "two sets of instances are called {name}; rename one"
                ));
            }
            all.extend(instances.into_iter().map(|Instance { id, text }| Instance {
                id: format!("{name}/{id}"),
                text,
            }));
        }
        Ok(all)
    }

    /// Commas set several apart, unless the whole is a set: files and grids may have commas too.
    fn sets<'a>(&self, spec: &'a str) -> Result<Vec<Set<'a>>, String> {
        let set = |spec| Ok((spec, self.catalog.load(self.method, spec, self.base)?));
        let error = match set(spec) {
            Ok(whole) => return Ok(vec![whole]),
            Err(error) if !spec.contains(',') || self.base.join(spec).exists() => {
                return Err(error);
            }
            Err(error) => error,
        };
        let mut parts = spec.split(',').map(str::trim);
        let is_file = |part: &str| self.base.join(part).is_file();
        match parts.next().map(|first| (is_file(first), set(first))) {
            Some((true, first) | (_, first @ Ok(_))) => {
                [first].into_iter().chain(parts.map(set)).collect()
            }
            _ => Err(error),
        }
    }
}

fn name(spec: &str) -> &str {
    let stem = unpacked_name(Path::new(spec))
        .file_stem()
        .and_then(|stem| stem.to_str());
    match stem {
        _ if spec == "-" => "stdin",
        Some(stem) if stem.len() <= LONGEST_NAME && stem.contains(char::is_alphanumeric) => stem,
        _ => "given",
    }
}

/// What `--only` picks. A word that is no id may be either half of `SET/ID`.
pub struct Only<'a> {
    ids: HashSet<&'a str>,
    halves: HashSet<&'a str>,
}

impl<'a> Only<'a> {
    /// The error follows the name of what has the instances.
    pub fn new(words: &'a [String], all: &[&str]) -> Result<Self, String> {
        let known: HashSet<&str> = all.iter().copied().collect();
        let (ids, halves): (HashSet<&str>, HashSet<&str>) =
            (words.iter().map(String::as_str)).partition(|word| known.contains(word));
        let (sets, inner): (HashSet<&str>, HashSet<&str>) =
            known.iter().filter_map(|id| id.split_once('/')).unzip();
        let is_known = |word: &str| [&known, &sets, &inner].iter().any(|it| it.contains(word));
        if let Some(unknown) = words.iter().find(|word| !is_known(word)) {
            let (ids, hint) = (brief(all.iter()), near_ids(unknown, all.iter().copied()));
            return Err(format!("has no instance {unknown:?} (it has {ids}){hint}"));
        }
        match (halves.iter()).find(|&word| sets.contains(word) && inner.contains(word)) {
            Some(word) => Err(format!("has both a set and an id {word:?}; write SET/ID")),
            None => Ok(Self { ids, halves }),
        }
    }

    /// Whether the instance is picked.
    pub fn keeps(&self, id: &str) -> bool {
        self.ids.contains(id) || split(id).any(|half| self.halves.contains(half))
    }
}

fn split(id: &str) -> impl Iterator<Item = &str> {
    id.split_once('/').into_iter().flat_map(<[&str; 2]>::from)
}
