//! Study files, as users write them.

pub mod answers;
pub mod builtin;
pub mod catalog;
pub mod configs;
pub mod exclusions;
pub mod file_list;
pub mod instance_files;
pub mod parameters;
pub mod preset;
pub mod report;
pub mod resolve;
pub mod seeds;
pub mod sets;
pub mod slurm;
pub mod solver;
pub mod source;
pub mod suggest;
pub mod value;

use serde::{Deserialize, Deserializer, de::Error as _};
use toml::{Spanned, Value};

use self::{
    builtin::BUILT_IN,
    preset::{Patterns, patterns},
    solver::Solver,
    source::Source,
    value::{one_or_more, parsed, plain},
};
use crate::{
    MemoryLimit, References, Seeds, Sense, SlurmSettings, Study, StudyError, TimeLimit,
    answers::{reference, tolerance::Tolerance},
    task::clock::Clock,
};

/// A parsed study file. The default is an empty one.
#[derive(Debug, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct StudyFile {
    #[serde(default, deserialize_with = "sets")]
    pub(crate) instances: Option<Vec<String>>,
    #[serde(default, deserialize_with = "sets")]
    pub(crate) files: Option<Vec<String>>,
    #[serde(default, deserialize_with = "sets")]
    pub(crate) file_list: Option<Vec<String>>,
    /// Whether a flag gave `files`, so that they are relative to the working directory.
    #[serde(skip)]
    pub(crate) has_files_flag: bool,
    pub(crate) reference: Option<String>,
    #[serde(default, deserialize_with = "ids")]
    pub(crate) only: Option<Vec<String>>,
    #[serde(default, deserialize_with = "parsed")]
    pub(crate) time_limit: Option<TimeLimit>,
    #[serde(default, deserialize_with = "parsed")]
    pub(crate) memory_limit: Option<MemoryLimit>,
    #[serde(default, deserialize_with = "parsed")]
    pub(crate) clock: Option<Clock>,
    #[serde(default, alias = "seed", deserialize_with = "seeds")]
    pub(crate) seeds: Option<Seeds>,
    #[serde(default, deserialize_with = "parsed")]
    pub(crate) sense: Option<Sense>,
    #[serde(default, deserialize_with = "parsed")]
    pub(crate) tolerance: Option<Tolerance>,
    #[serde(default, deserialize_with = "patterns")]
    pub(crate) patterns: Patterns,
    #[serde(default, deserialize_with = "patterns")]
    pub(crate) columns: Patterns,
    /// How to submit it to a cluster.
    #[serde(default)]
    pub slurm: SlurmSettings,
    #[serde(default)]
    pub(crate) report: report::Keys,
    #[serde(default)]
    pub(crate) solver: Vec<Spanned<Solver>>,
    #[serde(skip)]
    pub(crate) source: Source,
}

impl StudyFile {
    /// Reads a built-in study or a file.
    pub fn load(name: &str) -> Result<Self, StudyError> {
        let source = match BUILT_IN.iter().find(|(known, _)| *known == name) {
            Some((_, text)) => Source::new(name, text),
            None => Source::read(name)?,
        };
        let file: Self = source.parse()?;
        Ok(Self { source, ..file })
    }

    /// Takes these files, relative to the working directory, in place of the study's instances.
    pub fn set_files(&mut self, patterns: Vec<String>) {
        (self.files, self.has_files_flag) = (Some(patterns), true);
        (self.instances, self.file_list, self.only) = (None, None, None);
    }

    /// What its `reference` knows of the study's instances.
    pub fn references(&self, study: &Study) -> Result<References, StudyError> {
        match &self.reference {
            Some(name) => reference::read(&self.source.directory.join(name), &study.instances),
            None => Ok(References::new()),
        }
    }
}

fn ids<'de, D: Deserializer<'de>>(input: D) -> Result<Option<Vec<String>>, D::Error> {
    Ok(Some(one_or_more(input)?.iter().map(plain).collect()))
}

fn sets<'de, D: Deserializer<'de>>(input: D) -> Result<Option<Vec<String>>, D::Error> {
    let name = |value: Value| match value {
        Value::String(name) => Ok(name),
        other => Err(D::Error::custom(format!("put {other} in quotes"))),
    };
    let names: Result<_, _> = one_or_more(input)?.into_iter().map(name).collect();
    names.map(Some)
}

fn seeds<'de, D: Deserializer<'de>>(input: D) -> Result<Option<Seeds>, D::Error> {
    let text = Vec::from_iter(one_or_more(input)?.iter().map(plain)).join(",");
    text.parse().map(Some).map_err(D::Error::custom)
}
