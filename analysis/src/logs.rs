//! The way from a report to the logs of its runs.

use std::{
    fs,
    path::{self, Component, Path, PathBuf},
};

use crate::{
    runs::{Run, Runs},
    table::Cell,
};

/// By source: the path of its folder from the report's, so that the two can move together.
pub(crate) struct Logs(Vec<PathBuf>);

impl Logs {
    pub fn new(runs: &Runs, out: &Path) -> Self {
        let out = resolved(out);
        let way_to = |file: &Path| {
            let folder = resolved(file.parent().unwrap_or(file));
            let both = out.components().zip(folder.components());
            let shared = both.take_while(|(one, other)| one == other).count();
            let up = out.components().skip(shared).map(|_| Component::ParentDir);
            PathBuf::from_iter(up.chain(folder.components().skip(shared)))
        };
        Self(runs.sources.iter().map(|it| way_to(&it.file)).collect())
    }

    pub fn of<'a>(&self, run: &'a Run) -> Cell<'a> {
        match &self.0[run.source] {
            way if run.log.is_empty() || way.as_os_str().is_empty() => (&*run.log).into(),
            way => way.join(&*run.log).to_string_lossy().into_owned().into(),
        }
    }
}

/// Without links, though its end may not exist yet.
fn resolved(path: &Path) -> PathBuf {
    let path = path::absolute(Path::new(".").join(path)).unwrap_or_default();
    let real = |start: &Path| {
        Some(
            fs::canonicalize(start)
                .ok()?
                .join(path.strip_prefix(start).ok()?),
        )
    };
    path.ancestors().find_map(real).unwrap_or_default()
}
