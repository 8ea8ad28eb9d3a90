//! Warnings about single rows.

use std::collections::HashMap;

use minclue_study::Sense;

use crate::{
    runs::{Run, Runs},
    warning::{Warning, describe},
};

/// In percentage points: it allows a gap rounded to one decimal.
const GAP_TOLERANCE: f64 = 0.051;

/// The kind of a warning, and what it says of the row.
type Doubt = (&'static str, String);

pub(super) fn against_itself(runs: &Runs, run: &Run) -> Option<Warning> {
    let status = runs.statuses[run.status].as_str();
    let (kind, doubt) = (contradiction(run).or_else(|| puzzle_size(run)))
        .or_else(|| bounds(runs, status, run))
        .or_else(|| time(status, run))?;
    Some(Warning::of_run(kind, runs, run, &doubt))
}

fn contradiction(run: &Run) -> Option<Doubt> {
    let how = run.contradiction.as_ref()?;
    let doubt = format!("it contradicts what is known, and does not count as solved: {how}");
    Some(("runs that contradict what is known", doubt))
}

fn puzzle_size(run: &Run) -> Option<Doubt> {
    let (best, clues) = (run.figures.best?, run.puzzle_clues?);
    (best != clues as f64).then(|| {
        let doubt = format!("its best solution is {best}, but its puzzle has {clues} clues");
        ("runs with a puzzle of another size", doubt)
    })
}

fn bounds(runs: &Runs, status: &str, run: &Run) -> Option<Doubt> {
    const BELIED: &str = "runs whose bounds belie their status";
    let (best, bound) = (run.figures.best?, run.figures.bound?);
    let sense = run.sense.unwrap_or_default();
    let is_max = sense == Sense::Max;
    // A fractional bound proves the next whole number.
    let proven = if is_max { bound.floor() } else { bound.ceil() };
    Some(match status {
        _ if runs.tolerance.beats(sense, best, bound) && is_max => (
            "maximising runs whose bound is below their best solution",
            format!("it maximises, but its bound {bound} is below its best solution {best}"),
        ),
        _ if runs.tolerance.beats(sense, best, bound) => (
            "runs whose bound exceeds their best solution",
            format!(
                "its bound {bound} exceeds its best solution {best}. If it maximises, give its \
                 solver sense = \"max\"{}",
                run.sense.map_or(", or the report --sense max", |_| "")
            ),
        ),
        "optimal" if runs.tolerance.differ(best, bound) && best != proven => (
            BELIED,
            format!("its status is optimal, but its bounds are {bound} and {best}"),
        ),
        "time_limit" if bound == best => (
            BELIED,
            format!("its status is time_limit, but its gap is 0: both bounds are {best}"),
        ),
        _ => {
            let due = sense.gap(best, bound)?;
            let gap = (run.figures.gap).filter(|gap| (gap - due).abs() > GAP_TOLERANCE)?;
            (
                "runs whose gap does not follow from their bounds",
                format!("its gap is {gap}%, but its bounds give {due:.2}%"),
            )
        }
    })
}

fn time(status: &str, run: &Run) -> Option<Doubt> {
    let (time, limit) = (run.figures.time_used()?, run.figures.time_limit?);
    // Under a CPU clock, a run that hangs is stopped by the wall clock.
    let is_early = status == "time_limit"
        && !run.figures.has_cpu_clock
        && time > 0.0
        && time < 0.9 * limit - 5.0;
    let is_late = run.is_solved() && time > 1.1 * limit + 5.0;
    (is_early || is_late).then(|| {
        let doubt = format!("its status is {status}, but it took {time:.0} s of {limit} s");
        ("runs whose time belies their status", doubt)
    })
}

/// Two long runs do not agree to the microsecond and the node by chance.
pub(super) fn copies(runs: &Runs) -> impl Iterator<Item = Warning> {
    let mut seen = HashMap::new();
    runs.rows.iter().filter_map(move |run| {
        let is_fine = |time: &f64| *time > 100.0 && ((time * 1e3).round() / 1e3) != *time;
        let runtime = run.figures.runtime.filter(is_fine)?;
        let nodes = run.figures.node_count.filter(|&nodes| nodes > 1000.0)?;
        let first = seen.insert((runtime.to_bits(), nodes.to_bits()), run)?;
        let first = describe(runs, first);
        let doubt = format!("it repeats the runtime and node count of {first}");
        Some(Warning::of_run(
            "runs that repeat another",
            runs,
            run,
            &doubt,
        ))
    })
}
