//! Saves a report's files, and clears away those that only an earlier report had.

use std::{
    collections::BTreeSet,
    fs, io,
    path::{Component, Path, PathBuf},
};

use minclue_files::{Storage, replace};

use crate::Error;

/// Lists the files of the last report, so that no other file is ever removed.
const LIST: &str = ".report-files";

pub(crate) struct Files<'a> {
    dir: &'a Path,
    inputs: BTreeSet<PathBuf>,
    written: BTreeSet<String>,
}

impl<'a> Files<'a> {
    pub fn new(dir: &'a Path, inputs: &[PathBuf]) -> Self {
        Self {
            dir,
            inputs: inputs.iter().flat_map(fs::canonicalize).collect(),
            written: BTreeSet::new(),
        }
    }

    /// Refuses to go on if one of the files to come would replace an input.
    pub fn check(&self, names: impl IntoIterator<Item = String>) -> Result<(), Error> {
        let mut files = names.into_iter().map(|name| self.dir.join(name));
        files
            .find(|file| self.is_input(file))
            .map_or(Ok(()), |file| {
                Err(Error::Options(format!(
                    "the report would replace its input {}. Choose another directory with --out",
                    file.display()
                )))
            })
    }

    pub fn write(
        &mut self,
        name: &str,
        content: io::Result<impl AsRef<[u8]>>,
    ) -> Result<(), Error> {
        let file = self.dir.join(name);
        self.written.insert(name.to_owned());
        let written = content.and_then(|content| {
            file.parent().map_or(Ok(()), fs::create_dir_all)?;
            replace(&file, Storage::Rebuildable, |out| {
                out.write_all(content.as_ref())
            })
        });
        written.map_err(|cause| Error::Write { file, cause })
    }

    pub fn finish(mut self) -> Result<(), Error> {
        let earlier = fs::read_to_string(self.dir.join(LIST)).unwrap_or_default();
        for name in earlier.lines().filter(|&name| !self.written.contains(name)) {
            let is_inside = Path::new(name)
                .components()
                .all(|it| matches!(it, Component::Normal(_)));
            let file = self.dir.join(name);
            if is_inside && !self.is_input(&file) {
                let _ = fs::remove_file(file);
            }
        }
        let list: String = self
            .written
            .iter()
            .map(|name| format!("{name}\n"))
            .collect();
        self.write(LIST, Ok(list))
    }

    fn is_input(&self, file: &Path) -> bool {
        fs::canonicalize(file).is_ok_and(|file| self.inputs.contains(&file))
    }
}
