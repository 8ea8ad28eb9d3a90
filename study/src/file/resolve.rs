//! Applies flags to a study file, and checks all of it before any work starts.

use std::{collections::HashSet, path::Path, slice};

use crate::{
    Catalog, Config, Instance, Limits, MemoryLimit, Program, Seeds, Study, StudyError, StudyFile,
    TimeLimit,
    file::{
        answers::check_solutions_apart,
        configs::expand,
        instance_files,
        preset::Preset,
        sets::{Loader, Only},
        solver::Solver,
    },
    task::{auxiliary, settings::TOLERANCE},
};

/// A coordinator keeps every result in memory.
const MOST_RUNS: usize = 10_000_000;
const MOST_LABELS_LISTED: usize = 100;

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

/// A solver to run.
#[derive(Clone, Default)]
struct Entry {
    solver: Solver,
    /// Where it stands in the file, if it does.
    offset: Option<usize>,
    /// The one config of it that `--method` names.
    label: Option<String>,
}

impl StudyFile {
    /// The study that this file and the flags describe.
    pub fn resolve(&self, flags: &Overrides, catalog: &dyn Catalog) -> Result<Study, StudyError> {
        let entries = self.entries(flags, catalog);
        // Other programs take their instances in the form of our first method.
        let ours = entries.iter().find(|it| !it.solver.is_program());
        let first = ours.and_then(|it| it.solver.method.as_deref());
        let instances = self
            .instances(flags, first, catalog)
            .map_err(StudyError::Invalid)?;
        let default = (instances.iter().any(|it| it.file().is_some()))
            .then(|| catalog.default_method(&instances));
        let first = first.or(default.as_deref());
        let (mut configs, mut labels) = (Vec::new(), HashSet::new());
        for Entry {
            solver,
            offset,
            label,
        } in &entries
        {
            let located = |cause| match offset {
                Some(offset) => self.source.error_at(*offset, cause),
                None if self.solver.is_empty() => StudyError::Invalid(cause),
                None => {
                    let all = self
                        .listed()
                        .flat_map(|it| self.labels(&it, flags, catalog));
                    let all = Vec::from_iter(all.take(MOST_LABELS_LISTED)).join(", ");
                    StudyError::Invalid(format!("{cause}. This study's configs: {all}"))
                }
            };
            for config in self
                .configs(solver, flags, &instances, catalog)
                .map_err(located)?
            {
                if label.as_ref().is_some_and(|it| *it != config.label) {
                    continue;
                }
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
        check_solutions_apart(&configs, instances.len(), seeds.len())
            .map_err(StudyError::Invalid)?;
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
        solver.memory_limit = solver.memory_limit.filter(|_| flags.memory_limit.is_none());
        solver.sense = solver.sense.or(self.sense);
        if let Some(tolerance) = self.tolerance.filter(|&it| it != Default::default()) {
            (solver.options).insert(TOLERANCE.into(), tolerance.to_string().into());
        }
        (solver.options).extend(
            (flags.options.iter()).map(|(key, value)| (key.clone(), value.as_str().into())),
        );
        let mut configs = expand(&solver, program, instances, catalog);
        solver.exclude.apply(&mut configs)?;
        (configs.iter_mut()).for_each(|config| self.clock.unwrap_or_default().set(config));
        Ok(configs)
    }

    fn listed(&self) -> impl Iterator<Item = Entry> {
        self.solver.iter().map(|solver| Entry {
            solver: solver.get_ref().clone(),
            offset: Some(solver.span().start),
            label: None,
        })
    }

    /// The methods decide how instances are read, so this must do without them.
    fn labels(&self, entry: &Entry, flags: &Overrides, catalog: &dyn Catalog) -> Vec<String> {
        let has_files = flags.instances.is_none() && self.instances.is_none();
        let stand_in = has_files.then(|| Instance::of_file(String::new(), ""));
        let configs = self.configs(&entry.solver, flags, stand_in.as_slice(), catalog);
        configs.into_iter().flatten().map(|it| it.label).collect()
    }

    /// The solvers to run, never none.
    fn entries(&self, flags: &Overrides, catalog: &dyn Catalog) -> Vec<Entry> {
        let named = flags
            .methods
            .iter()
            .flat_map(|it| self.named(it, flags, catalog));
        match (flags.methods.is_empty(), self.solver.is_empty()) {
            (true, true) => vec![Entry::default()],
            (true, false) => self.listed().collect(),
            (false, _) => named.collect(),
        }
    }

    /// What a word of `--method` picks: the file's entries for that method or of that name, or the
    /// config with that label. Any other method takes the cut counts of the first entry.
    fn named(&self, word: &String, flags: &Overrides, catalog: &dyn Catalog) -> Vec<Entry> {
        let bare = Config {
            method: word.clone(),
            ..Config::default()
        };
        let is_method = catalog.check(&bare, &[]).is_ok();
        let mut own = Vec::from_iter(self.listed().filter(|Entry { solver, .. }| {
            let method = solver.is_program().then_some(Program::METHOD);
            method.or(solver.method.as_deref()) == Some(word)
                || solver.name.as_ref() == Some(word) && (solver.is_program() || !is_method)
        }));
        if own.is_empty() && !is_method {
            own.extend(
                self.listed()
                    .find(|it| self.labels(it, flags, catalog).contains(word)),
            );
            own.iter_mut().for_each(|it| it.label = Some(word.clone()));
        }
        if own.is_empty() {
            let mut entry = Entry::default();
            entry.solver.method = Some(word.clone());
            entry.solver.cuts = self.listed().next().and_then(|it| it.solver.cuts);
            own.push(entry);
        }
        own
    }

    fn instances(
        &self,
        flags: &Overrides,
        method: Option<&str>,
        catalog: &dyn Catalog,
    ) -> Result<Vec<Instance>, String> {
        let name = &self.source.name;
        let keys = [
            ("instances", &self.instances),
            ("files", &self.files),
            ("file_list", &self.file_list),
        ];
        let mut keys = keys
            .into_iter()
            .filter_map(|(key, specs)| Some((key, specs.as_ref()?)));
        let (given, further) = (keys.next(), keys.next());
        if let (None, Some((one, _)), Some((other, _))) = (&flags.instances, given, further) {
            return Err(format!("{name} has both `{one}` and `{other}`; keep one"));
        }
        let given = given.map(|it| it.1);
        let (specs, base, listed) = match (&flags.instances, given) {
            (Some(spec), _) => (slice::from_ref(spec), Path::new(""), None),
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
        let mut instances = match self.instances.is_none() && flags.instances.is_none() {
            true if self.file_list.is_some() => instance_files::listed(specs, base)?,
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
