//! The points of a system that are all zeros and ones. Each is given by its columns at 1.

use std::ops::ControlFlow::{Break, Continue};

use super::{Answer, Deadline, Equations, is_past};
use crate::{
    SolveError,
    engine::{Claim, Engine},
    mip::tune_for_small_programs,
    program::{Domain, Program, Row},
    tree,
};

/// Any binary point, by HiGHS's branch and cut, and the nodes that it took. The point is checked.
pub fn find_binary(
    equations: &Equations,
    seed: u64,
    deadline: Deadline,
) -> Result<(Answer<Vec<usize>>, u64), SolveError> {
    if let Some(answer) = equations.obvious_answer() {
        return Ok((answer, 0));
    }
    let mut engine = equations.engine(1.0, true);
    tune_for_small_programs(&mut engine);
    engine.set("random_seed", (seed % i32::MAX as u64) as i32);
    engine.stop_at(deadline);
    let mut claim = engine.run();
    if claim == Claim::Infeasible {
        // The presolve of HiGHS 1.16.0 has called a feasible program infeasible.
        engine.forget_basis();
        engine.set("presolve", "off");
        engine.stop_at(deadline);
        claim = engine.run();
    }
    let answer = match (claim, checked_point(&engine, equations)) {
        (Claim::Optimal, Some(ones)) => Answer::Found(ones),
        (Claim::Infeasible, _) => Answer::Infeasible,
        (Claim::TimeLimit, _) => Answer::Stopped,
        _ => return Err(SolveError("a binary program")),
    };
    Ok((answer, engine.mip_nodes()))
}

fn checked_point(engine: &Engine, equations: &Equations) -> Option<Vec<usize>> {
    let point = engine.solution().0;
    let ones = Vec::from_iter((0..point.len()).filter(|&column| point[column] > 0.5));
    equations.hold_at(&ones).then_some(ones)
}

/// The best point known, and what is proven of it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Proof {
    /// Its columns at 1.
    pub ones: Vec<usize>,
    /// No point costs less. This is its own cost unless the deadline passed.
    pub bound: i64,
}

/// Improves a point until it is proven to be the cheapest. `known.bound` must be true.
///
/// HiGHS only proposes points. A higher bound comes from our own tree, whose bounds rest on no
/// tolerance.
///
/// # Panics
/// If `known.ones` is no point of the system.
pub fn minimise_binary(
    equations: &Equations,
    costs: &[i64],
    mut known: Proof,
    deadline: Deadline,
) -> Proof {
    assert!(equations.hold_at(&known.ones), "the start is no point");
    let cost = |ones: &[usize]| ones.iter().map(|&column| costs[column]).sum::<i64>();
    if cost(&known.ones) > known.bound {
        let proposed = propose(equations, costs, &known, deadline);
        if let Some(ones) = proposed.filter(|ones| cost(ones) < cost(&known.ones)) {
            known.ones = ones;
        }
    }
    if cost(&known.ones) <= known.bound {
        return known;
    }
    let mut state = tree::State {
        best: Some((cost(&known.ones), dense(&known.ones, costs.len()))),
        ..tree::State::default()
    };
    let is_enough = |state: &tree::State| state.best.iter().any(|best| best.0 <= known.bound);
    let _ = tree::improve(
        &program(equations, costs),
        tree::Lps::Highs,
        &mut state,
        &mut |state| match is_past(deadline) || is_enough(state) {
            true => Break(()),
            false => Continue(()),
        },
    );
    let (value, point) = state
        .best
        .expect("the tree keeps its start or a better point");
    Proof {
        ones: (0..point.len()).filter(|&it| point[it] == 1).collect(),
        bound: known.bound.max(state.bound.unwrap_or(i64::MIN)).min(value),
    }
}

fn propose(
    equations: &Equations,
    costs: &[i64],
    known: &Proof,
    deadline: Deadline,
) -> Option<Vec<usize>> {
    let mut engine = equations.engine(1.0, true);
    engine.set_costs(costs);
    tune_for_small_programs(&mut engine);
    engine.set("objective_target", known.bound as f64 + 0.5);
    engine.start_from(&dense(&known.ones, costs.len()));
    engine.stop_at(deadline);
    engine.run();
    checked_point(&engine, equations)
}

fn dense(ones: &[usize], columns: usize) -> Vec<i64> {
    let mut point = vec![0; columns];
    ones.iter().for_each(|&column| point[column] = 1);
    point
}

fn program(equations: &Equations, costs: &[i64]) -> Program {
    let mut terms = vec![Vec::new(); equations.rows()];
    for column in 0..equations.columns() {
        for (row, factor) in equations.column(column) {
            terms[row].push((column, i64::from(factor)));
        }
    }
    let both_ways = |(terms, &side): (Vec<(usize, i64)>, &i32)| {
        [
            Row::at_least(terms.clone(), side.into()),
            Row::at_most(terms, side.into()),
        ]
    };
    Program {
        costs: costs.to_vec(),
        domain: Domain::binary(costs.len()),
        rows: (terms.into_iter().zip(&equations.sides))
            .flat_map(both_ways)
            .collect(),
    }
}
