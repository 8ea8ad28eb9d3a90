//! How each config's runs ended, and the means of the paper's Table 3.

use std::collections::{BTreeMap, BTreeSet};

use super::{Content, Item, Study};
use crate::{
    costs::{floors, raised},
    metric::Metric,
    runs::{Run, Runs},
    stats::{geomean, mean},
    status::Outcome,
    table::{Best, Cell, Column, Table},
    text::{printable, separated, some_of},
};

const CONTRADICTED: &str = "contradicted";

pub(super) fn means<'a>(study: &Study<'a, '_>) -> Item<'a> {
    let runs = study.runs;
    let floors = floors(&Metric::Runtime, runs);
    let of_solved = |name, heading| Column::new(name, heading).under("mean of solved runs");
    let columns = [
        Column::new("config", "config"),
        Column::new("cut_count", "cuts"),
        Column::new("runs", "runs"),
        Column::new("solved", "solved"),
        of_solved("nodes_geomean", "nodes"),
        of_solved("time_per_node_geomean", "s/node"),
        of_solved("runtime_geomean", "runtime (s)"),
        of_solved("cut_time_geomean", "cuts (s)"),
        Column::new("unsolved_gap_mean", "gap %")
            .under("unsolved")
            .decimals(2),
    ];
    let rows = (0..runs.configs.len()).map(|config| row(runs, config, &floors));
    let mut table = Table::new(columns, rows);
    if (runs.configs.values()).all(|it| it.seed_count == runs.configs[0].seed_count) {
        study.mark_best(&mut table, "solved", Best::Highest);
    }
    if study.solve_alike() && !study.costs.metric.is_objective() {
        for column in ["nodes_geomean", "runtime_geomean"] {
            study.mark_best(&mut table, column, Best::Lowest);
        }
    }
    let mut caption =
        "Nodes and times are geometric means over solved runs; the gap is the mean over the others.".to_owned();
    let has_zero = |run: &&Run| {
        run.is_solved() && [run.figures.runtime, run.figures.cut_time].contains(&Some(0.0))
    };
    let sources = BTreeSet::from_iter(runs.rows.iter().filter(has_zero).map(|run| run.source));
    let used = BTreeSet::from_iter(sources.iter().map(|&it| Metric::Runtime.show(floors[it])));
    if !used.is_empty() {
        caption += &format!(
            " A time of 0 counts as {}.",
            Vec::from_iter(used).join(" or ")
        );
    }
    caption += &unsolved(runs);
    let title = "Means over each config's solved runs";
    Item::new("summary", title, caption, Content::Table(table))
}

/// A sentence that names the statuses which were not taken for successes, if there are any.
pub(super) fn unsolved(runs: &Runs) -> String {
    let mut counts: BTreeMap<&str, usize> = BTreeMap::new();
    for run in runs.rows.iter().filter(|run| !run.is_solved()) {
        let status = match run.outcome {
            Outcome::Contradicted => CONTRADICTED,
            Outcome::Open => "feasible with an open gap",
            _ => runs.status(run),
        };
        *counts.entry(status).or_default() += 1;
    }
    let parts = counts.into_iter().map(|(status, count)| match status {
        "" => format!("{} without a status", separated(count)),
        _ => format!("{} {}", separated(count), printable(status)),
    });
    match some_of(parts).as_str() {
        "" => String::new(),
        parts => format!(" Unsolved runs: {parts}."),
    }
}

fn row<'a>(runs: &'a Runs, config: usize, floors: &[f64]) -> Vec<Cell<'a>> {
    let solved = runs.of_config(config).filter(|run| run.is_solved());
    let unsolved = runs.of_config(config).filter(|run| !run.is_solved());
    let geomean = |figure: &dyn Fn(&Run) -> Option<f64>| {
        Cell::from(geomean(solved.clone().filter_map(figure)))
    };
    let nodes = |of: &Run| Some(of.figures.node_count?.max(1.0));
    let runtime = |of: &Run| Some(raised(of.figures.runtime?, floors[of.source]));
    vec![
        runs.config_name(config).into(),
        Cell::count(runs.configs[config].cut_count),
        runs.configs[config].rows.len().into(),
        solved.clone().count().into(),
        geomean(&nodes),
        geomean(&|of| Some(runtime(of)? / nodes(of)?)),
        geomean(&runtime),
        geomean(&|of| Some(raised(of.figures.cut_time?, floors[of.source]))),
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
