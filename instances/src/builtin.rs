//! The sets of grids that need no file.

use crate::{Instance, Shape};

/// Figure 1 of Tjusila, Besançon, Turner and Koch, "How Many Clues To Give?" (2023).
const FIGURE_1: &str =
    "793645281158792436642183795537418629961327548284956173375864912416239857829571364";

type MakeSet = fn() -> Vec<Instance>;

const SETS: [(&str, MakeSet); 1] = [("quick", quick)];

pub(crate) fn find(name: &str) -> Option<Vec<Instance>> {
    let (_, make) = SETS.iter().find(|(known, _)| *known == name)?;
    Some(make())
}

pub(crate) fn names() -> String {
    SETS.map(|(name, _)| name).join(", ")
}

fn quick() -> Vec<Instance> {
    let figure = Instance {
        id: "figure-1".to_owned(),
        grid: FIGURE_1.parse().expect("the figure shows a valid grid"),
    };
    let seeded = (1..=3).map(|seed| Instance::random(Shape::NINE, seed));
    std::iter::once(figure).chain(seeded).collect()
}
