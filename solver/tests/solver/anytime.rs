use minclue_instances::{Shape, random_grid};
use minclue_solver::{Kernel, Method, Progress, Status};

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

/// HiGHS gives 28.125 and 33.8 for the linear programmes of these sets.
#[test]
fn the_first_bound_of_a_16x16_grid_is_that_of_the_linear_programme() {
    let grid = random_grid(Shape::SIXTEEN, 3);
    for (cuts, bound) in [(80, 29), (200, 34)] {
        let (outcome, _) =
            certificates::certified(&grid, |it| it.cuts = cuts, |it| it.lower_bound > 0);
        assert_eq!(outcome.progress.lower_bound, bound);
    }
}

#[test]
fn branch_and_bound_lists_the_same_puzzles_as_search() {
    let grids = (0..6).map(|seed| random_grid(Shape::FOUR, seed));
    let grids = grids.chain((0..4).map(|seed| random_grid(Shape::SIX, seed)));
    for (grid, (cuts, threads)) in grids.zip([(60, 1), (0, 1), (200, 3)].into_iter().cycle()) {
        // With no set the relaxation prunes nothing, which only a 4x4 grid can bear.
        let cuts = if grid.shape() == Shape::SIX {
            cuts.max(100)
        } else {
            cuts
        };
        let [expected, outcome] = [Method::Search, Method::Anytime].map(|method| {
            run(&grid, |it| {
                (it.method, it.all, it.cuts, it.threads) = (method, true, cuts, threads)
            })
        });
        assert_eq!(outcome.status, Status::Optimal);
        assert_eq!(outcome.puzzles, expected.puzzles, "{grid}");
    }
}

#[test]
fn branch_and_bound_raises_the_bound_of_a_16x16_grid_on_every_kernel() {
    let grid = random_grid(Shape::SIXTEEN, 1);
    let with = |kernel| {
        let mut options = Options::default();
        (options.method, options.cuts, options.kernel) =
            (Method::fastest_for(grid.shape()), 200, kernel);
        let mut first = None;
        solve(&grid, &options, &mut |now| {
            first = first.or((now.lower_bound > 0).then_some(now.lower_bound));
            match first.is_some_and(|first| now.lower_bound > first) {
                true => ControlFlow::Break(()),
                false => ControlFlow::Continue(()),
            }
        })
    };
    let outcome = with(Kernel::Portable);
    for &kernel in Kernel::ALL[..2].iter().filter(|it| it.is_available()) {
        assert_eq!(with(kernel), outcome, "{}", kernel.name());
    }
    assert!(outcome.progress.nodes > 0);
    assert_valid(&grid, &outcome.progress.best.unwrap());
}
