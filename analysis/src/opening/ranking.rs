//! Who has the best mean, and whom it surely beats.

use super::{counts::entrants, numbers::Numbers};
use crate::{
    comparison::{self, Comparison, MOST_TESTED_ALL_WAYS},
    costs::Costs,
    disturbance::uneven_shares,
    metric::Metric,
    runs::Run,
    study::Study,
    text::{counted, in_words, rounded, some_of, with_separators},
};

/// A config with its mean.
type Place = (usize, f64);

pub(super) struct Ranking<'a> {
    study: &'a Study<'a, 'a>,
    entrant_count: usize,
    /// The configs and instances on which means compare fairly. Where a short limit would pay,
    /// these are only the solved ones.
    configs: Vec<usize>,
    instances: Vec<usize>,
}

impl<'a> Ranking<'a> {
    pub fn new(study: &'a Study<'a, 'a>) -> Self {
        let (costs, mut instances) = (study.costs, study.coverage.shared.clone());
        let mut configs = entrants(study);
        let entrant_count = configs.len();
        let solves_any = |config: usize| instances.iter().any(|&it| costs.solves(config, it));
        let is_level = costs.is_level_on(instances.iter().copied());
        if entrant_count > 1 && !(is_level && configs.iter().any(|&it| solves_any(it))) {
            configs.retain(|&it| solves_any(it));
            instances.retain(|&instance| configs.iter().all(|&it| costs.solves(it, instance)));
        }
        Self {
            study,
            entrant_count,
            configs,
            instances,
        }
    }

    fn name(&self, config: usize) -> &str {
        self.study.runs.config_name(config)
    }

    fn names(&self, configs: impl IntoIterator<Item = usize>) -> String {
        in_words(&Vec::from_iter(configs.into_iter().map(|it| self.name(it))))
    }

    fn ranked(&self, costs: &Costs) -> Vec<Place> {
        let place = |&it: &usize| (it, costs.mean(it, &self.instances, self.study.shift()));
        let mut ranked = Vec::from_iter(self.configs.iter().map(place));
        ranked.sort_by(|a, b| a.1.total_cmp(&b.1));
        ranked
    }

    fn show(&self, costs: &Costs, (config, mean): Place) -> String {
        let is_bound = self.instances.iter().any(|&it| !costs.solves(config, it));
        let value = show_mean(&costs.metric, mean);
        format!("{}{value}", if is_bound { "at least " } else { "" })
    }

    pub fn sentences(&self, numbers: &mut Numbers) -> Vec<String> {
        let (costs, may_win) = (self.study.costs, self.study.may_win());
        if (self.configs.iter()).all(|&it| costs.solved(it).next().is_none()) {
            return Vec::new();
        }
        if self.instances.is_empty() {
            return vec!["Their limits differ and no instance was solved by all, so their means are not ranked.".into()];
        }
        let mut ranked = self.ranked(costs);
        numbers.set("MeanInstances", self.instances.len());
        for &(config, mean) in &ranked {
            numbers.of_config("Mean", config, show_mean(&costs.metric, mean));
        }
        let barred = ranked.iter().take_while(|it| !may_win[it.0]).count();
        let barred = Vec::from_iter(ranked.drain(..barred).map(|it| it.0));
        let mut sentences = self.verdict(&ranked, numbers);
        if !barred.is_empty() {
            let names = self.names(barred);
            sentences.push(format!("Wrong answers keep {names} from first place."));
        }
        sentences.extend(self.order_with_cuts(numbers));
        sentences
    }

    fn verdict(&self, ranked: &[Place], numbers: &mut Numbers) -> Vec<String> {
        let (costs, metric) = (self.study.costs, &self.study.costs.metric);
        let Some((&best, others)) = ranked.split_first() else {
            return Vec::new();
        };
        let (measure, over, name) = (measure(metric), self.scope(), self.name(best.0));
        let of_best = self.show(costs, best);
        numbers.text("Best", name);
        numbers.text("BestMean", show_mean(metric, best.1));
        let baseline = self.study.baseline().filter(|it| self.configs.contains(it));
        let rival = others.iter().find(|it| Some(it.0) == baseline);
        let Some(&rival) = rival.or(others.first()) else {
            return vec![match self.entrant_count {
                1 => format!("Its {measure}{over} is {of_best}."),
                _ => format!("{name}'s {measure}{over} is {of_best}."),
            }];
        };
        let (other, factor) = (self.name(rival.0), factor(rival.1 / best.1));
        numbers.text("Rival", other);
        numbers.text("RivalMean", show_mean(metric, rival.1));
        numbers.text("Factor", &factor);
        let base = baseline.or((self.configs.len() > MOST_TESTED_ALL_WAYS).then_some(best.0));
        // The winner was picked from the data, so its test is corrected for all that could have been.
        let tests = (self.study).compare(&self.instances, &comparison::pairs(&self.configs, base));
        let beaten = self.beaten(&tests, best.0, others, numbers);
        if rival.1 <= best.1 * (1.0 + 1e-12) {
            let tie = format!("{name} and {other} share the best {measure}{over}, {of_best}.");
            return [tie].into_iter().chain(beaten).collect();
        }
        let role = match self.configs.len() {
            _ if Some(rival.0) == baseline => " (the baseline)",
            2 => "",
            _ => " (the next best)",
        };
        let claim = match metric {
            Metric::Objective(_) => {
                format!("{name} had the best values{over}, ahead of {other}{role}")
            }
            _ if metric.tells_speed() => {
                format!("{name} was fastest{over}, by a factor of {factor} over {other}{role}")
            }
            _ => format!("{name} was lowest{over}, by a factor of {factor} under {other}{role}"),
        };
        let of_rival = self.show(costs, rival);
        let mut sentences = vec![format!(
            "{claim}: its {measure} is {of_best}, against {of_rival}."
        )];
        // With a baseline that may not win, the two were not tested against each other.
        if let Some(test) = tests.iter().find(|it| it.is_of(best.0, rival.0)) {
            numbers.text("P", test.p_in_words());
            sentences.push(self.significance(test, best.0, tests.len()));
        }
        sentences.extend(beaten);
        sentences
    }

    /// Names the instances of the means, unless they are all the shared ones.
    fn scope(&self) -> String {
        let count = counted(self.instances.len(), "instance");
        match self.configs.len() {
            _ if self.instances.len() == self.study.coverage.shared.len() => String::new(),
            all if all == self.entrant_count => format!(" on the {count} that every config solved"),
            _ => format!(
                " on the {count} solved by {}",
                self.names(self.configs.clone())
            ),
        }
    }

    fn significance(&self, ours: &Comparison, best: usize, test_count: usize) -> String {
        let test = test_in_words(ours, test_count);
        let fewest = comparison::fewest_telling(test_count);
        let (runs, (a, b)) = (self.study.runs, ours.pair);
        let proviso = match runs
            .of_config(a)
            .chain(runs.of_config(b))
            .any(Run::is_disturbed)
        {
            _ if uneven_shares(runs).is_some() => {
                ", but the configs got very different shares of a CPU (see the warnings)"
            }
            true => ", even allowing for the time that disturbed runs lost",
            false => "",
        };
        match (ours.is_significant(), ours.ahead() == best) {
            (true, true) => format!("The difference is significant ({test}){proviso}."),
            (true, false) => format!(
                "But instance by instance, {} is significantly better ({test}){proviso}.",
                self.name(ours.ahead())
            ),
            _ if ours.may_be_disturbance() => {
                "The time that runs lost to other work on the machine could explain the difference."
                    .into()
            }
            _ if self.instances.len() < fewest => format!(
                "The difference is not significant ({test}); that would take at least {fewest} instances."
            ),
            _ => format!("The difference is not significant ({test})."),
        }
    }

    /// Which of the others the best config surely beats, if it was tested against several.
    fn beaten(
        &self,
        tests: &[Comparison],
        best: usize,
        others: &[Place],
        numbers: &mut Numbers,
    ) -> Option<String> {
        let outcome = |&(other, _): &Place| {
            let test = tests.iter().find(|it| it.is_of(best, other))?;
            Some((other, test.is_significant() && test.ahead() == best))
        };
        let outcomes = Vec::from_iter(others.iter().filter_map(outcome));
        let with = |wanted| {
            let configs = outcomes.iter().filter(move |it| it.1 == wanted);
            some_of(configs.map(|it| self.name(it.0)))
        };
        let (name, beaten, rest) = (self.name(best), with(true), with(false));
        numbers.text("Beaten", &beaten);
        (outcomes.len() > 1 && !beaten.is_empty()).then(|| match rest.as_str() {
            "" => format!("{name} is significantly ahead of all the others."),
            _ => format!("{name} is significantly ahead of {beaten}, but not of {rest}."),
        })
    }

    /// `runtime` leaves out the time to make the cuts, which may be what decides.
    fn order_with_cuts(&self, numbers: &mut Numbers) -> Option<String> {
        let Study { runs, costs, .. } = *self.study;
        if costs.metric != Metric::Runtime
            || runs.rows.iter().all(|it| it.figures.cut_time.is_none())
        {
            return None;
        }
        let total = Costs::new(runs, Metric::TotalTime);
        let (without, with) = (self.ranked(costs), self.ranked(&total));
        for &(config, mean) in &with {
            numbers.of_config("TotalMean", config, show_mean(&total.metric, mean));
        }
        let places = with
            .iter()
            .map(|&it| format!("{} ({})", self.name(it.0), self.show(&total, it)));
        (with.iter().zip(without).any(|(a, b)| a.0 != b.0)).then(|| {
            let places = some_of(places);
            format!(
                "With the time to make the cuts, the order changes. From the fastest: {places}."
            )
        })
    }
}

/// Such as "Wilcoxon's signed-rank test, p = 0.016".
pub(crate) fn test_in_words(test: &Comparison, test_count: usize) -> String {
    let corrected = if test_count > 1 {
        " after Holm's correction"
    } else {
        ""
    };
    format!(
        "Wilcoxon's signed-rank test, {}{corrected}",
        test.p_in_words()
    )
}

pub(crate) fn measure(metric: &Metric) -> String {
    match metric.is_objective() {
        true => "mean distance from the best known value".into(),
        false => format!("shifted geometric mean of {}", metric.name()),
    }
}

pub(crate) fn show_mean(metric: &Metric, mean: f64) -> String {
    match metric.is_objective() {
        true => format!("{}%", with_separators(&rounded(100.0 * (mean - 1.0)))),
        false => metric.with_unit(with_separators(&rounded(mean))),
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
