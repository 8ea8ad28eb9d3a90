//! The rows behind everything else.

use super::{Content, Item, Study};
use crate::{
    logs::Logs,
    runs::Runs,
    table::{Cell, Column, Table},
};

pub(super) fn runs<'a>(runs: &'a Runs, logs: &Logs) -> Item<'a> {
    let seed = if runs.has_seeds() { "seed" } else { "" };
    let mut columns = vec![
        ("instance", "instance"),
        ("config", "config"),
        ("seed", seed),
        ("status", "status"),
        ("best_solution", "best"),
        ("lower_bound", "bound"),
        ("gap", "gap %"),
        ("runtime", "runtime (s)"),
        ("cut_time", "cuts (s)"),
        ("node_count", "nodes"),
    ];
    let metric = (runs.metric.column()).filter(|&name| columns.iter().all(|it| it.0 != name));
    columns.extend(metric.map(|name| (name, name)));
    let has_wrong = runs.rows.iter().any(|run| run.contradiction.is_some());
    columns.extend(has_wrong.then_some(("contradiction", "contradiction")));
    let columns =
        columns
            .into_iter()
            .map(|(name, heading)| match (name, Column::new(name, heading)) {
                ("gap", column) => column.decimals(2),
                ("seed", column) => column.beside("config"),
                ("contradiction", column) => column.beside("status"),
                (_, column) => column,
            });
    let has_logs = runs.rows.iter().any(|run| !run.log.is_empty());
    let columns =
        columns.chain(has_logs.then(|| Column::new("log", "log").links().left_out_of_csv()));
    let mut values = runs.rows.iter().filter_map(|run| run.figures.metric);
    let of_metric = match runs.metric.is_objective() || values.all(|it| it.fract() == 0.0) {
        true => Cell::value,
        false => Cell::from,
    };
    let rows = runs.rows.iter().map(|run| {
        let figures = run.figures;
        let cells = [
            runs.instance_name(run.instance).into(),
            runs.config_name(run.config).into(),
            runs.seeds[run.seed].as_str().into(),
            runs.statuses[run.status].as_str().into(),
            Cell::value(figures.best),
            Cell::value(figures.bound),
            figures.gap.into(),
            figures.runtime.into(),
            figures.cut_time.into(),
            Cell::count(figures.node_count),
        ];
        cells
            .into_iter()
            .chain(metric.map(|_| of_metric(figures.metric)))
            .chain(has_wrong.then(|| run.contradiction.as_deref().unwrap_or("").into()))
            .chain(has_logs.then(|| logs.of(run)))
            .collect()
    });
    let table = Content::Table(Table::new(columns, rows));
    Item::new(
        "tables/runs",
        "Every run",
        "A row for each run, in the order of the inputs.",
        table,
    )
}

pub(super) fn costs<'a>(&Study { runs, costs, .. }: &Study<'a, '_>) -> Item<'a> {
    let names = ["instance"]
        .into_iter()
        .chain(runs.configs.keys().map(String::as_str));
    let rows = runs.instances.keys().enumerate().map(|(instance, name)| {
        let cells = costs
            .by_config
            .iter()
            .map(|costs| Some(costs[instance]).into());
        [name.as_str().into()].into_iter().chain(cells).collect()
    });
    let caption = format!(
        "The {} that profiles, means and tests compare: the median over the seeds, and none if unsolved.",
        costs.metric.title()
    );
    let columns = names.enumerate().map(|(at, name)| match at {
        0 => Column::new(name, name),
        _ => (Column::new(name, name)
            .under(&costs.metric.title())
            .in_step())
        .decimals(costs.metric.decimals()),
    });
    let mut table = Table::new(columns, rows);
    table.mark_lowest_in_rows();
    Item::new(
        "tables/costs",
        "The cost of each instance",
        caption,
        Content::Table(table),
    )
}
