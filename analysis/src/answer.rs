//! The sentences that open a report: who solved most, who was fastest, and how surely.

use indexmap::IndexMap;

use crate::{
    Options,
    comparison::{self, MOST_TESTED_ALL_WAYS},
    costs::Costs,
    coverage::Coverage,
    runs::Runs,
    stats::shifted_geomean,
    status::Outcome,
    text::{counted, in_words, rounded, separated, some_of, with_separators},
};

const SIGNIFICANT: f64 = 0.05;

pub(crate) struct Answer {
    /// Why the tables cannot be taken at face value.
    pub caveat: Option<String>,
    pub sentences: Vec<String>,
}

struct Contest<'a> {
    runs: &'a Runs,
    costs: &'a Costs,
    coverage: &'a Coverage,
    options: &'a Options,
    /// Those that were given any instance.
    configs: Vec<usize>,
}

/// `disputed` counts the instances whose rows cannot all be right.
pub(crate) fn answer(
    runs: &Runs,
    costs: &Costs,
    coverage: &Coverage,
    options: &Options,
    disputed: usize,
) -> Answer {
    let configs = (0..runs.configs.len()).filter(|&it| coverage.count(it) > 0);
    let contest = Contest {
        runs,
        costs,
        coverage,
        options,
        configs: configs.collect(),
    };
    let mut sentences = Vec::new();
    if coverage.shared.is_empty() {
        sentences.extend(contest.each_alone());
    } else if !runs.rows.is_empty() {
        sentences.push(contest.most_solved() + &contest.doubts(disputed));
        sentences.extend(contest.best_mean());
    }
    Answer {
        caveat: contest.caveat(),
        sentences,
    }
}

impl Contest<'_> {
    fn name(&self, config: usize) -> &str {
        self.runs.config_name(config)
    }

    fn solves(&self, config: usize, instance: usize) -> bool {
        self.costs.by_config[config][instance].is_finite()
    }

    fn verb(&self) -> &'static str {
        match self.costs.metric.is_objective() {
            true => "found a value for",
            false => "solved",
        }
    }

    fn caveat(&self) -> Option<String> {
        if self.coverage.is_even() {
            return None;
        }
        if self.coverage.shared.is_empty() {
            return Some(
                "The inputs cover different instances, and none was given to every config, so they \
                 are not ranked and --common would leave nothing. Do they name instances alike?"
                    .into(),
            );
        }
        let mut by_count: IndexMap<usize, Vec<&str>> = IndexMap::new();
        for &config in &self.configs {
            let names = by_count.entry(self.coverage.count(config)).or_default();
            names.push(self.name(config));
        }
        let (fewest, names) = by_count.iter().min_by_key(|(count, _)| **count)?;
        Some(format!(
            "The inputs cover different instances: only {} of the {} went to every config ({} got {}). \
             The tables count what a config was not given as unsolved; give --common to compare on \
             the shared ones only.",
            separated(self.coverage.shared.len()),
            separated(self.runs.instances.len()),
            in_words(names),
            separated(*fewest),
        ))
    }

    fn each_alone(&self) -> Option<String> {
        let parts = self.configs.iter().map(|&config| {
            let (name, verb) = (self.name(config), self.verb());
            let solved = separated(self.costs.solved(config).count());
            format!(
                "{name} {verb} {solved} of its {}",
                counted(self.coverage.count(config), "instance")
            )
        });
        (!self.configs.is_empty()).then(|| some_of(parts) + ".")
    }

    fn most_solved(&self) -> String {
        let (shared, verb) = (&self.coverage.shared, self.verb());
        let mut by_count: IndexMap<usize, Vec<&str>> = IndexMap::new();
        for &config in &self.configs {
            let count = shared.iter().filter(|&&it| self.solves(config, it)).count();
            by_count.entry(count).or_default().push(self.name(config));
        }
        by_count.sort_by(|a, _, b, _| b.cmp(a));
        let mut ranks = by_count.iter();
        let (&most, leaders) = ranks.next().expect("some config has a row");
        let kind = if self.coverage.is_even() {
            "instance"
        } else {
            "shared instance"
        };
        let whole = counted(shared.len(), kind);
        let share = match most {
            0 => format!("none of the {whole}"),
            _ if most == shared.len() && most > 2 => format!("all {whole}"),
            _ => format!("{} of {whole}", separated(most)),
        };
        match (ranks.next(), self.configs.len()) {
            (None, 1) => format!("{} {verb} {share}", leaders[0]),
            (None, 2) => format!("Both configs {verb} {share}"),
            (None, count) => format!("Each of the {count} configs {verb} {share}"),
            (Some((&next, others)), _) => format!(
                "{} {verb} the most: {share}, against {} for {}",
                in_words(leaders),
                separated(next),
                in_words(others)
            ),
        }
    }

    /// The end of the sentence on who solved most.
    fn doubts(&self, disputed: usize) -> String {
        let rows = self.runs.rows.iter();
        let unknown = rows.filter(|run| run.outcome == Outcome::Unknown).count();
        let mut doubts = String::new();
        if unknown > 0 && !self.costs.metric.is_objective() {
            doubts += &format!(
                ", not counting {} of an unknown status",
                counted(unknown, "run")
            );
        }
        if disputed > 0 {
            doubts += &format!(
                ", but the answers conflict on {}",
                counted(disputed, "instance")
            );
        }
        if doubts.is_empty() {
            ".".into()
        } else {
            doubts + " (see the warnings)."
        }
    }

    /// The configs and instances on which means compare fairly. Where a short limit would pay, these
    /// are only the solved ones.
    fn field(&self) -> (Vec<usize>, Vec<usize>) {
        let shared = &self.coverage.shared;
        let solves_any = |&config: &usize| shared.iter().any(|&it| self.solves(config, it));
        let solvers = Vec::from_iter(self.configs.iter().copied().filter(solves_any));
        let is_level = self.costs.is_level_on(shared.iter().copied());
        if self.configs.len() == 1 || is_level && !solvers.is_empty() {
            return (self.configs.clone(), shared.clone());
        }
        let is_common = |&instance: &usize| solvers.iter().all(|&it| self.solves(it, instance));
        let common = shared.iter().copied().filter(is_common).collect();
        (solvers, common)
    }

    fn best_mean(&self) -> Vec<String> {
        let (configs, instances) = self.field();
        let metric = &self.costs.metric;
        if configs
            .iter()
            .all(|&it| self.costs.solved(it).next().is_none())
        {
            return Vec::new();
        }
        if instances.is_empty() {
            return vec!["Their limits differ and no instance was solved by all, so their means are not ranked.".into()];
        }
        let shift = self.options.shift_for(metric);
        let mean = |config: usize| {
            shifted_geomean(
                instances.iter().map(|&it| self.costs.charged[config][it]),
                shift,
            )
        };
        let mut ranked = Vec::from_iter(configs.iter().map(|&config| (config, mean(config))));
        ranked.sort_by(|a, b| a.1.total_cmp(&b.1));
        let show = |(config, mean)| self.show_mean(config, mean, &instances);
        let (measure, over) = (self.measure(), self.scope(&configs, &instances));
        let (best, name) = (ranked[0], self.name(ranked[0].0));
        let baseline =
            (self.options.baseline.as_ref()).and_then(|it| self.runs.configs.get_index_of(it));
        let baseline = baseline.filter(|it| configs.contains(it));
        let rival = ranked[1..].iter().find(|it| Some(it.0) == baseline);
        let Some(&rival) = rival.or(ranked.get(1)) else {
            let whose = if self.configs.len() == 1 {
                "Its".into()
            } else {
                format!("{name}'s")
            };
            return vec![format!("{whose} {measure}{over} is {}.", show(best))];
        };
        let other = self.name(rival.0);
        if rival.1 <= best.1 * (1.0 + 1e-12) {
            return vec![format!(
                "{name} and {other} share the best {measure}{over}, {}.",
                show(best)
            )];
        }
        let role = match configs.len() {
            _ if Some(rival.0) == baseline => " (the baseline)",
            2 => "",
            _ => " (the next best)",
        };
        let factor = factor(rival.1 / best.1);
        let claim = match (metric.is_objective(), metric.is_time()) {
            (true, _) => format!("{name} had the best values{over}, ahead of {other}{role}"),
            (_, true) => {
                format!("{name} was fastest{over}, by a factor of {factor} over {other}{role}")
            }
            _ => format!("{name} was lowest{over}, by a factor of {factor} under {other}{role}"),
        };
        let base = baseline.or((configs.len() > MOST_TESTED_ALL_WAYS).then_some(best.0));
        vec![
            format!(
                "{claim}: its {measure} is {}, against {}.",
                show(best),
                show(rival)
            ),
            self.significance(
                &comparison::pairs(&configs, base),
                &instances,
                (best.0, rival.0),
            ),
        ]
    }

    fn show_mean(&self, config: usize, mean: f64, instances: &[usize]) -> String {
        let metric = &self.costs.metric;
        let is_bound = instances.iter().any(|&it| !self.solves(config, it));
        let value = match metric.is_objective() {
            true => format!("{}%", with_separators(&rounded(100.0 * (mean - 1.0)))),
            false => metric.with_unit(with_separators(&rounded(mean))),
        };
        format!("{}{value}", if is_bound { "at least " } else { "" })
    }

    fn measure(&self) -> String {
        match &self.costs.metric {
            metric if metric.is_objective() => "mean distance from the best known value".into(),
            metric => format!("shifted geometric mean of {}", metric.name()),
        }
    }

    /// Names the instances of the means, unless they are all the shared ones.
    fn scope(&self, configs: &[usize], instances: &[usize]) -> String {
        let count = counted(instances.len(), "instance");
        match configs.len() {
            _ if instances.len() == self.coverage.shared.len() => String::new(),
            all if all == self.configs.len() => format!(" on the {count} that every config solved"),
            _ => {
                let names = Vec::from_iter(configs.iter().map(|&it| self.name(it)));
                format!(" on the {count} solved by {}", in_words(&names))
            }
        }
    }

    /// The winner was picked from the data, so its test is corrected for all that could have been.
    fn significance(
        &self,
        pairs: &[(usize, usize)],
        instances: &[usize],
        (best, rival): (usize, usize),
    ) -> String {
        let mut all = comparison::compare(self.costs, instances, pairs).into_iter();
        let ours = (all.find(|it| [(best, rival), (rival, best)].contains(&it.pair)))
            .expect("the best is tested against its rival");
        let p = match ours.p_holm {
            ..0.001 => "p < 0.001".to_owned(),
            p => format!("p = {p:.3}"),
        };
        let corrected = if pairs.len() > 1 {
            " after Holm's correction"
        } else {
            ""
        };
        let test = format!("Wilcoxon's signed-rank test, {p}{corrected}");
        // Even a config that wins all n instances has a p of 2 in 2^n, before the correction.
        let fewest_telling = (2.0 * pairs.len() as f64 / SIGNIFICANT).log2() as usize + 1;
        let favours_best = ours.test.leans_negative == (ours.pair.0 == best);
        match (ours.p_holm < SIGNIFICANT, favours_best) {
            (true, true) => format!("The difference is significant ({test})."),
            (true, false) => format!(
                "But instance by instance, {} is significantly better ({test}).",
                self.name(rival)
            ),
            _ if instances.len() < fewest_telling => format!(
                "The difference is not significant ({test}); that would take at least {fewest_telling} instances."
            ),
            _ => format!("The difference is not significant ({test})."),
        }
    }
}

/// With enough digits to differ from 1.
fn factor(ratio: f64) -> String {
    match ratio {
        ..1.0005 => "less than 1.001".to_owned(),
        ..1.02 => format!("{ratio:.3}"),
        _ => with_separators(&rounded(ratio)),
    }
}
