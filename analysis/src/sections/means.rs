//! Shifted geometric means, in which every config is averaged over the same instances.

use super::{Content, Item, Study, summary};
use crate::{
    metric::Metric,
    stats::bootstrap::Means,
    table::{Best, Cell, Column, Table},
    text::{counted, separated},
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
        let shift = options.shift_for(&costs.metric);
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
            let row = |&instance: &usize| costs.charged.iter().map(move |costs| costs[instance]);
            let cells: Vec<f64> = instances.iter().flat_map(row).collect();
            Means::new(&cells, runs.configs.len(), shift)
        };
        Self {
            all: means(&all),
            common: (common.len() < all.len()).then(|| means(&common)),
            common_count: common.len(),
            shift,
        }
    }

    /// `names_statuses` is for where no other table that is shown does.
    pub fn table<'a>(&self, study: &Study<'a, '_>, names_statuses: bool) -> Item<'a> {
        let Study { runs, costs, .. } = *study;
        let rows = (0..runs.configs.len()).map(|config| {
            let mut row = vec![
                runs.config_name(config).into(),
                runs.instances.len().into(),
                costs.solved(config).count().into(),
            ];
            row.extend(self.all.of(config).map(Cell::from));
            if let (Cell::Figure(mean), true) = (&row[3], costs.has_charges(config)) {
                row[3] = Cell::AtLeast(*mean);
            }
            row.push(self.common_count.into());
            let common = self.common.as_ref().unwrap_or(&self.all);
            row.extend(common.of(config).map(Cell::from));
            row
        });
        let mut table = Table::new(self.columns(study), rows);
        study.mark_best(&mut table, "solved", Best::Highest);
        if costs.is_level() {
            study.mark_best(&mut table, "all_mean", Best::Lowest);
        }
        table.mark_best("common_mean", Best::Lowest, &study.may_win());
        let mut caption = self.caption(study);
        if names_statuses {
            caption += &summary::unsolved(runs);
        }
        let title = "Means over the same instances";
        Item::new("tables/means", title, caption, Content::Table(table))
    }

    fn columns(&self, &Study { runs, costs, .. }: &Study<'_, '_>) -> Vec<Column> {
        let metric = &costs.metric;
        let (solved, heading) = match metric.is_objective() {
            true => (metric.adjective(), "relative value".to_owned()),
            false => (metric.adjective(), metric.title()),
        };
        let mean = |name, heading: &str, group: String| {
            Column::new(name, heading)
                .under(&group)
                .decimals(metric.decimals())
        };
        let all = format!("mean of {}", counted(runs.instances.len(), "instance"));
        let common = format!(
            "mean of the {} {solved} by all",
            separated(self.common_count)
        );
        let common_heading = if self.common.is_some() && self.common_count > 0 {
            &heading
        } else {
            ""
        };
        let mut columns = vec![
            Column::new("config", "config"),
            Column::new("instances", ""),
            Column::new("solved", solved),
        ];
        columns.extend(mean("all_mean", &heading, all).with_interval(["all_low", "all_high"]));
        columns.push(Column::new("common_instances", ""));
        let common = mean("common_mean", common_heading, common);
        columns.extend(common.with_interval(["common_low", "common_high"]));
        columns
    }

    fn caption(
        &self,
        &Study {
            runs,
            costs,
            coverage,
            ..
        }: &Study<'_, '_>,
    ) -> String {
        let metric = &costs.metric;
        let mut caption = format!(
            "Shifted geometric means of {}, with a shift of {} and 95% bootstrap intervals.",
            metric.name(),
            metric.show(self.shift),
        );
        if metric.is_objective() {
            caption += " A value counts as 1, plus its distance from the best known one as a share of that.";
        }
        if self.common.is_some() {
            caption += &format!(
                " An {} counts as {}. A mean that holds one is a lower bound (≥).",
                match metric {
                    Metric::TimeToTarget => "instance off target",
                    _ if metric.is_of_values() => "instance without a value",
                    _ => "unsolved instance",
                },
                costs.describe_charges(runs)
            );
        }
        if !costs.is_level() {
            caption += " The shorter limit is favoured.";
        }
        if !coverage.is_even() {
            caption += " Instances that a config was not given count as unsolved; --common leaves them out.";
        }
        if runs.has_seeds() {
            caption += " An instance's cost is the median over its seeds.";
        }
        caption
    }
}
