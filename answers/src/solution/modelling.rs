//! What modelling tools save: PuLP's `to_json`, Pyomo's results, Gurobi's JSON, and plain objects of names and values.

use serde_json::Value;

use super::entry::Entries;
use crate::text::{Fault, lines};

const NO_VALUES: &str = "it holds no values of variables";

pub fn json(text: &str, out: &mut Entries) -> Result<(), Fault> {
    let whole: Value = serde_json::from_str(text)
        .map_err(|error| (Some(error.line()), format!("it is not JSON: {error}")))?;
    out.heading.has_end = true;
    let objective = &whole["SolutionInfo"]["ObjVal"];
    if !objective.is_null() {
        out.objective(1, &plain_text(objective))?;
    }
    let pairs = (pulp(&whole).or_else(|| pyomo(&whole))).or_else(|| gurobi(&whole));
    let pairs = pairs.or_else(|| plain(whole.get("solution").unwrap_or(&whole)));
    // PuLP leaves a variable that is in no constraint without a value.
    let pairs = pairs.into_iter().flatten().filter(|it| !it.1.is_null());
    let mut has_values = !objective.is_null();
    for (name, value) in pairs {
        out.named(None, name, &plain_text(value))?;
        has_values = true;
    }
    has_values.then_some(()).ok_or((None, NO_VALUES.into()))
}

fn plain_text(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), Into::into)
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

/// It lists only the variables that are not 0.
fn gurobi(whole: &Value) -> Pairs<'_> {
    whole.get("SolutionInfo")?;
    let variables = whole["Vars"].as_array().into_iter().flatten();
    (variables.map(|it| Some((it["VarName"].as_str()?, &it["X"])))).collect()
}

fn plain(object: &Value) -> Pairs<'_> {
    let pairs = object.as_object()?.iter();
    Some(pairs.map(|(name, value)| (name.as_str(), value)).collect())
}

/// Pyomo's `results.yml`: below `Variable:`, each name has a line, and its `Value:` another.
pub fn yaml(text: &str, out: &mut Entries) -> Result<(), Fault> {
    let indent = |text: &str| text.len() - text.trim_start().len();
    let mut lines = lines(text, '#');
    let heading = lines.find(|(_, text)| text.trim() == "Variable:");
    let outer = heading.map_or(0, |(_, text)| indent(text));
    let (mut has_values, mut name) = (false, "");
    for (line, text) in lines.take_while(|(_, text)| indent(text) > outer) {
        if let Some(key) = text.trim().strip_suffix(':') {
            name = key.trim_matches(['"', '\'']);
        } else if let Some(value) = text.trim().strip_prefix("Value:") {
            out.named(Some(line), name, value.trim())?;
            has_values = true;
        }
    }
    has_values.then_some(()).ok_or((None, NO_VALUES.into()))
}
