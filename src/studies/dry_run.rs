//! `--dry-run`: what a study would do.

use std::{
    collections::HashMap,
    fmt::Write as _,
    io::{self, Write},
    path,
};

use minclue_coordinator::internal::Opening;
use minclue_study::{
    TimeLimit,
    internal::{Clock, RunFiles},
};

use crate::studies::{
    ending::run_dir_error,
    show::{command, printable},
};

/// Refuses what the real command would refuse, and writes no file.
pub fn print(opening: Opening<'_>) -> anyhow::Result<()> {
    let ledger = opening.preview().map_err(run_dir_error)?;
    let (study, mut runs) = (ledger.study(), HashMap::<&str, usize>::new());
    let mut seconds = Some(0.0);
    for task in ledger.missing() {
        let config = study.config_of(task);
        *runs.entry(&config.label).or_default() += 1;
        let cores = if Clock::of(config) == Clock::Cpu {
            1
        } else {
            config.cores()
        };
        seconds = seconds
            .zip(ledger.limits(task).time_limit.0)
            .map(|(sum, limit)| sum + limit * cores as f64);
    }
    let mut text = format!(
        "{}: {} runs (instances: {}, configs: {}, seeds: {}), of which {} would be made\n",
        opening.dir.display(),
        study.task_count(),
        study.instances.len(),
        study.configs.len(),
        study.seeds.len(),
        ledger.missing().count(),
    );
    for line in ledger.warnings().iter().chain(ledger.news()) {
        writeln!(text, "{line}")?;
    }
    writeln!(text, "\n{:>8}  config", "runs")?;
    for label in study.configs.iter().map(|it| it.label.as_str()) {
        writeln!(text, "{:>8}  {label}", runs.get(label).unwrap_or(&0))?;
    }
    // Only a program has a command worth reading.
    let sample = ledger
        .missing()
        .min_by_key(|&task| study.config_of(task).program.is_none());
    if let Some(task) = sample {
        let (ticket, limits) = (ledger.ticket(task), ledger.limits(task));
        match seconds {
            Some(seconds) => writeln!(text, "\nCPU time: at most {}", span(seconds))?,
            None => writeln!(text, "\nCPU time: no bound, since there is no time limit")?,
        }
        let name = study.task_name(task);
        writeln!(
            text,
            "\nA sample, {name}: time limit {}, memory limit {}",
            limits.time_limit, limits.memory_limit_mb
        )?;
        text += &command(
            &ticket.task,
            &RunFiles::of(&ticket).folder(&path::absolute(opening.dir)?),
        );
    }
    Ok(write!(io::stdout(), "{}", printable(&text))?)
}

/// Clusters count in hours.
fn span(seconds: f64) -> String {
    match seconds < 3600.0 {
        true => TimeLimit(Some((seconds * 1e3).round() / 1e3)).to_string(),
        false => format!("{:.1} hours", seconds / 3600.0),
    }
}
