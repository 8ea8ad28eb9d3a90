//! The methods of `minclue-milp`, which run on HiGHS.

use minclue_milp::{self as milp, Progress, sudoku::Options};
use minclue_study::{Config, Instance, Measures, Status, Task};

use super::{Method, bilevel, first_sets::FirstSets, option, sudoku};
use crate::child::reporter::Reporter;

struct Milp(milp::sudoku::Method);

pub fn methods() -> impl Iterator<Item = Box<dyn Method>> {
    (milp::sudoku::Method::ALL.iter()).map(|&method| Box::new(Milp(method)) as Box<dyn Method>)
}

impl Milp {
    fn settings(&self, config: &Config) -> Result<(Options, FirstSets), String> {
        let mut options = Options::new(self.0);
        options.max_clues = option(config, "max_clues")?;
        let bilevel = bilevel::settings(config)?;
        (options.separation, options.plain) = (bilevel.separation, bilevel.plain);
        Ok((options, FirstSets::of(config)?))
    }
}

impl Method for Milp {
    fn name(&self) -> &'static str {
        self.0.name()
    }

    fn options(&self) -> &'static [&'static str] {
        match self.0.formulation() {
            Some(_) => &["generator", "max_clues", "plain", "separation", "set_log"],
            None => &["generator", "max_clues", "set_log"],
        }
    }

    fn default_cuts(&self) -> Option<u64> {
        Some(minclue_solver::Options::default().cuts as u64)
    }

    fn check(&self, config: &Config, instances: &[Instance]) -> Result<(), String> {
        self.settings(config)?;
        instances
            .iter()
            .try_for_each(|instance| sudoku::grid(instance).map(drop))
    }

    fn run(&self, task: &Task, reporter: &mut Reporter) -> Result<Status, String> {
        let grid = sudoku::grid(&task.instance)?;
        let (mut options, first_sets) = self.settings(&task.config)?;
        options.seed = task.seed;
        let Some(sets) = first_sets.make(&grid, task, reporter)? else {
            return Ok(Status::TimeLimit);
        };
        reporter.cuts_ready();
        let mut report = |progress: &Progress| {
            let best = progress.best.as_ref();
            reporter.update(Measures {
                best_solution: best.map(|clues| clues.len() as f64),
                lower_bound: Some(progress.lower_bound as f64),
                node_count: Some(progress.nodes),
                lazy_cuts: Some(progress.lazy_cuts),
                puzzle: best.map(|clues| format!("{:#}", grid.puzzle(clues.iter().copied()))),
                ..Measures::default()
            })
        };
        let outcome = milp::sudoku::solve(&grid, &sets, &options, &mut report);
        let outcome = outcome.map_err(|error| error.to_string())?;
        let _ = report(&outcome.progress);
        Ok(match outcome.status {
            milp::Status::Optimal => Status::Optimal,
            milp::Status::Feasible => Status::Feasible,
            milp::Status::Infeasible => Status::Infeasible,
            milp::Status::Stopped => Status::TimeLimit,
        })
    }
}
