//! Configs two at a time: paired tests, and scatter plots.

use std::{cmp::Ordering, io};

use super::{Content, FileNames, Item, Study, means::ShiftedMeans};
use crate::{
    comparison::{self, Comparison, MOST_TESTED_ALL_WAYS},
    figures::{Axis, Guide, Mark, Plot, Series},
    stats::bootstrap,
    table::{Cell, Column, Table},
    text::separated,
};

/// With more configs than this, each is plotted against the best one only.
const MOST_PLOTTED_ALL_WAYS: usize = 5;
const MOST_PLOTS: usize = 24;

pub(super) fn items<'a>(study: &Study<'a, '_>, means: &ShiftedMeans) -> io::Result<Vec<Item<'a>>> {
    let Study {
        runs,
        costs,
        coverage,
        ..
    } = *study;
    let count = runs.configs.len();
    if count < 2 || (0..count).all(|config| costs.solved(config).next().is_none()) {
        return Ok(Vec::new());
    }
    let chosen = study.baseline();
    let mean: Vec<f64> = (0..count)
        .map(|it| means.all.of(it)[0].unwrap_or(0.0))
        .collect();
    let best = (0..count).min_by(|&a, &b| mean[a].total_cmp(&mean[b]));
    let pairs = |most_all_ways| {
        let base = chosen.or(best.filter(|_| count > most_all_ways));
        let mut pairs = comparison::pairs(&Vec::from_iter(0..count), base);
        pairs.retain(|&(a, b)| coverage.overlap(a, b));
        pairs
    };
    let mut items = vec![tests(study, means, &pairs(MOST_TESTED_ALL_WAYS))];
    let mut names = FileNames::default();
    for pair in pairs(MOST_PLOTTED_ALL_WAYS).into_iter().take(MOST_PLOTS) {
        items.push(scatter(study, pair, &mut names)?);
    }
    Ok(items)
}

fn tests<'a>(study: &Study<'a, '_>, means: &ShiftedMeans, pairs: &[(usize, usize)]) -> Item<'a> {
    let Study {
        runs,
        costs,
        coverage,
        ..
    } = *study;
    let comparisons = study.compare(&Vec::from_iter(0..runs.instances.len()), pairs);
    let is_disturbed = runs.rows.iter().any(|run| run.is_disturbed())
        || comparisons.iter().any(Comparison::may_be_disturbance);
    let count = |name| Column::new(name, name).under("instances");
    let p_value = |name, heading| {
        Column::new(name, heading)
            .under("Wilcoxon test")
            .decimals(3)
    };
    let mut columns = vec![
        Column::new("config", "config"),
        Column::new("other", "against"),
    ];
    columns.extend(["wins", "ties", "losses"].map(count));
    let ratio = Column::new("ratio", "ratio").under("ratio of the means");
    columns.extend(
        (ratio.decimals(costs.metric.decimals())).with_interval(["ratio_low", "ratio_high"]),
    );
    columns.extend([
        Column::new("statistic", ""),
        p_value("p_value", "p").beside("ratio_low"),
        p_value("p_holm", "p (Holm)").beside("p_value"),
    ]);
    columns
        .extend(is_disturbed.then(|| p_value("p_undisturbed", "p (undisturbed)").beside("p_holm")));

    let row = |Comparison {
                   pair: (a, b),
                   test,
                   p_holm,
                   p_undisturbed,
               }| {
        let both = costs.by_config[a].iter().zip(&costs.by_config[b]);
        let count = |order| {
            Cell::from(
                both.clone()
                    .filter(|(a, b)| a.total_cmp(b) == order)
                    .count(),
            )
        };
        let mut row = vec![runs.config_name(a).into(), runs.config_name(b).into()];
        row.extend([Ordering::Less, Ordering::Equal, Ordering::Greater].map(count));
        let [ratio, low, high] = means.all.ratio(a, b);
        row.push(Cell::ratio(ratio, [a, b].map(|it| costs.has_charges(it))));
        row.extend([low.into(), high.into(), Cell::Count(test.statistic)]);
        row.extend([test.p_value, p_holm].map(Cell::Figure));
        row.extend(is_disturbed.then_some(Cell::Figure(p_undisturbed)));
        row
    };
    let rows = comparisons.into_iter().map(row);
    let mut caption = format!(
        "A win is an instance with the better {}. The ratio is that of the shifted geometric means \
         over all instances, with a 95% interval from {} paired resamples. The test is two-sided, on \
         the signed ranks of the logarithms. Holm's p allows for all tests in this table.",
        costs.metric.name(),
        separated(bootstrap::RESAMPLES),
    );
    if is_disturbed {
        caption += " The undisturbed p gives back to the config that is behind all the time that it lost to other work.";
    }
    let charges = costs.describe_charges(runs);
    if !charges.is_empty() {
        caption += &format!(" An unsolved instance counts as {charges}, and never wins.");
    }
    if !coverage.is_even() {
        caption += " So does one that a config was not given; --common leaves those out.";
    }
    Item::new(
        "tables/pairs",
        "Paired comparisons",
        caption,
        Content::Table(Table::new(columns, rows)),
    )
}

pub(crate) fn scatter<'a>(
    &Study { runs, costs, .. }: &Study<'a, '_>,
    (a, b): (usize, usize),
    names: &mut FileNames,
) -> io::Result<Item<'a>> {
    let (xs, ys) = (&costs.by_config[a], &costs.by_config[b]);
    let solved = || xs.iter().chain(ys).copied().filter(|cost| cost.is_finite());
    let low = solved().reduce(f64::min).unwrap_or(1.0);
    let high = (solved().reduce(f64::max).filter(|&it| it > low * 1.0001))
        .unwrap_or(low * 1.5)
        .min(f64::MAX);
    let has_unsolved = solved().count() < 2 * xs.len();
    // Unsolved instances lie on the far edges, beyond a line that no solved one passes.
    let beyond = |share: f64| high * ((high.ln() - low.ln()) * share).exp();
    let end = if has_unsolved {
        beyond(0.08).min(f64::MAX)
    } else {
        high
    };
    let axis = |config| {
        let title = format!("{}: {}", runs.config_name(config), costs.metric.title());
        Axis::log(title, [low, end]).measured_up_to(beyond(0.035))
    };
    let mut guides = vec![Guide::Diagonal];
    if has_unsolved {
        guides.push(Guide::Upright(beyond(0.04), String::new()));
        guides.push(Guide::Level(beyond(0.04), "unsolved".into()));
    }
    let names_and_points = runs.instances.keys().zip(xs.iter().zip(ys));
    let dots = names_and_points.map(|(name, (&x, &y))| ((x, y), name.as_str()));
    let plot = Plot {
        x: axis(a),
        y: axis(b),
        series: vec![Series {
            label: String::new(),
            pen: 0,
            marks: vec![Mark::Dots(dots.collect())],
        }],
        guides,
    };
    let (a, b) = (runs.config_name(a), runs.config_name(b));
    Ok(Item::new(
        format!("figures/scatter/{}", names.of(&format!("{a} vs {b}"))),
        format!("{a} against {b}"),
        format!("Above the diagonal, {a} is better."),
        Content::plot(plot, None)?,
    ))
}
