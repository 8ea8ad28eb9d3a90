//! The shapes of a figure. Lengths are in tenths of a point, from the top left.

use super::hover::Hover;

pub(super) const UNITS_PER_POINT: i32 = 10;
/// Figures are sized for a paper, so this is also their size in print.
pub(super) const FONT_SIZE: i32 = 80;

pub(super) type At = (i32, i32);
pub(super) type Colour = (u8, u8, u8);
pub(super) const INK: Colour = (0, 0, 0);
pub(super) const GREY: Colour = (0x70, 0x70, 0x70);

pub(crate) struct Scene {
    pub(super) size: At,
    pub(super) layers: Vec<Layer>,
    pub(crate) hover: Option<Hover>,
}

pub(super) struct Layer {
    pub role: Role,
    pub shapes: Vec<Shape>,
}

/// What the page lets a reader do with a layer.
#[derive(Clone, Copy)]
pub(super) enum Role {
    Fixed,
    /// The marks of a series, which can be hidden.
    Curve(usize),
    /// Its entry in the legend, which hides them.
    Key(usize),
}

pub(super) enum Shape {
    Line(Vec<At>, Stroke),
    /// Filled polygons.
    Areas(Vec<Vec<At>>, Colour),
    Discs {
        centres: Vec<At>,
        diameter: i32,
        colour: Colour,
    },
    Text(Text),
}

#[derive(Clone, Copy)]
pub(super) struct Stroke {
    pub colour: Colour,
    pub width: i32,
    /// The lengths of dashes and gaps, in turn. None is a solid line.
    pub dashes: &'static [i32],
}

impl Stroke {
    pub const fn solid(colour: Colour, width: i32) -> Self {
        Self {
            colour,
            width,
            dashes: &[],
        }
    }
}

pub(super) struct Text {
    pub text: String,
    /// A point on the baseline.
    pub at: At,
    pub anchor: Anchor,
    pub size: i32,
    pub colour: Colour,
    /// Whether it reads from the bottom up.
    pub is_turned: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Anchor {
    Start,
    Middle,
    End,
}

impl Text {
    /// Text whose digits are vertically centred on `at`.
    pub fn level_with(text: &str, at: At, anchor: Anchor, size: i32) -> Self {
        Self {
            text: text.to_owned(),
            at: (at.0, at.1 + size * 36 / 100),
            anchor,
            size,
            colour: INK,
            is_turned: false,
        }
    }
}
