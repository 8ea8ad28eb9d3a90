//! What a verdict rests on: wrong answers, unchecked ones, late ones, and time that was lost.

use std::cmp::Reverse;

use super::numbers::Numbers;
use crate::{
    progress,
    runs::{Run, Runs},
    status::Outcome,
    text::{counted, separated, some_of},
};

/// Each config with how many of its runs are of a kind, the most first.
fn by_config(runs: &Runs, is_of_kind: impl Fn(&Run) -> bool) -> Vec<(&str, usize)> {
    let count = |config| runs.of_config(config).filter(|it| is_of_kind(it)).count();
    let configs = 0..runs.configs.len();
    let mut counts = Vec::from_iter(configs.map(|it| (runs.config_name(it), count(it))));
    counts.sort_by_key(|it| Reverse(it.1));
    counts
}

/// Such as "3 of a, 1 of b".
fn shares(counts: &[(&str, usize)]) -> String {
    some_of((counts.iter()).map(|&(name, count)| format!("{} of {name}", separated(count))))
}

pub(crate) fn wrong_answers(runs: &Runs) -> Option<String> {
    let counts = by_config(runs, Run::is_wrong)
        .into_iter()
        .filter(|it| it.1 > 0);
    let parts =
        counts.map(|(name, count)| format!("{name} gave {}", counted(count, "wrong answer")));
    let parts = Some(Vec::from_iter(parts)).filter(|it| !it.is_empty())?;
    let rule = match runs.has_seeds() {
        true => " An instance on which one seed was wrong is not solved by that config.",
        false => "",
    };
    Some(format!("{} (see tables/failures).{rule}", parts.join(", ")))
}

pub(super) fn failures(runs: &Runs) -> Option<String> {
    let mut counts = by_config(runs, |run| run.outcome == Outcome::Failed);
    counts.retain(|it| it.1 > 0);
    let all = Some(counts.iter().map(|it| it.1).sum()).filter(|&all| all > 0)?;
    let all = counted(all, "run");
    Some(format!(
        "{all} failed: {} (see tables/failures).",
        shares(&counts)
    ))
}

pub(super) fn disturbed(runs: &Runs) -> Option<String> {
    let counts = by_config(runs, Run::is_disturbed);
    let all = Some(counts.iter().map(|it| it.1).sum()).filter(|&all| all > 0)?;
    let has_cpu_clock = runs.rows.iter().all(|run| run.figures.has_cpu_clock);
    let advice = match has_cpu_clock && (runs.metric.is_cpu_time() || runs.metric.is_of_values()) {
        true => "The study counts CPU time, which leaves out the time that they lost.",
        false => "Make them again with --retry disturbed.",
    };
    Some(format!(
        "Other work on the machine disturbed {}: {}. {advice}",
        counted(all, "run"),
        shares(&counts)
    ))
}

pub(super) fn late(runs: &Runs, numbers: &mut Numbers) -> Vec<String> {
    if !runs.compares_solutions && !runs.metric.is_of_progress() {
        return Vec::new();
    }
    let late = progress::late(runs);
    numbers.set("SetAside", late.set_aside);
    numbers.set("LateCounted", late.counted);
    let mut sentences = Vec::new();
    if late.set_aside > 0 {
        sentences.push(format!(
            "In {}, an improvement came after the time limit and is set aside.",
            counted(late.set_aside, "run")
        ));
    }
    if late.counted > 0 && runs.compares_solutions {
        sentences.push(format!(
            "In {}, a value from after the time limit counts, since no earlier one is known.",
            counted(late.counted, "run")
        ));
    }
    sentences
}

/// An answer is a success or a solution. Wrong ones have their own sentence.
pub(super) fn trust(runs: &Runs, numbers: &mut Numbers) -> Option<String> {
    let is_answer = |run: &&Run| run.is_sound() && (run.is_solved() || run.figures.best.is_some());
    let answers = runs.rows.iter().filter(is_answer);
    let checked = answers.clone().filter(|run| run.is_checked).count();
    let trusted = answers.clone().count() - checked;
    numbers.set("Checked", checked);
    numbers.set("Trusted", trusted);
    let mut answers = Some(answers).filter(|_| checked + trusted > 0)?;
    let which = match runs.rows.iter().any(Run::is_wrong) {
        true => "other answer",
        false => "answer",
    };
    let mut sentence = format!(
        "Of {}, {} checked and {} taken on trust.",
        counted(checked + trusted, which),
        with_verb(checked, ["was", "were"]),
        with_verb(trusted, ["is", "are"]),
    );
    if answers
        .clone()
        .any(|run| run.is_checked && run.figures.bound.is_some())
    {
        sentence += " A check confirms a solution, and not that it is optimal.";
    } else if answers.any(|run| run.puzzle_clues.is_some() && runs.is_ours(run)) {
        sentence += " minclue verify checks the puzzles.";
    }
    Some(sentence)
}

fn with_verb(count: usize, [one, many]: [&str; 2]) -> String {
    format!(
        "{} {}",
        separated(count),
        if count == 1 { one } else { many }
    )
}

pub(super) fn exit_codes(runs: &Runs) -> Option<String> {
    let mut counts = by_config(runs, |run| run.is_solved() && run.rests_on_exit_code);
    counts.retain(|it| it.1 > 0);
    let all = counts.iter().map(|it| it.1).sum();
    (all > 0 && !runs.metric.is_of_values()).then(|| {
        format!(
            "In {} ({}), \"solved\" rests on the exit code alone. To read the solver's own \
             answer, give it a preset or patterns.",
            counted(all, "run"),
            shares(&counts)
        )
    })
}

/// Such a run counts as having found its solution at its end, which would be a false tie.
pub(crate) fn untimed(runs: &Runs) -> Option<String> {
    let is_untimed = |run: &&Run| {
        run.solutions
            .last()
            .is_some_and(|it| Some(it.0) == run.figures.time_used())
    };
    let count = runs.rows.iter().filter(is_untimed).count();
    (runs.metric.is_of_progress() && count > 0).then(|| {
        format!(
            "This cannot be trusted: for {}, the time of the best solution is not known, and the run's end stands for it. \
             A reparse that changes a value loses its time; --retry makes such runs again.",
            counted(count, "run")
        )
    })
}
