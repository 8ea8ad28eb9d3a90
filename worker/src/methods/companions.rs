//! The methods of the companion studies, whose instances are not grids.

use std::path::Path;

use minclue_duality as duality;
use minclue_edge_matching as edges;
use minclue_instances::Puzzle;
use minclue_sparse as sparse;
use minclue_study::{Config, Instance, Measures, Status, Task};
use serde_json::Value;

use super::{Method, option};
use crate::child::reporter::Reporter;

pub fn methods() -> Vec<Box<dyn Method>> {
    let mut methods: Vec<Box<dyn Method>> = Vec::new();
    methods.extend(
        sparse::Method::ALL
            .iter()
            .map(|&it| Box::new(Sparse(it)) as _),
    );
    methods.push(Box::new(Duality));
    methods.extend(
        edges::Method::ALL
            .iter()
            .map(|&it| Box::new(EdgeMatching(it)) as _),
    );
    methods
}

fn instances<T>(loaded: Vec<(String, T)>, text: fn(&T) -> String) -> Vec<Instance> {
    let instance = |(id, puzzle)| Instance {
        id,
        text: text(&puzzle),
    };
    loaded.into_iter().map(instance).collect()
}

/// A list becomes words, and null an empty cell.
fn measures(columns: Vec<(&str, Value)>) -> Measures {
    fn cell(value: &Value) -> String {
        match value {
            Value::Null => String::new(),
            Value::String(text) => text.clone(),
            Value::Array(items) => Vec::from_iter(items.iter().map(cell)).join(" "),
            other => other.to_string(),
        }
    }
    let cells = columns
        .iter()
        .map(|(name, value)| (name.to_string(), cell(value)));
    Measures {
        extra: cells.collect(),
        ..Measures::default()
    }
}

struct Sparse(sparse::Method);

impl Sparse {
    fn settings(&self, config: &Config) -> Result<sparse::Options, String> {
        let mut options = sparse::Options::new(self.0);
        options.epsilon = option(config, "epsilon")?.unwrap_or(options.epsilon);
        options.rounds = option(config, "rounds")?.unwrap_or(options.rounds);
        options.tries = option(config, "tries")?.unwrap_or(options.tries);
        options.lp = option(config, "lp")?.unwrap_or(options.lp);
        Ok(options)
    }
}

impl Method for Sparse {
    fn name(&self) -> &'static str {
        self.0.name()
    }

    fn problem(&self) -> Option<&'static str> {
        Some("solving a puzzle")
    }

    fn options(&self) -> &'static [&'static str] {
        self.0.keys()
    }

    fn load(&self, spec: &str, base: &Path) -> Result<Vec<Instance>, String> {
        Ok(instances(sparse::load(spec, base)?, Puzzle::to_string))
    }

    fn check(&self, config: &Config, _: &[Instance]) -> Result<(), String> {
        self.settings(config).map(drop)
    }

    fn run(&self, task: &Task, reporter: &mut Reporter) -> Result<Status, String> {
        let puzzle = (task.instance.text.parse::<Puzzle>()).map_err(|error| error.to_string())?;
        let mut options = self.settings(&task.config)?;
        options.seed = task.seed;
        let outcome = sparse::solve(&puzzle, &options, reporter.deadline());
        let outcome = outcome.map_err(|error| error.to_string())?;
        let _ = reporter.update(Measures {
            node_count: outcome.nodes,
            ..measures(outcome.columns())
        });
        Ok(outcome.status)
    }
}

struct Duality;

impl Method for Duality {
    fn name(&self) -> &'static str {
        "duality"
    }

    fn problem(&self) -> Option<&'static str> {
        Some("the duality gap")
    }

    fn options(&self) -> &'static [&'static str] {
        &["side"]
    }

    fn load(&self, spec: &str, base: &Path) -> Result<Vec<Instance>, String> {
        Ok(instances(
            duality::load(spec, base, None)?,
            ToString::to_string,
        ))
    }

    fn check(&self, config: &Config, _: &[Instance]) -> Result<(), String> {
        option::<duality::Sides>(config, "side").map(drop)
    }

    fn run(&self, task: &Task, reporter: &mut Reporter) -> Result<Status, String> {
        let sides = option(&task.config, "side")?.unwrap_or_default();
        let (problem, deadline) = (task.instance.text.parse()?, reporter.deadline());
        let mut report = |now: &duality::Outcome| _ = reporter.update(measures(now.columns()));
        let outcome = duality::solve(&problem, sides, deadline, &mut report);
        report(&outcome);
        Ok(outcome.status())
    }
}

struct EdgeMatching(edges::Method);

impl EdgeMatching {
    fn settings(&self, config: &Config) -> Result<edges::Options, String> {
        let mut options = edges::Options::new(self.0);
        options.elimination = option(config, "elimination")?.unwrap_or(options.elimination);
        options.rounding = option(config, "rounding")?.unwrap_or(options.rounding);
        options.start = option(config, "start")?.unwrap_or(options.start);
        options.noise = option(config, "noise")?;
        options.iterations = option(config, "iterations")?.unwrap_or(options.iterations);
        options.lp = option(config, "lp")?.unwrap_or(options.lp);
        Ok(options)
    }
}

impl Method for EdgeMatching {
    fn name(&self) -> &'static str {
        self.0.name()
    }

    fn problem(&self) -> Option<&'static str> {
        Some("edge matching")
    }

    fn options(&self) -> &'static [&'static str] {
        self.0.keys()
    }

    fn load(&self, spec: &str, base: &Path) -> Result<Vec<Instance>, String> {
        Ok(instances(edges::load(spec, base)?, |puzzle| {
            format!("{puzzle:#}")
        }))
    }

    fn check(&self, config: &Config, _: &[Instance]) -> Result<(), String> {
        self.settings(config).map(drop)
    }

    fn run(&self, task: &Task, reporter: &mut Reporter) -> Result<Status, String> {
        let mut options = self.settings(&task.config)?;
        options.seed = task.seed;
        let deadline = reporter.deadline();
        let mut report = |outcome: &edges::Outcome| {
            let board = &outcome.board;
            // Reports take less for better, so the value of a board is its empty cells.
            let _ = reporter.update(Measures {
                best_solution: Some((board.cells().len() - board.placed()) as f64),
                node_count: outcome.nodes,
                ..measures(outcome.columns())
            });
        };
        let outcome = edges::solve(
            &task.instance.text.parse()?,
            &options,
            deadline,
            &mut report,
        );
        let outcome = outcome.map_err(|error| error.to_string())?;
        report(&outcome);
        Ok(outcome.status)
    }
}
