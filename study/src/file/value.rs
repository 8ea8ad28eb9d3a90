//! TOML values, read as the command line would read them.

use std::{fmt::Display, str::FromStr};

use serde::{Deserialize, Deserializer, de::Error as _};
use toml::Value;

/// A value as the user would have typed it on the command line.
pub(crate) fn plain(value: &Value) -> String {
    value
        .as_str()
        .map_or_else(|| value.to_string(), str::to_owned)
}

pub(crate) fn parsed<'de, D: Deserializer<'de>, T: FromStr<Err: Display>>(
    input: D,
) -> Result<Option<T>, D::Error> {
    let text = plain(&Value::deserialize(input)?);
    text.parse().map(Some).map_err(D::Error::custom)
}

pub(crate) fn one_or_more<'de, D: Deserializer<'de>>(input: D) -> Result<Vec<Value>, D::Error> {
    match Value::deserialize(input)? {
        Value::Array(values) if values.is_empty() => Err(D::Error::custom("the list is empty")),
        Value::Array(values) => Ok(values),
        value => Ok(vec![value]),
    }
}
