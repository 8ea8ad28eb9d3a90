//! The first N sets of a run: which generator makes them, and where their times are logged.

use std::{
    fs,
    io::{self, Write},
    ops::ControlFlow,
    path::PathBuf,
};

use minclue_instances::Grid;
use minclue_milp::sudoku::{Generator, SetLog};
use minclue_study::{Config, Instance, Measures, Task};

use super::{option, sudoku};
use crate::child::reporter::Reporter;

#[derive(Default, PartialEq)]
pub struct FirstSets {
    generator: Generator,
    log_directory: Option<PathBuf>,
}

impl FirstSets {
    pub fn of(config: &Config) -> Result<Self, String> {
        Ok(Self {
            generator: option(config, "generator")?.unwrap_or_default(),
            log_directory: option(config, "set_log")?,
        })
    }

    /// `None` if time ran out.
    pub fn make(
        &self,
        grid: &Grid,
        task: &Task,
        reporter: &mut Reporter,
    ) -> Result<Option<Vec<Vec<usize>>>, String> {
        let count = task.config.cut_count.unwrap_or(0) as usize;
        let (mut sets, mut flow) = (Vec::new(), ControlFlow::Continue(()));
        let mut collect = |set: Option<&[usize]>| {
            sets.extend(set.map(<[usize]>::to_vec));
            flow = reporter.update(Measures {
                lower_bound: Some(0.0),
                node_count: Some(0),
                lazy_cuts: Some(0),
                ..Measures::default()
            });
            flow
        };
        let _ = collect(None);
        if let Some(directory) = &self.log_directory {
            let path = directory.join(log_name(task));
            fs::create_dir_all(directory)
                .and_then(|()| SetLog::create(&path))
                .and_then(|mut log| {
                    log.generate(&task.instance.id, self.generator, grid, count, &mut collect)
                })
                .map_err(|error| format!("{}: {error}", path.display()))?;
        } else {
            (self.generator.generate(grid, count, &mut collect))
                .map_err(|error| error.to_string())?;
        }
        Ok(flow.is_continue().then_some(sets))
    }
}

pub fn warn_of_too_many(config: &Config, instances: &[Instance]) {
    let largest = instances.iter().max_by_key(|it| it.text.len());
    if let (Some(count), Ok(sets)) = (config.cut_count, FirstSets::of(config))
        && let Some(Ok(grid)) = largest.map(sudoku::grid)
        && let Some(warning) = sets.generator.warning(grid.shape(), count)
    {
        let _ = writeln!(io::stderr(), "warning: {}: {warning}", config.label);
    }
}

/// A file for each task, since workers on several hosts cannot share one.
fn log_name(task: &Task) -> String {
    let escape = |byte: u8| match byte.is_ascii_alphanumeric() || byte == b'-' {
        true => char::from(byte).to_string(),
        false => format!("%{byte:02X}"),
    };
    let [instance, config] = [&task.instance.id, &task.config.label]
        .map(|text| String::from_iter(text.bytes().map(escape)));
    format!("sets_{instance}_{config}_{}.csv", task.seed)
}
