//! Series of data on two axes.

use std::io;

use plotters::prelude::*;

use super::{
    Axis, Guide, Point, Series,
    canvas::Canvas,
    font,
    hover::Hover,
    legend,
    painter::Painter,
    scene::{At, FONT_SIZE, Layer, Role, Scene},
};

const SIZE: At = (3400, 2150);
const SQUARE_SIDE: i32 = 2000;
const X_LABELS_HEIGHT: i32 = 250;
const MARGIN: i32 = 40;

pub(crate) struct Plot<'a> {
    pub x: Axis,
    pub y: Axis,
    pub series: Vec<Series<'a>>,
    pub guides: Vec<Guide>,
}

impl Plot<'_> {
    pub fn draw(self) -> io::Result<Scene> {
        let widest_label = self.y.ticks.iter().map(|tick| font::width(&tick.1)).max();
        let title_width = if self.y.title.is_empty() { 0 } else { 130 };
        let y_labels_width = widest_label.unwrap_or(0) + 50 + title_width;
        let last_label = self.x.ticks.last().map_or(0, |tick| font::width(&tick.1));
        let right_margin = MARGIN.max(last_label / 2 + 10);
        let frame = (
            y_labels_width + MARGIN + right_margin,
            X_LABELS_HEIGHT + 2 * MARGIN,
        );
        let size = self.size(frame);

        let (mut axes, mut layers) = (Vec::new(), Vec::new());
        let hover = {
            let area = Canvas {
                size,
                shapes: &mut axes,
            }
            .into_drawing_area();
            let mut chart = ChartBuilder::on(&area)
                .margin(MARGIN)
                .margin_right(right_margin)
                .x_label_area_size(X_LABELS_HEIGHT)
                .y_label_area_size(y_labels_width)
                .build_cartesian_2d(self.x.clone(), self.y.clone())
                .map_err(io::Error::other)?;
            let mut mesh = chart.configure_mesh();
            if self.y.has_named_rows {
                mesh.disable_y_mesh();
            }
            mesh.bold_line_style(RGBColor(0xe4, 0xe4, 0xe4).stroke_width(4))
                .axis_style(BLACK.stroke_width(6))
                .set_all_tick_mark_size(25)
                .label_style(("sans-serif", FONT_SIZE))
                .x_label_formatter(&|&position| self.x.label(position))
                .y_label_formatter(&|&position| self.y.label(position))
                .x_desc(&self.x.title)
                .y_desc(&self.y.title)
                .draw()
                .map_err(io::Error::other)?;
            let place =
                |(x, y): Point| chart.backend_coord(&(self.x.position(x), self.y.position(y)));
            self.draw_data(&place, &mut layers)
        };
        layers.insert(
            0,
            Layer {
                role: Role::Fixed,
                shapes: axes,
            },
        );
        Ok(Scene {
            size: legend::draw(&self.series, size, &mut layers),
            layers,
            hover: Some(hover),
        })
    }

    /// `frame` is the room that labels and margins take.
    fn size(&self, frame: At) -> At {
        let title_widths = [&self.x.title, &self.y.title].map(|title| font::width(title));
        if self.guides.iter().any(|it| matches!(it, Guide::Diagonal)) {
            let side = title_widths.into_iter().fold(SQUARE_SIDE, i32::max);
            return (side + frame.0, side + frame.1);
        }
        let width = SIZE.0.max(frame.0 + title_widths[0].max(SQUARE_SIDE));
        let row_height = 90 + 110 * self.series.len() as i32;
        match self.y.has_named_rows {
            true => (width, frame.1 + self.y.ticks.len() as i32 * row_height),
            false => (width, SIZE.1.max(frame.1 + title_widths[1])),
        }
    }

    fn draw_data(&self, place: &dyn Fn(Point) -> At, layers: &mut Vec<Layer>) -> Hover {
        let ((left, bottom), (right, top)) = (
            place((f64::MIN, f64::MIN)),
            place((f64::INFINITY, f64::INFINITY)),
        );
        let mut painter = Painter {
            place,
            shows_y: !self.y.has_named_rows,
            hover: Hover {
                frame: [left, top, right, bottom],
                span: [self.x.span.start, self.x.span.end],
                log: self.x.is_log,
                title: self.x.title.clone(),
                curves: Vec::new(),
                dots: Vec::new(),
            },
        };
        for (index, series) in self.series.iter().enumerate() {
            let shapes = series
                .marks
                .iter()
                .map(|mark| painter.mark(index, series, mark));
            layers.push(Layer {
                role: Role::Curve(index),
                shapes: shapes.collect(),
            });
        }
        let guides = self.guides.iter().flat_map(|guide| painter.guide(guide));
        layers.push(Layer {
            role: Role::Fixed,
            shapes: guides.collect(),
        });
        painter.hover
    }
}
