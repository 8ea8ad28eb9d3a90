//! Bounds over time, from a run directory's journal and shards.

use std::{collections::HashSet, fs::File, path::Path};

use minclue_study::{
    BoundsAt, Numbering, RunResult, ShardRecord, Study, internal::journal::Record, objective_value,
    records, values_differ,
};

use super::Reading;
use crate::{metric::Figures, runs::Trace};

/// Seconds. `results.csv` rounds each time to a microsecond.
const ROUNDING: f64 = 2e-6;

/// What has happened to a study since its start.
struct History<'a> {
    study: &'a Study,
    numbering: Numbering,
    reparsed: HashSet<usize>,
}

/// Takes no lock, since the study may be running. A line that is torn or damaged costs one trace.
pub(super) fn read(
    reading: &mut Reading<'_>,
    study: &Study,
    journal: &Path,
    shards: &[impl AsRef<Path>],
) {
    let history = history(study, journal);
    // The study was extended while we read, and the numbers would name other runs.
    if !history.numbering.fits(study) {
        return;
    }
    let files = [journal]
        .into_iter()
        .chain(shards.iter().map(AsRef::as_ref));
    for finished in files.flat_map(lines).filter_map(|json| finished(&json)) {
        keep(reading, &history, finished);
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
    (task, result): (usize, RunResult),
) -> Option<()> {
    let is_reparsed = history.reparsed.contains(&task);
    let task = history.study.task(history.numbering.place(task)?);
    let label = reading.label(&task.config.label);
    let (instance, config) = (
        reading.runs.instances.get_index_of(&task.instance.id)?,
        reading.runs.configs.get_index_of(&*label)?,
    );
    let is_first_seed = Some(&task.seed) == history.study.seeds.first();
    if instance >= reading.options.drawn_instances() || !is_first_seed {
        return None;
    }
    let (runs, seed) = (&mut reading.runs, task.seed.to_string());
    let run = (runs.of_instance(instance))
        .find(|run| run.config == config && runs.seeds[run.seed] == seed)?;
    let (end, mut points) = (result.measures.elapsed(), result.trace);
    for point in &mut points {
        point.best = point.best.and_then(objective_value);
        point.bound = point.bound.and_then(objective_value);
    }
    let is_stale = is_reparsed && !ends_as(points.last()?, &run.figures);
    if (run.figures.total_time()? - end).abs() < ROUNDING && !is_stale {
        runs.traces
            .entry((instance, config))
            .or_insert(Trace { seed, end, points });
    }
    Some(())
}

fn ends_as(last: &BoundsAt, row: &Figures) -> bool {
    let agree = |pair| match pair {
        (Some(one), Some(other)) => !values_differ(one, other),
        (one, other) => one == other,
    };
    agree((last.best, row.best)) && agree((last.bound, row.bound))
}
