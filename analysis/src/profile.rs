//! Performance profiles, after Dolan and Moré, "Benchmarking optimization software with performance
//! profiles" (2002).

use std::collections::{HashMap, HashSet};

use crate::{
    runs::{Config, Run, Runs},
    table::{Cell, Table},
};

/// The share of all instances that a config solves within `tau` times the best config's cost.
pub(crate) struct Curve {
    pub config: String,
    /// `(tau, fraction)` at tau 1, and wherever the curve rises.
    pub steps: Vec<(f64, f64)>,
}

/// One curve a config. `cost` gives a solved run's positive cost, if it is known.
pub(crate) fn curves(runs: &Runs, cost: impl Fn(&Run) -> Option<f64>) -> Vec<Curve> {
    let costs: Vec<_> = runs
        .configs
        .iter()
        .map(|c| solved_costs(c, &cost))
        .collect();
    let mut best: HashMap<&str, f64> = HashMap::new();
    for (&instance, &cost) in costs.iter().flatten() {
        let lowest = best.entry(instance).or_insert(cost);
        *lowest = lowest.min(cost);
    }
    // Instances that nobody solved count too.
    let instance_count = runs.instance_count();
    let curve = |(config, costs): (&Config, &HashMap<&str, f64>)| {
        let ratios = costs.iter().map(|(instance, cost)| cost / best[instance]);
        Curve {
            config: config.name.clone(),
            steps: steps(ratios.map(|r| r.min(f64::MAX)).collect(), instance_count),
        }
    };
    runs.configs.iter().zip(&costs).map(curve).collect()
}

pub(crate) fn table(curves: &[Curve]) -> Table {
    let rows = curves.iter().flat_map(|curve| {
        curve.steps.iter().map(|&(tau, fraction)| {
            let config = Cell::Text(curve.config.clone());
            vec![config, Cell::Figure(tau), Cell::Figure(fraction)]
        })
    });
    Table {
        columns: &[
            ("config", "config"),
            ("tau", "tau"),
            ("fraction", "fraction"),
        ],
        rows: rows.collect(),
    }
}

/// The median cost over the config's seeds, for the instances where that is finite.
fn solved_costs(config: &Config, cost: impl Fn(&Run) -> Option<f64>) -> HashMap<&str, f64> {
    let seeds: HashSet<&str> = config.runs.iter().map(|run| run.seed.as_str()).collect();
    let mut by_instance: HashMap<&str, Vec<f64>> = HashMap::new();
    for run in config.runs.iter().filter(|run| run.is_solved()) {
        let costs = by_instance.entry(&run.instance).or_default();
        costs.extend(cost(run));
    }
    by_instance
        .into_iter()
        .filter_map(|(instance, costs)| Some((instance, median(costs, seeds.len())?)))
        .collect()
}

/// The median of `count` costs, of which those not given are infinite.
fn median(mut finite: Vec<f64>, count: usize) -> Option<f64> {
    finite.sort_by(f64::total_cmp);
    let upper = *finite.get(count / 2)?;
    Some(finite[(count - 1) / 2].midpoint(upper))
}

fn steps(mut ratios: Vec<f64>, instance_count: usize) -> Vec<(f64, f64)> {
    ratios.sort_by(f64::total_cmp);
    let mut steps = vec![(1.0, 0.0)];
    for (index, tau) in ratios.into_iter().enumerate() {
        steps.pop_if(|last| last.0 == tau);
        steps.push((tau, (index + 1) as f64 / instance_count as f64));
    }
    steps
}
