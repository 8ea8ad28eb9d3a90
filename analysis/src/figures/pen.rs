//! Line styles that stay distinct for colour-blind readers and in black and white.

use plotters::{element::DashedPathElement, prelude::*};

/// The palette of Okabe and Ito, without its yellow, which is faint on white.
const COLOURS: [RGBColor; 7] = [
    RGBColor(0x00, 0x72, 0xb2),
    RGBColor(0xd5, 0x5e, 0x00),
    RGBColor(0x00, 0x9e, 0x73),
    RGBColor(0x00, 0x00, 0x00),
    RGBColor(0xcc, 0x79, 0xa7),
    RGBColor(0xe6, 0x9f, 0x00),
    RGBColor(0x56, 0xb4, 0xe9),
];

/// Dash and gap in pixels; the first is solid. With seven colours, a style repeats after 56 curves.
const DASHES: [(i32, i32); 8] = [
    (i32::MAX, 0),
    (12, 5),
    (6, 4),
    (2, 3),
    (22, 5),
    (9, 11),
    (3, 8),
    (16, 12),
];

/// A line in the style of the curve at `index`.
pub(super) fn line<P: Clone>(
    index: usize,
    points: Vec<P>,
) -> DashedPathElement<std::vec::IntoIter<P>, i32> {
    let (dash, gap) = DASHES[index % DASHES.len()];
    let style = COLOURS[index % COLOURS.len()].stroke_width(2);
    DashedPathElement::new(points, dash, gap, style)
}
