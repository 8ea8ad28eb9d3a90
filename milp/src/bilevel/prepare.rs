//! From a model as it was written to exact integer data, or to the reason why there is none.

use std::collections::HashSet;

use super::{
    Problem,
    enclose::{Effort, NoBox, enclose},
    follower::Follower,
};
use crate::{
    formats::{
        integer::{self, LARGEST_SUM, Unit},
        model::{Model, Roles},
    },
    program::{Domain, Program, Row},
    ranges::Range,
};

enum Refusal {
    /// Tighter bounds may mend it.
    TooLarge(String),
    Final(String),
}

impl From<String> for Refusal {
    fn from(cause: String) -> Self {
        Self::Final(cause)
    }
}

impl Problem {
    pub(crate) fn new(model: &Model, roles: &Roles) -> Result<Self, String> {
        let outcome = match Self::prepare(model, roles, Effort::Least) {
            Err(first @ Refusal::TooLarge(_)) => {
                Self::prepare(model, roles, Effort::Most).or(Err(first))
            }
            outcome => outcome,
        };
        outcome.map_err(|(Refusal::TooLarge(cause) | Refusal::Final(cause))| cause)
    }

    /// What stands for a model whose constraints are proven to have no point.
    fn infeasible(unit: Unit) -> Self {
        Self {
            names: Vec::new(),
            leader_rows: vec![0],
            follower: Follower::new(Vec::new(), Vec::new(), &[], &Domain::default()),
            program: Program {
                costs: Vec::new(),
                domain: Domain::default(),
                rows: vec![Row::at_least([], 1)],
            },
            unit,
            offset: 0.0,
        }
    }

    fn prepare(model: &Model, roles: &Roles, effort: Effort) -> Result<Self, Refusal> {
        let directed = |unit: Unit| if model.maximise { unit.negated() } else { unit };
        let without_box = |why: NoBox, rows: &str| {
            let (column, doubt) = match why {
                NoBox::Infeasible => return Ok(Self::infeasible(directed(Unit::ONE))),
                NoBox::SeemsInfeasible(column) => (column, ", which seem to be infeasible"),
                NoBox::Unbounded(column) => (column, ""),
            };
            let name = &model.columns[column].name;
            Err(Refusal::Final(format!(
                "variable {name} lacks a bound within 1e9, and none could be proven from {rows}{doubt}; give it bounds"
            )))
        };
        if let Some(column) = model.columns.iter().find(|column| !column.integer) {
            let name = &column.name;
            return Err(Refusal::Final(format!(
                "variable {name} is continuous; only integer programs are solved"
            )));
        }
        let mut ranges: Vec<_> = model
            .columns
            .iter()
            .map(integer::range)
            .collect::<Result<_, _>>()?;
        let by_constraint: Vec<_> = model
            .constraints
            .iter()
            .map(integer::rows)
            .collect::<Result<_, _>>()?;
        let sign = if model.maximise { -1.0 } else { 1.0 };
        let (costs, unit) = integer::scale(model.columns.iter().map(|column| sign * column.cost))
            .ok_or_else(|| integer::too_fine("the leader's objective"))?;
        let (follower_costs, _) = integer::scale(roles.columns.iter().map(|&(_, cost)| cost))
            .ok_or_else(|| integer::too_fine("the follower's objective"))?;
        let follower_columns = Vec::from_iter(roles.columns.iter().map(|&(column, _)| column));

        let objective = follower_columns
            .iter()
            .copied()
            .zip(follower_costs.iter().copied());
        let objective = Row::at_least(objective, 0);
        let follower_rows = Vec::from_iter(
            roles
                .rows
                .iter()
                .flat_map(|&row| by_constraint[row].clone()),
        );
        fix_dominated(&mut ranges, &objective, &follower_rows);

        let rows = by_constraint.concat();
        let domain = match enclose(&ranges, &rows, effort) {
            Ok(domain) => domain,
            Err(why) => return without_box(why, "the constraints"),
        };

        // The follower does not see the leader's constraints, so it may need a larger box. Only
        // answers that are as good as some high point's matter.
        let mut own_ranges = Vec::from_iter(
            domain
                .ranges()
                .map(|(lower, upper)| [Some(lower), Some(upper)]),
        );
        for &column in &follower_columns {
            own_ranges[column] = ranges[column];
        }
        check_size("the follower's objective", &objective, &domain)?;
        let relevant = Row::at_most(objective.terms.clone(), objective.room(&domain) as i64);
        let own_rows = [&follower_rows[..], &[relevant]].concat();
        let own_domain = match enclose(&own_ranges, &own_rows, effort) {
            Ok(domain) => domain,
            Err(why) => return without_box(why, "the follower's constraints"),
        };

        for domain in [&domain, &own_domain] {
            let leaders = Row::at_least(costs.iter().copied().enumerate(), 0);
            check_size("the leader's objective", &leaders, domain)?;
            check_size("the follower's objective", &objective, domain)?;
            for (constraint, rows) in model.constraints.iter().zip(&by_constraint) {
                let what = format!("constraint {}", constraint.name);
                rows.iter()
                    .try_for_each(|row| check_size(&what, row, domain))?;
            }
        }
        let followers: HashSet<_> = roles.rows.iter().collect();
        let owners = (by_constraint.iter().enumerate())
            .flat_map(|(constraint, rows)| rows.iter().map(move |_| constraint));
        let leaders = owners.enumerate().filter(|it| !followers.contains(&it.1));
        Ok(Self {
            names: model.column_names(),
            leader_rows: leaders.map(|it| it.0).collect(),
            follower: Follower::new(
                follower_columns,
                follower_costs,
                &follower_rows,
                &own_domain,
            ),
            program: Program {
                costs,
                domain,
                rows,
            },
            unit: directed(unit),
            offset: model.offset,
        })
    }
}

/// Follower preprocessing. If moving a column one way improves the follower's objective and harms
/// none of its constraints, every best answer has it at that bound.
fn fix_dominated(ranges: &mut [Range], objective: &Row, rows: &[Row]) {
    let terms = rows.iter().flat_map(|row| &row.terms);
    let helps: HashSet<_> = terms
        .map(|&(column, factor)| (column, factor > 0))
        .collect();
    for &(column, cost) in &objective.terms {
        let cheap_end = ranges[column][usize::from(cost < 0)];
        let empty = matches!(ranges[column], [Some(lower), Some(upper)] if lower > upper);
        if cheap_end.is_some() && !empty && !helps.contains(&(column, cost > 0)) {
            ranges[column] = [cheap_end; 2];
        }
    }
}

fn check_size(what: &str, row: &Row, domain: &Domain) -> Result<(), Refusal> {
    let largest = |&(column, factor): &(usize, i64)| factor.abs() as f64 * domain.reach(column);
    match row.terms.iter().map(largest).sum::<f64>() <= LARGEST_SUM as f64 {
        true => Ok(()),
        false => Err(Refusal::TooLarge(format!(
            "{what}, scaled to integers, can pass 1e14; tighten the bounds"
        ))),
    }
}
