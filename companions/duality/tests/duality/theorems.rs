use std::{collections::BTreeSet, time::Instant};

use minclue_duality::{Best, Outcome, Problem, Side, Sides, Signs};
use minclue_instances::{Shape, Shuffler, random_grid};
use minclue_study::Status;

use crate::paper::Case;

/// Also checks that a value, once shown, is the final one: a killed run keeps what it last showed.
fn solve(problem: &Problem, sides: Sides) -> Outcome {
    let (values, mut shown) = (
        |it: &Outcome| [it.primal_value(), it.dual_value()],
        Vec::new(),
    );
    let outcome = minclue_duality::solve(problem, sides, None, &mut |now| shown.push(values(now)));
    assert!(!shown.is_empty());
    for (early, last) in shown
        .into_iter()
        .flat_map(|it| it.into_iter().zip(values(&outcome)))
    {
        assert!(early.is_none() || early == last);
    }
    outcome
}

fn best(side: &Option<Side>) -> Option<&Best> {
    match side.as_ref().unwrap() {
        Side::Best(best) => Some(best),
        Side::Empty => None,
        Side::Unknown => panic!("there was no deadline"),
    }
}

fn signs(problem: &Problem, lambda: &[i8]) -> Signs {
    Signs::parse(problem, &format!("{lambda:?}")).unwrap()
}

#[test]
fn both_values_equal_brute_force_on_4x4() {
    let mut seen = BTreeSet::new();
    for seed in 0..300 {
        let case = Case::seeded(4, seed);
        let missed = |grid: &Vec<u8>| {
            case.clues
                .iter()
                .zip(grid)
                .filter(|it| ![0, *it.1].contains(it.0))
                .count()
        };
        let dual = case.grids().iter().map(|it| -(missed(it) as i64)).max();
        let outcome = solve(&case.problem(), Sides::Both);
        let values = (outcome.primal_value(), outcome.dual_value());
        assert_eq!(values, (case.fewest_empty(), dual), "{}", case.problem());
        let both_exist = values.0.is_some() && values.1.is_some();
        assert_eq!(
            outcome.status(),
            if both_exist {
                Status::Solved
            } else {
                Status::Infeasible
            }
        );
        seen.insert(values);
    }
    for values in [
        (Some(0), Some(0)),
        (Some(4), Some(-3)),
        (None, Some(-2)),
        (Some(2), None),
        (None, None),
    ] {
        assert!(seen.contains(&values), "no case has {values:?}: {seen:?}");
    }
}

/// This does not lean on Theorem 4.5, as the search over grids does.
#[test]
fn the_dual_value_is_the_best_of_every_sign_vector_on_3x3() {
    for seed in 0..24 {
        let case = Case::seeded(3, seed);
        let lambda = |bits: u32| Vec::from_iter((0..9).map(|bit| (bits >> bit & 1) as i8 * 2 - 1));
        let value = (0..512)
            .filter_map(|bits| case.dual_objective(&lambda(bits)))
            .max();
        assert_eq!(solve(&case.problem(), Sides::Dual).dual_value(), value);
    }
}

#[test]
fn theorem_3_5_maps_solutions_to_solutions_both_ways() {
    let mut solutions = 0;
    for seed in 0..100 {
        let case = Case::seeded(4, seed);
        let problem = case.problem();
        for x in case
            .grids()
            .iter()
            .step_by(1 + 20 * usize::from(case.fewest_empty() != Some(0)))
            .take(100)
        {
            let lambda = Signs::of_grid(&problem, x);
            assert_eq!(lambda.values(), case.signs(x));
            let solves_primal = case.primal_objective(x) == Some(0);
            assert_eq!(
                case.dual_objective(lambda.values()) == Some(0),
                solves_primal
            );
            assert_eq!(&lambda.grid(&problem), x);
            solutions += usize::from(solves_primal);
        }
    }
    assert!(solutions > 100, "{solutions}");
}

#[test]
fn any_sign_vector_is_judged_as_the_definitions_judge_it() {
    let mut feasible = 0;
    for seed in (0..200).step_by(4) {
        let (case, mut random) = (Case::seeded(6, seed), Shuffler::new(seed));
        let mut lambda = case.signs(random_grid(Shape::SIX, seed).digits());
        for _ in 0..random.below(3) {
            lambda[random.below(90)] *= -1;
        }
        let problem = case.problem();
        let recovered = case
            .scores(&lambda)
            .into_iter()
            .map(|score| ((score + 7) / 2) as u8);
        assert_eq!(
            signs(&problem, &lambda).grid(&problem),
            Vec::from_iter(recovered)
        );
        let found = signs(&problem, &lambda).check(&problem);
        let value = |name| &found.iter().find(|it| it.0 == name).unwrap().1;
        let objective = value("objective")
            .as_i64()
            .filter(|_| value("feasible") == true);
        assert_eq!(objective, case.dual_objective(&lambda));
        feasible += usize::from(objective.is_some());
    }
    assert!((10..40).contains(&feasible), "{feasible}");
}

#[test]
fn theorems_5_1_and_5_3_hold_with_and_without_a_solution() {
    let mut gaps = Vec::new();
    for (n, seeds) in [(2, 20), (3, 40), (4, 40), (5, 24), (6, 24), (9, 2)] {
        for seed in 1000..1000 + seeds {
            let case = Case::seeded(n, seed);
            let problem = case.problem();
            let (primal, dual) = (solve(&problem, Sides::Primal), solve(&problem, Sides::Dual));
            let (Some(x), Some(lambda)) = (best(&primal.primal), dual.signs()) else {
                continue;
            };
            let v_p = case.primal_objective(&x.grid).expect("x is in F_P");
            let v_d = case
                .dual_objective(lambda.values())
                .expect("lambda is in F_D");
            assert_eq!(
                (primal.primal_value(), dual.dual_value()),
                (Some(v_p), Some(v_d))
            );
            assert!(v_d <= 0 && 0 <= v_p);

            let has_no_empty_cell = !x.grid.contains(&0);
            let keeps_every_clue = case.primal_objective(&lambda.grid(&problem)) == Some(0);
            assert_eq!(
                [has_no_empty_cell, keeps_every_clue],
                [v_p == v_d; 2],
                "{problem}"
            );
            gaps.push(v_p - v_d);
        }
    }
    let closed = gaps.iter().filter(|&&gap| gap == 0).count();
    assert!(closed > 20 && gaps.len() - closed > 20, "{gaps:?}");
}

#[test]
fn the_named_clues_are_enough_to_drop() {
    for (_, problem) in
        &minclue_duality::load("duality-three-wrong", "".as_ref(), None).unwrap()[..4]
    {
        let outcome = solve(problem, Sides::Dual);
        let mut clues = problem.digits().to_vec();
        best(&outcome.dual)
            .unwrap()
            .cells
            .iter()
            .for_each(|&cell| clues[cell] = 0);
        let rest = minclue_instances::Puzzle::new(Shape::NINE, clues).unwrap();
        assert_eq!(minclue_instances::solutions(&rest, 1).len(), 1);
    }
}

#[test]
fn the_papers_example_gives_its_signs() {
    let problem: Problem = "3412213412434321".parse().unwrap();
    let signs = solve(&problem, Sides::Dual).signs().unwrap();
    assert_eq!(signs.to_string(), "-++++-+----------+++++++");
}

#[test]
fn a_stopped_solve_claims_no_value() {
    let problem: Problem = ".".repeat(144).parse().unwrap();
    let outcome = minclue_duality::solve(&problem, Sides::Both, Some(Instant::now()), &mut |_| ());
    assert_eq!(outcome.status(), Status::TimeLimit);
    assert_eq!((outcome.primal_value(), outcome.dual_value()), (None, None));
}
