//! What modelling tools save: PuLP's `to_json`, Pyomo's results, and plain objects of names and values.

use serde_json::Value;

use super::entry::Entry;
use crate::formats::{Fault, lines};

const NO_VALUES: &str = "it holds no values of variables";

pub fn json(text: &str) -> Result<Vec<Entry>, Fault> {
    let whole: Value = serde_json::from_str(text)
        .map_err(|error| (Some(error.line()), format!("it is not JSON: {error}")))?;
    let pairs = pulp(&whole).or_else(|| pyomo(&whole));
    let pairs = pairs.or_else(|| plain(whole.get("solution").unwrap_or(&whole)));
    // PuLP leaves a variable that is in no constraint without a value.
    let pairs = pairs.into_iter().flatten().filter(|it| !it.1.is_null());
    let entry = |(name, value): (&str, &Value)| Entry::named(None, name, &value.to_string());
    some(pairs.map(entry).collect())
}

type Pairs<'a> = Option<Vec<(&'a str, &'a Value)>>;

fn pulp(whole: &Value) -> Pairs<'_> {
    let variables = whole["variables"].as_array()?.iter();
    (variables.map(|it| Some((it["name"].as_str()?, &it["varValue"])))).collect()
}

fn pyomo(whole: &Value) -> Pairs<'_> {
    let solutions = whole["Solution"].as_array()?;
    let variables = solutions.iter().find_map(|it| it["Variable"].as_object());
    let variables = variables.into_iter().flatten();
    Some(Vec::from_iter(
        variables.map(|(name, fields)| (name.as_str(), &fields["Value"])),
    ))
}

fn plain(object: &Value) -> Pairs<'_> {
    let pairs = object.as_object()?.iter();
    Some(pairs.map(|(name, value)| (name.as_str(), value)).collect())
}

/// Pyomo's `results.yml`: below `Variable:`, each name has a line, and its `Value:` another.
pub fn yaml(text: &str) -> Result<Vec<Entry>, Fault> {
    let indent = |text: &str| text.len() - text.trim_start().len();
    let mut lines = lines(text, '#');
    let heading = lines.find(|(_, text)| text.trim() == "Variable:");
    let outer = heading.map_or(0, |(_, text)| indent(text));
    let (mut entries, mut name) = (Vec::new(), "");
    for (line, text) in lines.take_while(|(_, text)| indent(text) > outer) {
        if let Some(key) = text.trim().strip_suffix(':') {
            name = key.trim_matches(['"', '\'']);
        } else if let Some(value) = text.trim().strip_prefix("Value:") {
            entries.push(Entry::named(Some(line), name, value.trim()));
        }
    }
    some(entries)
}

fn some(entries: Vec<Entry>) -> Result<Vec<Entry>, Fault> {
    match entries.is_empty() {
        true => Err((None, NO_VALUES.into())),
        false => Ok(entries),
    }
}
