//! Turns a `[[solver]]` table into its configs.

use std::collections::BTreeMap;

use crate::{
    Catalog, Config, Instance, Program,
    file::{
        parameters::{Combination, fill},
        solver::Solver,
        value::plain,
    },
    task::settings::{CORES, GRACE, MEMORY_LIMIT, PARAMETER, SENSE},
};

/// One config for each combination of a solver's parameters and cut counts.
pub(crate) fn expand(
    solver: &Solver,
    program: Option<Program>,
    instances: &[Instance],
    catalog: &dyn Catalog,
) -> Vec<Config> {
    let method = match &program {
        Some(_) => Program::METHOD.into(),
        None => (solver.method.clone()).unwrap_or_else(|| catalog.default_method(instances)),
    };
    let name = (solver.name.clone())
        .or(program.as_ref().map(Program::default_name))
        .unwrap_or(method.clone());
    // Cuts are unavoidable sets, which only grids have.
    let has_files = instances.iter().any(|it| it.file().is_some());
    let default_cuts = catalog.default_cuts(&method).filter(|_| !has_files);
    let cut_counts = match &solver.cuts {
        Some(cuts) if program.is_some() || default_cuts.is_some() => {
            cuts.iter().copied().map(Some).collect()
        }
        _ => vec![default_cuts],
    };
    let mut configs = Vec::new();
    for combination in solver.parameters.combinations() {
        let stem =
            (combination.iter()).fold(name.clone(), |stem, (_, value)| format!("{stem}-{value}"));
        configs.extend(cut_counts.iter().map(|&cut_count| Config {
            label: cut_count.map_or(stem.clone(), |cuts| format!("{stem}-{cuts}")),
            method: method.clone(),
            cut_count,
            options: options(solver, &combination),
            program: program.clone().map(|it| named_by(it, &combination)),
        }));
    }
    configs
}

/// A parameter may pick the program itself. Any other word is filled in when it runs.
fn named_by(mut program: Program, combination: &Combination<'_>) -> Program {
    program.command[0] = fill(&program.command[0], combination.iter().copied());
    program
}

fn options(solver: &Solver, combination: &Combination<'_>) -> BTreeMap<String, String> {
    let mut options: BTreeMap<_, _> = (solver.options.iter())
        .map(|(key, value)| (key.clone(), plain(value)))
        .collect();
    for &(name, value) in combination {
        options.insert(format!("{PARAMETER}{name}"), value.into());
        if !solver.is_program() {
            options.insert(name.into(), value.into());
        }
    }
    let settings = [
        (
            CORES,
            solver
                .cores
                .filter(|it| it.get() > 1)
                .map(|it| it.to_string()),
        ),
        (MEMORY_LIMIT, solver.memory_limit.map(|it| it.to_string())),
        (GRACE, solver.grace.map(|it| it.to_string())),
        (SENSE, solver.sense.map(|it| it.to_string())),
    ];
    options.extend((settings.into_iter()).filter_map(|(key, value)| Some((key.into(), value?))));
    options
}
