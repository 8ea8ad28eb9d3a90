//! The sets of grids that need no file.

use crate::{Instance, Shape, random_puzzle};

/// The puzzle in Figure 1 of Tjusila, Besançon, Turner and Koch, "How Many Clues To Give?" (2023).
const FIGURE_1: &str =
    "figure-1 ...64.2..1.8....3............7.18....6....5...........3......1.4..2......2.5.....\n";

type MakeText = fn() -> String;

const SETS: [(&str, MakeText); 6] = [
    ("quick", quick),
    ("benchmark", || include_str!("../benchmark.csv").to_owned()),
    ("figure-1", || FIGURE_1.to_owned()),
    ("six", six),
    ("puzzles-easy", || puzzles(36)),
    ("puzzles-minimal", || puzzles(0)),
];

/// The text of a set, as a file would hold it.
pub(crate) fn find(name: &str) -> Option<String> {
    let (_, make) = SETS.iter().find(|(known, _)| *known == name)?;
    Some(make())
}

pub(crate) fn names() -> String {
    SETS.map(|(name, _)| name).join(", ")
}

fn quick() -> String {
    let seeded = (1..=3).map(|seed| format!("{}\n", Instance::random(Shape::NINE, seed)));
    FIGURE_1.to_owned() + &String::from_iter(seeded)
}

fn six() -> String {
    String::from_iter((1..=100).map(|seed| format!("{}\n", Instance::random(Shape::SIX, seed))))
}

fn puzzles(fewest_clues: usize) -> String {
    let line = |seed| {
        format!(
            "{seed} {}\n",
            random_puzzle(Shape::NINE, seed, fewest_clues)
        )
    };
    String::from_iter((1..=50).map(line))
}
