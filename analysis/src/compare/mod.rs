//! Old against new: what changed, and whether the new is worse.

mod changes;

use std::path::Path;

use self::changes::{CLEARLY, CLEARLY_OF_VALUES, Change, Kind};
use crate::{
    Error, FileNames, Options,
    comparison::{self, Comparison},
    disturbance::uneven_shares,
    opening::{
        Opening, Weight, doubts,
        ranking::{measure, show_mean, test_in_words},
    },
    report::{Front, report_with},
    runs::Runs,
    sections::{Content, Item, Section, pairs::scatter},
    study::Study,
    table::{Column, Table},
    text::{counted, percent, separated, some_of},
};

/// Two runs of one program differ by some percent, day to day.
const MARGIN: f64 = 0.05;
/// Starting a process varies by as much.
const LEAST_SECONDS: f64 = 0.01;
const MOST_PLOTS: usize = 24;

/// What [`compare`] has found.
pub struct Verdict {
    /// For the terminal. It ends with a newline.
    pub text: String,
    /// The new side has lost an instance, is wrong or in conflict with the old, or is slower.
    pub is_worse: bool,
}

/// Sets each config of `new` against its namesake in `old`, and writes a report into `out`.
/// A significant slowdown counts if it exceeds `margin`, which is a share of the old mean.
pub fn compare(
    [old, new]: [&Path; 2],
    out: &Path,
    options: &Options,
    margin: Option<f64>,
) -> Result<Verdict, Error> {
    let mut options = options.clone();
    if options.prefix.is_empty() {
        options.prefix = vec!["old".into(), "new".into()];
    }
    let on_both_sides = |label| {
        options
            .prefix
            .iter()
            .map(move |side| format!("{side} {label}"))
    };
    options.configs = options.configs.iter().flat_map(on_both_sides).collect();
    options.baseline = None;
    let (text, is_worse) = report_with(&[old, new], out, &options, |study, _| {
        front(study, margin, out)
    })?;
    Ok(Verdict { text, is_worse })
}

/// A config's label without the name of its side.
fn label<'a>(study: &Study<'a, '_>, config: usize) -> &'a str {
    let side = &study.options.prefix[study.runs.configs[config].input];
    let name = study.runs.config_name(config);
    name.strip_prefix(side.as_str())
        .map_or(name, str::trim_start)
}

/// Each old config with its new one. A lone config on each side may have any name.
fn pairs(study: &Study<'_, '_>) -> Result<Vec<(usize, usize)>, Error> {
    let configs = &study.runs.configs;
    let [old, new] = [0, 1]
        .map(|side| Vec::from_iter((0..configs.len()).filter(|&it| configs[it].input == side)));
    let namesake = |&old: &usize| {
        Some((
            old,
            *new.iter()
                .find(|&&it| label(study, it) == label(study, old))?,
        ))
    };
    let pairs = match (&old[..], &new[..]) {
        (&[old], &[new]) => vec![(old, new)],
        _ => old.iter().filter_map(namesake).collect(),
    };
    let [of_old, of_new] =
        [&old, &new].map(
            |side| match some_of(side.iter().map(|&it| label(study, it))) {
                labels if labels.is_empty() => "none".to_owned(),
                labels => labels,
            },
        );
    let cause = if pairs.is_empty() {
        format!("the two share no config: the old has {of_old}, and the new has {of_new}")
    } else if !pairs
        .iter()
        .any(|&(old, new)| study.coverage.overlap(old, new))
    {
        "the two share no instance. Do they name instances alike?".to_owned()
    } else if pairs.iter().all(|it| configs[it.0].rows.is_empty()) {
        "the old one has no runs yet".to_owned()
    } else if let Some(&(old, _)) = pairs.iter().find(|it| lacks_metric(study.runs, it.0)) {
        let (config, metric) = (study.runs.config_name(old), study.costs.metric.name());
        format!(
            "no run of {config} has a value of {metric}, so nothing could be compared. Does the solver report it?"
        )
    } else {
        return Ok(pairs);
    };
    Err(Error::Options(cause))
}

fn lacks_metric(runs: &Runs, config: usize) -> bool {
    let rows = || runs.configs[config].rows.iter().map(|&it| &runs.rows[it]);
    rows().any(|it| it.claims_success) && rows().all(|it| runs.metric.of(&it.figures).is_none())
}

fn front<'a>(
    study: &Study<'a, '_>,
    margin: Option<f64>,
    out: &Path,
) -> Result<Front<'a, bool>, Error> {
    let (runs, pairs) = (study.runs, pairs(study)?);
    let mut changes = Vec::from_iter(pairs.iter().flat_map(|&pair| changes::find(study, pair)));
    changes.sort_by_key(|change| change.kind);
    let speeds = speeds(study, &pairs, margin);
    let faults = faults(study, &changes, &speeds);

    let mut opening = Opening::default();
    let [old, new] = [0, 1].map(|side| &study.options.prefix[side]);
    let is_in_doubt =
        |it: &Speed| it.test.may_be_disturbance() && it.is_behind() && it.exceeds_margin;
    match faults.is_empty() {
        true if speeds.iter().any(is_in_doubt) => opening.say(
            Weight::Alarm,
            [format!(
                "Undecided: {new} was slower than {old}, but on a busy machine."
            )],
        ),
        true => opening.say(Weight::Answer, [format!("{new} is no worse than {old}.")]),
        false => opening.say(
            Weight::Alarm,
            [format!("{new} is worse than {old}: {}.", faults.join(", "))],
        ),
    }
    opening.say(Weight::Alarm, doubts::wrong_answers(runs));
    opening.say(Weight::Alarm, unpaired(study, &pairs));
    opening.say(Weight::Answer, tally(study, &changes));
    opening.say(
        Weight::Answer,
        speeds
            .iter()
            .filter_map(|it| it.sentence(study, pairs.len())),
    );
    opening.qualify(study);

    let (mut items, mut names) = (
        vec![table(study, changes, pairs.len() > 1)],
        FileNames::default(),
    );
    for &pair in pairs.iter().take(MOST_PLOTS) {
        let plot = scatter(study, pair, &mut names);
        let mut plot = plot.map_err(|cause| Error::Write {
            file: out.into(),
            cause,
        })?;
        plot.stem = plot.stem.replace("scatter", "changes");
        items.push(plot);
    }
    let section = Section {
        title: "Changes",
        items,
        is_folded: false,
    };
    Ok((opening, Some(section), !faults.is_empty()))
}

/// Why the new side is worse.
fn faults(study: &Study<'_, '_>, changes: &[Change], speeds: &[Speed]) -> Vec<String> {
    let runs: &Runs = study.runs;
    let wrong = runs
        .rows
        .iter()
        .filter(|it| it.is_wrong() && runs.configs[it.config].input == 1);
    let with = |kind| changes.iter().filter(|it| it.kind == kind).count();
    let counts = [
        (wrong.count(), "wrong answer"),
        (with(Kind::Different), "conflicting answer"),
        (with(Kind::Lost), "lost instance"),
    ];
    let counts = counts.into_iter().filter(|it| it.0 > 0);
    let mut faults = Vec::from_iter(counts.map(|(count, noun)| counted(count, noun)));
    if speeds.iter().any(Speed::is_slowdown) {
        let slower = Kind::Slower.name(&study.costs.metric);
        faults.push(format!("significantly {slower} runs"));
    }
    faults
}

fn unpaired(study: &Study<'_, '_>, pairs: &[(usize, usize)]) -> Option<String> {
    let is_alone = |&config: &usize| pairs.iter().all(|it| it.0 != config && it.1 != config);
    let alone = (0..study.runs.configs.len()).filter(is_alone);
    let names =
        Some(some_of(alone.map(|it| study.runs.config_name(it)))).filter(|it| !it.is_empty())?;
    Some(format!(
        "These have no namesake on the other side, and are not compared: {names}."
    ))
}

fn tally(study: &Study<'_, '_>, changes: &[Change]) -> [String; 1] {
    let kinds = changes.chunk_by(|a, b| a.kind == b.kind);
    let parts = kinds.map(|alike| {
        format!(
            "{} {}",
            separated(alike.len()),
            alike[0].kind.name(&study.costs.metric)
        )
    });
    let instances = counted(study.runs.instances.len(), "instance");
    [match changes.is_empty() {
        true => format!("No clear change on any of {instances}."),
        false => format!("Clear changes among {instances}: {}.", some_of(parts)),
    }]
}

/// A pair on the instances that both solved.
struct Speed {
    test: Comparison,
    instance_count: usize,
    /// The old and the new one.
    means: [f64; 2],
    exceeds_margin: bool,
}

fn speeds(study: &Study<'_, '_>, pairs: &[(usize, usize)], margin: Option<f64>) -> Vec<Speed> {
    let (costs, all) = (study.costs, 0..study.runs.instances.len());
    let solved = |&(old, new): &(usize, usize)| {
        Vec::from_iter(
            all.clone()
                .filter(|&it| costs.solves(old, it) && costs.solves(new, it)),
        )
    };
    let solved = Vec::from_iter(pairs.iter().map(solved));
    let of_pair = |pair| &solved[pairs.iter().position(|&it| it == pair).unwrap_or(0)][..];
    let tests = comparison::compare(costs, study.hopeful, pairs, of_pair);
    let margin = margin.unwrap_or(if costs.metric.is_objective() {
        0.0
    } else {
        MARGIN
    });
    let least = if costs.metric.is_time() && margin > 0.0 {
        LEAST_SECONDS
    } else {
        0.0
    };
    let speed = |(test, instances): (Comparison, &Vec<usize>)| {
        let [old, new] =
            [test.pair.0, test.pair.1].map(|it| costs.mean(it, instances, study.shift()));
        Speed {
            test,
            instance_count: instances.len(),
            means: [old, new],
            exceeds_margin: new - old > f64::max(margin * old, least),
        }
    };
    tests.into_iter().zip(&solved).map(speed).collect()
}

impl Speed {
    fn is_behind(&self) -> bool {
        self.test.ahead() == self.test.pair.0
    }

    fn is_slowdown(&self) -> bool {
        self.test.is_significant() && self.is_behind() && self.exceeds_margin
    }

    fn sentence(&self, study: &Study<'_, '_>, test_count: usize) -> Option<String> {
        let (metric, count) = (
            &study.costs.metric,
            Some(self.instance_count).filter(|&it| it > 0)?,
        );
        let (test, fewest) = (
            test_in_words(&self.test, test_count),
            comparison::fewest_telling(test_count),
        );
        let direction = if self.is_behind() {
            Kind::Slower
        } else {
            Kind::Faster
        }
        .name(metric);
        let mut finding = match self.test.is_significant() {
            true if self.is_behind() && !self.exceeds_margin => {
                format!("That is significantly {direction} ({test}), but within the margin")
            }
            true => format!("That is significantly {direction} ({test})"),
            false if self.test.may_be_disturbance() => {
                "The time that runs lost to other work on the machine could explain that".to_owned()
            }
            false if count < fewest => {
                format!("A significant change would take at least {fewest} instances")
            }
            false => format!("That is not significant ({test})"),
        };
        if self.test.is_significant() && uneven_shares(study.runs).is_some() {
            finding += ", but the configs got very different shares of a CPU (see the warnings)";
        }
        let [old, new] = self.means.map(|mean| show_mean(metric, mean));
        let whose = if test_count > 1 {
            format!(" of {}", label(study, self.test.pair.1))
        } else {
            String::new()
        };
        Some(format!(
            "On the {}{whose} {} on both sides, the {} went from {old} to {new}. {finding}.",
            counted(count, "instance"),
            metric.adjective(),
            measure(metric),
        ))
    }
}

fn table<'a>(study: &Study<'a, '_>, changes: Vec<Change>, has_configs: bool) -> Item<'a> {
    let (metric, sides) = (&study.costs.metric, &study.options.prefix);
    let rows = changes.into_iter().map(
        |Change {
             kind,
             instance,
             config,
             results: [old, new],
             ratio,
         }| {
            vec![
                kind.name(metric).into(),
                study.runs.instance_name(instance).into(),
                label(study, config).into(),
                old.into(),
                new.into(),
                ratio.into(),
            ]
        },
    );
    let columns = [
        Column::new("change", "change"),
        Column::new("instance", "instance"),
        Column::new("config", "config")
            .shown_if(has_configs)
            .beside("instance"),
        Column::new("old", &sides[0]),
        Column::new("new", &sides[1]),
        Column::new("ratio", "ratio").decimals(2),
    ];
    let (name, (factor, seconds)) = (metric.name(), CLEARLY);
    let caption = match (metric.is_objective(), metric.is_time()) {
        (true, _) => format!(
            "The figures are gaps to the best known value. One has clearly changed if it did by {} of that value.",
            percent(CLEARLY_OF_VALUES)
        ),
        (_, true) => format!(
            "The {name} has clearly changed if it did by a factor of {factor}, and by {seconds} s."
        ),
        _ => format!("The {name} has clearly changed if it did by a factor of {factor}."),
    };
    let table = Content::Table(Table::new(columns, rows));
    Item::new("tables/changes", "What changed", caption, table).printed_if(true)
}
