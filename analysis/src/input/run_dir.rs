//! What a run directory knows beyond `results.csv`: the planned runs, their traces, and set logs.

use std::{
    fs,
    path::{Path, PathBuf},
};

use minclue_files::{TextReader, unpacked_name};
use minclue_study::Study;

use super::{Reading, set_log, sheet::Header, traces};
use crate::{Error, warning::Warning};

pub(super) fn read(reading: &mut Reading<'_>, dir: &Path) -> Result<(), Error> {
    let (results, logs) = (dir.join("results.csv"), set_logs(dir));
    let json = fs::read(dir.join("study.json")).ok();
    let study: Option<Study> = json.and_then(|json| {
        let unread = |cause| {
            let name = dir.to_string_lossy();
            let text = format!(
                "{name}: study.json cannot be read ({cause}), so missing runs may go unnoticed."
            );
            (reading.warnings).push(Warning::new("run directories without a study", name, text));
        };
        serde_json::from_slice(&json).map_err(unread).ok()
    });
    if let Some(study) = &study {
        plan(reading, study);
    }
    if results.exists() || study.is_none() && logs.is_empty() {
        reading.file(&results)?;
    }
    if let Some(study) = study {
        (reading.studies).push((reading.prefix, study, dir.to_owned()));
    }
    logs.iter().try_for_each(|log| reading.file(log))
}

/// Only once all inputs are read is it known which instances are drawn.
pub(super) fn read_traces(reading: &mut Reading<'_>) {
    for (prefix, study, dir) in std::mem::take(&mut reading.studies) {
        reading.prefix = prefix;
        let shards = entries(&dir.join("shards"));
        traces::read(reading, &study, &dir, &shards);
    }
}

/// Runs that have no row yet must count as missing.
fn plan(reading: &mut Reading<'_>, study: &Study) {
    let configs = study.configs.iter();
    let configs = Vec::from_iter(configs.filter_map(|it| Some((reading.config(&it.label)?, it))));
    if configs.is_empty() {
        return;
    }
    let has_folders = study.instances.iter().any(|it| it.id.contains('/'));
    let mut instances = Vec::new();
    for instance in &study.instances {
        let Some(index) = reading.instance(&instance.id) else {
            continue;
        };
        instances.push(index);
        if instance.file().is_some() && has_folders {
            let folder = instance.id.rsplit_once('/').map_or(".", |it| it.0);
            reading.runs.instances[index].group = folder.to_owned();
        }
    }
    for (index, config) in configs {
        let planned = &mut reading.runs.configs[index];
        planned.seed_count = planned.seed_count.max(study.seeds.len());
        planned.cut_count = config.cut_count.map(|count| count as f64);
        planned.plan.instances.extend(&instances);
        planned.plan.time_limit = study.limits.time_limit.0;
        planned.plan.cores = Some(config.cores());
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
