//! One row of counts and means a config, and notes on what they leave out.

use std::collections::BTreeMap;

use crate::{
    runs::{Config, Run, Runs, SUCCESS, TimeFloor},
    table::{Cell, Table, printable},
};

pub(crate) fn table(runs: &Runs) -> Table {
    let floor = runs.time_floor();
    Table {
        columns: &[
            ("config", "config"),
            ("cut_count", "cuts"),
            ("runs", "runs"),
            ("solved", "solved"),
            ("nodes_geomean", "nodes"),
            ("time_per_node_geomean", "s/node"),
            ("runtime_geomean", "runtime s"),
            ("cut_time_geomean", "cuts s"),
            ("unsolved_gap_mean", "gap %"),
        ],
        rows: runs.configs.iter().map(|c| row(c, floor)).collect(),
    }
}

fn row(config: &Config, floor: TimeFloor) -> Vec<Cell> {
    let (solved, unsolved): (Vec<&Run>, Vec<&Run>) =
        config.runs.iter().partition(|run| run.is_solved());
    let geomean = |figure: &dyn Fn(&Run) -> Option<f64>| {
        let logs = solved.iter().filter_map(|run| figure(run)).map(f64::ln);
        Cell::from(mean(logs).map(f64::exp))
    };
    let nodes = |run: &Run| Some(run.node_count?.max(1.0));
    let runtime = |run: &Run| Some(floor.raise(run.runtime?));
    vec![
        Cell::Text(config.name.clone()),
        config
            .cut_count
            .map_or(Cell::Empty, |n| Cell::Count(n as usize)),
        Cell::Count(config.runs.len()),
        Cell::Count(solved.len()),
        geomean(&nodes),
        geomean(&|run| Some(runtime(run)? / nodes(run)?)),
        geomean(&runtime),
        geomean(&|run| Some(floor.raise(run.cut_time?))),
        mean(unsolved.iter().filter_map(|run| run.gap)).into(),
    ]
}

fn mean(values: impl Iterator<Item = f64>) -> Option<f64> {
    let (sum, count) = values.fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    (count > 0.0).then(|| sum / count)
}

/// What a reader must know to read the table and the profile rightly.
pub(crate) fn notes(runs: &Runs) -> Vec<String> {
    if runs.configs.is_empty() {
        return vec!["There are no runs yet.".to_owned()];
    }
    let mut notes = vec![
        "Nodes and times are geometric means over solved runs; the gap is the mean over the others."
            .to_owned(),
    ];
    let solved = || runs.iter().filter(|run| run.is_solved());
    let others = unsolved_statuses(runs);
    if solved().count() == 0 {
        notes.push(format!(
            "No run has the status {SUCCESS:?}, so none counts as solved. Statuses seen: {others}."
        ));
    } else if !others.is_empty() {
        notes.push(format!("Unsolved runs: {others}."));
    }
    let untimed = solved().filter(|run| run.runtime.is_none()).count();
    if untimed > 0 {
        notes.push(format!(
            "Solved runs without a runtime, which the profile counts as unsolved: {untimed}."
        ));
    }
    if solved().any(|run| run.runtime == Some(0.0) || run.cut_time == Some(0.0)) {
        notes.push(format!("A time of 0 counts as {} s.", runs.time_floor().0));
    }
    notes
}

fn unsolved_statuses(runs: &Runs) -> String {
    let mut counts: BTreeMap<&str, usize> = BTreeMap::new();
    for run in runs.iter().filter(|run| !run.is_solved()) {
        *counts.entry(&run.status).or_default() += 1;
    }
    let describe = |(status, count): (&str, usize)| match status {
        "" => format!("{count} without a status"),
        _ => format!("{count} {}", printable(status)),
    };
    let parts: Vec<String> = counts.into_iter().map(describe).collect();
    parts.join(", ")
}
