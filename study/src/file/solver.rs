//! One `[[solver]]` table of a study file.

use std::{collections::BTreeMap, num::NonZeroU16};

use serde::{Deserialize, Deserializer, de::Error as _};
use toml::Value;

use crate::{
    MemoryLimit, Sense, TimeLimit,
    file::{
        answers::AnswerKeys,
        exclusions::Exclusions,
        parameters::Parameters,
        preset::{Patterns, patterns},
        value::{one_or_more, parsed, plain},
    },
};

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default)]
pub(crate) struct Solver {
    pub name: Option<String>,
    pub method: Option<String>,
    #[serde(deserialize_with = "cut_counts")]
    pub cuts: Option<Vec<u64>>,
    pub parameters: Parameters,
    pub exclude: Exclusions,
    #[serde(deserialize_with = "parsed")]
    pub memory_limit: Option<MemoryLimit>,
    #[serde(deserialize_with = "cores")]
    pub cores: Option<NonZeroU16>,
    /// In seconds.
    #[serde(deserialize_with = "grace")]
    pub grace: Option<f64>,
    #[serde(deserialize_with = "parsed")]
    pub sense: Option<Sense>,

    #[serde(deserialize_with = "arguments")]
    pub command: Option<Vec<String>>,
    pub shell: Option<String>,
    #[serde(deserialize_with = "super::sets")]
    pub depends: Option<Vec<String>>,
    pub preset: Option<String>,
    #[serde(deserialize_with = "patterns")]
    pub patterns: Patterns,
    #[serde(deserialize_with = "patterns")]
    pub columns: Patterns,
    pub exit_codes: Option<Vec<i32>>,
    pub env: BTreeMap<String, Value>,
    pub terminal: Option<bool>,
    #[serde(deserialize_with = "parsed")]
    pub log_limit: Option<MemoryLimit>,
    #[serde(flatten)]
    pub answers: AnswerKeys,

    /// Every other key is the method's to accept or refuse.
    #[serde(flatten)]
    pub options: BTreeMap<String, Value>,
}

impl Solver {
    /// Whether it runs somebody else's program.
    pub fn is_program(&self) -> bool {
        self.command.is_some() || self.shell.is_some()
    }
}

fn arguments<'de, D: Deserializer<'de>>(input: D) -> Result<Option<Vec<String>>, D::Error> {
    match Value::deserialize(input)? {
        Value::Array(words) if !words.is_empty() => Ok(Some(words.iter().map(plain).collect())),
        _ => Err(D::Error::custom(
            r#"a command is a list, such as ["./solver", "{grid}"]: no shell splits it. For a line of shell, use the key `shell`"#,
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

fn cores<'de, D: Deserializer<'de>>(input: D) -> Result<Option<NonZeroU16>, D::Error> {
    let text = plain(&Value::deserialize(input)?);
    let cause = |_| {
        D::Error::custom(format!(
            "cores is a whole number from 1 to 65535, not {text}"
        ))
    };
    text.parse().map(Some).map_err(cause)
}

fn grace<'de, D: Deserializer<'de>>(input: D) -> Result<Option<f64>, D::Error> {
    let text = plain(&Value::deserialize(input)?);
    match text.parse() {
        Ok(TimeLimit(Some(seconds))) => Ok(Some(seconds)),
        _ if ["0", "0s"].contains(&text.as_str()) => Ok(Some(0.0)),
        _ => Err(D::Error::custom(format!(
            "grace is a time such as 5s, not {text:?}"
        ))),
    }
}
