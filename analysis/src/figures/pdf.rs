//! A scene as a one-page PDF, with the glyphs that it uses embedded, as publishers require.

use std::{collections::BTreeMap, io};

use pdf_writer::{
    Content, Name, Pdf, Rect, Ref, Str,
    types::{CidFontType, FontFlags, LineCapStyle, LineJoinStyle, SystemInfo, UnicodeCmap},
};
use subsetter::GlyphRemapper;
use ttf_parser::GlyphId;

use super::{
    font::{self, FACE},
    scene::{Anchor, At, Colour, Scene, Shape, Text, UNITS_PER_POINT},
};
use crate::text::printable;

const FONT: Name<'_> = Name(b"F1");
const IDENTITY: SystemInfo<'_> = SystemInfo {
    registry: Str(b"Adobe"),
    ordering: Str(b"Identity"),
    supplement: 0,
};

impl Scene {
    pub fn to_pdf(&self) -> io::Result<Vec<u8>> {
        let ((width, height), scale) = (self.points(), 1.0 / UNITS_PER_POINT as f32);
        let (mut content, mut glyphs) = (Content::new(), Glyphs::default());
        content.transform([scale, 0.0, 0.0, -scale, 0.0, height]);
        content.set_line_join(LineJoinStyle::RoundJoin);
        for shape in self.layers.iter().flat_map(|layer| &layer.shapes) {
            content.save_state();
            draw(&mut content, shape, &mut glyphs);
            content.restore_state();
        }

        let (mut pdf, mut next) = (Pdf::new(), Ref::new(1));
        // LaTeX warns of figures that are newer than its own output.
        pdf.set_version(1, 4);
        let [catalog, pages, page, stream] = [(); 4].map(|()| next.bump());
        let font = glyphs.embed(&mut pdf, next)?;
        pdf.catalog(catalog).pages(pages);
        pdf.pages(pages).kids([page]).count(1);
        (pdf.page(page).parent(pages).contents(stream))
            .media_box(Rect::new(0.0, 0.0, width, height))
            .resources()
            .fonts()
            .pair(FONT, font);
        pdf.stream(stream, &content.finish());
        Ok(pdf.finish())
    }
}

fn draw(content: &mut Content, shape: &Shape, glyphs: &mut Glyphs) {
    match shape {
        Shape::Line(points, stroke) if !points.is_empty() => {
            let [red, green, blue] = shares(stroke.colour);
            content
                .set_stroke_rgb(red, green, blue)
                .set_line_width(stroke.width as f32);
            content.set_dash_pattern(stroke.dashes.iter().map(|&length| length as f32), 0.0);
            trace(content, points).stroke();
        }
        Shape::Areas(polygons, colour) if !polygons.is_empty() => {
            let [red, green, blue] = shares(*colour);
            content.set_fill_rgb(red, green, blue);
            for corners in polygons {
                trace(content, corners).close_path();
            }
            content.fill_nonzero();
        }
        Shape::Discs {
            centres,
            diameter,
            colour,
        } if !centres.is_empty() => {
            let [red, green, blue] = shares(*colour);
            content
                .set_stroke_rgb(red, green, blue)
                .set_line_width(*diameter as f32);
            content.set_line_cap(LineCapStyle::RoundCap);
            for &(x, y) in centres {
                trace(content, &[(x, y), (x + 1, y)]);
            }
            content.stroke();
        }
        Shape::Text(text) => write(content, text, glyphs),
        Shape::Line(..) | Shape::Areas(..) | Shape::Discs { .. } => {}
    }
}

fn trace<'a>(content: &'a mut Content, points: &[At]) -> &'a mut Content {
    for (index, &(x, y)) in points.iter().enumerate() {
        match index {
            0 => content.move_to(x as f32, y as f32),
            _ => content.line_to(x as f32, y as f32),
        };
    }
    content
}

fn write(content: &mut Content, text: &Text, glyphs: &mut Glyphs) {
    let (characters, size) = (printable(&text.text), text.size as f32);
    let width: f32 = characters
        .chars()
        .map(|c| font::advance(font::glyph(c)) * size)
        .sum();
    let lead = match text.anchor {
        Anchor::Start => 0.0,
        Anchor::Middle => width / 2.0,
        Anchor::End => width,
    };
    let (x, y) = (text.at.0 as f32, text.at.1 as f32);
    let codes: Vec<u8> = characters
        .chars()
        .flat_map(|c| glyphs.code(c).to_be_bytes())
        .collect();
    let [red, green, blue] = shares(text.colour);
    (content.set_fill_rgb(red, green, blue).begin_text())
        .set_font(FONT, size)
        .set_text_matrix(match text.is_turned {
            true => [0.0, -1.0, -1.0, 0.0, x, y + lead],
            false => [1.0, 0.0, 0.0, -1.0, x - lead, y],
        })
        .show(Str(&codes))
        .end_text();
}

fn shares((red, green, blue): Colour) -> [f32; 3] {
    [red, green, blue].map(|part| f32::from(part) / 255.0)
}

/// The glyphs in use, numbered as in the embedded subset.
#[derive(Default)]
struct Glyphs {
    numbers: GlyphRemapper,
    characters: BTreeMap<u16, char>,
}

impl Glyphs {
    fn code(&mut self, character: char) -> u16 {
        let code = self.numbers.remap(font::glyph(character).0);
        self.characters.insert(code, character);
        code
    }

    fn embed(&self, pdf: &mut Pdf, mut next: Ref) -> io::Result<Ref> {
        let [font, descendant, descriptor, unicode, file] = [(); 5].map(|()| next.bump());
        let subset = subsetter::subset(dejavu::sans::regular(), 0, &self.numbers)
            .map_err(io::Error::other)?;
        // Different subsets in one paper must have different names.
        let hash = crc32fast::hash(&subset);
        let tag = (0..6).map(|place| b'A' + (hash >> (4 * place) & 15) as u8);
        let name: Vec<u8> = tag.chain(*b"+DejaVuSans").collect();
        let thousandths = |units: i16| f32::from(units) * 1000.0 / f32::from(FACE.units_per_em());

        (pdf.type0_font(font).base_font(Name(&name)))
            .encoding_predefined(Name(b"Identity-H"))
            .descendant_font(descendant)
            .to_unicode(unicode);
        let widths = self
            .numbers
            .remapped_gids()
            .map(|it| font::advance(GlyphId(it)) * 1000.0);
        (pdf.cid_font(descendant).subtype(CidFontType::Type2))
            .base_font(Name(&name))
            .system_info(IDENTITY)
            .font_descriptor(descriptor)
            .cid_to_gid_map_predefined(Name(b"Identity"))
            .widths()
            .consecutive(0, widths);
        let bounds = FACE.global_bounding_box();
        let [left, bottom, right, top] =
            [bounds.x_min, bounds.y_min, bounds.x_max, bounds.y_max].map(thousandths);
        (pdf.font_descriptor(descriptor).name(Name(&name)))
            .flags(FontFlags::SYMBOLIC)
            .bbox(Rect::new(left, bottom, right, top))
            .italic_angle(0.0)
            .ascent(thousandths(FACE.ascender()))
            .descent(thousandths(FACE.descender()))
            .cap_height(729.0)
            .stem_v(90.0)
            .font_file2(file);
        let mut map = UnicodeCmap::new(Name(b"Custom"), IDENTITY);
        for (&code, &character) in self.characters.range(1..) {
            map.pair(code, character);
        }
        pdf.cmap(unicode, &map.finish());
        pdf.stream(file, &subset)
            .pair(Name(b"Length1"), subset.len() as i32);
        Ok(font)
    }
}
