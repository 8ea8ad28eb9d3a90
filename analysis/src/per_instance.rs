//! One figure for a config's runs on an instance.

use crate::{
    runs::{Run, Runs},
    stats::quantile,
};

/// By instance: the median of the figure over the config's runs that have it.
pub(crate) fn medians(
    runs: &Runs,
    config: usize,
    figure: impl Fn(&Run) -> Option<f64>,
) -> Vec<Option<f64>> {
    let found = runs
        .of_config(config)
        .filter_map(|run| Some((run.instance, figure(run)?)));
    let mut found = Vec::from_iter(found);
    found.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    let (mut medians, mut values) = (vec![None; runs.instances.len()], Vec::new());
    for seeds in found.chunk_by(|a, b| a.0 == b.0) {
        values.splice(.., seeds.iter().map(|it| it.1));
        medians[seeds[0].0] = quantile(&values, 0.5);
    }
    medians
}

/// By config, then instance.
pub(crate) fn nodes(runs: &Runs) -> Vec<Vec<Option<f64>>> {
    let of_config = |config| medians(runs, config, |run| run.figures.node_count);
    (0..runs.configs.len()).map(of_config).collect()
}
