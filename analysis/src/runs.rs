//! The runs of a results file, grouped by config.

use std::{
    collections::{HashMap, HashSet},
    path::Path,
};

use crate::{Error, Row, Sheet};

/// The status of a solved run, in any letter case.
pub(crate) const SUCCESS: &str = "optimal";

/// Seconds. See [`Runs::time_floor`].
const HIGHEST_TIME_FLOOR: f64 = 0.001;

/// One run. A figure that is missing, NaN or infinite is `None`.
pub(crate) struct Run {
    pub instance: String,
    pub seed: String,
    pub status: String,
    pub runtime: Option<f64>,
    pub cut_time: Option<f64>,
    pub node_count: Option<f64>,
    pub gap: Option<f64>,
}

impl Run {
    pub fn is_solved(&self) -> bool {
        self.status.eq_ignore_ascii_case(SUCCESS)
    }
}

pub(crate) struct Config {
    pub name: String,
    pub cut_count: Option<f64>,
    pub runs: Vec<Run>,
}

/// No two runs share instance, config and seed.
pub(crate) struct Runs {
    /// In order of first appearance.
    pub configs: Vec<Config>,
}

impl Runs {
    pub fn read(file: &Path) -> Result<Self, Error> {
        let sheet = Sheet::read(file, &["instance", "config", "status", "runtime"])?;
        let mut configs = Vec::new();
        let mut config_index = HashMap::new();
        let mut first_lines = HashMap::new();
        for row in sheet.rows() {
            let (instance, config) = (name(row, "instance")?, name(row, "config")?);
            let seed = row.text("seed");
            if let Some(first) = first_lines.insert((instance, config, seed), row.line()) {
                return Err(row.error(format!(
                    "instance {instance:?} has a run of {config:?} with the same seed on line {first}"
                )));
            }
            let cut_count = figure(row, "cut_count")?;
            let index = *config_index.entry(config).or_insert_with(|| {
                configs.push(Config {
                    name: config.to_owned(),
                    cut_count,
                    runs: Vec::new(),
                });
                configs.len() - 1
            });
            configs[index].runs.push(Run {
                instance: instance.to_owned(),
                seed: seed.to_owned(),
                status: row.text("status").to_owned(),
                runtime: figure(row, "runtime")?,
                cut_time: figure(row, "cut_time")?,
                node_count: figure(row, "node_count")?,
                gap: figure(row, "gap")?,
            });
        }
        Ok(Self { configs })
    }

    pub fn iter(&self) -> impl Iterator<Item = &Run> {
        self.configs.iter().flat_map(|config| &config.runs)
    }

    pub fn instance_count(&self) -> usize {
        let names: HashSet<&str> = self.iter().map(|run| run.instance.as_str()).collect();
        names.len()
    }

    /// What a runtime of 0 counts as: never more than a measured one, so that it cannot lose to it.
    pub fn time_floor(&self) -> TimeFloor {
        let solved = self.iter().filter(|run| run.is_solved());
        let measured = solved.filter_map(|run| run.runtime).filter(|&t| t > 0.0);
        TimeFloor(measured.fold(HIGHEST_TIME_FLOOR, f64::min))
    }
}

/// The seconds that stand in for a time of 0, which has no logarithm and no ratio.
#[derive(Clone, Copy)]
pub(crate) struct TimeFloor(pub f64);

impl TimeFloor {
    pub fn raise(self, seconds: f64) -> f64 {
        if seconds == 0.0 { self.0 } else { seconds }
    }
}

fn name<'a>(row: Row<'a>, column: &str) -> Result<&'a str, Error> {
    match row.text(column) {
        "" => Err(row.error(format!("{column} is empty"))),
        name => Ok(name),
    }
}

fn figure(row: Row<'_>, column: &str) -> Result<Option<f64>, Error> {
    let text = row.text(column);
    match text.parse::<f64>() {
        _ if text.is_empty() => Ok(None),
        Ok(value) if value < 0.0 => Err(row.error(format!("{column} is negative: {text}"))),
        Ok(value) => Ok(value.is_finite().then_some(value)),
        Err(_) => Err(row.error(format!("{column} is {text:?}, not a number such as 1234.5"))),
    }
}
