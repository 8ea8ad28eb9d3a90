//! Method `highs`: any MPS or LP file, on the embedded HiGHS.

use std::path::Path;

use minclue_milp::whole_model::{self, Outcome, Progress, Settings};
use minclue_study::{Config, Instance, Measures, Sense, Status, Task, columns, objective_value};

use super::{Input, Method};
use crate::{check::DESTINATION, child::reporter::Reporter};

pub const NAME: &str = "highs";
/// Options of HiGHS that the study's own keys set.
const OURS: [(&str, &str); 3] = [
    ("time_limit", "time_limit, above the first [[solver]]"),
    ("random_seed", "seeds"),
    ("threads", "cores"),
];

pub struct Highs;

impl Method for Highs {
    fn name(&self) -> &'static str {
        NAME
    }

    fn problem(&self) -> Option<&'static str> {
        Some("any MPS or LP file")
    }

    fn input(&self) -> Input {
        Input::Files
    }

    fn options(&self) -> &'static [&'static str] {
        &[]
    }

    fn checks_own_options(&self) -> bool {
        true
    }

    fn load(&self, _: &str, _: &Path) -> Result<Vec<Instance>, String> {
        Err("method highs solves MPS and LP files: name them with `files` or --files".into())
    }

    fn check(&self, config: &Config, instances: &[Instance]) -> Result<(), String> {
        if let Some((option, key)) = OURS.iter().find(|it| config.options.contains_key(it.0)) {
            return Err(format!("in place of HiGHS's option {option}, set {key}"));
        }
        whole_model::check(&settings(config))?;
        (instances.iter().filter_map(Instance::file))
            .try_for_each(|file| whole_model::extension(file).map(drop))
    }

    fn run(&self, task: &Task, reporter: &mut Reporter) -> Result<Status, String> {
        let file = task.instance.file().ok_or("the instance is no file")?;
        let mut settings = settings(&task.config);
        (settings.seed, settings.deadline) = (task.seed, reporter.deadline());
        let (outcome, last, solution) =
            whole_model::solve_and_keep(file, &settings, &mut |it| reporter.update(measures(it)))?;
        let mut measures = measures(&last);
        let is_open = (measures.best_solution.zip(measures.lower_bound))
            .is_some_and(|it| task.config.tolerance().differ(it.0, it.1));
        let status = match outcome {
            // HiGHS also says so at any gap that its options accept.
            Outcome::Optimal if is_open => Status::Feasible,
            Outcome::Optimal => Status::Optimal,
            // With that option it says so of any model that has no better solution.
            Outcome::Infeasible if !task.config.options.contains_key("objective_bound") => {
                Status::Infeasible
            }
            Outcome::Unbounded => Status::Unbounded,
            Outcome::TimeLimit => Status::TimeLimit,
            Outcome::MemoryLimit => Status::MemoryLimit,
            other => {
                measures
                    .extra
                    .insert("solver_status".into(), other.to_string());
                Status::Unsolved
            }
        };
        measures
            .extra
            .insert("lp_iterations".into(), last.iterations.to_string());
        measures
            .extra
            .insert("solver_version".into(), whole_model::version());
        let has_solution = measures.best_solution.is_some();
        let is_late = reporter.update(measures).is_break();
        if let Some(file) = task
            .config
            .options
            .get(DESTINATION)
            .filter(|_| has_solution)
        {
            // The check tells of a file that is missing.
            reporter.afterwards(|| solution.write(Path::new(file)).or(Ok(())));
        }
        Ok(if is_late { Status::TimeLimit } else { status })
    }
}

fn settings(config: &Config) -> Settings {
    let mut settings = Settings::default();
    settings.options = (config.method_options())
        .map(|(name, value)| (name.into(), value.into()))
        .collect();
    if let Some(gap) = config.tolerance().if_stricter() {
        // The study's own options come later, and prevail.
        (settings.options).insert(0, ("mip_rel_gap".into(), gap.to_string()));
        (settings.options).insert(0, ("mip_abs_gap".into(), (gap / 100.0).to_string()));
    }
    settings.threads = config.cores();
    settings.maximise = config.sense() == Some(Sense::Max);
    settings
}

fn measures(progress: &Progress) -> Measures {
    let sense = if progress.maximises {
        Sense::Max
    } else {
        Sense::Min
    };
    Measures {
        best_solution: progress.best.and_then(objective_value),
        lower_bound: progress.bound.and_then(objective_value),
        node_count: progress.nodes,
        extra: [(columns::SENSE.into(), sense.to_string())].into(),
        ..Measures::default()
    }
}
