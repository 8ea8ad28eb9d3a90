//! The table that ends a paper: an instance a row, and each config's time, nodes and gap.

use super::{Content, Item, Study};
use crate::{
    per_instance,
    runs::{Run, Runs},
    status::{Outcome, is_out_of_time},
    table::{Cell, Column, Table},
    traits,
};

/// Why a run has no time, from the most to the least telling.
const WORDS: [&str; 7] = [
    "wrong", "error", "memout", "timeout", "feasible", "unsolved", "missing",
];

/// By instance: the word for the worst of the config's runs.
pub(crate) fn words(runs: &Runs, config: usize) -> Vec<&'static str> {
    let rank = |run: &Run| match (run.outcome, runs.status(run)) {
        (Outcome::Contradicted, _) => 0,
        (Outcome::Failed, _) => 1,
        (Outcome::Stopped, status) if status.contains("mem") => 2,
        (Outcome::Stopped, status) if is_out_of_time(status) => 3,
        (Outcome::Open, _) => 4,
        (Outcome::Solved, _) => 6,
        _ => 5,
    };
    let mut worst = vec![WORDS.len() - 1; runs.instances.len()];
    for run in runs.of_config(config) {
        worst[run.instance] = worst[run.instance].min(rank(run));
    }
    worst.into_iter().map(|it| WORDS[it]).collect()
}

/// The name of an instance and its own columns, with which a table of instances starts.
pub(super) struct Names<'a> {
    runs: &'a Runs,
    /// Each with its values, and whether they are all numbers.
    traits: Vec<(&'a str, Vec<&'a str>, bool)>,
}

impl<'a> Names<'a> {
    pub fn new(runs: &'a Runs) -> Self {
        let is_number = |it: &&str| it.is_empty() || it.parse().is_ok_and(f64::is_finite);
        let traits = traits::shown(runs).into_iter().map(|(title, values)| {
            let is_numeric = values.iter().all(is_number);
            (title, values, is_numeric)
        });
        Self {
            runs,
            traits: traits.collect(),
        }
    }

    pub fn columns(&self) -> Vec<Column> {
        let titles = ["instance"]
            .into_iter()
            .chain(self.traits.iter().map(|it| it.0));
        titles.map(|it| Column::new(it, it)).collect()
    }

    pub fn cells(&self, instance: usize) -> Vec<Cell<'a>> {
        let own = self
            .traits
            .iter()
            .map(|(_, values, is_numeric)| match is_numeric {
                true => Cell::value(values[instance].parse().ok()),
                false => values[instance].into(),
            });
        [self.runs.instance_name(instance).into()]
            .into_iter()
            .chain(own)
            .collect()
    }
}

/// The costs of `study` are times.
pub(super) fn item<'a>(&Study { runs, costs, .. }: &Study<'a, '_>) -> Item<'a> {
    let configs = 0..runs.configs.len();
    let (names, nodes) = (Names::new(runs), per_instance::nodes(runs));
    let gap = |run: &Run| run.figures.gap;
    let gaps = Vec::from_iter(
        configs
            .clone()
            .map(|it| per_instance::medians(runs, it, gap)),
    );
    let words = Vec::from_iter(configs.clone().map(|it| words(runs, it)));
    let has_gaps = gaps.iter().flatten().any(|&gap| gap > Some(0.0));
    let mut columns = names.columns();
    for name in runs.configs.keys() {
        let column = |part, heading| Column::new(format!("{name} {part}"), heading).under(name);
        columns.extend([
            column("time", "time (s)").in_step(),
            column("nodes", "nodes"),
            column("gap", "gap %").decimals(2).shown_if(has_gaps),
        ]);
    }
    let rows = runs.instances_by_name().into_iter().map(|instance| {
        let mut row = names.cells(instance);
        row.extend(configs.clone().flat_map(|config| {
            let time = match costs.by_config[config][instance] {
                f64::INFINITY => Cell::Word(words[config][instance]),
                time => Cell::Figure(time),
            };
            [
                time,
                Cell::count(nodes[config][instance]),
                gaps[config][instance].into(),
            ]
        }));
        row
    });
    let mut caption = format!("Each config's {}, or why it has none.", costs.metric.name());
    if runs.has_seeds() {
        caption += " The figures are medians over the seeds, and a word is that of the worst seed.";
    }
    Item::new(
        "tables/instances",
        "Every instance",
        caption,
        Content::Table(Table::new(columns, rows)),
    )
}
