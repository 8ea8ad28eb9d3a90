//! A legend beside the plot, where it hides no curve.

use plotters::{
    prelude::*,
    style::text_anchor::{HPos, Pos, VPos},
};

use super::{Area, Drawn, FONT, pen};
use crate::table::printable;

const TOP: i32 = 32;
const ROW_HEIGHT: i32 = 24;
const SAMPLE_WIDTH: i32 = 56;
const LABEL_LEFT: i32 = SAMPLE_WIDTH + 8;
/// Generous, since the viewer picks the font.
const LETTER_WIDTH: usize = 10;

/// The width and height that the labels need.
pub(super) fn size(labels: &[&str]) -> (u32, u32) {
    let letters = |label: &&str| label.chars().map(|c| c.len_utf8().min(2)).sum::<usize>();
    let longest = labels.iter().map(letters).max().unwrap_or(0);
    let width = LABEL_LEFT as usize + (longest + 2) * LETTER_WIDTH;
    let height = TOP as usize + labels.len() * ROW_HEIGHT as usize;
    (width as u32, height as u32)
}

pub(super) fn draw(area: &Area<'_>, labels: &[&str]) -> Drawn {
    let style = TextStyle::from(FONT).pos(Pos::new(HPos::Left, VPos::Center));
    for (index, label) in labels.iter().enumerate() {
        let y = TOP + index as i32 * ROW_HEIGHT;
        area.draw(&pen::line(index, vec![(0, y), (SAMPLE_WIDTH, y)]))?;
        area.draw_text(&printable(label), &style, (LABEL_LEFT, y))?;
    }
    Ok(())
}
