//! The bounds of each run over time.

use std::io;

use minclue_study::BoundsAt;

use super::{Content, FileNames, Item};
use crate::{
    figures::{Axis, Mark, Plot, Point, Series},
    runs::{Runs, Trace},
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
    let (mut series, mut points, mut rows) = (Vec::new(), Vec::new(), Vec::new());
    for &(_, config, trace) in traces {
        let (best, bound) = (steps(trace, |it| it.best), steps(trace, |it| it.bound));
        points.extend(best.iter().chain(&bound).copied());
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
    let earliest = points.iter().map(|it| it.0).fold(0.0, f64::max) * SHOWN_SHARE_OF_LONGEST;
    let plot = Plot {
        x: Axis::log("time (s)", points.iter().map(|it| it.0.max(earliest))),
        y: Axis::counts(
            "lower bound and best solution",
            points.iter().map(|it| it.1),
        ),
        series,
        guides: Vec::new(),
    };
    let columns = ["config", "time", "best_solution", "lower_bound"].map(|name| (name, name));
    let name = runs.instance_name(instance);
    Ok(Item::new(
        format!("figures/bounds/{}", names.of(name)),
        format!("Bounds of instance {name}"),
        format!(
            "The runs with seed {}. The time includes making the cuts.",
            first.seed
        ),
        Content::plot(plot, Some(Table::new(columns, rows)))?,
    ))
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
