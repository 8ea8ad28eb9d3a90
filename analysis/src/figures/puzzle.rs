//! A puzzle as a grid: its clues in black on grey, and the rest of its solution faint.

use minclue_instances::Grid;

use super::scene::{Anchor, INK, Layer, Role, Scene, Shape, Stroke, Text};
use crate::puzzle_text::{is_clue, puzzle_shape};

const CELL: i32 = 150;
const MARGIN: i32 = 10;

/// `None` if the text is no square grid. The `solution` may be empty.
pub(crate) fn puzzle(clues: &str, solution: &str) -> Option<Scene> {
    let (side, usual_box_height) = puzzle_shape(clues)?;
    // Only the grid tells whether the boxes of a 6x6 puzzle are wide or tall.
    let grid = solution
        .parse::<Grid>()
        .ok()
        .filter(|grid| grid.shape().side() == side);
    let box_height = grid
        .as_ref()
        .map_or(usual_box_height, |grid| grid.shape().box_rows());
    let solution = grid.map(|grid| format!("{grid:#}"));
    let edge = |index: usize| MARGIN + index as i32 * CELL;
    let (mut shaded, mut digits) = (Vec::new(), Vec::new());
    for cell in 0..clues.len() {
        let (x, y) = (edge(cell % side), edge(cell / side));
        let centre = (x + CELL / 2, y + CELL / 2);
        let digit =
            |of: &str, size| Text::level_with(&of[cell..=cell], centre, Anchor::Middle, size);
        if is_clue(clues.as_bytes()[cell], side) {
            shaded.push(vec![
                (x, y),
                (x + CELL, y),
                (x + CELL, y + CELL),
                (x, y + CELL),
            ]);
            digits.push(Shape::Text(digit(clues, 110)));
        } else if let Some(solution) = &solution {
            let colour = (0x98, 0x98, 0x98);
            digits.push(Shape::Text(Text {
                colour,
                ..digit(solution, 65)
            }));
        }
    }

    let mut shapes = vec![Shape::Areas(shaded, (0xe2, 0xe2, 0xe2))];
    let stroke = |is_box_edge| Stroke::solid(INK, if is_box_edge { 12 } else { 3 });
    // Lines reach past the frame by half its width, to fill its corners.
    let (start, end) = (edge(0) - 6, edge(side) + 6);
    for index in 0..=side {
        let at = edge(index);
        let (level, upright) = (vec![(start, at), (end, at)], vec![(at, start), (at, end)]);
        shapes.push(Shape::Line(level, stroke(index % box_height == 0)));
        shapes.push(Shape::Line(
            upright,
            stroke(index % (side / box_height) == 0),
        ));
    }
    shapes.extend(digits);
    Some(Scene {
        size: (edge(side) + MARGIN, edge(side) + MARGIN),
        layers: vec![Layer {
            role: Role::Fixed,
            shapes,
        }],
        hover: None,
    })
}
