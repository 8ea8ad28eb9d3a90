//! Figures, drawn once as a scene of shapes and then written as SVG and as PDF.
//!
//! plotters lays out the axes and maps the data. Nothing needs a display or an installed font.

mod axis;
mod canvas;
mod font;
mod hover;
mod legend;
mod painter;
mod pdf;
mod pen;
mod plot;
mod puzzle;
mod scene;
mod series;
mod svg;

pub(crate) use axis::Axis;
pub(crate) use plot::Plot;
pub(crate) use puzzle::puzzle;
pub(crate) use scene::Scene;
pub(crate) use series::{Guide, Mark, Point, Series};
