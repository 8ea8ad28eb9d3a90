//! LP format has no ranges, so GLPK, CPLEX and Gurobi write one as an equation with a continuous slack.

use super::{integer::add, model::Model};

/// Turns each such equation back into a range, and drops its slack.
pub fn restore_ranges(model: &mut Model) {
    let mut uses = vec![0; model.columns.len()];
    for &(column, _) in model.constraints.iter().flat_map(|it| &it.terms) {
        uses[column] += 1;
    }
    let mut is_slack = vec![false; uses.len()];
    for constraint in model.constraints.iter_mut() {
        let is_own_slack = |&(index, factor): &(usize, f64)| {
            let column = &model.columns[index];
            let name = column.name.as_str();
            (name.starts_with("~r_") || name.strip_prefix("Rg") == Some(&constraint.name))
                && (factor.abs(), column.cost, uses[index]) == (1.0, 0.0, 1)
                && !column.integer
                && column.lower <= column.upper
        };
        if constraint.lower == constraint.upper
            && constraint.lower.is_finite()
            && let Some(place) = constraint.terms.iter().position(is_own_slack)
        {
            let (index, factor) = constraint.terms.remove(place);
            let slack = &model.columns[index];
            let (least, most) = match factor < 0.0 {
                true => (slack.lower, slack.upper),
                false => (-slack.upper, -slack.lower),
            };
            constraint.lower = add(constraint.lower, least);
            constraint.upper = add(constraint.upper, most);
            is_slack[index] = true;
        }
    }
    if is_slack.contains(&true) {
        model.drop_slacks(&is_slack);
    }
}
