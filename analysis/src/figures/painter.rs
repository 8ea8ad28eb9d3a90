//! Turns a plot's data into shapes, and notes their values for the page.

use std::collections::HashSet;

use super::{
    Guide, Mark, Point, Series,
    hover::{Curve, Hover},
    pen,
    scene::{Anchor, At, FONT_SIZE, GREY, Shape, Stroke, Text},
};
use crate::text::{exact, rounded};

/// Points closer than this look the same, and would only swell the files.
const CURVE_GRAIN: i32 = 3;
const GUIDE: Stroke = Stroke {
    colour: GREY,
    width: 5,
    dashes: &[25, 15],
};

pub(super) struct Painter<'a> {
    pub place: &'a dyn Fn(Point) -> At,
    pub shows_y: bool,
    pub hover: Hover,
}

impl Painter<'_> {
    pub fn guide(&self, guide: &Guide) -> Vec<Shape> {
        let [left, top, right, bottom] = self.hover.frame;
        let note = |text: &str, at, anchor| {
            let text = Text::level_with(text, at, anchor, FONT_SIZE * 7 / 8);
            Shape::Text(Text {
                colour: GREY,
                ..text
            })
        };
        let line = |from, to| Shape::Line(vec![from, to], GUIDE);
        match guide {
            Guide::Diagonal => vec![line((left, bottom), (right, top))],
            Guide::Upright(x, text) => {
                let x = (self.place)((*x, 1.0)).0;
                vec![
                    line((x, bottom), (x, top)),
                    note(text, (x - 15, top + 30), Anchor::End),
                ]
            }
            Guide::Level(y, text) => {
                let y = (self.place)((1.0, *y)).1;
                vec![
                    line((left, y), (right, y)),
                    note(text, (left + 25, y - 55), Anchor::Start),
                ]
            }
        }
    }

    pub fn mark(&mut self, index: usize, series: &Series<'_>, mark: &Mark<'_>) -> Shape {
        match mark {
            Mark::Steps(name, points) => {
                let label = format!("{} {name}", series.label);
                // Named steps are objective values, which keep their digits.
                let show = if name.is_empty() { brief } else { exact };
                let mut corners: Vec<At> = Vec::new();
                for at in self.curve(index, label.trim(), points, show) {
                    corners.extend(corners.last().map(|&(_, level)| (at.0, level)));
                    corners.push(at);
                }
                corners.dedup();
                pen::line(series.pen, corners)
            }
            Mark::Line(points) => {
                pen::line(series.pen, self.curve(index, &series.label, points, brief))
            }
            Mark::Dots(dots) => pen::dots(series.pen, self.dots(index, dots)),
            Mark::Quartiles {
                x: [low, median, high],
                y: [bottom, top],
            } => {
                let around = [median, low, low, median, median, high, high, median];
                let levels = [top, top, bottom, bottom, top, top, bottom, bottom];
                let corners = around
                    .into_iter()
                    .zip(levels)
                    .map(|(&x, &y)| (self.place)((x, y)));
                Shape::Line(corners.collect(), Stroke::solid(pen::colour(series.pen), 7))
            }
        }
    }

    /// Keeps the first point, and the last of those that fall close together.
    fn curve(
        &mut self,
        series: usize,
        label: &str,
        points: &[Point],
        show: fn(f64) -> String,
    ) -> Vec<At> {
        let placed: Vec<(At, f64)> = points.iter().map(|&it| ((self.place)(it), it.1)).collect();
        let (first, rest) = placed.split_at(placed.len().min(1));
        let close = rest.chunk_by(|a, b| a.0.0 / CURVE_GRAIN == b.0.0 / CURVE_GRAIN);
        let kept = first.iter().chain(close.filter_map(<[_]>::last));
        let values = kept.clone().map(|&(at, y)| (at.0, show(y)));
        let (label, values) = (label.to_owned(), values.collect());
        self.hover.curves.push(Curve {
            series,
            label,
            values,
        });
        kept.map(|&(at, _)| at).collect()
    }

    /// Of thousands of dots, those that another one covers are left out.
    fn dots(&mut self, series: usize, dots: &[(Point, &str)]) -> Vec<At> {
        let grain = if dots.len() > 2000 { 24 } else { 1 };
        let (mut centres, mut covered) = (Vec::new(), HashSet::new());
        for &((x, y), name) in dots {
            let at = (self.place)((x, y));
            if covered.insert((at.0 / grain, at.1 / grain)) {
                let show = |value: f64| {
                    if value.is_finite() {
                        rounded(value)
                    } else {
                        "unsolved".into()
                    }
                };
                let text = match self.shows_y {
                    true => format!("{name}: {}, {}", show(x), show(y)),
                    false => format!("{name}: {}", show(x)),
                };
                self.hover.dots.push((series, at.0, at.1, text));
                centres.push(at);
            }
        }
        centres
    }
}

fn brief(value: f64) -> String {
    if value.fract() == 0.0 {
        exact(value)
    } else {
        rounded(value)
    }
}
