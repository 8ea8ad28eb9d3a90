use std::fs;

use minclue_instances::{Grid, Puzzle, Shape, load, random_grid};

use crate::{SHAPES, shared_data};

#[test]
fn grids_and_puzzles_keep_their_shape_through_their_text() {
    let mut marked = 0;
    for shape in SHAPES {
        for seed in 0..200 {
            let grid = random_grid(shape, seed);
            assert_eq!(grid.to_string().parse::<Grid>().unwrap(), grid);
            marked += usize::from(grid.to_string().ends_with(":3x2"));
            let puzzle = grid.puzzle((0..shape.cells()).step_by(1 + seed as usize % 7));
            assert_eq!(puzzle.to_string().parse::<Puzzle>().unwrap(), puzzle);
            let cells = format!("{puzzle:#}");
            assert_eq!(cells.len(), shape.cells());
            assert_eq!(Puzzle::parse_as(shape, &cells).unwrap(), puzzle);
        }
    }
    assert!((1..100).contains(&marked), "{marked} fit both box shapes");
}

#[test]
fn boxes_must_suit_the_size() {
    let error = "1234341221434321:3x2".parse::<Grid>().unwrap_err();
    assert!(error.to_string().contains("no boxes of \"3x2\""));
}

#[test]
#[ignore = "needs ../shared/data"]
fn the_authors_16x16_grids_keep_their_symbols() {
    let name = "paper/selected-instance-for-paper-16by16.txt";
    let grids = load(name, &shared_data()).unwrap();
    let text = fs::read_to_string(shared_data().join(name)).unwrap();
    assert_eq!(grids.len(), 10);
    for (instance, line) in grids.iter().zip(text.lines().skip(1)) {
        assert_eq!(instance.grid.shape(), Shape::SIXTEEN);
        assert_eq!(instance.to_string(), line.trim_end());
    }
    assert_eq!(grids[0].grid.digits()[..3], [11, 16, 8]);
}
