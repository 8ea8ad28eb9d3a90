//! What a run directory knows beyond `results.csv`: the planned runs, their traces, and set logs.

use std::{
    fs,
    path::{Path, PathBuf},
};

use minclue_files::{TextReader, unpacked_name};
use minclue_study::Study;

use super::{Reading, set_log, sheet::Header, traces};
use crate::Error;

pub(super) fn read(reading: &mut Reading<'_>, dir: &Path) -> Result<(), Error> {
    let (results, logs) = (dir.join("results.csv"), set_logs(dir));
    let study = fs::read(dir.join("study.json")).ok();
    let study: Option<Study> = study.and_then(|json| serde_json::from_slice(&json).ok());
    if let Some(study) = &study {
        plan(reading, study);
    }
    if results.exists() || study.is_none() && logs.is_empty() {
        reading.file(&results)?;
    }
    if let Some(study) = &study {
        let files = [vec![dir.join("journal")], entries(&dir.join("shards"))];
        traces::read(reading, study, &files.concat());
    }
    logs.iter().try_for_each(|log| reading.file(log))
}

/// Runs that have no row yet must count as missing.
fn plan(reading: &mut Reading<'_>, study: &Study) {
    for config in &study.configs {
        if let Some(index) = reading.config(&config.label) {
            let planned = &mut reading.runs.configs[index];
            planned.seed_count = planned.seed_count.max(study.seeds.len());
            planned.cut_count = config.cut_count.map(|count| count as f64);
        }
    }
    for instance in &study.instances {
        reading.instance(&instance.id);
    }
}

fn entries(dir: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(dir).into_iter().flatten().flatten();
    let mut paths: Vec<PathBuf> = entries.map(|entry| entry.path()).collect();
    paths.sort();
    paths
}

fn set_logs(dir: &Path) -> Vec<PathBuf> {
    let is_log = |file: &PathBuf| {
        let text = TextReader::start_of(file, 4096);
        set_log::has(&Header::find(&text, &set_log::COLUMNS))
    };
    let is_csv = |file: &PathBuf| {
        unpacked_name(file)
            .extension()
            .is_some_and(|end| end == "csv")
    };
    let files = entries(dir).into_iter();
    files.filter(is_csv).filter(is_log).collect()
}
