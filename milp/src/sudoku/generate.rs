//! The two ways to make the smallest minimal unavoidable sets.

use std::ops::ControlFlow::{self, Break, Continue};

use good_lp::{Expression, ProblemVariables, SolverModel, variable};
use minclue_instances::{Grid, Shape};

use super::models::{choice_groups, own_choice};
use crate::{
    SolveError,
    choice::named,
    engine::{Claim, Engine},
    mip::tune_for_small_programs,
    program::Row,
};

const FAILED: SolveError = SolveError("the program GENERATE");

/// Makes minimal unavoidable sets, smallest first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Generator {
    /// The enumeration of `minclue-solver`.
    #[default]
    Search,
    /// The paper's integer program GENERATE. Sets of one size come as HiGHS finds them.
    Ilp,
}

named!(Generator { Search => "search", Ilp => "ilp" });

/// Takes each set as it comes, or `None` as a chance to stop.
type Each<'a> = &'a mut dyn FnMut(Option<&[usize]>) -> ControlFlow<()>;

impl Generator {
    /// A warning for a count that would take hours at the least, or that no such grid reaches.
    pub fn warning(self, shape: Shape, count: u64) -> Option<String> {
        let most = match self {
            Self::Search => 500_000,
            Self::Ilp => 20_000,
        };
        let side = shape.side();
        let cause = match side {
            _ if count <= most => return None,
            ..9 => "it has fewer, and all of them are made",
            _ => "making them may take hours or for ever; a few thousand are usual",
        };
        Some(format!(
            "{count} sets are far too many for a {side}x{side} grid: {cause}"
        ))
    }

    /// Calls `each` with the cells of the first `count` sets, and now and then with `None`, until
    /// it breaks. A small grid may have fewer sets.
    pub fn generate(self, grid: &Grid, count: usize, each: Each) -> Result<(), SolveError> {
        match self {
            Self::Search => minclue_solver::smallest_sets(grid, count, &mut |set| each(Some(set))),
            Self::Ilp => by_ilp(grid, count, each)
                .continue_value()
                .unwrap_or(Ok(()))?,
        }
        Ok(())
    }
}

fn by_ilp(grid: &Grid, count: usize, each: Each) -> ControlFlow<(), Result<(), SolveError>> {
    let cells = grid.shape().cells();
    let Some(mut engine) = grids_at_a_distance(grid) else {
        return Continue(Err(FAILED));
    };
    tune_for_small_programs(&mut engine);
    engine.set("mip_heuristic_run_feasibility_jump", true);
    let (mut size, mut found) = (1, 0);
    while found < count && size <= cells {
        let kept = (cells - size) as f64;
        engine.set_row_bounds(0, kept, kept);
        engine.set("presolve", "on");
        let mut claim = engine.run_mip(&mut |_, _| each(None))?;
        if claim != Claim::Optimal {
            // The presolve of HiGHS 1.16.0 can lose solutions, so a size is not ended on its word.
            engine.set("presolve", "off");
            engine.forget_basis();
            claim = engine.run_mip(&mut |_, _| each(None))?;
        }
        match claim {
            Claim::Infeasible => size += 1,
            Claim::Optimal => {
                let point = engine.solution().0;
                let changed = |&cell: &usize| point[own_choice(grid, cell)] < 0.5;
                let set = Vec::from_iter((0..cells).filter(changed));
                if set.len() != size || !is_grid(grid, &point) {
                    return Continue(Err(FAILED));
                }
                each(Some(&set))?;
                found += 1;
                // N2 bars this set and every set that holds it.
                let choices = Vec::from_iter(set.iter().map(|&cell| own_choice(grid, cell)));
                engine.add_rows([&Row::cover(&choices)]);
            }
            _ => return Continue(Err(FAILED)),
        }
    }
    Break(())
}

/// G0 to G3, after D1 as row 0, whose side is the number of cells that keep their digit.
fn grids_at_a_distance(grid: &Grid) -> Option<Engine> {
    let shape = grid.shape();
    let mut variables = ProblemVariables::new();
    let x = variables.add_vector(variable().binary(), shape.cells() * shape.side());
    let mut problem = variables.minimise(0).using(good_lp::highs);
    let kept: Expression = (0..shape.cells())
        .map(|cell| x[own_choice(grid, cell)])
        .sum();
    problem.add_constraint(kept.eq(0));
    for group in choice_groups(shape).iter().flatten() {
        problem.add_constraint(
            group
                .iter()
                .map(|&choice| x[choice])
                .sum::<Expression>()
                .eq(1),
        );
    }
    problem.try_into_inner().ok().map(Engine::new)
}

/// A set that is not unavoidable would spoil every proof, so HiGHS's grid is checked.
fn is_grid(grid: &Grid, point: &[f64]) -> bool {
    let taken = |group: &Vec<usize>| group.iter().filter(|&&choice| point[choice] >= 0.5).count();
    choice_groups(grid.shape())
        .iter()
        .flatten()
        .all(|group| taken(group) == 1)
}
