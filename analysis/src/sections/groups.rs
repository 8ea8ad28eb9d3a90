//! Costs by group of instances.

use std::io;

use indexmap::IndexMap;

use super::{Content, Item, Study};
use crate::{
    figures::{Axis, Mark, Plot, Series},
    runs::Runs,
    stats::{geomean, quantile, sorted},
    table::{Best, Cell, Column, Table},
    text::natural_order,
};

/// The fewest clues of any 9x9 puzzle, which is how the paper splits its instances.
const FEWEST_CLUES: f64 = 17.0;
/// A figure with more boxes could not be read.
const MOST_BOXES: usize = 120;

/// Each group's instances.
type Groups<'a> = IndexMap<&'a str, Vec<usize>>;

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
    groups.sort_by(|a, _, b, _| natural_order(a, b));
    match are_named {
        true => Some((groups, "their group, folder or set")),
        false => groups
            .contains_key("17 clues")
            .then_some((groups, "their best known puzzle")),
    }
}

fn table<'a>(study: &Study<'a, '_>, groups: &Groups<'a>, rule: &str) -> Item<'a> {
    let Study { runs, costs, .. } = *study;
    let metric = &costs.metric;
    // Over other instances for each config, they would favour one that solves only the easy ones.
    let (are_alike, title) = (
        study.solve_alike(),
        format!("{} if {}", metric.title(), metric.adjective()),
    );
    let if_solved = |name| {
        let column = Column::new(name, name).under(&title).in_step();
        column
            .decimals(metric.decimals())
            .shown_if(are_alike && name != "geomean")
    };
    let mut columns =
        Vec::from(["group", "config", "instances"].map(|name| Column::new(name, name)));
    columns.push(Column::new("solved", metric.adjective()));
    columns.extend(["geomean", "min", "median", "max"].map(if_solved));
    columns.push(
        Column::new("all_mean", "mean")
            .decimals(metric.decimals())
            .beside("solved"),
    );
    let mut rows = Vec::new();
    for (&name, group) in groups {
        for (config, label) in runs.configs.keys().enumerate() {
            let solved = group.iter().map(|&it| costs.by_config[config][it]);
            let solved = sorted(solved.filter(|cost| cost.is_finite()));
            let mut row = vec![
                name.into(),
                label.as_str().into(),
                group.len().into(),
                solved.len().into(),
            ];
            row.push(geomean(solved.iter().copied()).into());
            row.extend([0.0, 0.5, 1.0].map(|share| Cell::from(quantile(&solved, share))));
            row.push(Cell::charged(
                costs.mean(config, group, study.shift()),
                solved.len() < group.len(),
            ));
            rows.push(row);
        }
    }
    let caption = format!(
        "The instances are grouped by {rule}. The mean is the shifted geometric mean of {} over all \
         of a group's instances, with the shift and the charges of the table of means.",
        metric.title()
    );
    let mut table = Table::new(columns, rows);
    study.mark_best(&mut table, "solved", Best::Highest);
    if costs.is_level() {
        study.mark_best(&mut table, "all_mean", Best::Lowest);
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
        for (config, costs) in costs.charged.iter().enumerate() {
            let y = 0.35 - config as f64 - lane * (pen as f64 + 0.5);
            let dots = group
                .iter()
                .map(|&it| ((costs[it], y), runs.instance_name(it)));
            marks.push(Mark::Dots(dots.collect()));
            let costs = sorted(group.iter().map(|&it| costs[it]));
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
            costs.charged.iter().flatten().copied(),
        ),
        y: Axis::rows(runs.configs.keys().map(String::as_str)),
        series: series.collect(),
        guides: Vec::new(),
    };
    let caption = format!(
        "The instances, grouped by {rule}. A box spans the quartiles and marks the median. \
         An unsolved instance is drawn at what it counts as in means."
    );
    Ok(Item::new(
        "figures/groups",
        "Instances by group",
        caption,
        Content::plot(plot, None)?,
    ))
}
