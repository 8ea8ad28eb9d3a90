//! A solution of a binary program, as solvers and modelling tools write it. The content tells which did.

mod cbc;
mod entry;
mod glpk;
mod highs;
mod listing;
mod modelling;
mod names;
mod table;

use entry::{Entry, Variable};
use names::Names;

use super::{Fault, lines, model::Model, number};

/// The value of each column. One that is not listed is 0, unless the model fixes it.
pub fn parse(text: &str, model: &Model) -> Result<Vec<i64>, Fault> {
    let names = Names::new(model);
    let mut values = vec![None; model.columns.len()];
    for entry in entries(text, model)? {
        assign(&entry, &names, model, &mut values).map_err(|cause| (entry.line, cause))?;
    }
    let unlisted = (model.columns.iter()).map(|column| column.constant().unwrap_or(0));
    Ok(Vec::from_iter(
        (values.into_iter().zip(unlisted)).map(|(value, unlisted)| value.unwrap_or(unlisted)),
    ))
}

fn entries(text: &str, model: &Model) -> Result<Vec<Entry>, Fault> {
    let first = lines(text, '#').next().map_or("", |line| line.1.trim());
    let has_line = |start: &str| text.lines().any(|line| line.starts_with(start));
    if first.starts_with('{') {
        modelling::json(text)
    } else if first == "Model status" {
        highs::raw(text)
    } else if first == "Columns" && has_line("Model status") {
        highs::pretty(text)
    } else if ["s mip ", "s bas ", "s ipt "].into_iter().any(has_line) {
        glpk::raw(text, model.columns.len())
    } else if first.starts_with("Problem:") && has_line("Status:") {
        glpk::printable(text)
    } else if has_line("Solution:") || first.starts_with("Problem:") {
        modelling::yaml(text)
    } else if first.contains(" - objective value") {
        cbc::entries(text)
    } else {
        listing::entries(text, model)
    }
}

fn assign(
    entry: &Entry,
    names: &Names,
    model: &Model,
    values: &mut [Option<i64>],
) -> Result<(), String> {
    let column = match &entry.variable {
        Variable::Place(column) => *column,
        Variable::Name(name) => match names.find(name) {
            Err(_) if model.was_slack(name) => return Ok(()),
            found => found?,
        },
    };
    let (name, text) = (&model.columns[column].name, &entry.value);
    let value = number(text)?;
    let whole = value.round() as i64;
    let constant = model.columns[column].constant();
    if (value - whole as f64).abs() > 1e-5 || !(0..=1).contains(&whole) && constant.is_none() {
        return Err(format!("{name} is {text}, not 0 or 1"));
    }
    match values[column].replace(whole) {
        Some(_) => Err(format!("{name} is listed twice")),
        None => Ok(()),
    }
}
