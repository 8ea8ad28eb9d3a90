//! Performance profiles, after Dolan and Moré, "Benchmarking optimization software with performance
//! profiles" (2002), and the cactus plot.

use std::io;

use super::{Content, Item, Study};
use crate::{
    Scale,
    costs::Costs,
    figures::{Axis, Mark, Plot, Point, Series},
    metric::Metric,
    runs::{Run, Runs},
    stats::sorted,
    table::{Cell, Table},
    text::{separated, some_of},
};

/// Beyond this tau, a linear axis squeezes the steps near 1, which matter most.
const LARGEST_LINEAR_TAU: f64 = 10.0;

pub(super) fn profiles<'a>(study: &Study<'a, '_>) -> io::Result<Vec<Item<'a>>> {
    let mut items = vec![profile("profile", study)?];
    let has_cut_times = study
        .runs
        .rows
        .iter()
        .any(|run| run.figures.cut_time.is_some());
    if has_cut_times && study.costs.metric == Metric::Runtime {
        let costs = &Costs::new(study.runs, Metric::TotalTime);
        items.push(profile(
            "figures/profile-with-cuts",
            &Study { costs, ..*study },
        )?);
    }
    Ok(items)
}

fn profile<'a>(stem: &str, study: &Study<'a, '_>) -> io::Result<Item<'a>> {
    let Study {
        runs,
        costs,
        options,
        ..
    } = *study;
    let curves = curves(
        costs,
        runs.instances.len(),
        options.tie_tolerance.unwrap_or(0.0),
    );
    let largest = curves
        .iter()
        .flatten()
        .map(|step| step.0)
        .fold(1.0, f64::max);
    let largest = if largest > 1.0001 { largest } else { 1.1 };
    let is_log = (options.scale).map_or(largest > LARGEST_LINEAR_TAU, |scale| scale == Scale::Log);
    let title = format!("τ: {} relative to the best", costs.metric.name());
    let plot = Plot {
        x: match is_log {
            true => Axis::log(title + " (log scale)", [1.0, largest]),
            false => Axis::linear(title, [1.0, largest]),
        },
        y: Axis::linear(
            match costs.metric.is_of_values() {
                true => "fraction of instances",
                false => "fraction of instances solved",
            },
            [0.0, 1.0],
        ),
        series: step_series(runs, &curves),
        guides: Vec::new(),
    };
    let data = step_table(runs, &curves, ["tau", "fraction"]);
    let title = format!("Performance profile of {}", costs.metric.name());
    Ok(Item::new(
        stem,
        title,
        caption(study),
        Content::plot(plot, Some(data))?,
    ))
}

/// For each config, `(tau, fraction)` at tau 1 and wherever the curve rises.
fn curves(costs: &Costs, instance_count: usize, tie_tolerance: f64) -> Vec<Vec<Point>> {
    let lowest = |instance: usize| costs.by_config.iter().map(move |of| of[instance]);
    // Objective values are relative to the best known one, which perhaps no config found.
    let best_known = if costs.metric.is_objective() {
        1.0
    } else {
        f64::INFINITY
    };
    let best: Vec<f64> = (0..instance_count)
        .map(|it| lowest(it).fold(best_known, f64::min))
        .collect();
    let curve = |config| {
        let ratios = costs
            .solved(config)
            .map(|(instance, cost)| match cost / best[instance] {
                ratio if ratio <= 1.0 + tie_tolerance => 1.0,
                ratio => ratio.min(f64::MAX),
            });
        // Instances that nobody solved count too.
        let counts = running_counts(1.0, ratios).into_iter();
        counts
            .map(|(tau, count)| (tau, count / instance_count.max(1) as f64))
            .collect()
    };
    (0..costs.by_config.len()).map(curve).collect()
}

fn caption(
    &Study {
        runs,
        costs,
        coverage,
        options,
        ..
    }: &Study<'_, '_>,
) -> String {
    let (metric, count) = (&costs.metric, separated(runs.instances.len()));
    let mut caption = format!(
        "The fraction of all {count} instances that a config solved within τ times the best {}.",
        metric.name()
    );
    if let Some(tolerance) = options.tie_tolerance {
        caption += &format!(" Up to {} times the best counts as a tie.", 1.0 + tolerance);
    }
    if coverage.shared.is_empty() && !coverage.is_even() {
        caption += " The configs share no instance, so it does not rank them.";
    }
    let is_zero = |run: &Run| run.is_solved() && metric.of(&run.figures) == Some(0.0);
    if metric.is_objective() {
        caption = format!(
            "The fraction of all {count} instances on which a config's {} was within τ of the best known \
             one: at τ = 1.05, within 5%.",
            metric.name()
        );
    } else if runs.rows.iter().any(is_zero) {
        caption += &format!(" A value of 0 counts as {}.", metric.show(costs.floor));
    }
    if *metric == Metric::TotalTime {
        caption += " The total time includes making the cuts.";
        let lacks_cut_time = |&config: &usize| {
            let mut solved = runs.of_config(config).filter(|run| run.is_solved());
            runs.configs[config].cut_count > Some(0.0)
                && solved.any(|run| run.figures.cut_time.is_none())
        };
        let lacking = (0..runs.configs.len()).filter(lacks_cut_time);
        let lacking = some_of(lacking.map(|config| runs.config_name(config)));
        if !lacking.is_empty() {
            caption += &format!(" That time is unknown, and counts as 0, for {lacking}.");
        }
    }
    caption
}

pub(super) fn cactus<'a>(
    &Study { runs, costs, .. }: &Study<'a, '_>,
) -> io::Result<Option<Item<'a>>> {
    let solved = |config| costs.solved(config).map(|(_, cost)| cost);
    let all = || (0..runs.configs.len()).flat_map(solved);
    // Of objective values, it would repeat the profile.
    if all().next().is_none()
        || costs.metric.is_objective()
        || costs.metric == Metric::PrimalIntegral
    {
        return Ok(None);
    }
    let curves = (0..runs.configs.len()).map(|config| running_counts(0.0, solved(config)));
    let curves: Vec<Vec<Point>> = curves.collect();
    let plot = Plot {
        x: Axis::log(costs.metric.title(), all()),
        y: Axis::counts(
            format!("instances {}", costs.metric.adjective()),
            curves.iter().flatten().map(|it| it.1),
        ),
        series: step_series(runs, &curves),
        guides: Vec::new(),
    };
    let figure = Content::plot(plot, Some(step_table(runs, &curves, ["cost", "solved"])))?;
    let caption = format!(
        "How many instances a config solved within each {}.",
        costs.metric.name()
    );
    Ok(Some(Item::new(
        "figures/cactus",
        "Cactus plot",
        caption,
        figure,
    )))
}

/// How many of the values are at most `start`, and at most each larger value among them.
pub(super) fn running_counts(start: f64, values: impl Iterator<Item = f64>) -> Vec<Point> {
    let mut steps = vec![(start, 0.0)];
    for (index, value) in sorted(values).into_iter().enumerate() {
        steps.pop_if(|last| last.0 == value);
        steps.push((value, (index + 1) as f64));
    }
    steps
}

/// A series for each config, whose last level lasts to the right edge.
pub(super) fn step_series(runs: &Runs, curves: &[Vec<Point>]) -> Vec<Series<'static>> {
    let series = curves.iter().enumerate().map(|(config, steps)| {
        let end = steps.last().map(|&(_, level)| (f64::INFINITY, level));
        Series {
            label: runs.config_name(config).to_owned(),
            pen: config,
            marks: vec![Mark::Steps("", steps.iter().copied().chain(end).collect())],
        }
    });
    series.collect()
}

pub(super) fn step_table<'a>(
    runs: &'a Runs,
    curves: &[Vec<Point>],
    [x, y]: [&str; 2],
) -> Table<'a> {
    let rows = curves.iter().enumerate().flat_map(|(config, steps)| {
        let name = runs.config_name(config);
        (steps.iter()).map(move |&(x, y)| vec![name.into(), Cell::Figure(x), Cell::Figure(y)])
    });
    Table::new(["config", x, y].map(|name| (name, name)), rows)
}
