//! The plot of a performance profile.

use std::io;

use plotters::prelude::*;

use super::{Area, Drawn, FONT, legend, pen};
use crate::profile::Curve;

const PLOT_SIZE: (u32, u32) = (680, 460);
/// Beyond this tau, a linear axis squeezes the steps near 1, which matter most.
const LARGEST_LINEAR_TAU: f64 = 10.0;

pub(crate) fn draw(curves: &[Curve], metric: &str, instance_count: usize) -> io::Result<String> {
    let labels: Vec<&str> = curves.iter().map(|curve| curve.config.as_str()).collect();
    let (legend_width, legend_height) = legend::size(&labels);
    let size = (PLOT_SIZE.0 + legend_width, PLOT_SIZE.1.max(legend_height));
    let mut svg = String::new();
    let paint = |page: Area<'_>| -> Drawn {
        page.fill(&WHITE)?;
        let (plot_area, legend_area) = page.split_horizontally(PLOT_SIZE.0);
        plot(&plot_area, curves, metric, instance_count)?;
        legend::draw(&legend_area, &labels)?;
        page.present()
    };
    paint(SVGBackend::with_string(&mut svg, size).into_drawing_area()).map_err(io::Error::other)?;
    Ok(svg)
}

fn plot(area: &Area<'_>, curves: &[Curve], metric: &str, instance_count: usize) -> Drawn {
    let axis = TauAxis::covering(curves);
    let mut chart = ChartBuilder::on(area)
        .margin(20)
        .x_label_area_size(52)
        .y_label_area_size(60)
        // The slack keeps curves at 0 and 1 off the frame.
        .build_cartesian_2d(axis.position(1.0)..axis.end, -0.02..1.02)?;
    let scale = if axis.is_log { " (log scale)" } else { "" };
    chart
        .configure_mesh()
        .max_light_lines(0)
        .bold_line_style(RGBColor(0xe4, 0xe4, 0xe4))
        .label_style(FONT)
        .x_labels(axis.tick_count())
        .x_label_formatter(&|&position| axis.label(position))
        .y_label_formatter(&|fraction: &f64| format!("{:.1}", fraction.abs()))
        .x_desc(format!("τ: {metric} relative to the best config{scale}"))
        .y_desc(format!("Fraction solved within τ (n = {instance_count})"))
        .draw()?;
    for (index, curve) in curves.iter().enumerate() {
        let mut corners: Vec<(f64, f64)> = Vec::new();
        for &(tau, fraction) in &curve.steps {
            let x = axis.position(tau);
            corners.extend(corners.last().map(|&(_, level)| (x, level)));
            corners.push((x, fraction));
        }
        corners.extend(corners.last().map(|&(_, level)| (axis.end, level)));
        // Steps within one pixel look the same, and would only swell the file.
        corners.dedup_by_key(|corner| chart.backend_coord(corner));
        chart.draw_series([pen::line(index, corners)])?;
    }
    Ok(())
}

struct TauAxis {
    is_log: bool,
    /// A position a little past the last step, so that every curve shows its final level.
    end: f64,
}

impl TauAxis {
    fn covering(curves: &[Curve]) -> Self {
        let steps = curves.iter().flat_map(|curve| &curve.steps);
        let largest = steps.map(|&(tau, _)| tau).fold(1.1, f64::max);
        let is_log = largest > LARGEST_LINEAR_TAU;
        let end = if is_log {
            largest.log2() * 1.05
        } else {
            1.0 + (largest - 1.0) * 1.05
        };
        Self { is_log, end }
    }

    fn position(&self, tau: f64) -> f64 {
        if self.is_log { tau.log2() } else { tau }
    }

    /// On the log scale, few enough that ticks fall on whole powers of 2.
    fn tick_count(&self) -> usize {
        if self.is_log {
            (self.end as usize + 1).min(10)
        } else {
            10
        }
    }

    fn label(&self, position: f64) -> String {
        let tau = if self.is_log {
            position.exp2()
        } else {
            position
        };
        if tau < 1e6 {
            ((tau * 1000.0).round() / 1000.0).to_string()
        } else {
            format!("{tau:.1e}")
        }
    }
}
