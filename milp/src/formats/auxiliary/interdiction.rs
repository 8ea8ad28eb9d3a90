//! MibS's short form for interdiction, in which the model holds only the follower's problem.
//!
//! The auxiliary file's indices count in the whole program. Its columns are a binary x for each of
//! the model's y, and then those. Its rows are the budget, the model's, and `y <= U (1 - x)` for each y.

use super::{listing::Listing, roles};
use crate::{
    formats::{
        Fault, integer,
        model::{Column, Model, Roles},
    },
    ranges::{self, Range},
};

/// Replaces the follower's problem by the whole program.
pub fn expand(listing: &Listing, model: &mut Model) -> Result<Roles, Fault> {
    let fail = |cause: String| (None, format!("in the short form for interdiction, {cause}"));
    let (count, own_rows) = (model.columns.len(), model.constraints.len());
    let budget = listing.budget;
    let budget = budget.ok_or_else(|| fail("an IB line must give the budget".into()))?;
    if listing.prices.len() != count {
        let given = listing.prices.len();
        return Err(fail(format!(
            "each of the model's {count} variables needs an IC line, but there are {given}"
        )));
    }
    *model = whole_program(model, &listing.prices, budget).map_err(fail)?;
    let mut roles = roles::resolve(listing, model)?;
    if roles.columns.len() < count || roles.columns.iter().any(|it| it.0 < count) {
        return Err(fail(format!(
            "all the model's variables are the follower's, with the indices {count} to {}",
            2 * count - 1
        )));
    }
    let listed = roles.rows.iter().filter(|row| (1..=own_rows).contains(row));
    if listed.count() < own_rows || roles.rows.contains(&0) {
        return Err(fail(
            "all the model's constraints are the follower's, and count from 1, after the budget"
                .into(),
        ));
    }
    // The last rows have no names in the model, so a file by name cannot list them.
    roles.rows = (1..model.constraints.len()).collect();
    Ok(roles)
}

fn whole_program(follower: &Model, prices: &[f64], budget: f64) -> Result<Model, String> {
    let count = follower.columns.len();
    let mut whole = Model::default();
    (whole.maximise, whole.offset) = (follower.maximise, -follower.offset);
    for column in &follower.columns {
        let mut name = format!("interdict_{}", column.name);
        while follower.find(&name).is_ok() || whole.find(&name).is_ok() {
            name.push('_');
        }
        whole.binary(&name, 0.0);
    }
    for column in &follower.columns {
        let index = whole.column(&column.name);
        whole.columns[index] = Column {
            cost: -column.cost,
            ..column.clone()
        };
    }
    let spent = prices.iter().copied().enumerate().collect();
    whole.at_most("of the budget".into(), spent, budget);
    for constraint in &follower.constraints {
        let mut constraint = constraint.clone();
        constraint.terms.iter_mut().for_each(|term| term.0 += count);
        whole.constraints.push(constraint);
    }
    for (x, most) in upper_bounds(follower)?.into_iter().enumerate() {
        let name = format!("that interdicts {}", follower.columns[x].name);
        whole.at_most(name, vec![(x, most), (count + x, 1.0)], most);
    }
    Ok(whole)
}

/// As they are written, or else as the constraints imply them.
fn upper_bounds(follower: &Model) -> Result<Vec<f64>, String> {
    let columns = &follower.columns;
    let mut ranges: Vec<_> = (columns.iter().map(integer::range)).collect::<Result<_, _>>()?;
    let mut is_feasible = true;
    if ranges.iter().any(|range| range[1].is_none()) {
        let rows: Result<Vec<_>, _> = follower.constraints.iter().map(integer::rows).collect();
        is_feasible = ranges::complete(&mut ranges, &rows?.concat());
    }
    let bound = |(column, [_, upper]): (&Column, Range)| match upper {
        Some(upper) => Ok(upper.max(0) as f64),
        // The program is then infeasible, or refused, whatever stands here.
        None if !is_feasible || !column.integer => Ok(0.0),
        None => Err(format!("variable {} needs an upper bound", column.name)),
    };
    columns.iter().zip(ranges).map(bound).collect()
}
