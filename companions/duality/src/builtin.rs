//! Seeded sets of puzzles, with and without a solution.

use minclue_instances::{Shape, Shuffler, random_grid, random_puzzle};

use crate::{Partitions, Problem};

const COUNT: u64 = 10;

pub fn find(name: &str) -> Option<Vec<(String, Problem)>> {
    let make: fn(u64) -> Problem = match name {
        "duality-solvable" => sudoku,
        "duality-one-wrong" => |seed| spoiled(sudoku(seed), 1, seed),
        "duality-three-wrong" => |seed| spoiled(sudoku(seed), 3, seed),
        "duality-latin" => |seed| scattered(7, 24, "latin", seed),
        "duality-jigsaw" => |seed| scattered(6, 10, &jigsaw(seed), seed),
        _ => return None,
    };
    Some(
        (1..=COUNT)
            .map(|seed| (seed.to_string(), make(seed)))
            .collect(),
    )
}

fn problem(clues: Vec<u8>, partitions: &str) -> Problem {
    let partitions: Partitions = partitions.parse().expect("one partition");
    Problem::new(clues, &partitions).expect("the built-in sets are valid")
}

fn sudoku(seed: u64) -> Problem {
    problem(
        random_puzzle(Shape::NINE, seed, 0).digits().to_vec(),
        "boxes",
    )
}

/// Adds clues that clash with no other, but are not those of the one solution.
fn spoiled(puzzle: Problem, count: usize, seed: u64) -> Problem {
    let solution = random_grid(Shape::NINE, seed);
    let is_wrong = |cell: usize, digit| solution.digits()[cell] != digit;
    problem(with_more_clues(&puzzle, count, seed, is_wrong), "boxes")
}

/// Random clues of which no two clash.
fn scattered(side: usize, count: usize, partitions: &str, seed: u64) -> Problem {
    let empty = problem(vec![0; side * side], partitions);
    problem(
        with_more_clues(&empty, count, seed, |_, _| true),
        partitions,
    )
}

fn with_more_clues(
    puzzle: &Problem,
    mut count: usize,
    seed: u64,
    is_wanted: impl Fn(usize, u8) -> bool,
) -> Vec<u8> {
    let (side, mut clues) = (puzzle.side(), puzzle.digits().to_vec());
    for choice in Shuffler::new(seed).permutation(side.pow(3)) {
        let (cell, digit) = (choice / side, (choice % side) as u8 + 1);
        if count > 0 && clues[cell] == 0 && is_wanted(cell, digit) {
            clues[cell] = digit;
            match puzzle.judge(&clues).clashes.is_empty() {
                true => count -= 1,
                false => clues[cell] = 0,
            }
        }
    }
    clues
}

/// The boxes of a 6x6 grid, after some cells have changed region with a diagonal neighbour.
fn jigsaw(seed: u64) -> String {
    let label = |cell| char::from(b'a' + Shape::SIX.units_of(cell)[2] as u8);
    let (mut labels, mut shuffler) = (Vec::from_iter((0..36).map(label)), Shuffler::new(seed));
    for _ in 0..6 {
        let corner = shuffler.below(5) * 6 + shuffler.below(5);
        labels.swap(corner, corner + 7);
    }
    String::from_iter(labels)
}
