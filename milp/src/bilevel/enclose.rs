//! Finite bounds for columns that were given none.

use super::farkas;
use crate::{
    engine::{Claim, Engine},
    lp::{Answer, Lp},
    program::{Domain, Row},
    ranges::{self, LARGEST, Range},
};

/// Which missing bounds come from an LP.
#[derive(Clone, Copy, PartialEq)]
pub enum Effort {
    /// Those that propagation does not find.
    Least,
    /// All. They may be far tighter, but each takes two LPs.
    Most,
}

pub enum NoBox {
    /// Proven: the rows have no integer point.
    Infeasible,
    /// HiGHS says so, but without this column's bound that could not be proven.
    SeemsInfeasible(usize),
    /// This column defies a bound.
    Unbounded(usize),
}

/// A box that holds every integer point of the rows within the ranges.
pub fn enclose(ranges: &[Range], rows: &[Row], effort: Effort) -> Result<Domain, NoBox> {
    let mut completed = ranges.to_vec();
    if ranges.as_flattened().contains(&None) && !ranges::complete(&mut completed, rows) {
        return Err(NoBox::Infeasible);
    }
    let ranges = if effort == Effort::Least {
        &completed
    } else {
        ranges
    };
    let ends = (0..ranges.len()).flat_map(|column| [(column, false), (column, true)]);
    let missing = Vec::from_iter(
        ends.filter(|&(column, upper)| ranges[column][usize::from(upper)].is_none()),
    );
    let mut domain = Domain::default();
    for [lower, upper] in ranges {
        domain.push(lower.unwrap_or(0), upper.unwrap_or(0));
    }
    let Some(&(first, _)) = missing.first() else {
        return Ok(domain);
    };
    let towards = |column: usize, upper: bool| {
        let mut costs = vec![0; ranges.len()];
        costs[column] = if upper { -1 } else { 1 };
        costs
    };

    let end = |end: Option<i64>, infinity: f64| end.map_or(infinity, |end| end as f64);
    let open = ranges
        .iter()
        .map(|range| (end(range[0], -f64::INFINITY), end(range[1], f64::INFINITY)));
    let mut engine = Engine::with_columns(&vec![0; ranges.len()], open, false);
    engine.add_rows(rows);
    // Presolve would leave no multipliers.
    engine.set("presolve", "off");
    if engine.run() == Claim::Infeasible {
        let ray = engine.dual_ray();
        return Err(
            match ray.is_some_and(|ray| farkas::refutes(&ray, rows, ranges)) {
                true => NoBox::Infeasible,
                false => NoBox::SeemsInfeasible(first),
            },
        );
    }
    for &(column, upper) in &missing {
        engine.set_costs(&towards(column, upper));
        let extreme = (engine.run() == Claim::Optimal).then(|| engine.solution().0[column]);
        let extreme = extreme
            .filter(|it| it.abs() < LARGEST as f64)
            .ok_or(NoBox::Unbounded(column))?;
        match upper {
            true => domain.upper[column] = extreme.ceil() as i64 + 1,
            false => domain.lower[column] = extreme.floor() as i64 - 1,
        }
    }

    // The polyhedron is convex, so if it touches none of the new faces it does not cross them.
    let mut lp = Lp::new(&vec![0; ranges.len()], &domain);
    lp.add_rows(rows.iter().cloned());
    for &(column, upper) in &missing {
        let costs = towards(column, upper);
        lp.set_costs(&costs);
        let face = (costs[column] * domain.end(column, upper)) as f64;
        if !matches!(lp.solve(&domain, None), Answer::Open(vertex) if vertex.bound > face) {
            return Err(NoBox::Unbounded(column));
        }
    }
    Ok(domain)
}
