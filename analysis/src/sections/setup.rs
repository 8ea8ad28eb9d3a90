//! The set-up that a paper must state: machines, limits, versions and seeds.

use indexmap::{IndexMap, IndexSet};

use super::{Content, Item, Study};
use crate::{
    record::Fact,
    runs::Runs,
    table::Table,
    text::{separated, some_of},
};

const NOT_STATED: &str = "not stated";

/// The name of each item in a table and in a macro, whether a paper needs it, so that its absence
/// is shown, and its value for each config.
fn items(
    &Study { runs, coverage, .. }: &Study<'_, '_>,
) -> [(&'static str, &'static str, bool, Vec<String>); 10] {
    let each = |value: &dyn Fn(usize) -> String| Vec::from_iter((0..runs.configs.len()).map(value));
    let stated = |fact| each(&|config| some_of(runs.tally(runs.of_config(config), fact).keys()));
    let cores = |config: usize| {
        runs.configs[config]
            .plan
            .cores
            .map(separated)
            .unwrap_or_default()
    };
    let clock = |config| match runs.of_config(config).any(|run| run.figures.has_cpu_clock) {
        true => "CPU time".to_owned(),
        false => String::new(),
    };
    [
        (
            "instances",
            "InstancesGiven",
            true,
            each(&|it| separated(coverage.count(it))),
        ),
        ("seeds", "Seeds", true, each(&|it| seeds(runs, it))),
        ("time limit", "TimeLimit", true, stated(Fact::TimeLimit)),
        ("clock", "Clock", false, each(&clock)),
        (
            "memory limit",
            "MemoryLimit",
            true,
            stated(Fact::MemoryLimit),
        ),
        ("cores per run", "Cores", false, each(&cores)),
        ("CPU", "Cpu", true, stated(Fact::CpuType)),
        (
            "machines",
            "Machines",
            false,
            each(&|it| machines(runs, it)),
        ),
        (
            "solver version",
            "SolverVersion",
            false,
            stated(Fact::SolverVersion),
        ),
        ("minclue version", "Version", false, stated(Fact::Version)),
    ]
}

/// Each item that is stated, with all its values.
pub(crate) fn macros(study: &Study<'_, '_>) -> impl Iterator<Item = (&'static str, String)> {
    let all = items(study).into_iter().map(|(_, name, _, values)| {
        let stated = values.iter().filter(|it| !it.is_empty());
        (name, some_of(IndexSet::<_>::from_iter(stated)))
    });
    all.filter(|(_, value)| !value.is_empty())
}

pub(super) fn item<'a>(study: &Study<'a, '_>) -> Item<'a> {
    let runs = study.runs;
    let (mut rows, mut are_alike) = (Vec::new(), true);
    for (item, _, is_needed, values) in items(study) {
        let mut by_value: IndexMap<String, Vec<&str>> = IndexMap::new();
        for (name, value) in runs.configs.keys().zip(values) {
            by_value.entry(value).or_default().push(name);
        }
        for (value, configs) in by_value {
            let value = match value.as_str() {
                "" if is_needed => NOT_STATED.to_owned(),
                "" => continue,
                _ => value,
            };
            let is_of_all = configs.len() == runs.configs.len();
            are_alike &= is_of_all;
            let configs = if is_of_all {
                "all".into()
            } else {
                some_of(configs)
            };
            rows.push(vec![item.into(), value.into(), configs.into()]);
        }
    }
    let columns = [
        ("item", "set-up"),
        ("value", "value"),
        ("configs", if are_alike { "" } else { "configs" }),
    ];
    let table = Content::Table(Table::new(columns, rows));
    let caption = "What the inputs state of their runs.";
    Item::new(
        "tables/setup",
        "Machines, limits, versions and seeds",
        caption,
        table,
    )
}

fn seeds(runs: &Runs, config: usize) -> String {
    let seeds: IndexSet<usize> = runs.of_config(config).map(|run| run.seed).collect();
    let names = seeds.iter().map(|&seed| &runs.seeds[seed]);
    let mut names = Vec::from_iter(names.filter(|it| !it.is_empty()));
    names.sort_by_key(|name| (name.len(), *name));
    some_of(names)
}

/// A cluster's nodes are too many to name.
fn machines(runs: &Runs, config: usize) -> String {
    match runs.tally(runs.of_config(config), Fact::Host) {
        hosts if hosts.len() > 3 => separated(hosts.len()),
        hosts => {
            let mut names = Vec::from_iter(hosts.into_keys());
            names.sort_unstable();
            some_of(names)
        }
    }
}
