//! The methods against the rules, on seeded puzzles and on the public lists.

use std::{path::Path, time::Instant};

use minclue_instances::{Puzzle, Shape, random_grid, random_puzzle, solutions};
use minclue_milp::linear::Algorithm;
use minclue_sparse::{Method, Options, Outcome, load, solve};
use minclue_study::Status;

fn run(puzzle: &Puzzle, method: Method) -> Outcome {
    solve(puzzle, &Options::new(method), None).unwrap()
}

fn puzzles(spec: &str) -> Vec<Puzzle> {
    let loaded = load(spec, Path::new(env!("CARGO_MANIFEST_DIR"))).unwrap();
    loaded.into_iter().map(|it| it.1).collect()
}

#[test]
fn an_answer_is_the_one_solution_and_each_method_solves_what_the_weaker_ones_do() {
    let small = [Shape::FOUR, Shape::SIX, Shape::SIX_TALL].map(|it| random_puzzle(it, 1, 0));
    let mut counts = [0; 4];
    let all = [puzzles("benchmark"), small.into()].concat();
    for puzzle in &all {
        let only = solutions(puzzle, 2).pop();
        let mut is_solved = Vec::new();
        for (&method, count) in Method::ALL.iter().zip(&mut counts) {
            let outcome = run(puzzle, method);
            match outcome.status {
                Status::Solved => assert_eq!(outcome.solution, only),
                status => assert_eq!((status, &outcome.solution), (Status::Unsolved, &None)),
            }
            is_solved.push(outcome.status == Status::Solved);
            *count += usize::from(outcome.status == Status::Solved);
        }
        assert!(is_solved.is_sorted(), "{puzzle}: {is_solved:?}");
    }
    let [l1, _, restart, ilp] = counts;
    assert!(30 < l1 && l1 < restart && ilp == all.len(), "{counts:?}");
}

#[test]
fn no_method_solves_a_puzzle_without_a_solution() {
    let mut spoiled = vec!["12....3.........".parse::<Puzzle>().unwrap()];
    for seed in 0..6 {
        let (puzzle, grid) = (
            random_puzzle(Shape::SIX, seed, 0),
            random_grid(Shape::SIX, seed),
        );
        let wrong = (0..36 * 6).filter_map(|choice| {
            let (cell, digit) = (choice / 6, choice as u8 % 6 + 1);
            let mut digits = puzzle.digits().to_vec();
            let was_empty = std::mem::replace(&mut digits[cell], digit) == 0;
            let is_wrong = was_empty && grid.digits()[cell] != digit;
            Puzzle::new(Shape::SIX, digits).ok().filter(|_| is_wrong)
        });
        spoiled.extend(wrong.take(2));
    }
    for puzzle in &spoiled {
        for &method in Method::ALL {
            for &lp in Algorithm::ALL {
                let mut options = Options::new(method);
                (options.lp, options.tries) = (lp, 1);
                let outcome = solve(puzzle, &options, None).unwrap();
                assert_eq!(outcome.status, Status::Unsolved, "{puzzle} {method} {lp}");
            }
        }
    }
}

#[test]
fn any_of_several_solutions_counts_and_a_full_grid_is_its_own() {
    let grid = random_grid(Shape::SIX, 3);
    for puzzle in [grid.puzzle(0..6), grid.puzzle(0..36)] {
        let found = run(&puzzle, Method::Ilp).solution.unwrap();
        assert!(
            puzzle
                .clues()
                .all(|(cell, digit)| found.digits()[cell] == digit)
        );
    }
    assert_eq!(run(&grid.puzzle(0..36), Method::L1).solution, Some(grid));
}

#[test]
fn rounds_tries_and_the_deadline_bound_the_work_and_the_seed_fixes_it() {
    let needs_a_clue = |puzzle: &Puzzle| run(puzzle, Method::WarmRestart).tries > 1;
    let puzzle = puzzles("benchmark").into_iter().find(needs_a_clue).unwrap();
    let with = |tries, seed| {
        let mut options = Options::new(Method::WarmRestart);
        (options.tries, options.seed) = (tries, seed);
        solve(&puzzle, &options, None).unwrap()
    };
    assert_eq!((with(0, 0).status, with(0, 0).tries), (Status::Unsolved, 0));
    assert_eq!((with(1, 0).step, with(1, 0).tries), (3, 1));
    assert_eq!(with(20, 5), with(20, 5));
    assert!((1..6).any(|seed| with(20, seed).tries != with(20, 0).tries));

    assert_eq!(run(&puzzle, Method::L1).lp_solves, 1);
    assert!((2..=10).contains(&run(&puzzle, Method::WeightedL1).lp_solves));
    let late = solve(&puzzle, &Options::new(Method::L1), Some(Instant::now()));
    assert_eq!(late.unwrap().status, Status::TimeLimit);
}

#[test]
#[ignore = "needs ../shared/data"]
fn l1_solves_most_17_clue_puzzles_and_few_of_the_hardest_while_ilp_solves_any() {
    for (name, expected) in [("17-clue", 830..=910), ("hardest", 0..=20)] {
        let all = puzzles(&format!("../../../shared/data/puzzles/{name}-1000.txt"));
        let is_solved = |puzzle, method| run(puzzle, method).status == Status::Solved;
        let solved = all.iter().filter(|it| is_solved(it, Method::L1)).count();
        assert!(expected.contains(&solved), "{name}: {solved}");
        assert!(all.iter().step_by(50).all(|it| is_solved(it, Method::Ilp)));
    }
}
