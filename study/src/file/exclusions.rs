//! A solver's `exclude`: the combinations of its parameters that make no sense.

use serde::{Deserialize, Deserializer, de::Error as _};
use toml::Value;

use super::value::plain;
use crate::{Config, suggestion};

const CUTS: &str = "cuts";

/// A config is left out if, for every name of one rule, it has one of the values.
#[derive(Clone, Debug, Default)]
pub(crate) struct Exclusions(Vec<Vec<(String, Vec<String>)>>);

impl Exclusions {
    /// A name or value that no config has is refused, since a slip would leave nothing out.
    pub fn apply(&self, configs: &mut Vec<Config>) -> Result<(), String> {
        for (name, values) in self.0.iter().flatten() {
            let known = Vec::from_iter(configs.iter().filter_map(|it| setting(it, name)));
            if known.is_empty() {
                let hint = suggestion(
                    name,
                    configs
                        .iter()
                        .take(1)
                        .flat_map(Config::parameters)
                        .map(|it| it.0),
                );
                return Err(format!(
                    "`exclude` names {name:?}, which is not among `parameters`{hint}"
                ));
            }
            if let Some(value) = values.iter().find(|value| !known.contains(value)) {
                let hint = suggestion(value, known.iter().map(String::as_str));
                return Err(format!(
                    "`exclude` has {name} = {value:?}, which is none of its values{hint}"
                ));
            }
        }
        configs.retain(|config| {
            let holds = |(name, values): &(String, Vec<String>)| {
                setting(config, name).is_some_and(|it| values.contains(&it))
            };
            !self.0.iter().any(|rule| rule.iter().all(holds))
        });
        match configs.is_empty() && !self.0.is_empty() {
            true => Err("`exclude` leaves no config of this solver".into()),
            false => Ok(()),
        }
    }
}

fn setting(config: &Config, name: &str) -> Option<String> {
    match name {
        CUTS => config.cut_count.map(|it| it.to_string()),
        _ => Some(config.parameters().find(|it| it.0 == name)?.1.into()),
    }
}

impl<'de> Deserialize<'de> for Exclusions {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        let values = |value: &Value| match value {
            Value::Array(values) => values.iter().map(plain).collect(),
            value => vec![plain(value)],
        };
        let rule = |rule: Value| match rule {
            Value::Table(rule) => Ok(Vec::from_iter(
                rule.iter().map(|it| (it.0.clone(), values(it.1))),
            )),
            _ => Err(D::Error::custom(
                r#"`exclude` is a list of tables, such as [{ rule = "strong", dive = "on" }]"#,
            )),
        };
        let rules = match Value::deserialize(input)? {
            Value::Array(rules) => rules,
            rule => vec![rule],
        };
        rules
            .into_iter()
            .map(rule)
            .collect::<Result<_, _>>()
            .map(Self)
    }
}
