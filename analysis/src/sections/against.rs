//! Cost against a column, such as the size of the instances.

use std::io;

use super::{Content, Item, Study};
use crate::{
    figures::{Axis, Guide, Mark, Plot, Series},
    per_instance::medians,
    stats::shifted_geomean,
    table::{Cell, Table},
};

/// Values that span more than this factor get a log scale.
const WIDEST_LINEAR: f64 = 30.0;

pub(super) fn item<'a>(study: &Study<'a, '_>) -> io::Result<Option<Item<'a>>> {
    let Study {
        runs,
        costs,
        options,
        ..
    } = *study;
    let Some(column) = &options.against else {
        return Ok(None);
    };
    // In percent from the best known, objective values read better than as ratios.
    let is_gap = costs.metric.is_objective();
    let shown = |cost: f64| if is_gap { 100.0 * (cost - 1.0) } else { cost };
    let (mut series, mut rows, mut all) = (Vec::new(), Vec::new(), Vec::new());
    for (config, label) in runs.configs.keys().enumerate() {
        // A run that was killed may not have printed what its rivals did.
        let of_rivals = |instance| runs.of_instance(instance).find_map(|run| run.against);
        let own = medians(runs, config, |run| run.against)
            .into_iter()
            .enumerate();
        let mut places =
            Vec::from_iter(own.filter_map(|(it, x)| Some((x.or_else(|| of_rivals(it))?, it))));
        places.sort_by(|a, b| a.0.total_cmp(&b.0));
        let cost = |place: &(f64, usize)| costs.charged[config][place.1];
        let dots = Vec::from_iter(
            places
                .iter()
                .map(|it| ((it.0, shown(cost(it))), runs.instance_name(it.1))),
        );
        let mean = |alike: &[(f64, usize)]| {
            (
                alike[0].0,
                shown(shifted_geomean(alike.iter().map(cost), study.shift())),
            )
        };
        let line = places.chunk_by(|a, b| a.0 == b.0).map(mean).collect();
        rows.extend(places.iter().zip(&dots).map(|(place, &((x, y), name))| {
            let solved = usize::from(costs.solves(config, place.1));
            vec![
                label.as_str().into(),
                name.into(),
                Cell::Value(x),
                Cell::Figure(y),
                solved.into(),
            ]
        }));
        all.extend(dots.iter().map(|it| it.0));
        series.push(Series {
            label: label.clone(),
            pen: config,
            marks: vec![Mark::Line(line), Mark::Dots(dots)],
        });
    }
    let axis = |title: String, values: Vec<f64>| {
        let (low, high) = (values.iter()).fold((f64::INFINITY, 0.0_f64), |ends, &it| {
            (ends.0.min(it), ends.1.max(it))
        });
        match low > 0.0 && high > WIDEST_LINEAR * low {
            true => Axis::log(title, values),
            false if values.iter().all(|it| it.fract() == 0.0) => Axis::counts(title, values),
            false => Axis::linear(title, values),
        }
    };
    let charges = (0..runs.configs.len()).flat_map(|config| costs.charges(config));
    let lowest_charge = charges.reduce(f64::min).map(shown);
    let title = if is_gap {
        "gap to the best known (%)".into()
    } else {
        costs.metric.title()
    };
    let (xs, ys) = all.into_iter().unzip();
    let plot = Plot {
        x: axis(column.clone(), xs),
        y: axis(title, ys),
        series,
        guides: Vec::from_iter(lowest_charge.map(|it| Guide::Level(it, String::new()))),
    };
    let mut caption =
        format!("A dot is an instance. A line joins the shifted geometric means at each {column}.");
    if lowest_charge.is_some() {
        caption += " Unsolved instances count as in the table of means, and lie on or above the dashed line.";
    }
    let data = Table::new(
        ["config", "instance", "x", "cost", "solved"].map(|it| (it, it)),
        rows,
    );
    let title = format!("The {} against {column}", costs.metric.name());
    Ok(Some(Item::new(
        "figures/against",
        title,
        caption,
        Content::plot(plot, Some(data))?,
    )))
}
