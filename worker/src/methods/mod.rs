//! The methods. To add one, implement [`Method`] in a module of its own and list it in [`table`].

mod bilevel;
mod companions;
mod exact;
mod first_sets;
pub mod highs;
mod milp;
mod sudoku;

use std::{fmt::Display, path::Path, str::FromStr};

use minclue_solver::Method::{Anytime, Search};
use minclue_study::{Catalog, Config, Instance, Sense, Status, Task, suggestion};

use crate::{child::reporter::Reporter, command};

/// Every method.
fn table() -> Vec<Box<dyn Method>> {
    let mut table: Vec<Box<dyn Method>> = Vec::new();
    table.extend(exact::methods());
    table.extend(milp::methods());
    table.extend(companions::methods());
    table.push(Box::new(highs::Highs));
    table
}

/// What a method's instances are.
#[derive(PartialEq)]
pub(crate) enum Input {
    /// Those that [`Method::load`] reads.
    Texts,
    /// A study's `files`.
    Files,
}

/// A way to solve instances. Errors are messages for the user.
pub(crate) trait Method {
    /// Its name in studies and results.
    fn name(&self) -> &'static str;

    /// The problem that it solves, if that is not the fewest clues of a grid.
    fn problem(&self) -> Option<&'static str> {
        None
    }

    /// The keys of its own that a `[[solver]]` table may have.
    fn options(&self) -> &'static [&'static str];

    /// Whether it takes further keys, which [`Self::check`] judges.
    fn checks_own_options(&self) -> bool {
        false
    }

    /// What its instances are.
    fn input(&self) -> Input {
        Input::Texts
    }

    /// Its cut count when a study names none; `None` if it takes no cuts.
    fn default_cuts(&self) -> Option<u64> {
        None
    }

    /// Whether it writes a certificate of its bound when its task asks for one.
    fn certifies(&self) -> bool {
        false
    }

    /// Reads the instances that a study names.
    fn load(&self, spec: &str, base: &Path) -> Result<Vec<Instance>, String> {
        sudoku::load(spec, base)
    }

    /// Finds, before any work starts, what would make [`Self::run`] refuse.
    fn check(&self, config: &Config, instances: &[Instance]) -> Result<(), String>;

    /// Solves on one thread, and tells the reporter its progress as it goes.
    fn run(&self, task: &Task, reporter: &mut Reporter) -> Result<Status, String>;
}

fn option<T: FromStr<Err: Display>>(config: &Config, key: &str) -> Result<Option<T>, String> {
    let parse = |text: &String| (text.parse()).map_err(|error| format!("{key} {text:?}: {error}"));
    config.options.get(key).map(parse).transpose()
}

/// `bilevel` is two methods: one builds the model of a grid, and one reads a model from files.
pub(crate) fn find_for(name: &str, has_files: bool) -> Result<Box<dyn Method>, String> {
    match has_files && name == Config::BILEVEL {
        true => Ok(Box::new(bilevel::Bilevel)),
        false => find(name),
    }
}

fn find(name: &str) -> Result<Box<dyn Method>, String> {
    let found = table().into_iter().find(|method| method.name() == name);
    found.ok_or_else(|| {
        let known = MethodTable::names().join(", ");
        let hint = suggestion(name, MethodTable::names());
        format!("unknown method {name:?} (methods: {known}){hint}")
    })
}

/// The table of methods, as a study sees it.
#[derive(Clone, Copy, Default)]
pub struct MethodTable<'a> {
    /// A command's program need not be on this machine, since a job's setup may provide it.
    pub has_programs_elsewhere: bool,
    /// Whether `search` is to be the default in place of `anytime`. It is asked only then.
    pub needs_search: Option<&'a dyn Fn() -> bool>,
}

impl MethodTable<'_> {
    /// The name of every method.
    pub fn names() -> Vec<&'static str> {
        table().iter().map(|method| method.name()).collect()
    }

    /// The names of those that can write certificates.
    pub fn certifying() -> Vec<&'static str> {
        let able = table().into_iter().filter(|method| method.certifies());
        able.map(|method| method.name()).collect()
    }
}

impl Catalog for MethodTable<'_> {
    fn load(&self, method: Option<&str>, spec: &str, base: &Path) -> Result<Vec<Instance>, String> {
        // An unknown method is left to `check`, whose error gets its line in the study file, unless
        // the instances are not grids.
        match method.map(find) {
            Some(Ok(method)) => method.load(spec, base),
            Some(Err(unknown)) => sudoku::load(spec, base).map_err(|_| unknown),
            None => sudoku::load(spec, base),
        }
    }

    fn default_method(&self, instances: &[Instance]) -> String {
        match has_files(instances) {
            true => highs::NAME.into(),
            false => match exact::fastest_for(instances) {
                Anytime if self.needs_search.is_some_and(|ask| ask()) => Search.name().into(),
                method => method.name().into(),
            },
        }
    }

    fn default_cuts(&self, method: &str) -> Option<u64> {
        find(method).ok()?.default_cuts()
    }

    fn problem(&self, method: &str) -> Option<&'static str> {
        find(method).ok()?.problem()
    }

    fn check(&self, config: &Config, instances: &[Instance]) -> Result<(), String> {
        if config.method == minclue_study::Program::METHOD {
            command::check(config, has_files(instances))?;
            if self.has_programs_elsewhere {
                return Ok(());
            }
            if config.reads_auxiliary() && config.parameters().all(|it| it.0 != "aux") {
                bilevel::check_auxiliary_files(instances)?;
            }
            return config
                .program
                .iter()
                .try_for_each(command::check_executable);
        }
        let method = find_for(&config.method, has_files(instances))?;
        let (name, known) = (method.name(), method.options());
        if method.input() == Input::Texts && has_files(instances) {
            return Err(format!(
                "method {name} takes no `files`; name its grids or puzzles with `instances`"
            ));
        }
        if method.input() == Input::Texts && config.sense() == Some(Sense::Max) {
            return Err(format!("method {name} cannot be told to maximise"));
        }
        let is_unknown = |key: &&str| !known.contains(key) && !method.checks_own_options();
        if let Some(key) = config.method_options().map(|it| it.0).find(is_unknown) {
            let keys = [
                &[
                    "method",
                    "name",
                    "cuts",
                    "parameters",
                    "exclude",
                    "cores",
                    "grace",
                    "memory_limit",
                ],
                known,
            ]
            .concat();
            let hint = match key {
                "instances" | "files" | "reference" | "only" | "time_limit" | "clock"
                | "file_list" | "seed" | "seeds" => "; put it above the first [[solver]]".into(),
                _ => suggestion(key, keys.iter().copied()),
            };
            let keys = keys.join(", ");
            return Err(format!(
                "method {name} has no key {key:?} (keys: {keys}){hint}"
            ));
        }
        method.check(config, instances)?;
        first_sets::warn_of_too_many(config, instances);
        Ok(())
    }
}

fn has_files(instances: &[Instance]) -> bool {
    instances.first().is_some_and(|it| it.file().is_some())
}
