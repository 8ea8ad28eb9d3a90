//! How far the unsolved runs were from a proof.

use std::io;

use super::{
    Content, Item,
    profile::{running_counts, step_series},
};
use crate::{
    figures::{Axis, Plot},
    runs::{Run, Runs},
    stats::{mean, quantile, sorted},
    table::{Cell, Column, Table},
};

pub(super) fn items(runs: &Runs) -> io::Result<Vec<Item<'_>>> {
    if runs
        .rows
        .iter()
        .all(|run| run.is_solved() || run.figures.gap.is_none())
    {
        return Ok(Vec::new());
    }
    Ok(vec![table(runs), figure(runs)?])
}

fn table(runs: &Runs) -> Item<'_> {
    let gap = |name, heading| Column::new(name, heading).under("gap %").decimals(2);
    let columns = [
        Column::new("config", "config"),
        Column::new("unsolved", "all").under("unsolved runs"),
        Column::new("with_gap", "with a gap").under("unsolved runs"),
        gap("gap_min", "min"),
        gap("gap_median", "median"),
        gap("gap_max", "max"),
        gap("gap_mean", "mean"),
    ];
    let rows = (0..runs.configs.len()).map(|config| {
        let unsolved = runs.of_config(config).filter(|run| !run.is_solved());
        let gaps = sorted(unsolved.clone().filter_map(|run| run.figures.gap));
        let mut row = vec![
            runs.config_name(config).into(),
            unsolved.count().into(),
            gaps.len().into(),
        ];
        row.extend([0.0, 0.5, 1.0].map(|share| Cell::from(quantile(&gaps, share))));
        row.push(mean(gaps.into_iter()).into());
        row
    });
    let caption = "The gaps of the unsolved runs: the distance between the bounds, in percent of the best solution.";
    Item::new(
        "tables/gaps",
        "Final gaps",
        caption,
        Content::Table(Table::new(columns, rows)),
    )
}

fn figure(runs: &Runs) -> io::Result<Item<'_>> {
    let gap = |run: &Run| {
        if run.is_solved() {
            Some(0.0)
        } else {
            Some(run.figures.gap?.max(0.0))
        }
    };
    // A few huge gaps would squeeze all others against the axis.
    let open = sorted(runs.rows.iter().filter_map(gap).filter(|&it| it > 0.0));
    let widest = quantile(&open, 0.75).unwrap_or(0.0).max(100.0);
    let gap = |run: &Run| gap(run).filter(|&it| it <= widest);
    let curve = |config: usize| {
        let planned = runs.configs[config].rows.len() + runs.missing_count(config);
        let counts = running_counts(0.0, runs.of_config(config).filter_map(gap)).into_iter();
        counts
            .map(|(gap, count)| (gap, count / planned as f64))
            .collect()
    };
    let curves: Vec<_> = (0..runs.configs.len()).map(curve).collect();
    let plot = Plot {
        x: Axis::linear(
            "final gap (%)",
            runs.rows.iter().filter_map(gap).chain([0.0]),
        ),
        y: Axis::linear("fraction of runs", [0.0, 1.0]),
        series: step_series(runs, &curves),
        guides: Vec::new(),
    };
    let mut caption =
        "The fraction of a config's runs that ended with at most each gap. A solved run has gap 0."
            .to_owned();
    if open.last().is_some_and(|&it| it > widest) {
        caption += " The widest gaps lie beyond the right edge.";
    }
    Ok(Item::new(
        "figures/gaps",
        "Runs by final gap",
        caption,
        Content::plot(plot, None)?,
    ))
}
