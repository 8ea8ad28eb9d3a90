//! The best puzzle of each instance.

use super::{Content, FileNames, Item};
use crate::{
    figures::puzzle,
    puzzle_text::clue_count,
    runs::Runs,
    table::{Cell, Column, Table},
};

pub(super) fn items(runs: &Runs, most_drawn: usize) -> Vec<Item<'_>> {
    let (mut rows, mut items, mut names) = (Vec::new(), Vec::new(), FileNames::default());
    for (index, (name, instance)) in runs.instances.iter().enumerate() {
        let Some(text) = instance.puzzle.as_deref() else {
            continue;
        };
        let clues = clue_count(text).unwrap_or(0);
        let bounds = runs.comparable(index).filter_map(|run| run.figures.bound);
        // A solver's bound may pass a whole number by its tolerance.
        let bound = bounds
            .reduce(f64::max)
            .map(|bound| (bound - 1e-4).ceil().max(0.0));
        rows.push(vec![
            name.as_str().into(),
            clues.into(),
            Cell::count(bound),
            text.into(),
        ]);
        if index < most_drawn
            && let Some(scene) = puzzle(text, &instance.grid)
        {
            let proof = match bound {
                Some(bound) if bound == clues as f64 => ", proven fewest".to_owned(),
                Some(bound) => format!(", lower bound {bound}"),
                None => String::new(),
            };
            items.push(Item::new(
                format!("figures/puzzles/{}", names.of(name)),
                format!("Instance {name}"),
                format!("{clues} clues{proof}."),
                Content::Figure(scene, None),
            ));
        }
    }
    if rows.is_empty() {
        return Vec::new();
    }
    let mut caption =
        "The puzzle with the fewest clues in any run, and the best bound of any run.".to_owned();
    if runs.instances.len() > most_drawn {
        caption += &format!(" Only the first {most_drawn} instances are drawn; see --max-drawn.");
    }
    let columns = [
        Column::new("instance", "instance"),
        Column::new("clues", "clues"),
        Column::new("lower_bound", "bound"),
        Column::new("puzzle", "puzzle").fixed_width(),
    ];
    let table = Content::Table(Table::new(columns, rows));
    items.insert(
        0,
        Item::new("tables/puzzles", "Best puzzles", caption, table),
    );
    items
}
