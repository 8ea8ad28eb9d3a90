use minclue_instances::{Shape, Symmetry, random_grid};
use minclue_solver::{Kernel, Method, Status};

use super::*;

const FIGURE_1: &str =
    "793645281158792436642183795537418629961327548284956173375864912416239857829571364";

#[test]
fn solves_the_most_symmetric_grid() {
    let grid = "123456789456789123789123456231564897564897231897231564312645978645978312978312645";
    let outcome = run(&grid.parse().unwrap(), |options| {
        (options.method, options.cuts) = (Method::Bands, 200)
    });
    assert_eq!(
        (outcome.status, outcome.progress.lower_bound),
        (Status::Optimal, 20)
    );
}

#[test]
fn threads_cuts_and_symmetries_change_no_list_of_puzzles() {
    let grid: Grid = FIGURE_1.parse().unwrap();
    let list = |grid: &Grid, threads, cuts| {
        let outcome = run(grid, |options| {
            (options.method, options.all, options.threads, options.cuts) =
                (Method::Bands, true, threads, cuts)
        });
        assert_eq!(
            (outcome.status, outcome.progress.lower_bound),
            (Status::Optimal, 17)
        );
        outcome.puzzles
    };
    let symmetry = Symmetry::random(Shape::NINE, 1);
    let mut images: Vec<Puzzle> = list(&grid, 1, 0)
        .iter()
        .map(|puzzle| symmetry.apply_to_puzzle(puzzle))
        .collect();
    images.sort();
    assert!(!images.is_empty());
    assert_eq!(list(&symmetry.apply_to_grid(&grid), 3, 500), images);
}

#[test]
fn few_cuts_do_not_make_a_low_level_dear() {
    let grid = random_grid(Shape::NINE, 78);
    for (cuts, most) in [(0, 13), (0, 15), (10, 14), (10, 15), (30, 14), (30, 15)] {
        let outcome = run(&grid, |it| {
            (it.method, it.cuts, it.max_clues) = (Method::Bands, cuts, Some(most))
        });
        assert_eq!(outcome.status, Status::Infeasible);
        let nodes = outcome.progress.nodes;
        assert!(nodes < 3_000_000, "{cuts} cuts, {most} clues: {nodes}");
    }
}

#[test]
fn kernels_agree_on_every_count() {
    let grid = random_grid(Shape::NINE, 2);
    let with = |kernel| {
        run(&grid, |options| {
            (options.method, options.kernel, options.max_clues) = (Method::Bands, kernel, Some(16))
        })
    };
    let expected = with(Kernel::Portable);
    assert_eq!(expected.status, Status::Infeasible);
    for &kernel in Kernel::ALL.iter().filter(|kernel| kernel.is_available()) {
        assert_eq!(with(kernel), expected, "{}", kernel.name());
    }
}

#[test]
#[ignore = "needs ../shared/data"]
fn finds_17_clues_where_the_list_has_them() {
    let list = std::fs::read_to_string(shared("puzzles/17-clue-1000.txt")).unwrap();
    for (line, seed) in list.lines().step_by(50).zip(0..) {
        let grid = solutions(&line[..81].parse().unwrap(), 1).remove(0);
        let grid = Symmetry::random(Shape::NINE, seed).apply_to_grid(&grid);
        let outcome = run(&grid, |options| {
            (options.method, options.max_clues) = (Method::Bands, Some(17))
        });
        assert_eq!(outcome.status, Status::Feasible, "{grid}");
    }
}

#[test]
#[ignore = "needs ../shared/data"]
fn lists_the_same_puzzles_as_search() {
    let (grid, fields) = paper_table("optima.csv")
        .into_iter()
        .find(|(_, fields)| fields[0] == "22")
        .unwrap();
    let [search, bands] = [Method::Search, Method::Bands].map(|method| {
        run(&grid, |options| {
            (options.method, options.all) = (method, true)
        })
    });
    assert_eq!(search.progress.lower_bound.to_string(), fields[1]);
    assert_eq!(search.puzzles, bands.puzzles);
}
