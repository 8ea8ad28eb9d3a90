//! Configs two at a time: paired tests, and scatter plots.

use std::{cmp::Ordering, io};

use super::{Content, FileNames, Item, Study, means::ShiftedMeans};
use crate::{
    figures::{Axis, Guide, Mark, Plot, Series},
    stats::{bootstrap, holm, wilcoxon},
    table::{Cell, Table},
};

/// With more configs than these, each is set against the best one only.
const MOST_TESTED_ALL_WAYS: usize = 10;
const MOST_PLOTTED_ALL_WAYS: usize = 5;
const MOST_PLOTS: usize = 24;

pub(super) fn items<'a>(study: &Study<'a, '_>, means: &ShiftedMeans) -> io::Result<Vec<Item<'a>>> {
    let Study {
        runs,
        costs,
        options,
        ..
    } = *study;
    let count = runs.configs.len();
    if count < 2 || (0..count).all(|config| costs.solved(config).next().is_none()) {
        return Ok(Vec::new());
    }
    let chosen = options
        .baseline
        .as_ref()
        .and_then(|it| runs.configs.get_index_of(it));
    let mean: Vec<f64> = (0..count)
        .map(|it| means.all.of(it)[0].unwrap_or(0.0))
        .collect();
    let best = (0..count).min_by(|&a, &b| mean[a].total_cmp(&mean[b]));
    let pairs = |most_all_ways| -> Vec<(usize, usize)> {
        match chosen.or(best.filter(|_| count > most_all_ways)) {
            Some(base) => (0..count)
                .filter(|&it| it != base)
                .map(|it| (it, base))
                .collect(),
            None => (0..count)
                .flat_map(|a| (a + 1..count).map(move |b| (a, b)))
                .collect(),
        }
    };
    let mut items = vec![tests(study, means, &pairs(MOST_TESTED_ALL_WAYS))];
    let mut names = FileNames::default();
    for pair in pairs(MOST_PLOTTED_ALL_WAYS).into_iter().take(MOST_PLOTS) {
        items.push(scatter(study, pair, &mut names)?);
    }
    Ok(items)
}

fn tests<'a>(
    &Study { runs, costs, .. }: &Study<'a, '_>,
    means: &ShiftedMeans,
    pairs: &[(usize, usize)],
) -> Item<'a> {
    let columns = [
        ("config", "config"),
        ("other", "against"),
        ("wins", "wins"),
        ("ties", "ties"),
        ("losses", "losses"),
        ("ratio", "ratio"),
        ("ratio_low", "low"),
        ("ratio_high", "high"),
        ("statistic", "W"),
        ("p_value", "p"),
        ("p_holm", "p (Holm)"),
    ];
    let test = |&(a, b): &(usize, usize)| {
        let ratios = costs
            .penalised(a)
            .zip(costs.penalised(b))
            .map(|(a, b)| log_ratio(a, b));
        wilcoxon::test(&ratios.collect::<Vec<_>>())
    };
    let tests: Vec<_> = pairs.iter().map(test).collect();
    let adjusted = holm(&tests.iter().map(|test| test.p_value).collect::<Vec<_>>());
    let rows = (pairs.iter().zip(tests).zip(adjusted)).map(|((&(a, b), test), adjusted)| {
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
        row.extend(means.all.ratio(a, b).map(Cell::from));
        row.extend([
            Cell::Count(test.statistic),
            Cell::Figure(test.p_value),
            Cell::Figure(adjusted),
        ]);
        row
    });
    let caption = format!(
        "A win is an instance with the lower {}. The ratio is that of the shifted geometric means \
         over all instances, with a 95% interval from {} paired resamples. W and p are those of \
         Wilcoxon's two-sided signed-rank test on the logarithms, where an unsolved instance counts \
         as {}. Holm's p allows for all tests in this table.",
        costs.metric.name(),
        bootstrap::RESAMPLES,
        costs.metric.show(costs.penalty),
    );
    Item::new(
        "tables/pairs",
        "Paired comparisons",
        caption,
        Content::Table(Table::new(columns, rows)),
    )
}

/// A factor has exactly the same size in both directions, which `ln(a / b)` would not give it.
fn log_ratio(a: f64, b: f64) -> f64 {
    (a.max(b) / a.min(b)).ln().copysign(a - b)
}

fn scatter<'a>(
    &Study { runs, costs, .. }: &Study<'a, '_>,
    (a, b): (usize, usize),
    names: &mut FileNames,
) -> io::Result<Item<'a>> {
    let (xs, ys) = (&costs.by_config[a], &costs.by_config[b]);
    let solved = || xs.iter().chain(ys).copied().filter(|cost| cost.is_finite());
    let low = solved().reduce(f64::min).unwrap_or(1.0);
    let high = solved().fold(low * 1.5, f64::max).min(f64::MAX);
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
