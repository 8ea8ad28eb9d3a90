//! The second file of a bilevel program, which lies beside its model.

use std::path::{Path, PathBuf};

use minclue_files::unpacked_name;

use crate::{Config, Instance};

impl Config {
    /// The method that takes a bilevel program from a study's `files`.
    pub const BILEVEL: &str = "bilevel";
    /// In a command, the path of the auxiliary file.
    pub const AUXILIARY_PLACEHOLDER: &str = "{aux}";

    /// Whether a run on a file reads its auxiliary file too.
    pub fn reads_auxiliary(&self) -> bool {
        match &self.program {
            Some(program) => program.uses(Self::AUXILIARY_PLACEHOLDER),
            None => self.method == Self::BILEVEL,
        }
    }
}

impl Instance {
    /// The auxiliary file beside its file, if it has both.
    pub fn auxiliary(&self) -> Option<PathBuf> {
        auxiliary_beside(self.file()?).ok()
    }
}

/// `NAME.aux`, `NAME.txt` or `NAME.mps.aux`, perhaps with `.gz`. The error is a message for the user.
pub fn auxiliary_beside(model: &Path) -> Result<PathBuf, String> {
    places(model).find(|path| path.is_file()).ok_or_else(|| {
        if let Err(error) = model.metadata() {
            return format!("{}: {error}", model.display());
        }
        let usual = places(model).next().unwrap_or_default();
        let name = usual.file_name().unwrap_or_default();
        format!(
            "{} has no auxiliary file beside it, such as {name:?}",
            model.display()
        )
    })
}

/// A library's folder also holds its notes and licence.
pub(crate) fn keep_models(instances: &mut Vec<Instance>) {
    let is_named_as_model = |it: &Instance| it.file().is_some_and(is_model);
    if instances.iter().any(is_named_as_model) {
        instances.retain(|it| is_named_as_model(it) || it.auxiliary().is_some());
    }
}

pub(crate) fn is_model(path: &Path) -> bool {
    let extension = unpacked_name(path).extension().unwrap_or_default();
    ["mps", "lp"]
        .iter()
        .any(|it| extension.eq_ignore_ascii_case(it))
}

/// Where it may be, the likeliest first. MibS looks for the first two endings.
pub(crate) fn places(model: &Path) -> impl Iterator<Item = PathBuf> {
    let name = unpacked_name(model);
    let stem = name.file_stem().unwrap_or_default();
    let names = [(stem, ".aux"), (stem, ".txt"), (name.as_os_str(), ".aux")];
    let paths = names.into_iter().flat_map(move |(start, ending)| {
        ["", ".gz"].map(|packed| {
            let mut name = start.to_owned();
            name.push(ending);
            name.push(packed);
            model.with_file_name(name)
        })
    });
    paths.filter(move |path| path != model)
}
