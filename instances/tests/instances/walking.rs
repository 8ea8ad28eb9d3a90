use std::collections::HashSet;

use minclue_instances::{Puzzle, PuzzleWalk, Shape, WalkError, random_grid, solutions};

use crate::writing::PUZZLE;

fn walk(start: &Puzzle, clues: usize, seed: u64, count: usize) -> Vec<Puzzle> {
    let walk = PuzzleWalk::new(std::slice::from_ref(start), clues, seed);
    walk.unwrap().take(count).collect()
}

#[test]
fn puzzles_are_minimal_and_of_different_grids() {
    let (figure, full) = (
        PUZZLE.parse().unwrap(),
        random_grid(Shape::NINE, 1).puzzle(0..81),
    );
    for (start, clues, count) in [
        (&figure, 17, 1),
        (&figure, 18, 5),
        (&figure, 22, 5),
        (&full, 21, 5),
    ] {
        let mut classes = HashSet::from([solutions(start, 1)[0].minlex()]);
        for puzzle in walk(start, clues, 1, count) {
            assert_eq!(puzzle.clue_count(), clues);
            let [grid] = &solutions(&puzzle, 2)[..] else {
                panic!("{puzzle} is not unique")
            };
            classes.insert(grid.minlex());
            let cells = || puzzle.clues().map(|(cell, _)| cell);
            for spare in cells() {
                let fewer = grid.puzzle(cells().filter(|&cell| cell != spare));
                assert_eq!(solutions(&fewer, 2).len(), 2, "{puzzle}");
            }
        }
        assert_eq!(classes.len(), count + 1);
    }
}

#[test]
fn the_seed_fixes_the_walk() {
    let start = random_grid(Shape::NINE, 2).puzzle(0..81);
    assert_eq!(walk(&start, 23, 1, 5), walk(&start, 23, 1, 5));
    assert_ne!(walk(&start, 23, 1, 5), walk(&start, 23, 2, 5));
}

#[test]
fn a_walk_needs_a_valid_start_and_a_reachable_goal() {
    let error =
        |start: &str, clues| PuzzleWalk::new(&[start.parse().unwrap()], clues, 1).unwrap_err();
    assert_eq!(error(PUZZLE, 16), WalkError::Clues);
    assert!(matches!(
        error(&PUZZLE.replace('6', "."), 18),
        WalkError::Start(_)
    ));
    assert!(matches!(error("1234341221434321", 18), WalkError::Start(_)));
}

#[test]
fn puzzles_can_be_kept_apart() {
    let mut puzzles: Vec<Puzzle> = vec![random_grid(Shape::NINE, 3).puzzle(0..81)];
    let walk = || PuzzleWalk::new(&puzzles, 23, 1).unwrap();
    assert_eq!(walk().apart(23).unwrap_err(), WalkError::Apart);
    for puzzle in walk().apart(8).unwrap().take(4) {
        for earlier in &puzzles {
            let new = puzzle
                .clues()
                .filter(|&(cell, digit)| earlier.digits()[cell] != digit);
            assert!(new.count() >= 8);
        }
        puzzles.push(puzzle);
    }
    assert_eq!(puzzles.len(), 5);
}
