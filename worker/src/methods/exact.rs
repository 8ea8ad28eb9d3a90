//! The exact searches of `minclue-solver`.

use minclue_solver::{self as solver, Options, Progress, Proof};
use minclue_study::{Config, Instance, Measures, Status, Task};

use super::{Method, first_sets::FirstSets, option, sudoku};
use crate::child::{certificates, reporter::Reporter};

struct Exact(solver::Method);

pub fn methods() -> impl Iterator<Item = Box<dyn Method>> {
    (solver::Method::ALL.iter()).map(|&method| Box::new(Exact(method)) as Box<dyn Method>)
}

/// The method that is fastest on all the grids, or else the one that takes any grid.
pub fn fastest_for(instances: &[Instance]) -> solver::Method {
    let grids = instances.iter().flat_map(sudoku::grid);
    let mut fastest = grids.map(|grid| solver::Method::fastest_for(grid.shape()));
    let first = fastest.next();
    (first.filter(|&first| fastest.all(|other| other == first))).unwrap_or(solver::Method::Search)
}

impl Exact {
    fn settings(&self, config: &Config) -> Result<Options, String> {
        let mut options = Options::default();
        options.method = self.0;
        options.cuts = config.cut_count.map_or(options.cuts, |cuts| cuts as usize);
        options.max_clues = option(config, "max_clues")?;
        options.kernel = option(config, "kernel")?.unwrap_or(options.kernel);
        // Only `solve` sets these two. A study cannot: its runs have one thread and one puzzle.
        options.threads = option(config, "threads")?.unwrap_or(1);
        options.all = option(config, "all")?.unwrap_or(false);
        Ok(options)
    }
}

impl Method for Exact {
    fn name(&self) -> &'static str {
        self.0.name()
    }

    fn options(&self) -> &'static [&'static str] {
        &["generator", "kernel", "max_clues", "set_log"]
    }

    fn default_cuts(&self) -> Option<u64> {
        Some(Options::default().cuts as u64)
    }

    fn certifies(&self) -> bool {
        self.0.certifies()
    }

    fn check(&self, config: &Config, instances: &[Instance]) -> Result<(), String> {
        self.settings(config)?;
        FirstSets::of(config)?;
        for instance in instances {
            let shape = sudoku::grid(instance)?.shape();
            if !self.0.supports(shape) {
                let (name, id, side) = (self.name(), &instance.id, shape.side());
                return Err(format!(
                    "method {name} cannot solve instance {id}, which is {side}x{side}"
                ));
            }
        }
        Ok(())
    }

    fn run(&self, task: &Task, reporter: &mut Reporter) -> Result<Status, String> {
        let grid = sudoku::grid(&task.instance)?;
        let mut options = self.settings(&task.config)?;
        options.seed = task.seed;
        let first_sets = FirstSets::of(&task.config)?;
        if first_sets != FirstSets::default() {
            options.first_sets = first_sets.make(&grid, task, reporter)?;
            if options.first_sets.is_none() {
                certificates::write(task, &Proof::new(&grid), reporter);
                return Ok(Status::TimeLimit);
            }
        }
        let mut report = |progress: &Progress| {
            if progress.cuts_ready {
                reporter.cuts_ready();
            }
            reporter.update(measures(progress))
        };
        let (outcome, proof) = if certificates::Destination::of(task).is_some() {
            solver::solve_with_proof(&grid, &options, &mut report)
        } else {
            (
                solver::solve(&grid, &options, &mut report),
                Proof::new(&grid),
            )
        };
        let mut last = measures(&outcome.progress);
        if !self.certifies() {
            last.extra.insert("certifiable".into(), false.to_string());
        }
        if options.all {
            let puzzles = Vec::from_iter(outcome.puzzles.iter().map(ToString::to_string));
            last.extra.insert("puzzles".into(), puzzles.join(" "));
        }
        let _ = reporter.update(last);
        certificates::write(task, &proof, reporter);
        Ok(match outcome.status {
            solver::Status::Optimal => Status::Optimal,
            solver::Status::Feasible => Status::Feasible,
            solver::Status::Infeasible => Status::Infeasible,
            solver::Status::Stopped => Status::TimeLimit,
        })
    }
}

fn measures(progress: &Progress) -> Measures {
    let best = progress.best.as_ref();
    Measures {
        best_solution: best.map(|puzzle| puzzle.clue_count() as f64),
        lower_bound: Some(progress.lower_bound as f64),
        node_count: Some(progress.nodes),
        lazy_cuts: Some(progress.lazy_cuts),
        puzzle: best.map(|puzzle| format!("{puzzle:#}")),
        ..Measures::default()
    }
}
