//! A legend below the plot, where it hides no curve.

use super::{
    Mark, Series, font, pen,
    scene::{Anchor, At, FONT_SIZE, Layer, Role, Shape, Text},
};

const ROW_HEIGHT: i32 = 120;
const SAMPLE_WIDTH: i32 = 240;
const LABEL_LEFT: i32 = SAMPLE_WIDTH + 50;
const COLUMN_GAP: i32 = 120;

/// Centres the entries below `area`, and returns the size of both together.
pub(super) fn draw(series: &[Series<'_>], area: At, layers: &mut Vec<Layer>) -> At {
    let widest = series
        .iter()
        .map(|it| font::width(&it.label))
        .max()
        .unwrap_or(0);
    if widest == 0 {
        return area;
    }
    let column_width = LABEL_LEFT + widest + COLUMN_GAP;
    let rows = series
        .len()
        .div_ceil((area.0 / column_width).max(1) as usize);
    let width = series.len().div_ceil(rows) as i32 * column_width;
    let left = (area.0 - width).max(0) / 2 + COLUMN_GAP / 2;
    for (index, series) in series.iter().enumerate() {
        let x = left + (index / rows) as i32 * column_width;
        let y = area.1 + (index % rows) as i32 * ROW_HEIGHT + ROW_HEIGHT / 2;
        let sample = match series.marks.first() {
            Some(Mark::Dots(_)) => pen::dots(series.pen, vec![(x + SAMPLE_WIDTH - 30, y)]),
            _ => pen::line(series.pen, vec![(x, y), (x + SAMPLE_WIDTH, y)]),
        };
        let label = Text::level_with(&series.label, (x + LABEL_LEFT, y), Anchor::Start, FONT_SIZE);
        layers.push(Layer {
            role: Role::Key(index),
            shapes: vec![sample, Shape::Text(label)],
        });
    }
    (area.0.max(width), area.1 + rows as i32 * ROW_HEIGHT + 20)
}
