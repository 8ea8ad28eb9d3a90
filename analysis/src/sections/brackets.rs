//! Means over ever harder instances, as in Achterberg and Wunderling, "Mixed integer programming:
//! analyzing 12 years of progress" (2013).

use super::{Content, Item, Study};
use crate::{
    options::NODE_SHIFT,
    per_instance,
    stats::shifted_geomean,
    table::{Best, Cell, Column, Table},
};

type Nodes = [Vec<Option<f64>>];

/// The costs of `study` are times.
pub(super) fn item<'a>(study: &Study<'a, '_>) -> Option<Item<'a>> {
    let Study { runs, costs, .. } = *study;
    runs.rows
        .iter()
        .find(|it| costs.metric.of(&it.figures).is_some())?;
    let (nodes, baseline) = (per_instance::nodes(runs), study.baseline().unwrap_or(0));
    let mut rows = Vec::new();
    for (name, instances) in subsets(study, &nodes) {
        let figures = Vec::from_iter(figures(study, &nodes, &instances));
        let base = &figures[baseline];
        for (config, own) in figures.iter().enumerate() {
            let are_open = [own, base].map(|it| it.solved < instances.len());
            let ratio = |of: fn(&Figures) -> Option<f64>| {
                Cell::ratio(
                    of(own).zip(of(base)).map(|(own, base)| own / base),
                    are_open,
                )
            };
            rows.push(vec![
                name.clone().into(),
                runs.config_name(config).into(),
                instances.len().into(),
                own.solved.into(),
                Cell::charged(own.time, are_open[0]),
                ratio(|it| Some(it.time)),
                own.nodes
                    .map_or(Cell::Empty, |it| Cell::charged(it, are_open[0])),
                ratio(|it| it.nodes),
            ]);
        }
    }
    let (title, is_contest) = (costs.metric.title(), runs.configs.len() > 1);
    let ratio = |name, group| {
        Column::new(name, "ratio")
            .under(group)
            .decimals(2)
            .shown_if(is_contest)
    };
    let mut columns =
        Vec::from(["subset", "config", "instances", "solved"].map(|it| Column::new(it, it)));
    columns.extend([
        Column::new("mean", "mean").under(&title),
        ratio("ratio", &title),
        Column::new("nodes_mean", "mean").under("nodes"),
        ratio("nodes_ratio", "nodes"),
    ]);
    let mut table = Table::new(columns, rows);
    if costs.is_level() {
        study.mark_best(&mut table, "mean", Best::Lowest);
    }
    let mut caption = format!(
        "Shifted geometric means, and their ratios to those of {}. [t,tilim] holds the instances \
         that some config solved and on which some config took t seconds or more.",
        runs.config_name(baseline)
    );
    if nodes.iter().flatten().any(Option::is_some) {
        caption +=
            &format!(" Nodes are shifted by {NODE_SHIFT}, and differ on the affected instances.");
    }
    Some(Item::new(
        "tables/brackets",
        "Means by hardness",
        caption,
        Content::Table(table),
    ))
}

/// Those that are not empty.
fn subsets(&Study { runs, costs, .. }: &Study<'_, '_>, nodes: &Nodes) -> Vec<(String, Vec<usize>)> {
    let (all, configs) = (0..runs.instances.len(), 0..runs.configs.len());
    let with = |holds: &dyn Fn(usize) -> bool| Vec::from_iter(all.clone().filter(|&it| holds(it)));
    let mut subsets = vec![("all".to_owned(), with(&|_| true))];
    let mut hard = with(&|instance| configs.clone().any(|it| costs.solves(it, instance)));
    let mut seconds = 0.0;
    while !hard.is_empty() {
        subsets.push((format!("[{seconds},tilim]"), hard.clone()));
        seconds = f64::max(1.0, 10.0 * seconds);
        hard.retain(|&instance| costs.charged.iter().any(|it| it[instance] >= seconds));
    }
    let is_affected = |instance: usize| {
        let mut counts = nodes.iter().filter_map(|it| it[instance]);
        counts
            .next()
            .is_some_and(|first| counts.any(|it| it != first))
    };
    let is_solved_by_all = |instance| configs.clone().all(|it| costs.solves(it, instance));
    subsets.push(("all-solved".to_owned(), with(&is_solved_by_all)));
    subsets.push(("affected".to_owned(), with(&is_affected)));
    subsets.retain(|(_, instances)| !instances.is_empty());
    subsets
}

struct Figures {
    solved: usize,
    time: f64,
    nodes: Option<f64>,
}

/// Of each config. Nodes are averaged where every config that counts any has a count.
fn figures(study: &Study<'_, '_>, nodes: &Nodes, instances: &[usize]) -> Vec<Figures> {
    let counting = Vec::from_iter(nodes.iter().filter(|it| it.iter().any(Option::is_some)));
    let is_counted = |instance: &&usize| counting.iter().all(|it| it[**instance].is_some());
    let counted = Vec::from_iter(instances.iter().filter(is_counted).copied());
    let of_config = |(config, nodes): (usize, &Vec<Option<f64>>)| Figures {
        solved: instances
            .iter()
            .filter(|&&it| study.costs.solves(config, it))
            .count(),
        time: study.costs.mean(config, instances, study.shift()),
        nodes: Some(shifted_geomean(
            counted.iter().filter_map(|&it| nodes[it]),
            NODE_SHIFT,
        ))
        .filter(|it| it.is_finite()),
    };
    nodes.iter().enumerate().map(of_config).collect()
}
