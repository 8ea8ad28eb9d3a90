//! How good the solutions were, and how soon they came.

use std::io;

use super::{Content, Item, Study, appendix::Names};
use crate::{
    figures::{Axis, Mark, Plot, Point, Series},
    objective::Values,
    progress::Progress,
    runs::{Run, Runs, best_of},
    stats::{deviation, mean},
    table::{Best, Cell, Column, Table},
    text::{counted, percent},
};

/// A curve of more steps looks the same.
const MOST_STEPS: usize = 2_000;
/// In percent. The log axis would otherwise spend its length on rounding errors.
const LEAST_GAP_DRAWN: f64 = 1e-3;

/// A config's runs on one instance. None counts if one of them was wrong.
struct Seeds<'a> {
    instance: usize,
    rows: Vec<usize>,
    /// How many there should be.
    planned: usize,
    runs: &'a Runs,
}

impl Seeds<'_> {
    /// The figure of each planned run, with `otherwise` for one that has none.
    fn figures(&self, figure: impl Fn(usize, &Run) -> Option<f64>, otherwise: f64) -> Vec<f64> {
        let found = self
            .rows
            .iter()
            .filter_map(|&row| figure(row, &self.runs.rows[row]));
        let mut figures = Vec::from_iter(found);
        figures.resize(self.planned, otherwise);
        figures
    }

    fn count(&self, holds: impl Fn(usize, &Run) -> bool) -> usize {
        self.rows
            .iter()
            .filter(|&&row| holds(row, &self.runs.rows[row]))
            .count()
    }
}

/// For each of the instances.
fn seeds<'a>(runs: &'a Runs, config: usize, instances: &[usize]) -> Vec<Seeds<'a>> {
    let mut rows = vec![Vec::new(); runs.instances.len()];
    for &row in &runs.configs[config].rows {
        rows[runs.rows[row].instance].push(row);
    }
    let of_instance = |&instance: &usize| Seeds {
        instance,
        rows: Some(std::mem::take(&mut rows[instance]))
            .filter(|rows| !rows.iter().any(|&it| runs.rows[it].is_wrong()))
            .unwrap_or_default(),
        planned: runs.configs[config].seed_count,
        runs,
    };
    instances.iter().map(of_instance).collect()
}

/// `is_wanted` asks for them even where nothing is known of the solutions on the way.
pub(super) fn items<'a>(study: &Study<'a, '_>, is_wanted: bool) -> io::Result<Vec<Item<'a>>> {
    let runs = study.runs;
    if !is_wanted && runs.rows.iter().all(|run| run.solutions.len() < 2) {
        return Ok(Vec::new());
    }
    let instances = (0..runs.instances.len()).filter(|&it| Values(runs).best(it).is_some());
    let instances = Vec::from_iter(instances);
    if instances.is_empty() {
        return Ok(Vec::new());
    }
    let has_times =
        Values(runs).are_solutions() && runs.rows.iter().any(|it| !it.solutions.is_empty());
    let progress = has_times.then(|| Progress::new(runs));
    let mut items = vec![table(study, &instances, progress.as_ref()).printed_if(is_wanted)];
    items.extend(
        progress
            .map(|it| convergence(runs, &instances, &it))
            .transpose()?,
    );
    Ok(items)
}

fn table<'a>(
    study: &Study<'a, '_>,
    instances: &[usize],
    progress: Option<&Progress<'_>>,
) -> Item<'a> {
    let (runs, target) = (study.runs, study.options.target());
    let relative = Values(runs).relative();
    let charges = Values(runs).charges(&relative);
    let mut lacks_values = false;
    let row = |config: usize| {
        let all = seeds(runs, config, instances);
        let in_percent = |cost: f64| 100.0 * (cost - 1.0);
        let gaps = |seeds: &Seeds<'_>| {
            seeds.figures(
                |row, _| relative[row].map(in_percent),
                in_percent(charges[config]),
            )
        };
        let gaps = Vec::from_iter(all.iter().map(gaps));
        let bests = || {
            gaps.iter()
                .filter_map(|it| it.iter().copied().reduce(f64::min))
        };
        let planned = instances.len() * runs.configs[config].seed_count;
        let with_value = all
            .iter()
            .map(|it| it.count(|row, _| relative[row].is_some()))
            .sum::<usize>();
        lacks_values |= with_value < planned;
        let mut row = vec![
            runs.config_name(config).into(),
            planned.into(),
            with_value.into(),
            bests().filter(|&gap| gap == 0.0).count().into(),
            mean(bests()).into(),
            mean(gaps.iter().flatten().copied()).into(),
            mean(gaps.iter().filter_map(|it| deviation(it))).into(),
        ];
        row.extend(match progress {
            Some(progress) => over_time(progress, &all, config, target),
            None => [Cell::Empty, Cell::Empty, Cell::Empty],
        });
        row
    };
    let rows = Vec::from_iter((0..runs.configs.len()).map(row));
    let has_seeds = runs.has_seeds();
    let gap = |name, heading| {
        Column::new(name, heading)
            .under("gap to best known %")
            .in_step()
    };
    let within = format!("within {}", percent(target));
    let columns = [
        Column::new("config", "config"),
        Column::new("runs", "runs"),
        Column::new("with_value", "with a value").shown_if(lacks_values),
        Column::new("best_known", "best known"),
        gap("gap_best", "best").shown_if(has_seeds),
        gap("gap_mean", "mean"),
        gap("gap_deviation", "deviation"),
        Column::new("primal_integral", "primal integral"),
        Column::new("on_target", "runs").under(&within),
        Column::new("time_to_target", "time (s)").under(&within),
    ];
    let mut table = Table::new(columns, rows);
    study.mark_best(&mut table, "best_known", Best::Highest);
    for column in ["gap_best", "gap_mean", "primal_integral", "time_to_target"] {
        study.mark_best(&mut table, column, Best::Lowest);
    }
    let mut caption = format!(
        "Arithmetic means over {}. \"Best known\" counts those on which a run had that value.",
        counted(instances.len(), "instance")
    );
    if has_seeds {
        caption += " Best, mean and deviation are over an instance's seeds.";
    }
    if lacks_values {
        caption +=
            " A run without a value counts as the widest gap of any run, and as at least 100%.";
    }
    if progress.is_some() {
        caption += " A run that never came within the target counts as its time limit.";
    }
    Item::new(
        "tables/quality",
        "Quality of the solutions",
        caption,
        Content::Table(table),
    )
}

/// The mean primal integral, the runs that reached the target, and their mean time to it.
fn over_time(
    progress: &Progress<'_>,
    all: &[Seeds<'_>],
    config: usize,
    target: f64,
) -> [Cell<'static>; 3] {
    let horizon = progress.horizon_of(config);
    let mean_of = |figure: &dyn Fn(&Run) -> Option<f64>| {
        let or_limit = |_, run: &Run| figure(run).or(Some(progress.horizon(run)));
        mean(all.iter().flat_map(|it| it.figures(or_limit, horizon))).unwrap_or(f64::NAN)
    };
    let reached = all
        .iter()
        .map(|it| it.count(|_, run| progress.time_to(run, target).is_some()))
        .sum::<usize>();
    let planned = all.iter().map(|it| it.planned).sum::<usize>();
    [
        Some(mean_of(&|run| progress.integral(run))).into(),
        reached.into(),
        Cell::charged(
            mean_of(&|run| progress.time_to(run, target)),
            reached < planned,
        ),
    ]
}

/// The mean primal gap in percent, from each moment on at which it changed.
fn mean_gaps(progress: &Progress<'_>, all: &[Seeds<'_>]) -> Vec<Point> {
    let (mut changes, planned) = (
        Vec::new(),
        all.iter().map(|it| it.planned).sum::<usize>() as f64,
    );
    for run in all
        .iter()
        .flat_map(|seeds| seeds.rows.iter().map(|&row| &seeds.runs.rows[row]))
    {
        let mut before = 1.0;
        changes.extend(
            progress
                .gaps(run)
                .map(|(time, gap)| (time, gap - std::mem::replace(&mut before, gap))),
        );
    }
    changes.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (mut steps, mut sum) = (vec![(0.0, 100.0)], planned);
    for chunk in changes.chunks(changes.len().div_ceil(MOST_STEPS).max(1)) {
        let time = chunk[chunk.len() - 1].0;
        sum += chunk.iter().map(|it| it.1).sum::<f64>();
        steps.pop_if(|last| last.0 == time);
        steps.push((
            time,
            if sum > 1e-12 * planned {
                100.0 * sum / planned
            } else {
                0.0
            },
        ));
    }
    steps
}

fn convergence<'a>(
    runs: &'a Runs,
    instances: &[usize],
    progress: &Progress<'_>,
) -> io::Result<Item<'a>> {
    let configs = 0..runs.configs.len();
    let curves = Vec::from_iter(
        configs
            .clone()
            .map(|it| mean_gaps(progress, &seeds(runs, it, instances))),
    );
    let ends = Vec::from_iter(configs.map(|it| progress.horizon_of(it)));
    let points = || curves.iter().flatten();
    let gaps = points()
        .map(|it| it.1)
        .filter(|&it| it > 0.0)
        .map(|it| it.max(LEAST_GAP_DRAWN));
    let (lowest, title) = (gaps.clone().fold(100.0, f64::min), "mean primal gap (%)");
    let is_log = lowest < 5.0;
    let series = curves.iter().enumerate().map(|(config, steps)| {
        let end = steps.last().map(|last| (ends[config].max(last.0), last.1));
        Series {
            label: runs.config_name(config).to_owned(),
            pen: config,
            marks: vec![Mark::Steps("", steps.iter().copied().chain(end).collect())],
        }
    });
    let earliest = ends.iter().copied().fold(0.0, f64::max) * 1e-5;
    let times = points()
        .map(|it| it.0)
        .filter(|&it| it > 0.0)
        .map(|it| it.max(earliest));
    let plot = Plot {
        x: Axis::log("time (s)", times.chain(ends.iter().copied())),
        y: if is_log {
            Axis::log(title, gaps)
        } else {
            Axis::linear(title, points().map(|it| it.1))
        },
        series: series.collect(),
        guides: Vec::new(),
    };
    let mut caption =
        "The mean over all instances and seeds. A run's primal gap is 100% until its first \
                       solution, and the area under it is its primal integral."
            .to_owned();
    if is_log && points().any(|it| it.1 < LEAST_GAP_DRAWN) {
        caption += " A gap of 0 lies on the lower edge.";
    }
    if runs.rows.iter().all(|run| run.solutions.len() < 2) {
        caption += " Only each run's last solution is known.";
    }
    let data = super::profile::step_table(runs, &curves, ["time", "gap"]);
    Ok(Item::new(
        "figures/convergence",
        "Convergence",
        caption,
        Content::plot(plot, Some(data))?,
    ))
}

/// An instance a row, with each config's values over its seeds.
pub(super) fn values<'a>(&Study { runs, costs, .. }: &Study<'a, '_>) -> Option<Item<'a>> {
    if !costs.metric.is_of_values() {
        return None;
    }
    let (values, names, instances) = (Values(runs), Names::new(runs), runs.instances_by_name());
    let mut columns = names.columns();
    columns.push(Column::new("best_known", "best known"));
    let mut rows = Vec::from_iter(instances.iter().map(|&it| names.cells(it)));
    let best_known = Vec::from_iter((0..runs.instances.len()).map(|it| values.best(it)));
    (rows.iter_mut().zip(&instances)).for_each(|(row, &it)| row.push(Cell::value(best_known[it])));
    for (config, (name, planned)) in runs.configs.iter().enumerate() {
        let column = |part, heading| Column::new(format!("{name} {part}"), heading).under(name);
        let has_seeds = planned.seed_count > 1;
        columns.extend([
            column("best", if has_seeds { "best" } else { "value" }),
            column("mean", "mean").shown_if(has_seeds),
            column("deviation", "deviation"),
            column("gap", "gap %").decimals(2),
        ]);
        let words = super::appendix::words(runs, config);
        for (row, seeds) in rows.iter_mut().zip(seeds(runs, config, &instances)) {
            let found = Vec::from_iter(
                seeds
                    .rows
                    .iter()
                    .filter_map(|&it| values.of(&runs.rows[it])),
            );
            let (average, best) = (mean(found.iter().copied()), best_known[seeds.instance]);
            row.extend([
                match best_of(values.sense(seeds.instance), found.iter().copied()) {
                    Some(best) => Cell::Value(best),
                    None if seeds.count(|_, run| run.is_solved()) > 0 => Cell::Empty,
                    None => Cell::Word(words[seeds.instance]),
                },
                average.into(),
                deviation(&found).into(),
                average
                    .zip(best)
                    .map(|(mean, best)| 100.0 * runs.distance(mean, best))
                    .into(),
            ]);
        }
    }
    let caption = "The values of the seeds that have one. The gap is that of their mean to the best known value.";
    Some(Item::new(
        "tables/values",
        "The values of each instance",
        caption,
        Content::Table(Table::new(columns, rows)),
    ))
}
