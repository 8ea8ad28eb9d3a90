//! The exact data of a model whose variables are binary, or fixed at any integer.

use super::{
    integer::{self, LARGEST_SUM},
    model::{Constraint, Model},
};
use crate::{
    program::{Domain, Row},
    ranges::{self, Range},
};

/// The rows of each constraint.
pub fn rows(model: &Model) -> Result<Vec<Vec<Row>>, String> {
    if let Some(column) = model.columns.iter().find(|column| !column.integer) {
        return Err(not_binary(&column.name));
    }
    let largest = |&(column, factor): &(usize, i64)| {
        let value = model.columns[column].constant().unwrap_or(1);
        (factor as f64 * value as f64).abs()
    };
    let is_small = |row: &Row| row.terms.iter().map(largest).sum::<f64>() <= LARGEST_SUM as f64;
    let sides = |constraint: &Constraint| match integer::rows(constraint)? {
        sides if sides.iter().all(is_small) => Ok(sides),
        _ => Err(format!(
            "constraint {}, scaled to integers, can pass 1e14",
            constraint.name
        )),
    };
    model.constraints.iter().map(sides).collect()
}

/// An integer column is binary too if the rows leave it no other value.
pub fn domain(model: &Model, rows: &[Row]) -> Result<Domain, String> {
    let binary = |range: Range| match range {
        [Some(lower @ 0..), Some(upper @ ..=1)] => Some((lower, upper)),
        _ => None,
    };
    let given: Vec<_> = (model.columns.iter().map(integer::range)).collect::<Result<_, _>>()?;
    let (mut domain, tight) = (Domain::default(), ranges::tightened(&given, rows));
    for (index, column) in model.columns.iter().enumerate() {
        let constant = column.constant().map(|value| (value, value));
        let range = match (constant.or(binary(given[index])), &tight) {
            (None, None) => return Err("the model is infeasible, so it has no solution".into()),
            (None, Some(tight)) => binary(tight[index]),
            (range, _) => range,
        };
        let (lower, upper) = range.ok_or_else(|| not_binary(&column.name))?;
        domain.push(lower, upper);
    }
    Ok(domain)
}

/// Takes the fixed columns out of a row.
pub fn move_constants_right(Row { terms, least }: &mut Row, model: &Model) {
    terms.retain(|&(column, factor)| {
        let constant = model.columns[column].constant();
        *least -= factor * constant.unwrap_or(0);
        constant.is_none()
    });
}

fn not_binary(name: &str) -> String {
    format!("variable {name} is not binary")
}
