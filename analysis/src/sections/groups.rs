//! Costs by group of instances.

use std::{collections::BTreeMap, io};

use super::{Content, Item, Study};
use crate::{
    figures::{Axis, Mark, Plot, Series},
    runs::Runs,
    stats::{geomean, quantile, sorted},
    table::{Best, Cell, Column, Table},
};

/// The fewest clues of any 9x9 puzzle, which is how the paper splits its instances.
const FEWEST_CLUES: f64 = 17.0;
/// A figure with more boxes could not be read.
const MOST_BOXES: usize = 120;

/// Each group's instances.
type Groups<'a> = BTreeMap<&'a str, Vec<usize>>;

pub(super) fn items<'a>(study: &Study<'a, '_>) -> io::Result<Vec<Item<'a>>> {
    let Some((groups, rule)) = groups(study.runs) else {
        return Ok(Vec::new());
    };
    let mut items = vec![table(study, &groups, rule)];
    if groups.len() * study.runs.configs.len() <= MOST_BOXES {
        items.push(figure(study, &groups, rule)?);
    }
    Ok(items)
}

fn groups(runs: &Runs) -> Option<(Groups<'_>, &'static str)> {
    let are_named = runs.instances.values().any(|it| !it.group.is_empty());
    let mut groups = Groups::new();
    for (index, instance) in runs.instances.values().enumerate() {
        let group = match (instance.group.as_str(), runs.best_known(index)) {
            ("", _) if are_named => "no group",
            ("", Some(FEWEST_CLUES)) if instance.is_sudoku => "17 clues",
            ("", _) => "others",
            (name, _) => name,
        };
        groups.entry(group).or_default().push(index);
    }
    match are_named {
        true => Some((groups, "their group, folder or set")),
        false => groups
            .contains_key("17 clues")
            .then_some((groups, "their best known puzzle")),
    }
}

fn solved<'a>(costs: &'a [f64], group: &'a [usize]) -> impl Iterator<Item = (usize, f64)> + 'a {
    let costs = group.iter().map(|&instance| (instance, costs[instance]));
    costs.filter(|(_, cost)| cost.is_finite())
}

fn table<'a>(study: &Study<'a, '_>, groups: &Groups<'a>, rule: &str) -> Item<'a> {
    let Study { runs, costs, .. } = *study;
    let title = format!("{} if solved", costs.metric.title());
    let figure = |name| {
        Column::new(name, name)
            .under(&title)
            .in_step()
            .decimals(costs.metric.decimals())
    };
    let columns = ["group", "config", "instances", "solved"].map(|name| Column::new(name, name));
    let columns = columns
        .into_iter()
        .chain(["geomean", "min", "median", "max"].map(figure));
    let mut rows = Vec::new();
    for (&name, group) in groups {
        for (config, costs) in runs.configs.keys().zip(&costs.by_config) {
            let costs = sorted(solved(costs, group).map(|(_, cost)| cost));
            let mut row = vec![
                name.into(),
                config.as_str().into(),
                group.len().into(),
                costs.len().into(),
            ];
            row.push(geomean(costs.iter().copied()).into());
            row.extend([0.0, 0.5, 1.0].map(|share| Cell::from(quantile(&costs, share))));
            rows.push(row);
        }
    }
    let caption = format!(
        "The {} of the solved instances, grouped by {rule}.",
        costs.metric.title()
    );
    let mut table = Table::new(columns, rows);
    study.mark_best(&mut table, "solved", Best::Highest);
    if study.solve_alike() {
        study.mark_best(&mut table, "geomean", Best::Lowest);
    }
    Item::new(
        "tables/groups",
        "Means by group",
        caption,
        Content::Table(table),
    )
}

fn figure<'a>(
    &Study { runs, costs, .. }: &Study<'a, '_>,
    groups: &Groups<'_>,
    rule: &str,
) -> io::Result<Item<'a>> {
    let lane = 0.7 / groups.len() as f64;
    let series = groups.iter().enumerate().map(|(pen, (name, group))| {
        let mut marks = Vec::new();
        for (config, costs) in costs.by_config.iter().enumerate() {
            let y = 0.35 - config as f64 - lane * (pen as f64 + 0.5);
            let dots = solved(costs, group).map(|(it, cost)| ((cost, y), runs.instance_name(it)));
            marks.push(Mark::Dots(dots.collect()));
            let costs = sorted(solved(costs, group).map(|(_, cost)| cost));
            if let [Some(low), Some(median), Some(high)] =
                [0.25, 0.5, 0.75].map(|it| quantile(&costs, it))
            {
                let (x, y) = ([low, median, high], [y - 0.38 * lane, y + 0.38 * lane]);
                marks.push(Mark::Quartiles { x, y });
            }
        }
        let label = format!("{name} (n = {})", group.len());
        Series { label, pen, marks }
    });
    let plot = Plot {
        x: Axis::log(
            costs.metric.title(),
            costs.by_config.iter().flatten().copied(),
        ),
        y: Axis::rows(runs.configs.keys().map(String::as_str)),
        series: series.collect(),
        guides: Vec::new(),
    };
    let caption = format!(
        "The solved instances, grouped by {rule}. A box spans the quartiles and marks the median."
    );
    Ok(Item::new(
        "figures/groups",
        "Instances by group",
        caption,
        Content::plot(plot, None)?,
    ))
}
