use minclue_instances::{Shape, Symmetry, random_grid};
use minclue_solver::{Kernel, Status};

use super::*;

fn optimum(grid: &Grid, cuts: usize) -> usize {
    let outcome = run(grid, |options| options.cuts = cuts);
    assert_eq!(outcome.status, Status::Optimal);
    assert_eq!(
        outcome.progress.best.unwrap().clue_count(),
        outcome.progress.lower_bound
    );
    outcome.progress.lower_bound
}

#[test]
fn equals_brute_force_on_every_4x4_grid() {
    let grids = all_4x4_grids();
    let mut subsets: Vec<u64> = (0..1 << 16).collect();
    subsets.sort_by_key(|clues| clues.count_ones());
    for grid in &grids {
        let rivals = differences(grid, &grids);
        let fewest = subsets
            .iter()
            .find(|&clues| rivals.iter().all(|cells| cells & clues != 0))
            .unwrap();
        for cuts in [0, 1000] {
            assert_eq!(optimum(grid, cuts), fewest.count_ones() as usize, "{grid}");
        }
    }
}

#[test]
fn is_unchanged_by_symmetries_and_cut_counts() {
    for seed in 0..20 {
        let grid = random_grid(Shape::SIX, seed);
        let expected = optimum(&grid, 100);
        for (index, cuts) in [0, 1, 10, 500].into_iter().enumerate() {
            let image = Symmetry::random(Shape::SIX, seed * 4 + index as u64).apply_to_grid(&grid);
            assert_eq!(optimum(&grid, cuts), expected, "{grid} with {cuts} cuts");
            assert_eq!(optimum(&image, cuts), expected, "{image} with {cuts} cuts");
        }
    }
}

#[test]
fn max_clues_flips_at_the_optimum() {
    for seed in 0..10 {
        let grid = random_grid(Shape::SIX, seed);
        let fewest = optimum(&grid, 100);
        let ask = |most| {
            run(&grid, |options| {
                (options.cuts, options.max_clues) = (100, Some(most))
            })
        };
        for most in [0, fewest - 1] {
            let no = ask(most);
            assert_eq!(
                (no.status, no.progress.lower_bound),
                (Status::Infeasible, most + 1)
            );
        }
        for most in [fewest, usize::MAX] {
            let yes = ask(most);
            assert_eq!(yes.status, Status::Feasible);
            assert!(yes.progress.best.unwrap().clue_count() <= most);
        }
    }
}

#[test]
fn kernels_agree_on_every_count() {
    for (shape, max_clues) in [(Shape::SIX, None), (Shape::NINE, Some(14))] {
        for seed in 0..3 {
            let grid = random_grid(shape, seed);
            let with = |kernel| {
                run(&grid, |options| {
                    (options.kernel, options.max_clues) = (kernel, max_clues)
                })
            };
            let expected = with(Kernel::Portable);
            assert!(expected.progress.nodes > 0);
            for &kernel in Kernel::ALL.iter().filter(|kernel| kernel.is_available()) {
                assert_eq!(with(kernel), expected, "{}", kernel.name());
            }
        }
    }
}

#[test]
fn lists_the_minimum_puzzles_that_brute_force_finds() {
    let grids = all_4x4_grids();
    for (grid, threads) in grids.iter().step_by(7).zip([1, 3].into_iter().cycle()) {
        let outcome = run(grid, |options| {
            (options.all, options.threads) = (true, threads)
        });
        let rivals = differences(grid, &grids);
        let minimum = |clues: &u64| {
            clues.count_ones() as usize == outcome.progress.lower_bound
                && rivals.iter().all(|cells| cells & clues != 0)
        };
        let puzzle = |clues: u64| grid.puzzle((0..16).filter(|cell| clues >> cell & 1 != 0));
        let mut expected: Vec<Puzzle> = (0..1 << 16).filter(minimum).map(puzzle).collect();
        expected.sort();
        assert_eq!(
            (outcome.status, outcome.puzzles),
            (Status::Optimal, expected)
        );
    }
}
