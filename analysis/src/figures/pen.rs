//! Styles that stay distinct for colour-blind readers and in black and white.

use super::scene::{At, Colour, Shape, Stroke};

/// The palette of Okabe and Ito, with grey for its yellow, which is faint on white.
const COLOURS: [Colour; 8] = [
    (0x00, 0x72, 0xb2),
    (0xd5, 0x5e, 0x00),
    (0x00, 0x9e, 0x73),
    (0x00, 0x00, 0x00),
    (0xcc, 0x79, 0xa7),
    (0xe6, 0x9f, 0x00),
    (0x56, 0xb4, 0xe9),
    (0x80, 0x80, 0x80),
];

/// Each round of the colours starts at the next of these, so a style repeats after 64 curves.
const DASHES: [&[i32]; 8] = [
    &[],
    &[50, 20],
    &[13, 15],
    &[60, 18, 13, 18],
    &[110, 25],
    &[28, 28],
    &[50, 15, 13, 15, 13, 15],
    &[25, 12, 25, 40],
];

/// The corners of a triangle, a square and a diamond around their centre.
const MARKERS: [&[At]; 3] = [
    &[(0, -22), (21, 15), (-21, 15)],
    &[(-15, -15), (15, -15), (15, 15), (-15, 15)],
    &[(0, -22), (19, 0), (0, 22), (-19, 0)],
];

pub(super) fn colour(pen: usize) -> Colour {
    COLOURS[pen % COLOURS.len()]
}

pub(super) fn line(pen: usize, points: Vec<At>) -> Shape {
    let stroke = Stroke {
        colour: colour(pen),
        width: 13,
        dashes: DASHES[(pen + pen / COLOURS.len()) % DASHES.len()],
    };
    Shape::Line(points, stroke)
}

pub(super) fn dots(pen: usize, centres: Vec<At>) -> Shape {
    let colour = colour(pen);
    let Some(marker) = (pen % (MARKERS.len() + 1)).checked_sub(1) else {
        let diameter = 34;
        return Shape::Discs {
            centres,
            diameter,
            colour,
        };
    };
    let around = |(x, y): At| {
        MARKERS[marker]
            .iter()
            .map(|it| (x + it.0, y + it.1))
            .collect()
    };
    Shape::Areas(centres.into_iter().map(around).collect(), colour)
}
