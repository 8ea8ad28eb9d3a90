//! Bounds over time, from a run directory's journal and shards.

use std::{
    fs::File,
    io::{BufRead, BufReader},
    path::PathBuf,
};

use minclue_study::{RunResult, Study};
use serde::Deserialize;

use super::Reading;
use crate::runs::Trace;

/// Seconds. `results.csv` rounds each time to a microsecond.
const ROUNDING: f64 = 2e-6;

#[derive(Deserialize)]
struct JournalLine {
    result: Finished,
}

#[derive(Deserialize)]
struct Finished {
    task: usize,
    result: RunResult,
}

#[derive(Deserialize)]
struct ShardLine {
    id: RunId,
    result: RunResult,
}

#[derive(Deserialize)]
struct RunId {
    task: usize,
}

/// Takes no lock, since the study may be running. A line that is torn or damaged costs one trace.
pub(super) fn read(reading: &mut Reading<'_>, study: &Study, files: &[PathBuf]) {
    let lines = (files.iter().flat_map(File::open))
        .flat_map(|file| BufReader::new(file).split(b'\n').map_while(Result::ok));
    for finished in lines.filter_map(|line| finished(&line)) {
        keep(reading, study, finished);
    }
}

fn finished(line: &[u8]) -> Option<Finished> {
    let (checksum, json) = line.split_at_checked(9)?;
    if checksum != format!("{:08x} ", crc32fast::hash(json)).as_bytes() {
        return None;
    }
    if let Ok(JournalLine { result }) = serde_json::from_slice(json) {
        return Some(result);
    }
    let ShardLine { id, result } = serde_json::from_slice(json).ok()?;
    Some(Finished {
        task: id.task,
        result,
    })
}

/// A task that ran more than once has several results. The one that counts has its row's time.
fn keep(
    reading: &mut Reading<'_>,
    study: &Study,
    Finished { task, result }: Finished,
) -> Option<()> {
    let task = (task < study.task_count()).then(|| study.task(task))?;
    let (instance, config) = (
        reading.instance(&task.instance.id)?,
        reading.config(&task.config.label)?,
    );
    if instance >= reading.options.drawn_instances() || Some(&task.seed) != study.seeds.first() {
        return None;
    }
    let (runs, seed, end) = (
        &mut reading.runs,
        task.seed.to_string(),
        result.measures.elapsed(),
    );
    let run = (runs.of_instance(instance))
        .find(|run| run.config == config && runs.seeds[run.seed] == seed)?;
    if (run.figures.total_time()? - end).abs() < ROUNDING {
        let points = result.trace;
        runs.traces
            .entry((instance, config))
            .or_insert(Trace { seed, end, points });
    }
    Some(())
}
