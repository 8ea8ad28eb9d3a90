//! Shifted geometric means, in which every config is averaged over the same instances.

use super::{Content, Item, Study};
use crate::{
    metric::Metric,
    stats::bootstrap::Means,
    table::{Cell, Table},
};

pub(super) struct ShiftedMeans {
    /// Over all instances.
    pub all: Means,
    /// Over the instances that every config solved, unless that is all of them.
    common: Option<Means>,
    common_count: usize,
    shift: f64,
}

impl ShiftedMeans {
    pub fn new(
        &Study {
            runs,
            costs,
            options,
            ..
        }: &Study<'_, '_>,
    ) -> Self {
        let counts_nodes = costs.metric == Metric::Column("node_count".into());
        let shift = options
            .shift
            .unwrap_or(if counts_nodes { 100.0 } else { 1.0 });
        // In the order of their names, so that the resamples do not depend on the order of rows.
        let mut all: Vec<usize> = (0..runs.instances.len()).collect();
        all.sort_by_key(|&instance| runs.instance_name(instance));
        let row = |instance: usize| costs.by_config.iter().map(move |costs| costs[instance]);
        let common = all
            .iter()
            .copied()
            .filter(|&it| row(it).all(f64::is_finite));
        let common: Vec<usize> = common.collect();
        let means = |instances: &[usize]| {
            let cells = instances.iter().flat_map(|&instance| row(instance));
            let cells: Vec<f64> = cells.map(|cost| cost.min(costs.penalty)).collect();
            Means::new(&cells, runs.configs.len(), shift)
        };
        Self {
            all: means(&all),
            common: (common.len() < all.len()).then(|| means(&common)),
            common_count: common.len(),
            shift,
        }
    }

    pub fn table<'a>(&self, &Study { runs, costs, .. }: &Study<'a, '_>) -> Item<'a> {
        let columns = [
            ("config", "config"),
            ("instances", ""),
            ("solved", "solved"),
            ("all_mean", "all"),
            ("all_low", "low"),
            ("all_high", "high"),
            ("common_instances", ""),
            ("common_mean", "common"),
            ("common_low", "low"),
            ("common_high", "high"),
        ];
        let rows = (0..runs.configs.len()).map(|config| {
            let mut row = vec![
                runs.config_name(config).into(),
                runs.instances.len().into(),
                costs.solved(config).count().into(),
            ];
            row.extend(self.all.of(config).map(Cell::from));
            row.push(self.common_count.into());
            row.extend(
                self.common
                    .as_ref()
                    .unwrap_or(&self.all)
                    .of(config)
                    .map(Cell::from),
            );
            row
        });
        let metric = &costs.metric;
        let mut caption = format!(
            "Shifted geometric means of {}, with a shift of {} and 95% bootstrap intervals. \
             All is over every instance ({}), and common over those that every config solved ({}).",
            metric.name(),
            metric.show(self.shift),
            runs.instances.len(),
            self.common_count,
        );
        if self.common_count < runs.instances.len() {
            caption += &format!(
                " An unsolved instance counts as {}.",
                metric.show(costs.penalty)
            );
        }
        if runs.configs.values().any(|config| config.seed_count > 1) {
            caption += " An instance's cost is the median over its seeds.";
        }
        let table = Content::Table(Table::new(columns, rows));
        Item::new(
            "tables/means",
            "Means over the same instances",
            caption,
            table,
        )
    }
}
