//! Success rates and mean times, for methods that may end without an answer.

use std::collections::BTreeMap;

use super::{Content, Item, Study};
use crate::{
    runs::Run,
    stats::mean,
    table::{Best, Cell, Column, Table},
};

pub(super) fn item<'a>(study: &Study<'a, '_>) -> Option<Item<'a>> {
    let runs = study.runs;
    let proves_nothing = |status: &str| runs.statuses.contains(status);
    // A study of sets keeps its table even if every run met a limit.
    let has_sets = !runs.rows.is_empty() && runs.are_in_sets();
    if !has_sets && !["solved", "unsolved"].into_iter().any(proves_nothing) {
        return None;
    }
    let mut groups: BTreeMap<&str, Vec<usize>> = BTreeMap::new();
    for (index, instance) in runs.instances.values().enumerate() {
        groups.entry(&instance.group).or_default().push(index);
    }
    let mut rows = Vec::new();
    for (&group, instances) in &groups {
        let mut by_config = vec![Vec::new(); runs.configs.len()];
        for run in instances.iter().flat_map(|&it| runs.of_instance(it)) {
            by_config[run.config].push(run);
        }
        for ((name, config), found) in runs.configs.iter().zip(by_config) {
            let mut row = vec![group.into(), name.as_str().into()];
            row.extend(figures(&found, config.seed_count * instances.len()));
            rows.push(row);
        }
    }
    let columns = [
        Column::new("group", "group"),
        Column::new("config", "config"),
        Column::new("runs", "runs"),
        Column::new("solved", "solved"),
        Column::new("success_rate", "success %").decimals(1),
        Column::new("runtime_mean", "mean time (s)"),
    ];
    let caption = "A missing run counts as a failure. \
                   The time is the arithmetic mean over all runs made, solved or not.";
    let mut table = Table::new(columns, rows);
    study.mark_best(&mut table, "success_rate", Best::Highest);
    let table = Content::Table(table);
    let title = "Success rate and mean time";
    Some(Item::new("tables/success", title, caption, table))
}

fn figures(found: &[&Run], planned: usize) -> [Cell<'static>; 4] {
    let solved = found.iter().filter(|run| run.is_solved()).count();
    [
        planned.into(),
        solved.into(),
        Some(100.0 * solved as f64 / planned as f64).into(),
        mean(found.iter().filter_map(|run| run.figures.runtime)).into(),
    ]
}
