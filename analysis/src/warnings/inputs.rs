//! Warnings about whole files and configs.

use indexmap::{IndexMap, IndexSet};

use crate::{
    costs::Costs,
    disturbance::uneven_shares,
    record::Fact,
    runs::{Run, Runs},
    status::Outcome,
    text::{counted, separated, some_of},
    warning::{Warning, describe},
};

/// In place of a hash: the file changed while the run went on.
const CHANGED: &str = "changed";

pub(super) fn find(runs: &Runs, costs: &Costs) -> Vec<Warning> {
    let configs = || 0..runs.configs.len();
    let mut warnings = unknown_statuses(runs);
    warnings.extend(without_success(runs));
    warnings.extend(mixed_conditions(runs));
    warnings.extend(mixed_clocks(runs));
    warnings.extend(starved_config(runs));
    warnings.extend(changed_builds(runs));
    warnings.extend(uneven_charges(runs, costs));
    warnings.extend(configs().filter_map(|config| changed_program(runs, config)));
    warnings.extend((0..runs.instances.len()).filter_map(|it| changed_file(runs, it)));
    warnings.extend(without_cost(runs));
    warnings.extend(configs().filter_map(|config| missing(runs, config)));
    warnings
}

fn spelling<'a>(runs: &'a Runs, run: &Run) -> &'a str {
    let mut spellings = runs.sources[run.source].spellings.iter();
    (spellings.find(|(_, known)| known.0 == run.status)).map_or("", |(spelling, _)| spelling)
}

fn unknown_statuses(runs: &Runs) -> Vec<Warning> {
    let mut seen: IndexMap<usize, (&Run, usize)> = IndexMap::new();
    for run in runs.rows.iter().filter(|it| it.outcome == Outcome::Unknown) {
        seen.entry(run.status).or_insert((run, 0)).1 += 1;
    }
    let warning = |&(first, count): &(&Run, usize)| {
        let status = format!("{:?}", spelling(runs, first));
        let text = format!(
            "the status {status} is known neither as a success nor as a failure, and counts as \
             unsolved (runs: {}, the first in {}). Add it to --success {}, or name it with --failure.",
            separated(count),
            runs.place(first),
            runs.sources[first.source].vocabulary.successes.join(","),
        );
        Warning::new("unknown statuses", status, text)
    };
    seen.values().map(warning).collect()
}

fn without_success(runs: &Runs) -> impl Iterator<Item = Warning> {
    let by_source = runs.rows.chunk_by(|a, b| a.source == b.source);
    let is_success = |run: &Run| run.claims_success || run.is_wrong() || runs.metric.is_of_values();
    let unsolved = by_source.filter(move |rows| !rows.iter().any(is_success));
    unsolved.map(|rows| {
        let source = &runs.sources[rows[0].source];
        let seen: IndexSet<usize> = rows.iter().map(|run| run.status).collect();
        let file = source.file.display().to_string();
        let text = format!(
            "{file}: no status is known as a success ({}), so no run counts as solved. \
             Statuses seen: {}.",
            source.vocabulary.successes.join(", "),
            some_of(seen.iter().map(|&it| format!("{:?}", runs.statuses[it]))),
        );
        Warning::new("inputs without a solved run", file, text)
    })
}

fn with_counts(counts: &IndexMap<&str, usize>) -> String {
    let values = counts.iter();
    some_of(values.map(|(value, &count)| format!("{value} (runs: {})", separated(count))))
}

fn mixed_conditions(runs: &Runs) -> impl Iterator<Item = Warning> {
    let favour =
        " The comparison favours the shorter one, since an unsolved run counts as its own limit.";
    let speed =
        " Their speeds differ. Keep one with --where cpu_type=NAME; on a cluster, set same_cpu.";
    let kinds = [
        (Fact::CpuType, "CPU types", speed),
        (Fact::TimeLimit, "time limits", favour),
        (Fact::MemoryLimit, "memory limits", ""),
    ];
    kinds.into_iter().filter_map(move |(fact, kind, effect)| {
        let counts = Some(runs.tally(&runs.rows, fact)).filter(|it| it.len() > 1)?;
        let effect = if fact == Fact::TimeLimit && runs.rows.iter().all(|it| it.claims_success) {
            " No run met its limit, so that changes no figure."
        } else if runs.metric.is_time() || fact == Fact::CpuType {
            effect
        } else {
            ""
        };
        let text = format!("mixed {kind}: {}.{effect}", with_counts(&counts));
        Some(Warning::single(text))
    })
}

fn mixed_clocks(runs: &Runs) -> Option<Warning> {
    let on_cpu = (runs.rows.iter())
        .filter(|run| run.figures.has_cpu_clock)
        .count();
    (1..runs.rows.len()).contains(&on_cpu).then(|| {
        Warning::single(format!(
            "mixed clocks: the limits of {} count CPU time, and those of the others do not.",
            counted(on_cpu, "run")
        ))
    })
}

fn starved_config(runs: &Runs) -> Option<Warning> {
    let [least, most] = uneven_shares(runs)?
        .map(|(config, share)| format!("{:.0}% for {}", 100.0 * share, runs.config_name(config)));
    Some(Warning::single(format!(
        "the configs got very different shares of a CPU: {least}, against {most}. Unless it \
         waits by design, the machine was busy. Run it again, or compare with --metric cpu_time."
    )))
}

/// Limits that differ and are stated have their own warning.
fn uneven_charges(runs: &Runs, costs: &Costs) -> Option<Warning> {
    let is_time = runs.metric.is_time();
    if costs.is_level() || is_time && runs.tally(&runs.rows, Fact::TimeLimit).len() > 1 {
        return None;
    }
    Some(Warning::single(format!(
        "an unsolved run with no limit counts as the highest {} in its own input. These differ ({}), \
         and the comparison favours the lower one.{}",
        runs.metric.name(),
        costs.describe_charges(runs),
        if is_time {
            " If all had one limit, give it with --time-limit."
        } else {
            ""
        }
    )))
}

/// The hashes, unless they show one file that stayed as it was.
fn changes(hashes: &IndexMap<&str, usize>) -> Option<String> {
    (hashes.len() > 1 || hashes.contains_key(CHANGED)).then(|| with_counts(hashes))
}

fn changed_program(runs: &Runs, config: usize) -> Option<Warning> {
    let hashes = changes(&runs.tally(runs.of_config(config), Fact::ProgramHash))?;
    let name = runs.config_name(config);
    let text = format!("the program of {name} changed during the study; program_hash is {hashes}.");
    Some(Warning::new("configs whose program changed", name, text))
}

fn changed_builds(runs: &Runs) -> impl Iterator<Item = Warning> {
    let methods = runs.tally(&runs.rows, Fact::Method).into_keys();
    methods.filter(|&it| it != "command").filter_map(|method| {
        let rows = || (runs.rows.iter()).filter(|run| runs.fact(run, Fact::Method) == method);
        let several = |fact| changes(&runs.tally(rows(), fact));
        let names = several(Fact::Version).or_else(|| several(Fact::Build))?;
        let text = format!(
            "{method} ran under several builds of minclue, whose speed may differ: {names}."
        );
        Some(Warning::new("methods of several builds", method, text))
    })
}

fn changed_file(runs: &Runs, instance: usize) -> Option<Warning> {
    let hashes = changes(&runs.tally(runs.of_instance(instance), Fact::FileHash))?;
    let name = runs.instance_name(instance);
    let text = format!(
        "the file of instance {name} changed between or under its runs; file_hash is {hashes}."
    );
    Some(Warning::new("instances whose file changed", name, text))
}

fn without_cost(runs: &Runs) -> Option<Warning> {
    let needs_cost = |run: &Run| match runs.metric.is_objective() {
        true => runs.can_have_value(run),
        false => !runs.metric.is_of_progress(),
    };
    let lacks_cost =
        |run: &&Run| run.is_solved() && runs.metric.of(&run.figures).is_none() && needs_cost(run);
    let mut lacking = runs.rows.iter().filter(lacks_cost);
    let first = describe(runs, lacking.next()?);
    Some(Warning::single(format!(
        "solved runs without a value of {}, which comparisons count as unsolved: {}. \
         The first is {first}.",
        runs.metric.name(),
        separated(lacking.count() + 1)
    )))
}

fn missing(runs: &Runs, config: usize) -> Option<Warning> {
    let count = separated(Some(runs.missing_count(config)).filter(|&count| count > 0)?);
    let found = runs.instances.keys().zip(runs.run_counts(config));
    let short = found.filter(|&(_, found)| found < runs.configs[config].seed_count);
    let name = runs.config_name(config);
    let text = format!(
        "missing runs of {name}, which count as unsolved: {count} (instances {}).",
        some_of(short.map(|(name, _)| name))
    );
    let subject = format!("{name} lacks {count}");
    Some(Warning::new("configs with missing runs", subject, text))
}
