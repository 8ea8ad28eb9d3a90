//! Study files, as users write them.

use std::{
    collections::BTreeMap,
    io,
    path::{Path, PathBuf},
};

use minclue_files::{BadBytes, Cause, TextReader};
use serde::{Deserialize, Deserializer, de::Error as _};
use toml::{Spanned, Value};

use crate::{
    MemoryLimit, Seeds, SlurmSettings, TimeLimit,
    value::{parsed, plain},
};

const READER: TextReader = TextReader::new(16 << 20, 16 << 20, BadBytes::Refuse);
const NOT_UTF_8: &str = "this is not UTF-8; save the file as UTF-8";

const BUILT_IN: [(&str, &str); 7] = [
    ("quick", include_str!("../builtin/quick.toml")),
    ("benchmark", include_str!("../builtin/benchmark.toml")),
    ("separations", include_str!("../builtin/separations.toml")),
    ("formulations", include_str!("../builtin/formulations.toml")),
    ("sparse", include_str!("../builtin/sparse.toml")),
    ("duality", include_str!("../builtin/duality.toml")),
    (
        "edge-matching",
        include_str!("../builtin/edge-matching.toml"),
    ),
];

/// Why a study cannot be run. The user can mend each of these.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum StudyError {
    /// The study is neither built in nor a readable file.
    #[error(
        "cannot read the study {name} (built-in studies: {})",
        built_in_names()
    )]
    Read {
        /// What the user named.
        name: String,
        /// Why it could not be read.
        source: io::Error,
    },
    /// A line of the study file is wrong.
    #[error("{file}, line {line}: {cause}")]
    Line {
        /// The file.
        file: String,
        /// The line, counted from 1.
        line: usize,
        /// What is wrong.
        cause: String,
    },
    /// The instances, or the flags, are wrong.
    #[error("{0}")]
    Invalid(String),
}

fn built_in_names() -> String {
    BUILT_IN.map(|(name, _)| name).join(", ")
}

/// A parsed study file. The default is an empty one.
#[derive(Debug, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct StudyFile {
    #[serde(default, deserialize_with = "sets")]
    pub(crate) instances: Option<Vec<String>>,
    #[serde(default, deserialize_with = "ids")]
    pub(crate) only: Option<Vec<String>>,
    #[serde(default, deserialize_with = "parsed")]
    pub(crate) time_limit: Option<TimeLimit>,
    #[serde(default, deserialize_with = "parsed")]
    pub(crate) memory_limit: Option<MemoryLimit>,
    #[serde(default, alias = "seed", deserialize_with = "seeds")]
    pub(crate) seeds: Option<Seeds>,
    /// How to submit it to a cluster.
    #[serde(default)]
    pub slurm: SlurmSettings,
    #[serde(default)]
    pub(crate) solver: Vec<Spanned<Solver>>,
    #[serde(skip)]
    pub(crate) source: Source,
}

/// Where a study came from, for relative paths and for messages.
#[derive(Debug, Default)]
pub(crate) struct Source {
    pub name: String,
    pub text: String,
    pub directory: PathBuf,
}

impl Source {
    pub fn error_at(&self, offset: usize, cause: impl Into<String>) -> StudyError {
        let before = self.text.bytes().take(offset);
        StudyError::Line {
            file: self.name.clone(),
            line: 1 + before.filter(|&byte| byte == b'\n').count(),
            cause: cause.into(),
        }
    }
}

/// One `[[solver]]` table.
#[derive(Clone, Debug, Default, Deserialize)]
pub(crate) struct Solver {
    pub name: Option<String>,
    pub method: Option<String>,
    #[serde(default, deserialize_with = "cut_counts")]
    pub cuts: Option<Vec<u64>>,
    #[serde(default, deserialize_with = "arguments")]
    pub command: Option<Vec<String>>,
    pub patterns: Option<BTreeMap<String, String>>,
    pub exit_codes: Option<Vec<i32>>,
    #[serde(default, deserialize_with = "parsed")]
    pub log_limit: Option<MemoryLimit>,
    /// Every other key is the method's to accept or refuse.
    #[serde(flatten)]
    pub options: BTreeMap<String, Value>,
}

impl StudyFile {
    /// Reads a built-in study or a file.
    pub fn load(name: &str) -> Result<Self, StudyError> {
        if let Some((_, text)) = BUILT_IN.iter().find(|(known, _)| *known == name) {
            return Self::parse(name, text);
        }
        let text = (READER.file(Path::new(name))).map_err(|error| match error.cause {
            Cause::Encoding(line) => StudyError::Line {
                file: name.into(),
                line,
                cause: NOT_UTF_8.into(),
            },
            cause => StudyError::Read {
                name: name.into(),
                source: cause.into_io(),
            },
        })?;
        if let Some(offset) = text.find('\0') {
            return Err(Source::new(name, &text).error_at(offset, NOT_UTF_8));
        }
        Self::parse(name, &text)
    }

    fn parse(name: &str, text: &str) -> Result<Self, StudyError> {
        let source = Source::new(name, text);
        match toml::from_str::<Self>(text) {
            Ok(file) => Ok(Self { source, ..file }),
            Err(error) => {
                let offset = error.span().map_or(0, |span| span.start);
                Err(source.error_at(offset, crate::suggest::with_nearest_key(error.message())))
            }
        }
    }
}

impl Source {
    fn new(name: &str, text: &str) -> Self {
        Self {
            name: name.into(),
            text: text.into(),
            directory: Path::new(name).parent().unwrap_or(Path::new("")).into(),
        }
    }
}

fn one_or_more<'de, D: Deserializer<'de>>(input: D) -> Result<Vec<Value>, D::Error> {
    match Value::deserialize(input)? {
        Value::Array(values) if values.is_empty() => Err(D::Error::custom("the list is empty")),
        Value::Array(values) => Ok(values),
        value => Ok(vec![value]),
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

fn arguments<'de, D: Deserializer<'de>>(input: D) -> Result<Option<Vec<String>>, D::Error> {
    match Value::deserialize(input)? {
        Value::Array(words) if !words.is_empty() => Ok(Some(words.iter().map(plain).collect())),
        _ => Err(D::Error::custom(
            r#"a command is a list, such as ["./solver", "{grid}"]: no shell splits it"#,
        )),
    }
}

fn cut_counts<'de, D: Deserializer<'de>>(input: D) -> Result<Option<Vec<u64>>, D::Error> {
    let count = |value: &Value| {
        plain(value).parse().map_err(|_| {
            D::Error::custom(format!("the cut count {value} is not a whole number >= 0"))
        })
    };
    let counts: Result<_, _> = one_or_more(input)?.iter().map(count).collect();
    counts.map(Some)
}
