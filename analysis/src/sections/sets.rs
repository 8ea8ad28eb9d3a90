//! What it took to make the unavoidable sets, and their sizes.

use std::{
    collections::{BTreeMap, BTreeSet},
    io,
};

use super::{Content, Item};
use crate::{
    costs::raised,
    figures::{Axis, Guide, Mark, Plot, Point, Series},
    input::set_log::{Set, SetLogs, Sets},
    stats::{geomean, mean},
    table::{Cell, Column, Table},
};

/// The thesis smooths the times over this many sets.
const WINDOW: usize = 50;
const MOST_SIZES_FILLED_IN: usize = 100;
const HIGHEST_TIME_FLOOR: f64 = 1e-6;
/// The upper ends of the classes of seconds. From 1 up they are those of the paper's Table 1.
const CLASSES: [f64; 15] = [
    1e-5,
    1e-4,
    1e-3,
    0.01,
    0.1,
    1.0,
    10.0,
    30.0,
    60.0,
    300.0,
    600.0,
    1800.0,
    3600.0,
    7200.0,
    f64::INFINITY,
];

pub(super) fn items(logs: &SetLogs) -> io::Result<Vec<Item<'_>>> {
    if logs.is_empty() {
        return Ok(Vec::new());
    }
    Ok(vec![
        kth_time(logs)?,
        running_total(logs)?,
        size_figure(logs)?,
        frequencies(logs).printed_if(true),
        size_table(logs),
    ])
}

fn every_set(logs: &SetLogs) -> impl Iterator<Item = &Set> {
    logs.values()
        .flat_map(|log| log.values().flat_map(Sets::values))
}

/// For each generator and each k, the geometric mean over the instances that have a k-th set.
fn geomeans(logs: &SetLogs, time: fn(&Set) -> Option<f64>) -> (Vec<Vec<Point>>, String) {
    let times = || every_set(logs).filter_map(time);
    let floor = times()
        .filter(|&time| time > 0.0)
        .fold(HIGHEST_TIME_FLOOR, f64::min);
    let curves = logs.values().map(|log| {
        let mut by_k: BTreeMap<usize, Vec<f64>> = BTreeMap::new();
        for (&k, set) in log.values().flatten() {
            by_k.entry(k)
                .or_default()
                .extend(time(set).map(|it| raised(it, floor)));
        }
        let means = by_k
            .into_iter()
            .filter_map(|(k, times)| Some((k as f64, geomean(times.into_iter())?)));
        means.collect()
    });
    let mut rule = "The geometric mean over the instances that have k sets.".to_owned();
    if times().any(|time| time == 0.0) {
        rule += &format!(" A time of 0 counts as {floor} s.");
    }
    (curves.collect(), rule)
}

fn lines<'a>(
    logs: &'a SetLogs,
    curves: Vec<Vec<Point>>,
    [x, y]: [&str; 2],
    columns: [&str; 2],
    guides: Vec<Guide>,
) -> io::Result<Content<'a>> {
    let points = || curves.iter().flatten();
    let (x, y) = (
        Axis::counts(x, points().map(|it| it.0)),
        Axis::log(y, points().map(|it| it.1)),
    );
    let rows = logs.keys().zip(&curves).flat_map(|(generator, curve)| {
        (curve.iter())
            .map(|&(x, y)| vec![generator.as_str().into(), Cell::Count(x), Cell::Figure(y)])
    });
    let data = Table::new(
        ["generator", columns[0], columns[1]].map(|name| (name, name)),
        rows,
    );
    let series = (logs.keys().zip(curves).enumerate()).map(|(pen, (generator, curve))| Series {
        label: generator.clone(),
        pen,
        marks: marks(curve, generator),
    });
    let series = series.collect();
    Content::plot(
        Plot {
            x,
            y,
            series,
            guides,
        },
        Some(data),
    )
}

/// A line, on which few points are marked too.
fn marks(curve: Vec<Point>, generator: &str) -> Vec<Mark<'_>> {
    let dots = (curve.len() < WINDOW).then(|| curve.iter().map(|&it| (it, generator)).collect());
    [Mark::Line(curve)]
        .into_iter()
        .chain(dots.map(Mark::Dots))
        .collect()
}

fn kth_time(logs: &SetLogs) -> io::Result<Item<'_>> {
    let (curves, rule) = geomeans(logs, |set| set.seconds);
    let smoothed = |curve: &Vec<Point>| {
        let smoothed = (0..curve.len()).filter_map(|end| {
            let window = &curve[(end + 1).saturating_sub(WINDOW)..=end];
            Some((curve[end].0, geomean(window.iter().map(|it| it.1))?))
        });
        smoothed.collect()
    };
    let curves = curves.iter().map(smoothed).collect();
    let figure = lines(
        logs,
        curves,
        ["k", "time to make the k-th set (s)"],
        ["k", "seconds"],
        size_changes(logs),
    )?;
    let caption = format!(
        "{rule} It is smoothed over the last {WINDOW} sets. \
         A line marks the mean k at which the sets of a size end. \
         A generator that finds a size's sets together logs their time on the first, so only its total is telling."
    );
    Ok(Item::new(
        "figures/set-time",
        "Time to make the k-th set",
        caption,
        figure,
    ))
}

/// Those of the generator that went furthest, as far as their labels have room.
fn size_changes(logs: &SetLogs) -> Vec<Guide> {
    let longest = |log: &&indexmap::IndexMap<String, Sets>| log.values().map(Sets::len).max();
    let Some(log) = logs.values().max_by_key(longest) else {
        return Vec::new();
    };
    let room = longest(&log).unwrap_or(0) as f64 / 20.0;
    let sizes: BTreeSet<usize> = log
        .values()
        .flat_map(Sets::values)
        .map(|set| set.size)
        .collect();
    let (mut guides, mut last) = (Vec::new(), 0.0);
    for &size in sizes.iter().take(sizes.len().saturating_sub(1)) {
        let counts = log
            .values()
            .map(|sets| sets.values().filter(|it| it.size <= size).count() as f64);
        if let Some(end) = mean(counts).filter(|&end| end >= last + room) {
            guides.push(Guide::Upright(end, size.to_string()));
            last = end;
        }
    }
    guides
}

fn running_total(logs: &SetLogs) -> io::Result<Item<'_>> {
    let (curves, rule) = geomeans(logs, |set| set.total_seconds);
    let figure = lines(
        logs,
        curves,
        ["k", "time to make the first k sets (s)"],
        ["k", "total_seconds"],
        Vec::new(),
    )?;
    Ok(Item::new(
        "figures/set-total-time",
        "Time to make the first k sets",
        rule,
        figure,
    ))
}

fn frequencies(logs: &SetLogs) -> Item<'_> {
    let class = |set: &Set| {
        CLASSES
            .iter()
            .position(|&end| set.seconds.is_some_and(|it| it <= end))
    };
    let classes: BTreeSet<usize> = every_set(logs).filter_map(class).collect();
    let (first, last) = (classes.first().unwrap_or(&1), classes.last().unwrap_or(&0));
    let rows = (*first..=*last).map(|index| {
        let name = match CLASSES[index] {
            end if index == *first && end.is_finite() => format!("≤ {end}"),
            f64::INFINITY => format!("> {}", CLASSES[index - 1]),
            end => format!("{} to {end}", CLASSES[index - 1]),
        };
        let counts = logs.values().map(|log| {
            let sets = log.values().flat_map(Sets::values);
            Cell::from(sets.filter(|set| class(set) == Some(index)).count())
        });
        [name.into()].into_iter().chain(counts).collect()
    });
    let names = ["seconds"]
        .into_iter()
        .chain(logs.keys().map(String::as_str));
    let table = Content::Table(Table::new(names.map(|name| (name, name)), rows));
    let caption = "How many sets, of all instances, took each generator this long. A class includes its upper end.";
    Item::new(
        "tables/set-times",
        "Sets by the time to make them",
        caption,
        table,
    )
}

fn counts_by_size(sets: &Sets) -> BTreeMap<usize, usize> {
    let mut counts = BTreeMap::new();
    for set in sets.values() {
        *counts.entry(set.size).or_default() += 1;
    }
    counts
}

fn size_figure(logs: &SetLogs) -> io::Result<Item<'_>> {
    let curves = logs.values().map(|log| {
        let counts: Vec<_> = log.values().map(counts_by_size).collect();
        let sizes: BTreeSet<usize> = counts.iter().flat_map(BTreeMap::keys).copied().collect();
        let means = sizes.into_iter().filter_map(|size| {
            let complete = counts
                .iter()
                .filter(|it| it.keys().next_back() > Some(&size));
            let mean = mean(complete.map(|it| it.get(&size).map_or(0.0, |&count| count as f64)))?;
            (mean > 0.0).then_some((size as f64, mean))
        });
        means.collect()
    });
    let figure = lines(
        logs,
        curves.collect(),
        ["size (cells)", "mean number of sets"],
        ["size", "sets"],
        Vec::new(),
    )?;
    let caption = "The mean over the instances whose log goes on to a larger size. Sizes without a set are skipped.";
    Ok(Item::new(
        "figures/set-sizes",
        "Sets by size",
        caption,
        figure,
    ))
}

fn size_table(logs: &SetLogs) -> Item<'_> {
    let mut sizes: BTreeSet<usize> = every_set(logs).map(|set| set.size).collect();
    // That a size has no set is a finding too.
    let (smallest, largest) = (*sizes.first().unwrap_or(&0), *sizes.last().unwrap_or(&0));
    sizes.extend((smallest..largest).take(MOST_SIZES_FILLED_IN));
    let mut columns = Vec::from(["instance", "generator"].map(|it| Column::new(it, it)));
    let of_size = |size: &usize| Column::new(format!("size_{size}"), size.to_string());
    columns.extend(
        sizes
            .iter()
            .map(|size| of_size(size).under("sets of each size")),
    );
    let mut rows = Vec::new();
    for (generator, log) in logs {
        for (instance, sets) in log {
            let counts = counts_by_size(sets);
            let cells = sizes
                .iter()
                .map(|size| match counts.keys().next_back() >= Some(size) {
                    true => Cell::from(counts.get(size).copied().unwrap_or(0)),
                    false => Cell::Empty,
                });
            let names = [instance.as_str().into(), generator.as_str().into()];
            rows.push(names.into_iter().chain(cells).collect());
        }
    }
    let caption = "The number of sets of each size. A row's last count ends where its log ends, so it may be incomplete.";
    Item::new(
        "tables/set-sizes",
        "Sets of each instance by size",
        caption,
        Content::Table(Table::new(columns, rows)),
    )
}
