//! A scene as SVG.

use super::scene::{Anchor, At, Colour, Role, Scene, Shape, Text, UNITS_PER_POINT};
use crate::text::xml;

impl Scene {
    /// For a file of its own.
    pub fn to_svg(&self, title: &str) -> String {
        let (width, height) = self.points();
        let size = format!(r#"width="{width}pt" height="{height}pt""#);
        let start = format!(r#"<svg xmlns="http://www.w3.org/2000/svg" {size}"#);
        self.svg(&start, &format!("<title>{}</title>", xml(title)))
    }

    /// For the page, at a size to read on a screen. A `<title>` would get in the way of the hover.
    pub fn to_inline_svg(&self, title: &str) -> String {
        let (width, title) = (self.points().0 * 1.6, xml(title));
        self.svg(
            &format!(r#"<svg role="group" aria-label="{title}" width="{width:.0}""#),
            "",
        )
    }

    pub(super) fn points(&self) -> (f32, f32) {
        let points = |length| length as f32 / UNITS_PER_POINT as f32;
        (points(self.size.0), points(self.size.1))
    }

    fn svg(&self, start: &str, title: &str) -> String {
        let (width, height) = self.size;
        let mut out = format!(
            "{start} viewBox=\"0 0 {width} {height}\" stroke-linejoin=\"round\" \
             font-family=\"DejaVu Sans, Verdana, sans-serif\">{title}\n\
             <rect width=\"{width}\" height=\"{height}\" fill=\"#fff\"/>\n"
        );
        for layer in &self.layers {
            out += &match layer.role {
                Role::Fixed => "<g>\n".to_owned(),
                Role::Curve(index) => format!("<g class=\"curve\" data-series=\"{index}\">\n"),
                Role::Key(index) => format!("<g class=\"key\" data-series=\"{index}\">\n"),
            };
            out.extend(layer.shapes.iter().map(|shape| element(shape) + "\n"));
            out += "</g>\n";
        }
        out + "</svg>\n"
    }
}

fn element(shape: &Shape) -> String {
    match shape {
        Shape::Line(points, stroke) => {
            let dashes = stroke.dashes.iter().map(i32::to_string).collect::<Vec<_>>();
            let dashes = match dashes.join(" ").as_str() {
                "" => String::new(),
                lengths => format!(r#" stroke-dasharray="{lengths}""#),
            };
            let (colour, width, path) = (hex(stroke.colour), stroke.width, path(points));
            format!(
                r#"<path fill="none" stroke="{colour}" stroke-width="{width}"{dashes} d="{path}"/>"#
            )
        }
        Shape::Areas(polygons, colour) => {
            let path: String = polygons.iter().map(|corners| path(corners) + "z").collect();
            format!(r#"<path fill="{}" d="{path}"/>"#, hex(*colour))
        }
        Shape::Discs {
            centres,
            diameter,
            colour,
        } => {
            let path: String = centres.iter().map(|(x, y)| format!("M{x} {y}h1")).collect();
            let colour = hex(*colour);
            format!(
                r#"<path stroke="{colour}" stroke-width="{diameter}" stroke-linecap="round" d="{path}"/>"#
            )
        }
        Shape::Text(text) => label(text),
    }
}

fn label(text: &Text) -> String {
    let (x, y) = text.at;
    let place = match text.is_turned {
        true => format!(r#"transform="translate({x} {y}) rotate(-90)""#),
        false => format!(r#"x="{x}" y="{y}""#),
    };
    let anchor = match text.anchor {
        Anchor::Start => "start",
        Anchor::Middle => "middle",
        Anchor::End => "end",
    };
    let (size, colour, text) = (text.size, hex(text.colour), xml(&text.text));
    format!(
        r#"<text {place} font-size="{size}" text-anchor="{anchor}" fill="{colour}">{text}</text>"#
    )
}

fn path(points: &[At]) -> String {
    let points = points.iter().enumerate();
    (points.map(|(index, (x, y))| format!("{}{x} {y}", if index == 0 { 'M' } else { 'L' })))
        .collect()
}

fn hex((red, green, blue): Colour) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}
