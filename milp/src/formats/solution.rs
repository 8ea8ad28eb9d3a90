//! A solution of a binary program.

use minclue_answers::internal::{Names, Variable, read_entries};

use super::{Fault, model::Model, number};

/// The value of each column. One that is not listed is 0, unless the model fixes it.
pub fn parse(text: &str, model: &Model) -> Result<Vec<i64>, Fault> {
    let mut names = Names::default();
    for column in &model.columns {
        names.place(&column.name);
    }
    let mut values = vec![None; model.columns.len()];
    read_entries(text, &names, &mut |variable, text| {
        let column = match variable {
            Variable::Place(column) => column,
            Variable::Name(name) => match names.variable_like(name) {
                Err(_) if model.was_slack(name) => return Ok(()),
                found => found?,
            },
        };
        assign(model, column, text, &mut values[column])
    })?;
    let unlisted = (model.columns.iter()).map(|column| column.constant().unwrap_or(0));
    Ok(Vec::from_iter(
        (values.into_iter().zip(unlisted)).map(|(value, unlisted)| value.unwrap_or(unlisted)),
    ))
}

fn assign(model: &Model, column: usize, text: &str, to: &mut Option<i64>) -> Result<(), String> {
    let (name, constant) = (
        &model.columns[column].name,
        model.columns[column].constant(),
    );
    let value = number(text)?;
    let whole = value.round() as i64;
    if (value - whole as f64).abs() > 1e-5 || !(0..=1).contains(&whole) && constant.is_none() {
        return Err(format!("{name} is {text}, not 0 or 1"));
    }
    match to.replace(whole) {
        Some(_) => Err(format!("{name} is listed twice")),
        None => Ok(()),
    }
}
