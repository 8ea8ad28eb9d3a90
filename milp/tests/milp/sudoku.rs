use std::{ops::ControlFlow, path::Path};

use minclue_instances::{Grid, Shape, random_grid, solutions};
use minclue_milp::{
    Status,
    sudoku::{Generator, Method, Options, solve},
};

use crate::{game::every_way, go_on, in_workspace};

/// Every 4x4 grid is a symmetric image of one of these.
const FOURS: [&str; 2] = ["1234341221434321", "1234341223414123"];

fn sets(generator: Generator, grid: &Grid, count: usize) -> Vec<Vec<usize>> {
    let mut sets = Vec::new();
    let mut collect = |set: Option<&[usize]>| {
        sets.extend(set.map(<[usize]>::to_vec));
        ControlFlow::Continue(())
    };
    generator.generate(grid, count, &mut collect).unwrap();
    sets
}

fn optimum(grid: &Grid) -> usize {
    minclue_solver::solve(grid, &Default::default(), &mut go_on)
        .progress
        .lower_bound
}

#[track_caller]
fn assert_agrees_with_search(grid: &Grid, cuts: usize, options: &Options) {
    let optimum = optimum(grid);
    let outcome = solve(
        grid,
        &sets(Generator::Search, grid, cuts),
        options,
        &mut |now| {
            assert!(now.lower_bound <= optimum, "{grid} {options:?}");
            ControlFlow::Continue(())
        },
    );
    let outcome = outcome.unwrap();
    let clues = outcome.progress.best.unwrap();
    assert_eq!(
        (outcome.status, clues.len()),
        (Status::Optimal, optimum),
        "{grid} {options:?}"
    );
    assert_eq!(
        solutions(&grid.puzzle(clues), 2),
        std::slice::from_ref(grid)
    );
}

#[test]
fn all_methods_agree_with_search_on_4x4() {
    for grid in FOURS.map(|text| text.parse().unwrap()) {
        for &method in Method::ALL {
            let mut options = Options::new(method);
            let ways = if method.formulation().is_some() {
                usize::MAX
            } else {
                1
            };
            for way in every_way().iter().take(ways) {
                (options.separation, options.plain) = (way.separation, way.plain);
                assert_agrees_with_search(&grid, 0, &options);
                assert_agrees_with_search(&grid, 10, &options);
            }
        }
    }
}

#[test]
fn all_methods_agree_with_search_on_6x6() {
    for seed in 1..=3 {
        for &method in Method::ALL {
            assert_agrees_with_search(&random_grid(Shape::SIX, seed), 100, &Options::new(method));
        }
    }
}

/// With HiGHS 1.16.0, one separation of this solve comes back empty although it has a solution.
#[test]
fn bilevel_gets_past_a_separation_that_highs_misses() {
    let mut options = Options::new(Method::Bilevel);
    options.plain = true;
    assert_agrees_with_search(&random_grid(Shape::SIX, 13), 10, &options);
}

#[test]
fn the_quick_methods_agree_with_search_from_no_cuts() {
    for seed in 1..=20 {
        let bilevel = [Method::Bilevel, Method::BilevelCouplingFree][seed as usize % 2];
        for method in [Method::BranchAndCut, bilevel] {
            assert_agrees_with_search(&random_grid(Shape::SIX, seed), 0, &Options::new(method));
        }
    }
}

#[test]
fn max_clues_is_decided_either_way() {
    let grid = FOURS[0].parse().unwrap();
    for &method in Method::ALL {
        let mut options = Options::new(method);
        let mut decide = |most| {
            options.max_clues = Some(most);
            solve(&grid, &[], &options, &mut go_on).unwrap()
        };
        let (too_few, enough) = (decide(2), decide(4));
        assert_eq!(
            (too_few.status, too_few.progress.lower_bound),
            (Status::Infeasible, 3)
        );
        assert_eq!(
            (enough.status, enough.progress.best.unwrap().len()),
            (Status::Feasible, 4)
        );
    }
}

#[test]
fn a_stop_at_any_moment_claims_nothing_false() {
    let grid = random_grid(Shape::SIX, 1);
    let optimum = optimum(&grid);
    for &method in Method::ALL {
        for patience in [0, 1, 2, 5, 20, 50] {
            let mut polls = 0..patience;
            let mut watch = |_: &_| {
                polls
                    .next()
                    .map_or(ControlFlow::Break(()), |_| ControlFlow::Continue(()))
            };
            let outcome = solve(&grid, &[], &Options::new(method), &mut watch).unwrap();
            assert_eq!(outcome.status, Status::Stopped, "{method} {patience}");
            assert!(outcome.progress.lower_bound <= optimum);
            let puzzle = outcome.progress.best.map(|clues| grid.puzzle(clues));
            assert!(puzzle.is_none_or(|puzzle| solutions(&puzzle, 2).len() == 1));
        }
    }
}

fn assert_generators_agree(grid: &Grid, largest: usize) {
    let mut expected = sets(Generator::Search, grid, 200);
    let whole = expected.iter().all(|set| set.len() <= largest);
    expected.retain(|set| set.len() <= largest);
    let mut found = sets(
        Generator::Ilp,
        grid,
        if whole { 200 } else { expected.len() },
    );
    assert!(found.is_sorted_by_key(Vec::len));
    found.sort_by_key(|set| (set.len(), set.clone()));
    assert_eq!(found, expected);
}

#[test]
fn the_generators_agree_on_small_grids() {
    for grid in FOURS {
        assert_generators_agree(&grid.parse().unwrap(), 16);
    }
    assert_generators_agree(&random_grid(Shape::SIX, 1), 6);
}

/// `bench/generators.sh` goes on to size 10.
#[test]
#[ignore = "needs ../shared/data"]
fn the_generators_agree_on_the_papers_first_grid() {
    let file = in_workspace("../shared/data/paper/selected-instance-for-paper.txt");
    let instances = minclue_instances::load(file.to_str().unwrap(), Path::new("")).unwrap();
    assert_generators_agree(&instances[0].grid, 4);
}
