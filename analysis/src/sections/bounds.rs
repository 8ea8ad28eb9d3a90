//! The bounds of each run over time.

use std::io;

use minclue_study::{BoundsAt, values_differ};

use super::{Content, FileNames, Item};
use crate::{
    figures::{Axis, Mark, Plot, Point, Series},
    runs::{Runs, Trace},
    stats::{quantile, sorted},
    table::{Cell, Table},
};

/// The log axis would otherwise spend most of its length on a run's start.
const SHOWN_SHARE_OF_LONGEST: f64 = 1e-5;

pub(super) fn items(runs: &Runs) -> io::Result<Vec<Item<'_>>> {
    let has_bounds = |trace: &Trace| trace.points.iter().any(|it| it.best.or(it.bound).is_some());
    let traces = runs.traces.iter().filter(|(_, trace)| has_bounds(trace));
    let traces: Vec<_> = traces
        .map(|(&(instance, config), it)| (instance, config, it))
        .collect();
    let mut names = FileNames::default();
    let by_instance = traces.chunk_by(|a, b| a.0 == b.0);
    by_instance
        .map(|traces| item(runs, traces, &mut names))
        .collect()
}

fn item<'a>(
    runs: &'a Runs,
    traces: &[(usize, usize, &Trace)],
    names: &mut FileNames,
) -> io::Result<Item<'a>> {
    let (instance, _, first) = traces[0];
    let of_trace =
        |&(_, _, trace): &(_, _, &Trace)| [steps(trace, |it| it.best), steps(trace, |it| it.bound)];
    let curves = Vec::from_iter(traces.iter().map(of_trace));
    let values = Vec::from_iter(curves.iter().flatten().flatten().map(|it| it.1));
    let ends = Vec::from_iter(curves.iter().flatten().filter_map(|it| Some(it.last()?.1)));
    let shown = sorted(near_the_end(&values, &ends).into_iter());

    let (mut series, mut times, mut rows) = (Vec::new(), Vec::new(), Vec::new());
    for (&(_, config, trace), curves) in traces.iter().zip(curves) {
        let [best, bound] = curves.map(|curve| from_the_edge(curve, &shown));
        times.extend(best.iter().chain(&bound).map(|it| it.0));
        let name = runs.config_name(config);
        series.push(Series {
            label: name.to_owned(),
            pen: config,
            marks: vec![Mark::Steps("best", best), Mark::Steps("bound", bound)],
        });
        let row = |it: &BoundsAt| {
            vec![
                name.into(),
                Cell::Figure(it.time),
                it.best.into(),
                it.bound.into(),
            ]
        };
        rows.extend(trace.points.iter().map(row));
    }
    let earliest = times.iter().copied().fold(0.0, f64::max) * SHOWN_SHARE_OF_LONGEST;
    let mut caption = format!("The runs with seed {}.", first.seed);
    if (runs.of_instance(instance)).any(|run| run.figures.cut_time.is_some()) {
        caption += " The time includes making the cuts.";
    }
    if shown.len() < values.len() {
        caption += " Early values that are far from the final ones are not drawn.";
    }
    let title = "bound and best solution";
    let plot = Plot {
        x: Axis::log("time (s)", times.iter().map(|it| it.max(earliest))),
        y: match shown.iter().all(|value| value.fract() == 0.0) {
            true => Axis::counts(title, shown),
            false => Axis::linear(title, shown),
        },
        series,
        guides: Vec::new(),
    };
    let columns = ["config", "time", "best_solution", "lower_bound"].map(|name| (name, name));
    let name = runs.instance_name(instance);
    Ok(Item::new(
        format!("figures/bounds/{}", names.of(name)),
        format!("Bounds of instance {name}"),
        caption,
        Content::plot(plot, Some(Table::new(columns, rows)))?,
    ))
}

/// A first solution or bound is often so far off that all later steps would look flat beside it.
fn near_the_end(values: &[f64], ends: &[f64]) -> Vec<f64> {
    let low = ends.iter().copied().fold(f64::INFINITY, f64::min);
    let high = ends.iter().copied().fold(low, f64::max);
    let distance = |value: f64| (low - value).max(value - high);
    let outside = (values.iter().copied()).filter(|&it| values_differ(it, it.clamp(low, high)));
    let distances = sorted(outside.map(distance));
    let [nearest, median] = [0.0, 0.5].map(|share| quantile(&distances, share).unwrap_or(0.0));
    let size = low.abs().max(high.abs()).max(1.0);
    let reach = match values_differ(low, high) {
        true => 4.0 * (high - low),
        false => (4.0 * nearest).min(size),
    };
    let reach = reach.max(median.min(size / 10.0));
    let is_near = |&value: &f64| distance(value) <= reach || !values_differ(value, low);
    values.iter().copied().filter(is_near).collect()
}

/// Cuts off the start that is beyond the `shown` values, which are in order, so that the curve comes
/// in from the plot's edge.
fn from_the_edge(mut curve: Vec<Point>, shown: &[f64]) -> Vec<Point> {
    let is_shown = |point: &Point| (shown.first()..=shown.last()).contains(&Some(&point.1));
    if let Some(first @ 1..) = curve.iter().position(is_shown) {
        curve[first - 1].0 = curve[first].0;
        curve.drain(..first - 1);
    }
    curve
}

/// The last value lasts until the run's end.
fn steps(trace: &Trace, value: fn(&BoundsAt) -> Option<f64>) -> Vec<Point> {
    let steps = trace
        .points
        .iter()
        .filter_map(|it| Some((it.time, value(it)?)));
    let mut steps: Vec<Point> = steps.collect();
    steps.extend(steps.last().map(|last| (trace.end.max(last.0), last.1)));
    steps
}
