//! Every bound that a solve reports comes with a certificate that holds.

use std::ops::ControlFlow;

use minclue_checker::Certificate;
use minclue_instances::{Grid, Shape, random_grid};
use minclue_solver::{Method, Options, Outcome, Progress, Status, solve_with_proof};

use crate::{run, shared};

/// The outcome and its certificate, which has been checked.
pub fn certified(
    grid: &Grid,
    change: impl FnOnce(&mut Options),
    mut stop: impl FnMut(&Progress) -> bool,
) -> (Outcome, String) {
    let mut options = Options::default();
    change(&mut options);
    let (outcome, proof) = solve_with_proof(grid, &options, &mut |progress| match stop(progress) {
        true => ControlFlow::Break(()),
        false => ControlFlow::Continue(()),
    });
    let mut text = Vec::new();
    proof.write(&mut text).unwrap();
    let text = String::from_utf8(text).unwrap();
    let certificate: Certificate = text.parse().unwrap();
    assert_eq!(certificate.check(2, &|_| {}), Ok(()), "{grid}");
    assert_eq!(certificate.grid().parse::<Grid>().as_ref(), Ok(grid));
    assert_eq!(certificate.bound(), outcome.progress.lower_bound);
    assert!(outcome.status != Status::Optimal || text.contains("\npuzzle "));
    (outcome, text)
}

#[test]
fn small_grids_are_certified_and_solved_as_without_a_proof() {
    for shape in [Shape::FOUR, Shape::SIX, Shape::SIX_TALL] {
        for seed in 0..6 {
            let grid = random_grid(shape, seed);
            let change = |options: &mut Options| {
                (options.cuts, options.all) = (10 * seed as usize, seed == 3)
            };
            assert_eq!(certified(&grid, change, |_| false).0, run(&grid, change));
            certified(
                &grid,
                |options| (options.cuts, options.threads) = (0, 3),
                |_| false,
            );
        }
    }
}

#[test]
fn that_no_puzzle_exists_is_certified_by_each_method_on_any_threads() {
    let grid = random_grid(Shape::NINE, 16);
    for (method, most, threads) in [
        (Method::Bands, 16, 1),
        (Method::Bands, 16, 3),
        (Method::Search, 14, 2),
    ] {
        let change = |it: &mut Options| {
            (it.method, it.max_clues, it.threads, it.cuts) = (method, Some(most), threads, 300)
        };
        let (outcome, _) = certified(&grid, change, |_| false);
        assert_eq!(outcome.status, Status::Infeasible);
        assert!(threads > 1 || outcome == run(&grid, change));
    }
}

/// `bands` meets a puzzle at level 18, leaves that level unfinished, and takes its proof from a lower one.
#[test]
fn an_optimum_that_is_reached_from_above_is_certified() {
    let grid = "793645281158792436642183795537418629961327548284956173375864912416239857829571364";
    for threads in [1, 3] {
        let change = |it: &mut Options| (it.method, it.threads) = (Method::Bands, threads);
        let (outcome, _) = certified(&grid.parse().unwrap(), change, |_| false);
        assert_eq!(
            (outcome.status, outcome.progress.lower_bound),
            (Status::Optimal, 17)
        );
    }
}

#[test]
fn the_bound_of_a_stopped_solve_is_certified() {
    let grid = random_grid(Shape::NINE, 17);
    let bands = |options: &mut Options| (options.method, options.cuts) = (Method::Bands, 100);
    assert_eq!(certified(&grid, bands, |_| true).0.progress.lower_bound, 0);
    let mut calls = 0;
    let (outcome, _) = certified(&grid, bands, |progress| {
        calls += usize::from(progress.lower_bound >= 15);
        calls > 3
    });
    assert_eq!(outcome.status, Status::Stopped);

    let grid = random_grid(Shape::SIXTEEN, 1);
    let (outcome, text) = certified(&grid, |it| it.cuts = 100, |it| it.lower_bound > 0);
    assert!(outcome.progress.lower_bound > 16 && text.contains("hint weight"));
}

#[test]
#[ignore = "needs ../shared/data"]
fn the_known_grids_have_their_published_optima_and_counts_with_proof() {
    let table = std::fs::read_to_string(shared("puzzles/known-grids.csv")).unwrap();
    assert_eq!(table.lines().count(), 6);
    for row in table.lines().skip(1) {
        let fields: Vec<&str> = row.split(',').collect();
        let count = fields[2].parse::<usize>().ok();
        let change = |it: &mut Options| (it.method, it.all) = (Method::Bands, count.is_some());
        let (outcome, _) = certified(&fields[0].parse().unwrap(), change, |_| false);
        assert_eq!(outcome.status, Status::Optimal);
        assert_eq!(outcome.progress.lower_bound.to_string(), fields[1]);
        assert_eq!(outcome.puzzles.len(), count.unwrap_or(0));
    }
}
