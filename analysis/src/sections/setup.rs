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

type OfConfig<'a> = &'a dyn Fn(usize) -> String;

pub(super) fn item<'a>(&Study { runs, coverage, .. }: &Study<'a, '_>) -> Item<'a> {
    let stated = |fact| move |config| some_of(runs.tally(runs.of_config(config), fact).keys());
    let cores = |config: usize| runs.configs[config].plan.cores.map(separated);
    // A paper needs those marked true, so their absence is shown.
    let items: [(&str, bool, OfConfig<'_>); 9] = [
        ("instances", true, &|it| separated(coverage.count(it))),
        ("seeds", true, &|it| seeds(runs, it)),
        ("time limit", true, &stated(Fact::TimeLimit)),
        ("memory limit", true, &stated(Fact::MemoryLimit)),
        ("cores per run", false, &|it| cores(it).unwrap_or_default()),
        ("CPU", true, &stated(Fact::CpuType)),
        ("machines", false, &|it| machines(runs, it)),
        ("solver version", false, &stated(Fact::SolverVersion)),
        ("minclue version", false, &stated(Fact::Version)),
    ];
    let (mut rows, mut are_alike) = (Vec::new(), true);
    for (item, is_needed, value) in items {
        let mut by_value: IndexMap<String, Vec<&str>> = IndexMap::new();
        for (config, name) in runs.configs.keys().enumerate() {
            by_value.entry(value(config)).or_default().push(name);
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
