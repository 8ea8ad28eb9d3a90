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
