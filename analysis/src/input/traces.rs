//! Bounds over time and the names of logs, from a run directory's journal and shards.

use std::{
    collections::{HashMap, HashSet},
    fs::{self, File},
    path::{Path, PathBuf},
};

use minclue_study::{
    BoundsAt, Numbering, RunResult, ShardRecord, Study,
    internal::{RunFiles, facts::STATED, first_reported, journal::Record},
    objective_value, records, values_differ,
};

use super::Reading;
use crate::{figures::Point, metric::Figures, runs::Trace};

/// Seconds. `results.csv` rounds each time to a microsecond.
const ROUNDING: f64 = 2e-6;

/// What has happened to a study since its start.
struct History<'a> {
    study: &'a Study,
    numbering: Numbering,
    reparsed: HashSet<usize>,
}

/// Finds the row and the log of a task.
struct Index {
    /// By instance, config and seed.
    rows: HashMap<(usize, usize, usize), usize>,
    /// Below the run directory.
    logs: HashSet<PathBuf>,
}

impl Index {
    fn new(reading: &Reading<'_>, dir: &Path) -> Self {
        let (runs, results) = (&reading.runs, dir.join("results.csv"));
        let is_own = Vec::from_iter(runs.sources.iter().map(|it| it.file == results));
        let rows = runs
            .rows
            .iter()
            .enumerate()
            .filter(|it| is_own[it.1.source]);
        let logs = fs::read_dir(dir.join("logs"))
            .into_iter()
            .flatten()
            .flatten();
        Self {
            rows: HashMap::from_iter(
                rows.map(|(row, it)| ((it.instance, it.config, it.seed), row)),
            ),
            logs: logs
                .map(|it| Path::new("logs").join(it.file_name()))
                .collect(),
        }
    }
}

/// Takes no lock, since the study may be running. A line that is torn or damaged costs one trace.
pub(super) fn read(
    reading: &mut Reading<'_>,
    study: &Study,
    dir: &Path,
    shards: &[impl AsRef<Path>],
) {
    let (journal, index) = (&*dir.join("journal"), Index::new(reading, dir));
    let history = history(study, journal);
    // The study was extended while we read, and the numbers would name other runs.
    if !history.numbering.fits(study) {
        return;
    }
    let files = [journal]
        .into_iter()
        .chain(shards.iter().map(AsRef::as_ref));
    for finished in files.flat_map(lines).filter_map(|json| finished(&json)) {
        keep(reading, &history, &index, finished);
    }
}

fn lines(file: &Path) -> impl Iterator<Item = Vec<u8>> + use<> {
    let lines = File::open(file).into_iter().flat_map(records::Reader::new);
    lines.map_while(Result::ok).map(|(_, json)| json)
}

fn history<'a>(study: &'a Study, journal: &Path) -> History<'a> {
    let mut history = History {
        study,
        numbering: Numbering::new(study),
        reparsed: HashSet::new(),
    };
    for json in lines(journal).filter(|json| !json.starts_with(br#"{"result""#)) {
        match serde_json::from_slice(&json) {
            Ok(Record::Revision(revision)) => history.numbering = revision.numbering,
            Ok(Record::Reparsed { task, .. }) => history.reparsed.extend([task]),
            _ => {}
        }
    }
    history
}

/// A task's number, and a result of it.
fn finished(json: &[u8]) -> Option<(usize, RunResult)> {
    match serde_json::from_slice(json) {
        Ok(Record::Result { task, result, .. } | Record::Reparsed { task, result }) => {
            Some((task, result))
        }
        _ => {
            (serde_json::from_slice(json).ok()).map(|ShardRecord { id, result }| (id.task, result))
        }
    }
}

/// A task that ran more than once has several results. The one that counts has its row's time.
fn keep(
    reading: &mut Reading<'_>,
    history: &History<'_>,
    index: &Index,
    (number, result): (usize, RunResult),
) -> Option<()> {
    let task = history.study.task(history.numbering.place(number)?);
    let (label, seed) = (reading.label(&task.config.label), task.seed.to_string());
    let runs = &mut reading.runs;
    let (instance, config) = (
        runs.instances.get_index_of(&task.instance.id)?,
        runs.configs.get_index_of(&*label)?,
    );
    let run =
        &mut runs.rows[*index
            .rows
            .get(&(instance, config, runs.seeds.get_index_of(&seed)?))?];
    if !index.logs.is_empty() {
        let log = RunFiles::new(number, &task.instance.id, &task.config.label, task.seed)
            .log(Path::new(""));
        run.log = index
            .logs
            .get(&log)
            .and_then(|it| it.to_str())
            .unwrap_or("")
            .into();
    }
    run.rests_on_exit_code &= STATED.get(&result.measures) != Some(true);
    let (elapsed, mut points) = (result.measures.elapsed(), result.trace);
    for point in &mut points {
        point.best = point.best.and_then(objective_value);
        point.bound = point.bound.and_then(objective_value);
    }
    let is_stale = history.reparsed.contains(&number) && !ends_as(points.last()?, &run.figures);
    if (run.figures.total_time()? - elapsed).abs() >= ROUNDING || is_stale {
        return None;
    }
    if let Some(&best) = run.solutions.last() {
        run.solutions = solutions(&points, best);
    }
    let (end, is_first_seed) = (
        run.figures.time_used()?,
        Some(&task.seed) == history.study.seeds.first(),
    );
    if instance < reading.options.drawn_instances() && is_first_seed {
        (runs.traces.entry((instance, config))).or_insert(Trace { seed, end, points });
    }
    Some(())
}

/// The solutions that came before the row's own, and then that. A solver may first have printed it
/// with fewer digits.
fn solutions(trace: &[BoundsAt], (time, best): Point) -> Box<[Point]> {
    let found = first_reported(trace, best).unwrap_or(time);
    let earlier = trace.iter().take_while(|it| it.time < found);
    let mut solutions = Vec::from_iter(earlier.filter_map(|it| Some((it.time, it.best?))));
    solutions.dedup_by_key(|it| it.1);
    solutions.push((found, best));
    solutions.into()
}

fn ends_as(last: &BoundsAt, row: &Figures) -> bool {
    let agree = |pair| match pair {
        (Some(one), Some(other)) => !values_differ(one, other),
        (one, other) => one == other,
    };
    agree((last.best, row.best)) && agree((last.bound, row.bound))
}
