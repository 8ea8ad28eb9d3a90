//! How to read a solver's output, ready-made: one of ours by name, or a file of the same form.

use std::{collections::BTreeMap, path::Path};

use serde::{Deserialize, Deserializer, de::Error as _};
use toml::Value;

use crate::{
    Status,
    file::{answers::statuses, source::Source},
    suggestion,
};

const BUILT_IN: [(&str, &str); 12] = [
    ("cbc", include_str!("../../presets/cbc.toml")),
    ("cp-sat", include_str!("../../presets/cp-sat.toml")),
    ("cplex", include_str!("../../presets/cplex.toml")),
    ("dimacs", include_str!("../../presets/dimacs.toml")),
    ("glpk", include_str!("../../presets/glpk.toml")),
    ("gurobi", include_str!("../../presets/gurobi.toml")),
    ("highs", include_str!("../../presets/highs.toml")),
    ("maxsat", include_str!("../../presets/maxsat.toml")),
    ("minizinc", include_str!("../../presets/minizinc.toml")),
    ("sat", include_str!("../../presets/dimacs.toml")),
    ("scip", include_str!("../../presets/scip.toml")),
    ("smt", include_str!("../../presets/smt.toml")),
];

/// Regular expressions by name.
pub(crate) type Patterns = BTreeMap<String, Vec<String>>;

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Preset {
    #[serde(deserialize_with = "patterns")]
    pub patterns: Patterns,
    #[serde(deserialize_with = "patterns")]
    pub columns: Patterns,
    #[serde(deserialize_with = "patterns")]
    pub errors: Patterns,
    #[serde(deserialize_with = "statuses")]
    pub statuses: BTreeMap<String, Status>,
    pub exit_codes: Option<Vec<i32>>,
    pub terminal: bool,
    pub infer_sense: bool,
    pub final_bound: bool,
}

impl Preset {
    pub fn load(name: &str, base: &Path) -> Result<Self, String> {
        let path = base.join(name);
        let source = match BUILT_IN
            .iter()
            .find(|(known, _)| name.eq_ignore_ascii_case(known))
        {
            Some((name, text)) => Source::new(name, text),
            None if path.is_file() => {
                Source::read(&path.to_string_lossy()).map_err(|it| it.to_string())?
            }
            None => {
                let names = BUILT_IN.map(|(name, _)| name);
                let (hint, names) = (suggestion(name, names), names.join(", "));
                return Err(format!(
                    "{name:?} is neither a file nor a preset (presets: {names}){hint}"
                ));
            }
        };
        source.parse().map_err(|error| error.to_string())
    }
}

pub(crate) fn patterns<'de, D: Deserializer<'de>>(input: D) -> Result<Patterns, D::Error> {
    let one = |(key, value): (String, Value)| {
        let texts = match &value {
            Value::Array(values) => values
                .iter()
                .map(|it| it.as_str().map(String::from))
                .collect(),
            value => value.as_str().map(|text| vec![text.to_owned()]),
        };
        let cause = || {
            D::Error::custom(format!(
                "the pattern {key} must be text, or a list of texts"
            ))
        };
        Ok((key.clone(), texts.ok_or_else(cause)?))
    };
    BTreeMap::<String, Value>::deserialize(input)?
        .into_iter()
        .map(one)
        .collect()
}
