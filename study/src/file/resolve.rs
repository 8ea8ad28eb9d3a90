//! Applies flags to a study file, and checks all of it before any work starts.

use std::{collections::HashSet, path::Path, slice};

use crate::{
    Catalog, Config, Instance, Limits, MemoryLimit, Program, Seeds, Study, StudyError, StudyFile,
    TimeLimit,
    file::{
        configs::expand,
        instance_files,
        preset::Preset,
        sets::{Loader, Only},
        solver::Solver,
    },
    task::auxiliary,
};

/// A coordinator keeps every result in memory.
const MOST_RUNS: usize = 10_000_000;

/// Settings that take the place of the study file's. An empty list changes nothing.
#[derive(Clone, Debug, Default)]
pub struct Overrides {
    /// The instances, relative to the working directory. Commas set several sets apart.
    pub instances: Option<String>,
    /// The ids of the instances to keep.
    pub only: Vec<String>,
    /// The methods.
    pub methods: Vec<String>,
    /// The cut counts of every method.
    pub cuts: Vec<u64>,
    /// Options for every method.
    pub options: Vec<(String, String)>,
    /// The seed.
    pub seed: Option<u64>,
    /// Several seeds, in place of that one.
    pub seeds: Option<Seeds>,
    /// The time limit.
    pub time_limit: Option<TimeLimit>,
    /// The memory limit.
    pub memory_limit: Option<MemoryLimit>,
}

/// A solver, and its offset in the file if it stands there.
type Entry = (Solver, Option<usize>);

impl StudyFile {
    /// The study that this file and the flags describe.
    pub fn resolve(&self, flags: &Overrides, catalog: &dyn Catalog) -> Result<Study, StudyError> {
        let entries = self.entries(&flags.methods);
        // Other programs take their instances in the form of our first method.
        let ours = entries.iter().find(|(solver, _)| solver.command.is_none());
        let first = ours.and_then(|(solver, _)| solver.method.as_deref());
        let instances = self
            .instances(flags, first, catalog)
            .map_err(StudyError::Invalid)?;
        let default = (instances.iter().any(|it| it.file().is_some()))
            .then(|| catalog.default_method(&instances));
        let first = first.or(default.as_deref());
        let (mut configs, mut labels) = (Vec::new(), HashSet::new());
        for (solver, offset) in &entries {
            let located = |cause| match offset {
                Some(offset) => self.source.error_at(*offset, cause),
                None => StudyError::Invalid(cause),
            };
            for config in self
                .configs(solver, flags, &instances, catalog)
                .map_err(located)?
            {
                if config.program.is_none() {
                    check_same_problem(first, &config, catalog).map_err(located)?;
                }
                catalog.check(&config, &instances).map_err(located)?;
                if !labels.insert(config.label.clone()) {
                    return Err(located(format!(
                        "two configs are called {}: list each cut count once, and give solvers \
                         that share a method a name each",
                        config.label
                    )));
                }
                configs.push(config);
            }
        }
        let memory_limit = flags.memory_limit.or(self.memory_limit);
        let seeds = match (&flags.seeds, flags.seed, &self.seeds) {
            (Some(Seeds(seeds)), _, _) | (None, None, Some(Seeds(seeds))) => seeds.clone(),
            (None, seed, _) => vec![seed.unwrap_or(0)],
        };
        let runs = instances.len() * configs.len() * seeds.len();
        if runs > MOST_RUNS {
            let cause = format!("the study has {runs} runs, and at most {MOST_RUNS} fit in one");
            return Err(StudyError::Invalid(cause));
        }
        Ok(Study {
            instances,
            configs,
            seeds,
            limits: Limits {
                time_limit: flags.time_limit.or(self.time_limit).unwrap_or_default(),
                memory_limit_mb: memory_limit.unwrap_or(MemoryLimit::PAPER),
            },
        })
    }

    /// A solver's configs, under the flags and the keys that the study sets for all.
    fn configs(
        &self,
        solver: &Solver,
        flags: &Overrides,
        instances: &[Instance],
        catalog: &dyn Catalog,
    ) -> Result<Vec<Config>, String> {
        let shared = Preset {
            patterns: self.patterns.clone(),
            columns: self.columns.clone(),
            ..Preset::default()
        };
        let program = Program::of(solver, &shared, &self.source.directory)?;
        (program.iter()).try_for_each(|program| solver.parameters.check_used_by(program))?;
        let mut solver = solver.clone();
        let takes_cuts = program.as_ref().is_none_or(Program::takes_cuts) || solver.cuts.is_some();
        if takes_cuts && !flags.cuts.is_empty() {
            solver.cuts = Some(flags.cuts.clone());
        }
        solver.sense = solver.sense.or(self.sense);
        (solver.options).extend(
            (flags.options.iter()).map(|(key, value)| (key.clone(), value.as_str().into())),
        );
        Ok(expand(&solver, program, instances, catalog))
    }

    /// The solvers to run, never none. A method named by a flag keeps the file's entries for it,
    /// and otherwise takes the cut counts of the first entry.
    fn entries(&self, methods: &[String]) -> Vec<Entry> {
        let mut listed: Vec<Entry> = (self.solver.iter())
            .map(|solver| (solver.get_ref().clone(), Some(solver.span().start)))
            .collect();
        if listed.is_empty() {
            listed.push(Entry::default());
        }
        if methods.is_empty() {
            return listed;
        }
        let entries_for = |method: &String| {
            let mut own = listed.clone();
            own.retain(|(solver, _)| match solver.command {
                Some(_) => method == Program::METHOD || solver.name.as_ref() == Some(method),
                None => solver.method.as_ref() == Some(method),
            });
            if own.is_empty() {
                let solver = Solver {
                    method: Some(method.clone()),
                    cuts: listed[0].0.cuts.clone(),
                    ..Solver::default()
                };
                own.push((solver, None));
            }
            own
        };
        methods.iter().flat_map(entries_for).collect()
    }

    fn instances(
        &self,
        flags: &Overrides,
        method: Option<&str>,
        catalog: &dyn Catalog,
    ) -> Result<Vec<Instance>, String> {
        let (name, given) = (
            &self.source.name,
            self.files.as_ref().or(self.instances.as_ref()),
        );
        let (specs, base, listed) = match (&flags.instances, given) {
            (Some(spec), _) => (slice::from_ref(spec), Path::new(""), None),
            (None, Some(_)) if self.instances.is_some() && self.files.is_some() => {
                return Err(format!("{name} has both `instances` and `files`; keep one"));
            }
            (None, Some(specs)) if self.has_files_flag => (&specs[..], Path::new(""), None),
            (None, Some(specs)) => (&specs[..], &*self.source.directory, self.only.as_ref()),
            (None, None) => {
                return Err(format!(
                    "{name} names no instances: set `instances` or pass --instances, or else `files` or --files"
                ));
            }
        };
        let loader = Loader {
            catalog,
            method,
            base,
        };
        let mut instances = match self.files.is_some() && flags.instances.is_none() {
            true => {
                let reference = self
                    .reference
                    .iter()
                    .map(|it| self.source.directory.join(it));
                instance_files::find(specs, base, &Vec::from_iter(reference.chain([name.into()])))?
            }
            false => loader.load(specs)?,
        };
        if method == Some(Config::BILEVEL) {
            auxiliary::keep_models(&mut instances);
        }
        if let Some(only) = Some(&flags.only).filter(|ids| !ids.is_empty()).or(listed) {
            let only = Only::new(only, &Vec::from_iter(instances.iter().map(|it| &*it.id)));
            let only = only.map_err(|cause| format!("{} {cause}", specs.join(", ")))?;
            instances.retain(|it| only.keeps(&it.id));
        }
        Ok(instances)
    }
}

/// A method would misread instances that were loaded for another problem.
fn check_same_problem(
    first: Option<&str>,
    config: &Config,
    catalog: &dyn Catalog,
) -> Result<(), String> {
    let methods = [first, Some(&*config.method)];
    let problems = methods.map(|method| catalog.problem(method?));
    if problems[0] == problems[1] {
        return Ok(());
    }
    // A misspelt method has no problem either.
    catalog.check(config, &[])?;
    let [one, other] = [0, 1].map(|index| {
        let name = methods[index].unwrap_or("the default method");
        problems[index].map_or(name.into(), |problem| format!("{name} ({problem})"))
    });
    Err(format!(
        "{one} and {other} are not methods for one problem, so they cannot share a study"
    ))
}
