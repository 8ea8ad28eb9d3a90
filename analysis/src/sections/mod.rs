//! The contents of a report: one module a topic.

mod against;
pub(crate) mod appendix;
mod bounds;
mod brackets;
mod every_run;
mod failures;
mod gaps;
mod groups;
mod means;
pub(crate) mod pairs;
mod profile;
mod puzzles;
mod quality;
mod scores;
mod sets;
pub(crate) mod setup;
mod success;
mod summary;

use std::io;

use crate::{
    FileNames,
    costs::Costs,
    figures::{Plot, Scene},
    input::Input,
    logs::Logs,
    metric::Metric,
    study::Study,
    table::{Best, Table},
    warning::Warning,
};

pub(crate) struct Section<'a> {
    pub title: &'static str,
    pub items: Vec<Item<'a>>,
    /// The page shows only its title, until that is clicked.
    pub is_folded: bool,
}

pub(crate) struct Item<'a> {
    /// The path of its files in the report's directory, without their endings.
    pub stem: String,
    pub title: String,
    /// What a reader must know to read it rightly.
    pub caption: String,
    pub content: Content<'a>,
    /// The terminal shows it too.
    pub is_printed: bool,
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

    pub fn printed_if(self, is_printed: bool) -> Self {
        Self { is_printed, ..self }
    }

    pub fn new(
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
            is_printed: false,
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

impl Study<'_, '_> {
    /// Sets a column's best value in bold, among each block of a row a config, unless the configs
    /// were given different instances.
    fn mark_best(&self, table: &mut Table<'_>, column: &str, best: Best) {
        if self.coverage.is_even() {
            table.mark_best(column, best, &self.may_win());
        }
    }

    /// Whether all configs solved the same instances, so that means over those compare.
    fn solve_alike(&self) -> bool {
        let solved = |config| self.costs.solved(config).map(|(instance, _)| instance);
        (1..self.runs.configs.len()).all(|config| solved(config).eq(solved(0)))
    }
}

/// What suits the study comes first, and the rest is folded.
pub(crate) fn all<'a>(
    input: &'a Input,
    study: &Study<'a, '_>,
    logs: &Logs,
) -> io::Result<Vec<Section<'a>>> {
    let Study {
        runs,
        costs,
        options,
        ..
    } = *study;
    let (of_values, is_contest) = (costs.metric.is_of_values(), runs.configs.len() > 1);
    let is_sudoku = runs.instances.values().any(|it| it.is_sudoku)
        || runs.rows.iter().any(|it| it.figures.cut_time.is_some());
    let is_exact = !of_values && !is_sudoku;
    let runtimes;
    let timed = match costs.metric.is_time() && !of_values {
        true => *study,
        false => {
            runtimes = Costs::new(runs, Metric::Runtime);
            Study {
                costs: &runtimes,
                ..*study
            }
        }
    };

    let means = means::ShiftedMeans::new(study);
    let success = success::item(study).map(|it| it.printed_if(!of_values));
    let suits_brackets = is_exact && is_contest && costs.metric.is_time() && success.is_none();
    let (mut main, mut further) = (Vec::new(), Vec::new());
    let mut place = |is_main: bool, items: Vec<Item<'a>>| match is_main {
        true => main.extend(items),
        false => further.extend(items),
    };
    let solves_any = (0..runs.configs.len()).any(|it| costs.solved(it).next().is_some());
    place(
        of_values || !solves_any,
        quality::items(study, of_values || !solves_any)?,
    );
    place(!of_values, Vec::from_iter(success));
    let summary = summary::means(study);
    place(
        is_sudoku && !of_values,
        vec![summary.printed_if(is_sudoku && !of_values)],
    );
    let shows_means = !costs.metric.is_objective();
    place(
        shows_means,
        vec![means.table(study, is_exact).printed_if(shows_means)],
    );
    place(
        suits_brackets,
        Vec::from_iter(brackets::item(&timed).map(|it| it.printed_if(suits_brackets))),
    );
    place(suits_brackets, Vec::from_iter(scores::item(&timed)));
    place(true, Vec::from_iter(against::item(study)?));
    place(is_contest, profile::profiles(study)?);
    place(
        !is_sudoku && !of_values,
        Vec::from_iter(profile::cactus(study)?),
    );
    further.push(summary::outcomes(runs));
    further.extend(gaps::items(runs)?);

    let mut instances = Vec::from_iter(quality::values(study));
    instances.extend([appendix::item(&timed), every_run::costs(study)]);
    let has_wrong = runs.rows.iter().any(|run| run.is_wrong());
    let sections = [
        (
            "Failures",
            has_wrong || !solves_any,
            Vec::from_iter(failures::item(runs, logs)),
        ),
        ("Summary", true, main),
        ("Groups", true, groups::items(study)?),
        ("Sets", true, sets::items(&input.set_logs)?),
        ("Set-up", true, vec![setup::item(study).printed_if(true)]),
        ("Pairs", false, pairs::items(study, &means)?),
        ("Details", false, further),
        ("Instances", false, instances),
        ("Runs", false, vec![every_run::runs(runs, logs)]),
        ("Bounds", false, bounds::items(runs)?),
        (
            "Puzzles",
            false,
            puzzles::items(runs, options.drawn_instances()),
        ),
        ("Warnings", false, vec![every_warning(&input.warnings)]),
    ];
    let sections = sections.map(|(title, is_open, items)| Section {
        title,
        items,
        is_folded: !is_open,
    });
    Ok(sections.into())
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
