//! The runs of all inputs, joined by the names of their instances and configs.

use std::{
    collections::{BTreeMap, HashMap},
    path::{Path, PathBuf},
};

use indexmap::{IndexMap, IndexSet};
use minclue_study::BoundsAt;

use crate::{
    Error,
    input::sheet::error,
    metric::{Figures, Metric},
    text::normal,
};

/// No two runs share instance, config and seed. Names are in order of first appearance.
pub(crate) struct Runs {
    pub metric: Metric,
    pub sources: Vec<Source>,
    pub instances: IndexMap<String, Instance>,
    pub configs: IndexMap<String, Config>,
    pub seeds: IndexSet<String>,
    /// In [`normal`] form.
    pub statuses: IndexSet<String>,
    pub rows: Vec<Run>,
    /// By instance and config.
    pub traces: BTreeMap<(usize, usize), Trace>,
    /// How many runs had each CPU type, each time limit and each memory limit.
    pub conditions: [IndexMap<String, usize>; 3],
    row_of: HashMap<(usize, usize, usize), usize>,
}

pub(crate) struct Source {
    pub file: PathBuf,
    /// The statuses that count as solved in it.
    pub successes: Vec<String>,
}

#[derive(Default)]
pub(crate) struct Instance {
    pub group: String,
    pub grid: String,
    /// The size of a puzzle that was known before the study.
    pub known: Option<f64>,
    /// The puzzle with the fewest clues.
    pub puzzle: Option<String>,
    /// The first row that gives another grid.
    pub row_of_other_grid: Option<usize>,
    pub rows: Vec<usize>,
}

#[derive(Default)]
pub(crate) struct Config {
    pub cut_count: Option<f64>,
    /// How many runs it should have on each instance.
    pub seed_count: usize,
    pub rows: Vec<usize>,
}

pub(crate) struct Trace {
    pub seed: String,
    /// The seconds after which the run ended.
    pub end: f64,
    pub points: Vec<BoundsAt>,
}

/// One run. Its indices are into the lists of [`Runs`].
pub(crate) struct Run {
    pub source: usize,
    pub line: u64,
    pub instance: usize,
    pub config: usize,
    pub seed: usize,
    pub status: usize,
    pub is_solved: bool,
    pub figures: Figures,
    pub puzzle_clues: Option<usize>,
}

/// A run as a file gives it.
#[derive(Default)]
pub(crate) struct Record<'a> {
    pub line: u64,
    pub instance: &'a str,
    pub config: &'a str,
    pub seed: &'a str,
    pub status: &'a str,
    pub cut_count: Option<f64>,
    pub figures: Figures,
    pub grid: &'a str,
    pub puzzle: &'a str,
}

impl Runs {
    pub fn new(metric: Metric) -> Self {
        Self {
            metric,
            sources: Vec::new(),
            instances: IndexMap::new(),
            configs: IndexMap::new(),
            seeds: IndexSet::new(),
            statuses: IndexSet::new(),
            rows: Vec::new(),
            traces: BTreeMap::new(),
            conditions: Default::default(),
            row_of: HashMap::new(),
        }
    }

    /// Starts the file that the next runs come from.
    pub fn begin(&mut self, file: &Path, successes: Vec<String>) {
        let file = file.to_owned();
        self.sources.push(Source { file, successes });
    }

    pub fn add(
        &mut self,
        instance: usize,
        config: usize,
        record: &Record<'_>,
    ) -> Result<(), Error> {
        let (row, source) = (self.rows.len(), self.sources.len() - 1);
        let seed = self.seeds.insert_full(record.seed.to_owned()).0;
        if let Some(first) = self.row_of.insert((instance, config, seed), row) {
            return Err(self.duplicate(&self.rows[first], record.line));
        }
        let status = normal(record.status);
        let puzzle_clues = clue_count(record.puzzle);
        self.rows.push(Run {
            source,
            line: record.line,
            instance,
            config,
            seed,
            is_solved: self.sources[source].successes.contains(&status),
            status: self.statuses.insert_full(status).0,
            figures: record.figures,
            puzzle_clues,
        });

        let config = &mut self.configs[config];
        config.cut_count = config.cut_count.or(record.cut_count);
        config.rows.push(row);
        let instance = &mut self.instances[instance];
        instance.rows.push(row);
        if instance.grid.is_empty() {
            record.grid.clone_into(&mut instance.grid);
        } else if !record.grid.is_empty() && record.grid != instance.grid {
            instance.row_of_other_grid.get_or_insert(row);
        }
        let fewest = instance.puzzle.as_deref().and_then(clue_count);
        if puzzle_clues.is_some() && (fewest.is_none() || puzzle_clues < fewest) {
            instance.puzzle = Some(record.puzzle.to_owned());
        }
        Ok(())
    }

    pub fn count_conditions(&mut self, values: [Option<String>; 3]) {
        for (counts, value) in self.conditions.iter_mut().zip(values) {
            if let Some(value) = value {
                *counts.entry(value).or_default() += 1;
            }
        }
    }

    /// Expects of each config, on every instance, as many runs as it has on any.
    pub fn finish(&mut self) {
        for config in 0..self.configs.len() {
            let most = self.run_counts(config).into_iter().max().unwrap_or(0);
            let expected = &mut self.configs[config].seed_count;
            *expected = most.max(*expected).max(1);
        }
    }

    /// Whether every instance is called `SET/ID`.
    pub fn are_in_sets(&self) -> bool {
        self.instances.keys().all(|name| name.contains('/'))
    }

    /// Where no input names groups, any sets are the groups.
    pub fn group_by_set(&mut self) {
        if self.are_in_sets() && self.instances.values().all(|it| it.group.is_empty()) {
            for (name, instance) in &mut self.instances {
                instance.group = name.split('/').next().unwrap_or_default().to_owned();
            }
        }
    }

    pub fn of_config(&self, config: usize) -> impl Iterator<Item = &Run> + Clone {
        self.configs[config].rows.iter().map(|&row| &self.rows[row])
    }

    pub fn of_instance(&self, index: usize) -> impl Iterator<Item = &Run> + Clone {
        self.instances[index]
            .rows
            .iter()
            .map(|&row| &self.rows[row])
    }

    /// How many runs the config has on each instance.
    pub fn run_counts(&self, config: usize) -> Vec<usize> {
        let mut counts = vec![0; self.instances.len()];
        for run in self.of_config(config) {
            counts[run.instance] += 1;
        }
        counts
    }

    pub fn missing_count(&self, config: usize) -> usize {
        let config = &self.configs[config];
        config.seed_count * self.instances.len() - config.rows.len()
    }

    /// The fewest clues of any puzzle that the inputs know for the instance.
    pub fn best_known(&self, instance: usize) -> Option<f64> {
        let found = self
            .of_instance(instance)
            .filter_map(|run| run.figures.best);
        found.chain(self.instances[instance].known).reduce(f64::min)
    }

    pub fn instance_name(&self, index: usize) -> &str {
        self.instances.get_index(index).map_or("", |(name, _)| name)
    }

    pub fn config_name(&self, index: usize) -> &str {
        self.configs.get_index(index).map_or("", |(name, _)| name)
    }

    pub fn place(&self, run: &Run) -> String {
        let file = self.sources[run.source].file.display();
        format!("{file}, line {}", run.line)
    }

    fn duplicate(&self, first: &Run, line: u64) -> Error {
        let source = self.sources.len() - 1;
        let (place, advice) = match first.source == source {
            true => (
                format!("on line {}", first.line),
                "If a column tells them apart, name it with --config-column or --seed-column",
            ),
            false => (
                format!("in {}", self.place(first)),
                "To compare the two, name the inputs with --prefix OLD,NEW",
            ),
        };
        let (instance, config) = (
            self.instance_name(first.instance),
            self.config_name(first.config),
        );
        let cause = format!(
            "instance {instance:?} has a run of {config:?} with the same seed {place}. {advice}"
        );
        error(&self.sources[source].file, line, cause)
    }
}

/// The side of the square that a puzzle's text fills, and the usual height of its boxes.
pub(crate) fn puzzle_shape(puzzle: &str) -> Option<(usize, usize)> {
    let side = puzzle.len().isqrt();
    let is_cell = |cell: u8| cell == b'.' || cell.is_ascii_alphanumeric();
    let is_square = side * side == puzzle.len() && side <= 25 && puzzle.bytes().all(is_cell);
    let box_height = (2..=side.isqrt()).rfind(|&height| side.is_multiple_of(height))?;
    is_square.then_some((side, box_height))
}

/// A 0 is an empty cell too, except in the grids where it stands for 16.
pub(crate) fn is_clue(cell: u8, side: usize) -> bool {
    cell != b'.' && (cell != b'0' || side >= 16)
}

pub(crate) fn clue_count(puzzle: &str) -> Option<usize> {
    let (side, _) = puzzle_shape(puzzle)?;
    Some(puzzle.bytes().filter(|&cell| is_clue(cell, side)).count())
}
