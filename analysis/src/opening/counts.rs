//! Who was given which instances, and who solved most of them.

use indexmap::IndexMap;

use crate::{
    status::Outcome,
    study::Study,
    text::{counted, in_words, separated, some_of},
};

/// The configs that were given any instance.
pub(super) fn entrants(study: &Study<'_, '_>) -> Vec<usize> {
    let configs = 0..study.runs.configs.len();
    configs.filter(|&it| study.coverage.count(it) > 0).collect()
}

/// How many of the shared instances the config solved.
pub(super) fn solved(study: &Study<'_, '_>, config: usize) -> usize {
    let shared = study.coverage.shared.iter();
    shared.filter(|&&it| study.costs.solves(config, it)).count()
}

fn names_by_count<'a>(
    study: &Study<'a, '_>,
    count: impl Fn(usize) -> usize,
) -> IndexMap<usize, Vec<&'a str>> {
    let mut by_count: IndexMap<usize, Vec<&str>> = IndexMap::new();
    for config in entrants(study) {
        let names = by_count.entry(count(config)).or_default();
        names.push(study.runs.config_name(config));
    }
    by_count.sort_by(|a, _, b, _| b.cmp(a));
    by_count
}

pub(super) fn uneven_coverage(study: &Study<'_, '_>) -> Option<String> {
    let coverage = study.coverage;
    if coverage.is_even() {
        return None;
    }
    if coverage.shared.is_empty() {
        return Some(
            "The inputs cover different instances, and none was given to every config, so they \
             are not ranked and --common would leave nothing. Do they name instances alike?"
                .into(),
        );
    }
    let (fewest, names) = names_by_count(study, |it| coverage.count(it)).pop()?;
    Some(format!(
        "The inputs cover different instances: only {} of the {} went to every config ({} got {}). \
         The tables count what a config was not given as unsolved; give --common to compare on \
         the shared ones only.",
        separated(coverage.shared.len()),
        separated(study.runs.instances.len()),
        in_words(&names),
        separated(fewest),
    ))
}

pub(super) fn each_alone(study: &Study<'_, '_>) -> Option<String> {
    let configs = entrants(study);
    let parts = configs.iter().map(|&config| {
        format!(
            "{} {} {} of its {}",
            study.runs.config_name(config),
            study.costs.metric.verb(),
            separated(study.costs.solved(config).count()),
            counted(study.coverage.count(config), "instance")
        )
    });
    (!configs.is_empty()).then(|| some_of(parts) + ".")
}

pub(super) fn most_solved(study: &Study<'_, '_>, disputed: usize) -> String {
    let (shared, verb) = (study.coverage.shared.len(), study.costs.metric.verb());
    let by_count = names_by_count(study, |config| solved(study, config));
    let mut ranks = by_count.iter();
    let (&most, leaders) = ranks.next().expect("some config has a row");
    let whole = match study.coverage.is_even() {
        true => counted(shared, "instance"),
        false => counted(shared, "shared instance"),
    };
    let share = match most {
        0 => format!("none of the {whole}"),
        _ if most == shared && most > 2 => format!("all {whole}"),
        _ => format!("{} of {whole}", separated(most)),
    };
    let claim = match (ranks.next(), leaders.len()) {
        (None, 1) => format!("{} {verb} {share}", leaders[0]),
        (None, 2) => format!("Both configs {verb} {share}"),
        (None, count) => format!("Each of the {count} configs {verb} {share}"),
        (Some((&next, others)), _) => format!(
            "{} {verb} the most: {share}, against {} for {}",
            in_words(leaders),
            separated(next),
            in_words(others)
        ),
    };
    claim + &not_counted(study, disputed) + &other_metric(study, most)
}

/// The end of the sentence on who solved most.
fn not_counted(study: &Study<'_, '_>, disputed: usize) -> String {
    let count = |outcome| {
        let rows = study.runs.rows.iter().filter(|run| run.outcome == outcome);
        Some(rows.count()).filter(|&it| it > 0 && !study.costs.metric.is_of_values())
    };
    let (open, unknown) = (count(Outcome::Open), count(Outcome::Unknown));
    let mut end = String::new();
    if let Some(open) = open {
        let runs = counted(open, "feasible run");
        end += &format!(", not counting {runs} with an open gap (see --gap)");
    }
    if let Some(unknown) = unknown {
        let runs = counted(unknown, "run");
        end += &format!(", not counting {runs} of an unknown status");
    }
    if disputed > 0 {
        let instances = counted(disputed, "instance");
        end += &format!(", but the answers conflict on {instances}");
    }
    match unknown.is_some() || disputed > 0 {
        true => end + " (see the warnings).",
        false => end + ".",
    }
}

fn other_metric(study: &Study<'_, '_>, most_solved: usize) -> String {
    let has_values =
        || (study.runs.rows.iter()).any(|it| it.is_sound() && it.figures.best.is_some());
    let is_helpful = most_solved == 0 && !study.costs.metric.is_of_values();
    match is_helpful && study.runs.configs.len() > 1 && has_values() {
        true => " --metric best_solution compares their solutions.".into(),
        false => String::new(),
    }
}
