use minclue_instances::{Shape, random_grid};
use minclue_solver::smallest_sets;

use super::*;

fn sets(grid: &Grid, count: usize) -> Vec<Vec<usize>> {
    let mut sets = Vec::new();
    smallest_sets(grid, count, &mut |set| {
        sets.push(set.to_vec());
        ControlFlow::Continue(())
    });
    sets
}

#[test]
fn equal_brute_force_on_every_4x4_grid() {
    let grids = all_4x4_grids();
    for grid in &grids {
        let all = differences(grid, &grids);
        let minimal = all
            .iter()
            .filter(|&&set| all.iter().all(|&other| other == set || other & !set != 0));
        let mut expected: Vec<Vec<usize>> = minimal
            .map(|set| (0..16).filter(|cell| set >> cell & 1 != 0).collect())
            .collect();
        expected.sort_by_key(|set| (set.len(), set.clone()));
        expected.dedup();
        assert_eq!(sets(grid, usize::MAX), expected);
    }
}

#[test]
fn are_unavoidable_minimal_and_a_prefix_of_longer_lists() {
    for shape in [Shape::SIX, Shape::NINE] {
        let grid = random_grid(shape, 3);
        let found = sets(&grid, 150);
        assert_eq!(found.len(), 150);
        assert_eq!(sets(&grid, 77), found[..77]);
        for set in &found {
            let clues = |extra| {
                (0..shape.cells()).filter(move |&cell| !set.contains(&cell) || Some(cell) == extra)
            };
            assert_eq!(solutions(&grid.puzzle(clues(None)), 2).len(), 2);
            set.iter()
                .for_each(|&cell| assert_valid(&grid, &grid.puzzle(clues(Some(cell)))));
        }
    }
}

#[test]
#[ignore = "needs ../shared/data"]
fn counts_by_size_equal_the_published_ones() {
    let table = paper_table("set-counts.csv");
    assert_eq!(table.len(), 50);
    for (grid, fields) in table {
        let expected: Vec<usize> = fields[1..14]
            .iter()
            .map(|count| count.parse().unwrap())
            .collect();
        let mut counts = [0; 15];
        // One more than the published total, which must be the first set of a larger size.
        for set in sets(&grid, expected.iter().sum::<usize>() + 1) {
            counts[set.len() - 4] += 1;
        }
        assert_eq!(counts[..13], expected, "instance {}", fields[0]);
    }
}

#[test]
fn the_separator_gives_minimal_sets_until_the_puzzle_is_valid() {
    let grid = random_grid(Shape::SIX, 4);
    let mut separator = minclue_solver::Separator::new(&grid);
    let mut clues = Vec::new();
    while let Some(set) = separator.unhit_set(&clues) {
        assert!(set.iter().all(|cell| !clues.contains(cell)));
        let rest: Vec<usize> = (0..36).filter(|cell| !set.contains(cell)).collect();
        assert_eq!(solutions(&grid.puzzle(rest.clone()), 2).len(), 2);
        set.iter().for_each(|&cell| {
            assert_valid(&grid, &grid.puzzle([rest.clone(), vec![cell]].concat()))
        });
        clues.push(set[0]);
    }
    assert_valid(&grid, &grid.puzzle(clues));
    assert_valid(
        &grid,
        &grid.puzzle(minclue_solver::small_puzzle(&grid, 0, 100)),
    );
}

#[test]
fn given_sets_that_are_not_unavoidable_change_no_answer() {
    let grid = random_grid(Shape::SIX, 4);
    let mut given = sets(&grid, 50);
    given.extend((0..40).map(|cell| vec![cell]));
    let outcome = run(&grid, |options| options.first_sets = Some(given));
    assert_eq!(
        outcome.progress.lower_bound,
        run(&grid, |_| ()).progress.lower_bound
    );
}
