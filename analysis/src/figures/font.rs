//! DejaVu Sans, which is built in so that text can be measured and PDFs can embed it.

use std::sync::LazyLock;

use ttf_parser::{Face, GlyphId};

use super::scene::FONT_SIZE;

pub(super) static FACE: LazyLock<Face<'static>> =
    LazyLock::new(|| Face::parse(dejavu::sans::regular(), 0).expect("the built-in font is sound"));

/// Glyph 0 is the box that stands for a character that the font lacks.
pub(super) fn glyph(character: char) -> GlyphId {
    FACE.glyph_index(character).unwrap_or(GlyphId(0))
}

/// As a share of the font size.
pub(super) fn advance(glyph: GlyphId) -> f32 {
    f32::from(FACE.glyph_hor_advance(glyph).unwrap_or(0)) / f32::from(FACE.units_per_em())
}

/// The room that a label needs. A viewer takes lacking characters from a font that may be square.
pub(super) fn width(text: &str) -> i32 {
    let shares = text
        .chars()
        .map(|c| FACE.glyph_index(c).map_or(1.0, advance));
    (shares.sum::<f32>() * FONT_SIZE as f32).ceil() as i32
}
