use minclue_instances::{Shape, random_grid};
use minclue_solver::{Kernel, Progress, Status};

use super::*;

#[test]
fn bounds_only_tighten_and_survive_a_stop() {
    let grid = random_grid(Shape::NINE, 5);
    let size = |progress: &Progress| {
        progress
            .best
            .as_ref()
            .map_or(usize::MAX, Puzzle::clue_count)
    };
    let mut last = Progress::default();
    let outcome = solve(&grid, &Options::default(), &mut |now| {
        assert!(
            now.lower_bound >= last.lower_bound
                && size(now) <= size(&last)
                && now.nodes >= last.nodes
        );
        last = now.clone();
        if now.lower_bound < 14 {
            ControlFlow::Continue(())
        } else {
            ControlFlow::Break(())
        }
    });
    assert_eq!(outcome.status, Status::Stopped);
    assert_eq!(outcome.progress, last);
    assert!(size(&last) <= 23);
    assert_valid(&grid, &last.best.unwrap());
}

#[test]
fn a_stop_while_making_cuts_leaves_a_puzzle() {
    let mut options = Options::default();
    options.cuts = usize::MAX;
    let (grid, mut calls) = (random_grid(Shape::NINE, 1), 0);
    let outcome = solve(&grid, &options, &mut |_| {
        calls += 1;
        if calls < 5 {
            ControlFlow::Continue(())
        } else {
            ControlFlow::Break(())
        }
    });
    assert_eq!(outcome.status, Status::Stopped);
    assert!(!outcome.progress.cuts_ready);
    assert_valid(&grid, &outcome.progress.best.unwrap());
}

#[test]
fn a_16x16_grid_gets_a_valid_puzzle_and_a_bound() {
    let grid = random_grid(Shape::SIXTEEN, 1);
    let mut options = Options::default();
    options.cuts = 300;
    let mut stop_once_searching = |now: &Progress| {
        if now.nodes == 0 {
            ControlFlow::Continue(())
        } else {
            ControlFlow::Break(())
        }
    };
    let outcome = solve(&grid, &options, &mut stop_once_searching);
    options.kernel = Kernel::Portable;
    assert_eq!(solve(&grid, &options, &mut stop_once_searching), outcome);
    let best = outcome.progress.best.unwrap();
    assert_eq!(outcome.status, Status::Stopped);
    assert!(best.clue_count() < 95 && (20..55).contains(&outcome.progress.lower_bound));
    assert_valid(&grid, &best);
}
