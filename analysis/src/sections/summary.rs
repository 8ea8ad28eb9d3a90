//! How each config's runs ended, and the means of the paper's Table 3.

use std::collections::{BTreeMap, BTreeSet};

use super::{Content, Item};
use crate::{
    costs::{floor, raised},
    metric::{Figures, Metric},
    runs::Runs,
    stats::{geomean, mean},
    table::{Cell, Table},
    text::{printable, some_of},
};

const CONTRADICTED: &str = "contradicted";

pub(super) fn means(runs: &Runs) -> Item<'_> {
    let floor = floor(&Metric::Runtime, runs);
    let columns = [
        ("config", "config"),
        ("cut_count", "cuts"),
        ("runs", "runs"),
        ("solved", "solved"),
        ("nodes_geomean", "nodes"),
        ("time_per_node_geomean", "s/node"),
        ("runtime_geomean", "runtime s"),
        ("cut_time_geomean", "cuts s"),
        ("unsolved_gap_mean", "gap %"),
    ];
    let rows = (0..runs.configs.len()).map(|config| row(runs, config, floor));
    let mut caption =
        "Nodes and times are geometric means over solved runs; the gap is the mean over the others.".to_owned();
    let mut solved = runs.rows.iter().filter(|run| run.is_solved());
    if solved.any(|run| [run.figures.runtime, run.figures.cut_time].contains(&Some(0.0))) {
        caption += &format!(" A time of 0 counts as {floor} s.");
    }
    caption += &unsolved(runs);
    let table = Content::Table(Table::new(columns, rows));
    Item::new(
        "summary",
        "Means over each config's solved runs",
        caption,
        table,
    )
}

/// A sentence that names the statuses which were not taken for successes, if there are any.
fn unsolved(runs: &Runs) -> String {
    let mut counts: BTreeMap<&str, usize> = BTreeMap::new();
    for run in runs.rows.iter().filter(|run| !run.is_solved()) {
        let status =
            (run.contradiction.as_ref()).map_or(&*runs.statuses[run.status], |_| CONTRADICTED);
        *counts.entry(status).or_default() += 1;
    }
    let parts = counts.into_iter().map(|(status, count)| match status {
        "" => format!("{count} without a status"),
        _ => format!("{count} {}", printable(status)),
    });
    match some_of(parts).as_str() {
        "" => String::new(),
        parts => format!(" Unsolved runs: {parts}."),
    }
}

fn row(runs: &Runs, config: usize, floor: f64) -> Vec<Cell<'_>> {
    let solved = runs.of_config(config).filter(|run| run.is_solved());
    let unsolved = runs.of_config(config).filter(|run| !run.is_solved());
    let geomean = |figure: &dyn Fn(&Figures) -> Option<f64>| {
        Cell::from(geomean(
            solved.clone().filter_map(|run| figure(&run.figures)),
        ))
    };
    let nodes = |of: &Figures| Some(of.node_count?.max(1.0));
    let runtime = |of: &Figures| Some(raised(of.runtime?, floor));
    vec![
        runs.config_name(config).into(),
        Cell::count(runs.configs[config].cut_count),
        runs.configs[config].rows.len().into(),
        solved.clone().count().into(),
        geomean(&nodes),
        geomean(&|of| Some(runtime(of)? / nodes(of)?)),
        geomean(&runtime),
        geomean(&|of| Some(raised(of.cut_time?, floor))),
        mean(unsolved.filter_map(|run| run.figures.gap)).into(),
    ]
}

pub(super) fn outcomes(runs: &Runs) -> Item<'_> {
    let statuses = BTreeSet::from_iter(runs.rows.iter().map(|run| run.status));
    let mut statuses = Vec::from_iter(statuses);
    let is_success = |status| {
        runs.sources
            .iter()
            .any(|it| it.vocabulary.successes.contains(status))
    };
    statuses.sort_by_key(|&it| (!is_success(&runs.statuses[it]), &runs.statuses[it]));
    let has_missing = (0..runs.configs.len()).any(|config| runs.missing_count(config) > 0);

    let mut columns = vec![("config".to_owned(), "config".to_owned())];
    columns.extend(
        statuses
            .iter()
            .map(|&status| match runs.statuses[status].as_str() {
                "" => ("no_status".to_owned(), "no status".to_owned()),
                name => (name.to_owned(), name.replace('_', " ")),
            }),
    );
    columns.push((
        "no_row".into(),
        if has_missing { "missing" } else { "" }.into(),
    ));
    let has_wrong = runs.rows.iter().any(|run| run.contradiction.is_some());
    columns.extend(has_wrong.then(|| (CONTRADICTED.into(), CONTRADICTED.into())));
    let rows = (0..runs.configs.len()).map(|config| {
        let (mut counts, mut wrong) = (vec![0_usize; runs.statuses.len()], 0_usize);
        for run in runs.of_config(config) {
            match run.contradiction {
                Some(_) => wrong += 1,
                None => counts[run.status] += 1,
            }
        }
        let mut row = vec![runs.config_name(config).into()];
        row.extend(statuses.iter().map(|&status| Cell::from(counts[status])));
        row.push(runs.missing_count(config).into());
        row.extend(has_wrong.then(|| wrong.into()));
        row
    });
    let table = Content::Table(Table::new(columns, rows));
    Item::new(
        "tables/outcomes",
        "Solved and stopped runs",
        "The number of runs with each status.",
        table,
    )
}
