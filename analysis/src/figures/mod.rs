//! Figures as SVG, one module a kind, drawn without fonts or a display.

mod legend;
mod pen;
pub(crate) mod profile;

use plotters::{coord::Shift, prelude::*};

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Drawn = Result<(), DrawingAreaErrorKind<std::io::Error>>;

const FONT: (&str, u32) = ("sans-serif", 18);
