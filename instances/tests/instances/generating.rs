use std::collections::HashSet;

use minclue_instances::{Shape, Symmetry, random_grid, solutions};

use crate::SHAPES;

#[test]
fn a_seed_keeps_its_grid_from_release_to_release() {
    assert_eq!(
        random_grid(Shape::NINE, 1).to_string(),
        "391462857825973641746518239654387192932146785178259364487691523269735418513824976"
    );
}

#[test]
fn random_grids_reach_every_4x4_grid() {
    let seen: HashSet<_> = (0..5000).map(|s| random_grid(Shape::FOUR, s)).collect();
    assert_eq!(seen.len(), 288);
}

#[test]
fn a_symmetry_maps_solutions_to_solutions() {
    for shape in SHAPES {
        for seed in 0..30 {
            let puzzle = random_grid(shape, seed).puzzle(shape.side() + 7..shape.cells());
            let symmetry = Symmetry::random(shape, seed + 100);
            let image = symmetry.apply_to_puzzle(&puzzle);
            assert_eq!(image.clue_count(), puzzle.clue_count());
            let mapped: HashSet<_> = solutions(&puzzle, usize::MAX)
                .iter()
                .map(|grid| symmetry.apply_to_grid(grid))
                .collect();
            assert_eq!(mapped, solutions(&image, usize::MAX).into_iter().collect());
        }
    }
}

#[test]
fn symmetries_split_the_4x4_grids_into_their_two_classes() {
    let orbit_sizes = ["1234341221434321", "1234341223414123"].map(|text| {
        let grid = text.parse().unwrap();
        let images = (0..4000).map(|s| Symmetry::random(Shape::FOUR, s).apply_to_grid(&grid));
        images.collect::<HashSet<_>>().len()
    });
    assert_eq!(orbit_sizes, [96, 192]);
}
