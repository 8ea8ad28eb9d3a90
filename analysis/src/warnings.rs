//! What makes a comparison unfair, or a row doubtful.

use std::collections::HashMap;

use indexmap::IndexSet;

use crate::{
    metric::Figures,
    runs::{Run, Runs},
    text::some_of,
};

/// In percentage points: it allows a gap rounded to one decimal.
const GAP_TOLERANCE: f64 = 0.051;

const FAILURES: [&str; 4] = ["time_limit", "memory_limit", "error", "unsolved"];

/// Those about whole files and configs come first.
pub(crate) fn find(runs: &Runs) -> Vec<String> {
    let mut warnings: Vec<String> = without_success(runs).collect();
    warnings.extend(mixed_conditions(runs));
    warnings.extend(without_cost(runs));
    warnings.extend((0..runs.configs.len()).filter_map(|config| missing(runs, config)));

    let own = (runs.rows.iter()).filter_map(|run| Some((run, against_itself(runs, run)?)));
    let shared = (0..runs.instances.len()).flat_map(|instance| against_others(runs, instance));
    let doubts = own.chain(shared).chain(copies(runs));
    warnings.extend(doubts.map(|(run, doubt)| format!("{}: {doubt}.", describe(runs, run))));
    warnings
}

/// As many as a reader will take in, and where the others are.
pub(crate) fn first_few(warnings: &[String]) -> Vec<String> {
    let (first, rest) = warnings.split_at(warnings.len().min(20));
    let note = format!("{} more warnings are in tables/warnings.csv.", rest.len());
    first
        .iter()
        .cloned()
        .chain(rest.first().map(|_| note))
        .collect()
}

fn describe(runs: &Runs, run: &Run) -> String {
    let (instance, config) = (
        runs.instance_name(run.instance),
        runs.config_name(run.config),
    );
    format!("instance {instance} with {config} ({})", runs.place(run))
}

fn without_success(runs: &Runs) -> impl Iterator<Item = String> {
    let by_source = runs.rows.chunk_by(|a, b| a.source == b.source);
    let unsolved = by_source.filter(|rows| rows.iter().all(|run| !run.is_solved));
    unsolved.map(|rows| {
        let source = &runs.sources[rows[0].source];
        let seen: IndexSet<usize> = rows.iter().map(|run| run.status).collect();
        let is_surely_failure =
            |&status: &usize| FAILURES.contains(&runs.statuses[status].as_str());
        let advice = match seen.iter().all(is_surely_failure) {
            true => "",
            false => " If one of them is a success, name it with --success.",
        };
        format!(
            "{}: no status is known as a success ({}), so no run counts as solved. \
             Statuses seen: {}.{advice}",
            source.file.display(),
            source.successes.join(", "),
            some_of(seen.iter().map(|&it| format!("{:?}", runs.statuses[it]))),
        )
    })
}

fn mixed_conditions(runs: &Runs) -> impl Iterator<Item = String> {
    let kinds = [
        ("CPU types", ""),
        ("time limits", " s"),
        ("memory limits", " MB"),
    ];
    let mixed = (runs.conditions.iter().zip(kinds)).filter(|(counts, _)| counts.len() > 1);
    mixed.map(|(counts, (kind, unit))| {
        let values = counts.iter().map(|(value, count)| match value.as_str() {
            "" => format!("none (runs: {count})"),
            _ => format!("{value}{unit} (runs: {count})"),
        });
        format!("mixed {kind}: {}.", some_of(values))
    })
}

fn without_cost(runs: &Runs) -> Option<String> {
    let lacks_cost = |run: &&Run| run.is_solved && runs.metric.of(&run.figures).is_none();
    let mut lacking = runs.rows.iter().filter(lacks_cost);
    let first = describe(runs, lacking.next()?);
    Some(format!(
        "solved runs without a {}, which comparisons count as unsolved: {}. The first is {first}.",
        runs.metric.name(),
        lacking.count() + 1
    ))
}

fn missing(runs: &Runs, config: usize) -> Option<String> {
    let count = Some(runs.missing_count(config)).filter(|&count| count > 0)?;
    let found = runs.instances.keys().zip(runs.run_counts(config));
    let short = found.filter(|&(_, found)| found < runs.configs[config].seed_count);
    Some(format!(
        "missing runs of {}, which count as unsolved: {count} (instances {}).",
        runs.config_name(config),
        some_of(short.map(|(name, _)| name))
    ))
}

/// Beyond the tolerances that solvers work with.
fn exceeds(high: f64, low: f64) -> bool {
    high - low > 1e-4 * low.abs().max(1.0)
}

fn against_itself(runs: &Runs, run: &Run) -> Option<String> {
    let status = runs.statuses[run.status].as_str();
    let figures = &run.figures;
    if let (Some(best), Some(clues)) = (figures.best, run.puzzle_clues)
        && best != clues as f64
    {
        return Some(format!(
            "its best solution is {best}, but its puzzle has {clues} clues"
        ));
    }
    bounds_against(status, figures).or_else(|| {
        let (time, limit) = (
            figures.total_time()?,
            figures.time_limit.filter(|&it| it > 0.0)?,
        );
        let is_early = status == "time_limit" && time > 0.0 && time < 0.9 * limit - 5.0;
        let is_late = run.is_solved && time > 1.1 * limit + 5.0;
        (is_early || is_late)
            .then(|| format!("its status is {status}, but it took {time:.0} s of {limit} s"))
    })
}

fn bounds_against(status: &str, figures: &Figures) -> Option<String> {
    let (best, bound) = (figures.best?, figures.bound?);
    let due_gap = 100.0 * (best - bound) / best.abs();
    let wrong_gap = figures
        .gap
        .filter(|gap| due_gap.is_finite() && (gap - due_gap).abs() > GAP_TOLERANCE);
    Some(match status {
        _ if exceeds(bound, best) => format!("its bound {bound} exceeds its best solution {best}"),
        // A fractional bound proves the next whole number.
        "optimal" if exceeds(best, bound) && best != bound.ceil() => {
            format!("its status is optimal, but its bounds are {bound} and {best}")
        }
        "time_limit" if bound == best => {
            format!("its status is time_limit, but its gap is 0: both bounds are {best}")
        }
        _ => format!(
            "its gap is {}%, but its bounds give {due_gap:.2}%",
            wrong_gap?
        ),
    })
}

fn against_others(runs: &Runs, index: usize) -> Vec<(&Run, String)> {
    let instance = &runs.instances[index];
    let mut doubts = Vec::new();
    if let Some(row) = instance.row_of_other_grid {
        let doubt = "an earlier row gives this instance another grid";
        doubts.push((&runs.rows[row], doubt.to_owned()));
    }
    let Some(best) = runs.best_known(index) else {
        return doubts;
    };
    let holder = runs
        .of_instance(index)
        .find(|run| run.figures.best == Some(best));
    for run in runs
        .of_instance(index)
        .filter(|run| run.figures.best != Some(best))
    {
        if let Some(bound) = run.figures.bound.filter(|&bound| exceeds(bound, best)) {
            let of = holder.map_or("a known puzzle".into(), |run| describe(runs, run));
            doubts.push((
                run,
                format!("its bound {bound} exceeds the solution {best} of {of}"),
            ));
        }
    }
    doubts
}

/// Two long runs do not agree to the microsecond and the node by chance.
fn copies(runs: &Runs) -> impl Iterator<Item = (&Run, String)> {
    let mut seen = HashMap::new();
    runs.rows.iter().filter_map(move |run| {
        let is_fine = |time: &f64| *time > 100.0 && ((time * 1e3).round() / 1e3) != *time;
        let runtime = run.figures.runtime.filter(is_fine)?;
        let nodes = run.figures.node_count.filter(|&nodes| nodes > 1000.0)?;
        let first = describe(
            runs,
            seen.insert((runtime.to_bits(), nodes.to_bits()), run)?,
        );
        Some((
            run,
            format!("it repeats the runtime and node count of {first}"),
        ))
    })
}
