//! The values that a solution's file gives to a model's columns.

use std::path::Path;

use crate::{
    model::Model,
    solution::{Variable, read_entries},
    text::{Fault, brief, whole_text},
};

/// How the names begin of variables that solvers add: for an indicator (SCIP), and for a range (Gurobi, CPLEX).
const ADDED: [&str; 3] = ["indslack_", "MPS_Rg", "Rg"];

pub struct Point {
    pub values: Vec<f64>,
    pub stated_value: Option<f64>,
    /// No value can be missing from the file's end.
    pub is_whole: bool,
    /// Why the first name that the model lacks was passed over.
    pub stranger: Option<String>,
}

impl Point {
    /// A column that is not listed is 0, unless the model fixes it.
    pub fn read(file: &Path, model: &Model) -> Result<Self, Fault> {
        let (mut values, mut listed, mut stranger) = (vec![f64::NAN; model.columns.len()], 0, None);
        let heading = read_entries(&whole_text(file)?, &model.names, &mut |variable, text| {
            let value = text.parse().ok().filter(|it: &f64| it.is_finite());
            let value = value.ok_or_else(|| format!("{:?} is not a number", brief(text)))?;
            let column = match variable {
                Variable::Place(column) => column,
                Variable::Name(name) if is_added(name) && model.names.get(name).is_none() => {
                    return Ok(());
                }
                Variable::Name(name) => match model.names.variable_like(name) {
                    Ok(column) => column,
                    Err(unknown) => {
                        stranger.get_or_insert(unknown);
                        return Ok(());
                    }
                },
            };
            listed += 1;
            match std::mem::replace(&mut values[column], value).is_nan() {
                true => Ok(()),
                false => Err(format!("{} is listed twice", &model.names[column])),
            }
        })?;
        if listed == 0 && heading.objective.is_none() {
            return Err((None, stranger.unwrap_or("it holds no values".into())));
        }
        for (value, column) in values.iter_mut().zip(&model.columns) {
            if value.is_nan() {
                let is_fixed =
                    column.lower == column.upper && column.lower.is_finite() && !column.semi;
                *value = if is_fixed { column.lower } else { 0.0 };
            }
        }
        Ok(Self {
            is_whole: heading.has_end || listed == values.len(),
            values,
            stated_value: heading.objective,
            stranger,
        })
    }
}

fn is_added(name: &str) -> bool {
    ADDED.iter().any(|start| name.starts_with(start))
}
