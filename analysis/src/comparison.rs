//! Paired tests between configs.

use crate::{
    costs::Costs,
    stats::{holm, wilcoxon},
};

/// With more configs than this, each is tested against the best one only.
pub(crate) const MOST_TESTED_ALL_WAYS: usize = 10;

pub(crate) struct Comparison {
    pub pair: (usize, usize),
    pub test: wilcoxon::Test,
    /// Its p-value, corrected for all tests that were made with it.
    pub p_holm: f64,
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

pub(crate) fn compare(
    costs: &Costs,
    instances: &[usize],
    pairs: &[(usize, usize)],
) -> Vec<Comparison> {
    let test = |&pair: &(usize, usize)| {
        let differences = instances.iter().map(|&it| log_ratio(costs, pair, it));
        wilcoxon::test(&Vec::from_iter(differences))
    };
    let tests = Vec::from_iter(pairs.iter().map(test));
    let adjusted = holm(&Vec::from_iter(tests.iter().map(|test| test.p_value)));
    let all = pairs.iter().zip(tests).zip(adjusted);
    all.map(|((&pair, test), p_holm)| Comparison { pair, test, p_holm })
        .collect()
}

/// An unsolved instance never wins, however short its limit was.
fn log_ratio(costs: &Costs, (a, b): (usize, usize), instance: usize) -> f64 {
    let charge = |config: usize| costs.charged[config][instance];
    let (a, b) = match (costs.by_config[a][instance], costs.by_config[b][instance]) {
        (f64::INFINITY, f64::INFINITY) => return 0.0,
        (f64::INFINITY, cost) => (charge(a).max(cost), cost),
        (cost, f64::INFINITY) => (cost, charge(b).max(cost)),
        both => both,
    };
    // A factor has exactly the same size in both directions, which `ln(a / b)` would not give it.
    (a.max(b) / a.min(b)).ln().copysign(a - b)
}
