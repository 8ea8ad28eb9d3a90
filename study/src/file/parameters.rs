//! A solver's `parameters`, and their combinations.

use std::collections::BTreeSet;

use serde::{Deserialize, Deserializer, de::Error as _};
use toml::{Table, Value};

use crate::{Program, columns, file::value::plain};

const MOST_COMBINATIONS: usize = 10_000;
/// Placeholders and settings that are not also columns.
const PLACEHOLDERS: [&str; 4] = ["cores", "cuts", "grace", "out"];

/// Each parameter's values, in the file's order.
#[derive(Clone, Debug, Default)]
pub(crate) struct Parameters(Vec<(String, Vec<String>)>);

/// One value for each parameter.
pub(crate) type Combination<'a> = Vec<(&'a str, &'a str)>;

/// The word with these parameters' values in place of their placeholders.
pub(crate) fn fill<'a>(word: &str, values: impl Iterator<Item = (&'a str, &'a str)>) -> String {
    values.fold(word.into(), |word, (name, value)| {
        word.replace(&format!("{{{name}}}"), value)
    })
}

impl Parameters {
    pub fn has(&self, name: &str) -> bool {
        self.0.iter().any(|it| it.0 == name)
    }

    /// Refuses one that the program would never see, whose configs would all be the same.
    pub fn check_used_by(&self, program: &Program) -> Result<(), String> {
        match self
            .0
            .iter()
            .find(|(name, _)| !program.uses(&format!("{{{name}}}")))
        {
            Some((name, _)) => Err(format!(
                "neither the command nor `env` has {{{name}}}, so that parameter would change nothing"
            )),
            None => Ok(()),
        }
    }

    /// The first parameter changes slowest. With no parameters there is one, empty, combination.
    pub fn combinations(&self) -> Vec<Combination<'_>> {
        let mut all: Vec<Combination<'_>> = vec![Vec::new()];
        for (name, values) in &self.0 {
            let pairs = all
                .iter()
                .flat_map(|start| values.iter().map(move |value| (start, value)));
            all = pairs
                .map(|(start, value)| [&start[..], &[(name.as_str(), value.as_str())]].concat())
                .collect();
        }
        all
    }
}

impl<'de> Deserialize<'de> for Parameters {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        let each = Table::deserialize(input)?
            .into_iter()
            .map(|(name, value)| parameter(name, value));
        let parameters: Vec<_> = each.collect::<Result<_, _>>().map_err(D::Error::custom)?;
        let count =
            (parameters.iter()).fold(1, |count: usize, it| count.saturating_mul(it.1.len()));
        if count > MOST_COMBINATIONS {
            return Err(D::Error::custom(format!(
                "the parameters have more than {MOST_COMBINATIONS} combinations"
            )));
        }
        Ok(Self(parameters))
    }
}

fn parameter(name: String, value: Value) -> Result<(String, Vec<String>), String> {
    if name.is_empty() || name.contains(['{', '}']) {
        return Err(format!("a parameter cannot be called {name:?}"));
    }
    if columns::is_reserved(&name) || PLACEHOLDERS.contains(&name.as_str()) {
        return Err(format!(
            "{name} is a column or placeholder of ours; give the parameter another name"
        ));
    }
    let values = match value {
        Value::Array(values) => values,
        value => vec![value],
    };
    if values.is_empty() || values.iter().any(|it| it.is_array() || it.is_table()) {
        return Err(format!(
            "the parameter {name} needs a value or a list of values, such as [1, 2]"
        ));
    }
    let values = Vec::from_iter(values.iter().map(plain));
    if BTreeSet::from_iter(&values).len() < values.len() {
        return Err(format!("the parameter {name} has a value twice"));
    }
    Ok((name, values))
}
