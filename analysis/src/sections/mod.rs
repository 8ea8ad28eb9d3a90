//! The contents of a report: one module a topic.

mod bounds;
mod every_run;
mod gaps;
mod groups;
mod means;
mod pairs;
mod profile;
mod puzzles;
mod sets;
mod setup;
mod success;
mod summary;

use std::io;

use crate::{
    FileNames, Options,
    costs::Costs,
    coverage::Coverage,
    figures::{Plot, Scene},
    input::Input,
    runs::Runs,
    table::{Best, Table},
    warning::Warning,
};

pub(crate) struct Section<'a> {
    pub title: &'static str,
    pub items: Vec<Item<'a>>,
}

pub(crate) struct Item<'a> {
    /// The path of its files in the report's directory, without their endings.
    pub stem: String,
    pub title: String,
    /// What a reader must know to read it rightly.
    pub caption: String,
    pub content: Content<'a>,
}

pub(crate) enum Content<'a> {
    Table(Table<'a>),
    /// With the data behind it, for those who draw their own.
    Figure(Scene, Option<Table<'a>>),
}

impl<'a> Item<'a> {
    pub fn file_names(&self) -> impl Iterator<Item = String> {
        (self.content.endings().iter()).map(|ending| format!("{}.{ending}", self.stem))
    }

    fn new(
        stem: impl Into<String>,
        title: impl Into<String>,
        caption: impl Into<String>,
        content: Content<'a>,
    ) -> Self {
        Self {
            stem: stem.into(),
            title: title.into(),
            caption: caption.into(),
            content,
        }
    }
}

impl<'a> Content<'a> {
    /// The endings of its files.
    pub fn endings(&self) -> &'static [&'static str] {
        match self {
            Self::Table(_) => &["csv", "md", "tex"],
            Self::Figure(_, None) => &["svg", "pdf"],
            Self::Figure(_, Some(_)) => &["svg", "pdf", "csv"],
        }
    }

    /// Whether there is anything to show.
    pub fn is_empty(&self) -> bool {
        matches!(self, Self::Table(table) if table.is_empty())
    }

    fn plot(plot: Plot<'_>, data: Option<Table<'a>>) -> io::Result<Self> {
        Ok(Self::Figure(plot.draw()?, data))
    }
}

/// What the topics share.
struct Study<'a, 'b> {
    runs: &'a Runs,
    costs: &'b Costs,
    coverage: &'b Coverage,
    options: &'b Options,
}

impl Study<'_, '_> {
    /// Sets a column's best value in bold, among each block of a row a config, unless the configs
    /// were given different instances.
    fn mark_best(&self, table: &mut Table<'_>, column: &str, best: Best) {
        if self.coverage.is_even() {
            table.mark_best(column, best, self.runs.configs.len());
        }
    }

    /// Whether all configs solved the same instances, so that means over those compare.
    fn solve_alike(&self) -> bool {
        let solved = |config| self.costs.solved(config).map(|(instance, _)| instance);
        (1..self.runs.configs.len()).all(|config| solved(config).eq(solved(0)))
    }
}

pub(crate) fn all<'a>(
    input: &'a Input,
    costs: &Costs,
    coverage: &Coverage,
    options: &Options,
) -> io::Result<Vec<Section<'a>>> {
    let runs = &input.runs;
    let study = &Study {
        runs,
        costs,
        coverage,
        options,
    };
    let means = means::ShiftedMeans::new(study);
    let mut summary = success::items(study);
    summary.extend([summary::means(study), means.table(study)]);
    let sections = [
        ("Set-up", vec![setup::item(study)]),
        ("Summary", summary),
        ("Profiles", profile::items(study)?),
        (
            "Outcomes",
            [summary::outcomes(runs)]
                .into_iter()
                .chain(gaps::items(runs)?)
                .collect(),
        ),
        ("Pairs", pairs::items(study, &means)?),
        ("Groups", groups::items(study)?),
        ("Sets", sets::items(&input.set_logs)?),
        ("Runs", vec![every_run::runs(runs), every_run::costs(study)]),
        ("Bounds", bounds::items(runs)?),
        ("Puzzles", puzzles::items(runs, options.drawn_instances())),
        ("Warnings", vec![every_warning(&input.warnings)]),
    ];
    let sections = sections
        .into_iter()
        .map(|(title, items)| Section { title, items });
    Ok(sections.collect())
}

fn every_warning(warnings: &[Warning]) -> Item<'_> {
    let rows = warnings
        .iter()
        .map(|warning| vec![warning.text.as_str().into()]);
    let table = Content::Table(Table::new([("warning", "warning")], rows));
    Item::new(
        "tables/warnings",
        "Every warning",
        "What makes a comparison unfair, or a row doubtful.",
        table,
    )
}
