//! Notes in each result the hashes of the binary, the program and the instance file that it came from.

use std::{
    collections::HashMap,
    path::{Path, PathBuf},
};

use minclue_study::{
    FileHasher, RunResult, Stamp, Task,
    columns::{AUX_HASH, FILE_HASH, PROGRAM_HASH},
    internal::facts::BUILD,
};
use tokio::task::yield_now;

/// Runs of one instance follow each other, so old entries are of little use.
const MOST_REMEMBERED: usize = 1000;
/// In place of the hash of a file that changed under its run.
pub const CHANGED: &str = "changed";

/// A worker reads a file again only when its stamp has changed.
#[derive(Default)]
pub struct Provenance {
    build: String,
    hashes: HashMap<PathBuf, (Stamp, String)>,
    /// By config.
    program_files: HashMap<String, Vec<PathBuf>>,
}

/// What a run starts from.
pub struct Start {
    program_hash: Option<String>,
    /// The instance's files, each after the column of its hash.
    stamps: Vec<(&'static str, PathBuf, Stamp)>,
}

impl Provenance {
    pub fn new(build: &str) -> Self {
        Self {
            build: build.into(),
            ..Self::default()
        }
    }

    pub async fn before(&mut self, task: &Task) -> Start {
        let mut hashes = Vec::new();
        if task.config.program.is_some() {
            let find = || {
                task.config
                    .program_files()
                    .into_iter()
                    .map(|it| it.1)
                    .collect()
            };
            let files = self
                .program_files
                .entry(task.config.label.clone())
                .or_insert_with(find);
            for path in files.clone() {
                hashes.extend(self.hash(&path).await.map(|it| it.1));
            }
        }
        let auxiliary = (task.config.reads_auxiliary()).then(|| task.instance.auxiliary());
        let file = task.instance.file().map(PathBuf::from);
        let stamped = |(column, path): (_, Option<PathBuf>)| {
            let stamp = Stamp::of(path.as_ref()?).ok()?;
            Some((column, path?, stamp))
        };
        let files = [(FILE_HASH, file), (AUX_HASH, auxiliary.flatten())];
        Start {
            program_hash: (!hashes.is_empty()).then(|| FileHasher::combine(&hashes)),
            stamps: files.into_iter().filter_map(stamped).collect(),
        }
    }

    /// The instance is hashed after its run, which a large file thus does not delay.
    pub async fn after(&mut self, start: Start, result: &mut RunResult) {
        BUILD.set(&mut result.measures, self.build.clone());
        let extra = &mut result.measures.extra;
        extra.extend(start.program_hash.map(|hash| (PROGRAM_HASH.into(), hash)));
        for (column, path, stamp) in start.stamps {
            let hash = self.hash(&path).await.filter(|it| it.0 == stamp);
            extra.insert(column.into(), hash.map_or(CHANGED.into(), |it| it.1));
        }
    }

    async fn hash(&mut self, path: &Path) -> Option<(Stamp, String)> {
        let stamp = Stamp::of(path).ok()?;
        if let Some(known) = self.hashes.get(path).filter(|it| it.0 == stamp) {
            return Some(known.clone());
        }
        let mut hasher = FileHasher::new(path).ok()?;
        let hash = loop {
            match hasher.step().ok()? {
                Some(hash) => break hash,
                // Heartbeats and signals go on meanwhile.
                None => yield_now().await,
            }
        };
        if self.hashes.len() >= MOST_REMEMBERED {
            self.hashes.clear();
        }
        self.hashes.insert(path.into(), (stamp, hash.clone()));
        Some((stamp, hash))
    }
}
