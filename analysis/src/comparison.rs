//! Paired tests between configs.

use crate::{
    costs::Costs,
    stats::{holm, wilcoxon},
};

/// With more configs than this, each is tested against the best one only.
pub(crate) const MOST_TESTED_ALL_WAYS: usize = 10;
const SIGNIFICANT: f64 = 0.05;

pub(crate) struct Comparison {
    pub pair: (usize, usize),
    pub test: wilcoxon::Test,
    /// Its p-value, corrected for all tests that were made with it.
    pub p_holm: f64,
    /// The same, had the config that is behind lost no time to others. It is never lower.
    pub p_undisturbed: f64,
}

impl Comparison {
    /// The config that the test favours, however slightly.
    pub fn ahead(&self) -> usize {
        if self.test.leans_negative {
            self.pair.0
        } else {
            self.pair.1
        }
    }

    pub fn is_significant(&self) -> bool {
        self.p_undisturbed < SIGNIFICANT
    }

    /// Whether it would be significant, but for the time that runs lost.
    pub fn may_be_disturbance(&self) -> bool {
        self.p_holm < SIGNIFICANT && !self.is_significant()
    }

    pub fn is_of(&self, one: usize, other: usize) -> bool {
        [(one, other), (other, one)].contains(&self.pair)
    }

    /// Such as "p = 0.016".
    pub fn p_in_words(&self) -> String {
        match self.p_holm {
            ..0.001 => "p < 0.001".to_owned(),
            p => format!("p = {p:.3}"),
        }
    }
}

/// The fewest instances on which one of so many tests can be significant. Even a config that wins
/// all n has a p of 2 in 2^n, before the correction.
pub(crate) fn fewest_telling(tests: usize) -> usize {
    (2.0 * tests as f64 / SIGNIFICANT).log2() as usize + 1
}

/// Each config with the base, or else with each later one.
pub(crate) fn pairs(configs: &[usize], base: Option<usize>) -> Vec<(usize, usize)> {
    let with_later = |(at, &a): (usize, &usize)| configs[at + 1..].iter().map(move |&b| (a, b));
    match base {
        Some(base) => (configs
            .iter()
            .filter(|&&it| it != base)
            .map(|&it| (it, base)))
        .collect(),
        None => configs.iter().enumerate().flat_map(with_later).collect(),
    }
}

/// Tests each pair on its instances. `hopeful` are the costs without the time that runs lost.
pub(crate) fn compare<'a>(
    costs: &Costs,
    hopeful: Option<&Costs>,
    pairs: &[(usize, usize)],
    instances: impl Fn((usize, usize)) -> &'a [usize],
) -> Vec<Comparison> {
    let test = |pair: (usize, usize), costs: [&Costs; 2]| {
        let differences = instances(pair).iter().map(|&it| log_ratio(costs, pair, it));
        wilcoxon::test(&Vec::from_iter(differences))
    };
    let tests = Vec::from_iter(pairs.iter().map(|&pair| test(pair, [costs; 2])));
    let p_undisturbed = |(&pair, measured): (&(usize, usize), &wilcoxon::Test)| {
        let again = match (hopeful, measured.leans_negative) {
            (Some(hopeful), true) => test(pair, [costs, hopeful]),
            (Some(hopeful), false) => test(pair, [hopeful, costs]),
            (None, _) => return measured.p_value,
        };
        match again.leans_negative == measured.leans_negative {
            true => again.p_value.max(measured.p_value),
            false => 1.0,
        }
    };
    let undisturbed = holm(&Vec::from_iter(pairs.iter().zip(&tests).map(p_undisturbed)));
    let adjusted = holm(&Vec::from_iter(tests.iter().map(|test| test.p_value)));
    let all = pairs
        .iter()
        .zip(tests)
        .zip(adjusted.into_iter().zip(undisturbed));
    all.map(|((&pair, test), (p_holm, p_undisturbed))| Comparison {
        pair,
        test,
        p_holm,
        p_undisturbed,
    })
    .collect()
}

/// An unsolved instance never wins, however short its limit was.
fn log_ratio([of_a, of_b]: [&Costs; 2], (a, b): (usize, usize), instance: usize) -> f64 {
    let (a, b) = match (of_a.by_config[a][instance], of_b.by_config[b][instance]) {
        (f64::INFINITY, f64::INFINITY) => return 0.0,
        (f64::INFINITY, cost) => (of_a.charged[a][instance].max(cost), cost),
        (cost, f64::INFINITY) => (cost, of_b.charged[b][instance].max(cost)),
        both => both,
    };
    // A factor has exactly the same size in both directions, which `ln(a / b)` would not give it.
    (a.max(b) / a.min(b)).ln().copysign(a - b)
}
