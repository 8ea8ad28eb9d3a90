//! Method `bilevel` on a study's `files`: any integer bilevel program.

use minclue_milp::{
    self as milp,
    bilevel::{Options, Problem, Progress},
};
use minclue_study::{
    Config, Instance, Measures, Sense, Status, Task, auxiliary_beside, columns, objective_value,
};

use super::{Input, Method, option};
use crate::child::reporter::Reporter;

pub struct Bilevel;

impl Method for Bilevel {
    fn name(&self) -> &'static str {
        Config::BILEVEL
    }

    fn input(&self) -> Input {
        Input::Files
    }

    fn options(&self) -> &'static [&'static str] {
        &["plain", "separation"]
    }

    fn check(&self, config: &Config, instances: &[Instance]) -> Result<(), String> {
        settings(config)?;
        if config.sense() == Some(Sense::Max) {
            return Err("method bilevel takes its sense from each model; remove `sense`".into());
        }
        check_auxiliary_files(instances)
    }

    fn run(&self, task: &Task, reporter: &mut Reporter) -> Result<Status, String> {
        let file = task.instance.file().ok_or("the instance is no file")?;
        let mut options = settings(&task.config)?;
        options.seed = task.seed;
        let problem = Problem::read(file, &auxiliary_beside(file)?);
        let problem = problem.map_err(|error| error.to_string())?;
        let sense = match problem.maximises() {
            true => Sense::Max,
            false => Sense::Min,
        };
        let mut report = |now: &Progress| {
            reporter.update(Measures {
                best_solution: now.objective.and_then(objective_value),
                lower_bound: now.bound.and_then(objective_value),
                node_count: Some(now.nodes),
                lazy_cuts: Some(now.cuts),
                extra: [(columns::SENSE.into(), sense.to_string())].into(),
                ..Measures::default()
            })
        };
        let outcome = problem.solve_with(&options, &mut |now| report(&now.progress));
        let is_late = report(&outcome.progress).is_break();
        Ok(match outcome.status {
            milp::Status::Optimal if !is_late => Status::Optimal,
            milp::Status::Infeasible if !is_late => Status::Infeasible,
            _ => Status::TimeLimit,
        })
    }
}

pub fn settings(config: &Config) -> Result<Options, String> {
    let (separation, plain) = (option(config, "separation")?, option(config, "plain")?);
    Ok(Options::asking_for(separation, plain))
}

pub fn check_auxiliary_files(instances: &[Instance]) -> Result<(), String> {
    let files = instances.iter().filter_map(Instance::file);
    let mut missing = files.filter_map(|file| auxiliary_beside(file).err());
    let Some(first) = missing.next() else {
        return Ok(());
    };
    let more = match missing.count() {
        0 => String::new(),
        count => format!(", and {count} more files have none"),
    };
    Err(format!(
        "{first}{more}; narrow `files` to the models that have one"
    ))
}
