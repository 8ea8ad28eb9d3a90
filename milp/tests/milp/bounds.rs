//! Variables that are given no bounds.

use minclue_milp::{
    Status,
    bilevel::{Problem, Separation},
};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::{
    go_on,
    small_program::{Constraint, SmallProgram, dot, factors},
    with_files,
};

fn solve(model: &str) -> Result<(Status, Option<f64>), String> {
    let problem = with_files(model, "N 0\nM 0", Problem::read).map_err(|it| it.to_string())?;
    let outcome = problem.solve(Separation::Sep2, &mut go_on);
    Ok((outcome.status, outcome.progress.objective))
}

fn free(rows: &str) -> String {
    format!("min\n x\nst\n{rows}\nbounds\n x free\n y free\n z free\ngeneral\n x y z\nend")
}

#[test]
fn an_infeasible_model_needs_no_bounds() {
    for rows in [
        "x + y >= 5\n x + y <= 3",
        "2 x - 2 y = 1",
        "x >= 0\n x - y >= 1\n y - z >= 1\n z - x >= 1",
        "3 x + 7 y >= 1\n 11 z - 13 x >= 0\n 91 y + 33 z <= 0",
    ] {
        assert_eq!(solve(&free(rows)), Ok((Status::Infeasible, None)), "{rows}");
    }
    let error = solve(&free("x + y >= 3\n x + y <= 5")).unwrap_err();
    assert!(error.contains("variable x lacks a bound"), "{error}");
}

#[test]
fn a_bound_that_propagation_leaves_too_loose_comes_from_an_lp() {
    let rows = "x >= 0\n y >= 0\n x <= 900000000\n y <= 900000000\n z = 0\n 1000 x - 999 y <= 3\n y - x <= 0\n\
                100001 x + 100000 y >= 1";
    assert_eq!(solve(&free(rows)), Ok((Status::Optimal, Some(1.0))));
}

/// The box is given as rows that hide it: a chain for propagation, or a diamond for the LP.
#[test]
fn seeded_programs_without_bounds_equal_brute_force() {
    let mut infeasible = 0;
    for seed in 0..200 {
        let random = &mut ChaCha8Rng::seed_from_u64(seed);
        let mut program = SmallProgram::random(random, vec![(-6, 6); 3], 2).0;
        let fence = match seed % 2 {
            0 => vec![[1, 0, 0], [-1, 1, 0], [0, -1, 1]],
            _ => vec![[1, 1, 1], [1, 1, -1], [1, -1, 1], [-1, 1, 1]],
        };
        let reach = 2 + 4 * (seed as i64 % 2);
        let rows = fence.into_iter().map(|it| (it.to_vec(), reach));
        let band = (factors(random, 3, 4), random.random_range(0..4));
        program
            .constraints
            .extend(rows.chain([band]).map(|(factors, reach)| Constraint {
                factors,
                lower: Some(-reach),
                upper: Some(reach),
            }));
        let points = program.points().into_iter().filter(|it| program.admits(it));
        let optimum = points.map(|it| dot(&program.costs, &it)).min();
        infeasible += usize::from(optimum.is_none());
        let model = program.mps().replace(" -6\n UP", " -1e30\n UP");
        let model = (0..3).fold(model, |model, it| {
            model.replace(&format!("UP B v{it} 6"), &format!("PL B v{it}"))
        });
        let status = optimum.map_or(Status::Infeasible, |_| Status::Optimal);
        assert_eq!(
            solve(&model),
            Ok((status, optimum.map(|it| it as f64))),
            "seed {seed}"
        );
    }
    assert!((20..180).contains(&infeasible), "{infeasible}");
}
