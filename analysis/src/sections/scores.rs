//! PAR-2, and the virtual best solver, as SAT competitions give them.

use super::{Content, Item, Study};
use crate::{
    stats::{mean, shifted_geomean},
    table::{Best, Cell, Column, Table},
};

/// The costs of `study` are times.
pub(super) fn item<'a>(study: &Study<'a, '_>) -> Option<Item<'a>> {
    let Study { runs, costs, .. } = *study;
    runs.rows
        .iter()
        .find(|it| costs.metric.of(&it.figures).is_some())?;
    let (configs, instances) = (0..runs.configs.len(), 0..runs.instances.len());
    let solvers = |instance: usize| {
        configs
            .clone()
            .filter(move |&it| costs.solves(it, instance))
    };
    let solver_counts = Vec::from_iter(instances.clone().map(|it| solvers(it).count()));
    // Each instance's time or charge, and whether it is solved.
    let row = |name: &'a str, alone: Cell<'a>, result: &dyn Fn(usize) -> (f64, bool)| {
        let results = Vec::from_iter(instances.clone().map(result));
        let solved = results.iter().filter(|it| it.1).count();
        let shifted = shifted_geomean(results.iter().map(|it| it.0), study.shift());
        let penalised = results
            .iter()
            .map(|&(time, is_solved)| if is_solved { time } else { 2.0 * time });
        vec![
            name.into(),
            solved.into(),
            alone,
            mean(penalised).into(),
            Cell::charged(shifted, solved < results.len()),
        ]
    };
    let of_config = |config: usize| {
        let alone = costs.solved(config).filter(|it| solver_counts[it.0] == 1);
        let result = |it: usize| (costs.charged[config][it], costs.solves(config, it));
        row(runs.config_name(config), alone.count().into(), &result)
    };
    let best = |instance: usize| {
        let time = |config: usize| costs.charged[config][instance];
        match solvers(instance).map(time).reduce(f64::min) {
            Some(time) => (time, true),
            None => (
                configs.clone().map(time).fold(f64::INFINITY, f64::min),
                false,
            ),
        }
    };
    let is_contest = configs.len() > 1;
    let virtual_best = is_contest.then(|| row("virtual best", Cell::Empty, &best));
    let title = costs.metric.title();
    let columns = [
        Column::new("config", "config"),
        Column::new("solved", "solved"),
        Column::new("solved_alone", "by no other").shown_if(is_contest),
        Column::new("par2", "PAR-2").under(&title),
        Column::new("mean", "shifted mean").under(&title),
    ];
    let mut table = Table::new(columns, configs.clone().map(of_config).chain(virtual_best));
    if costs.is_level() {
        study.mark_best(&mut table, "par2", Best::Lowest);
    }
    let mut caption = "PAR-2 is the arithmetic mean over all instances".to_owned();
    caption += &match costs.describe_charges(runs).as_str() {
        "" => ".".to_owned(),
        charges => format!(", with twice {charges} for an unsolved one."),
    };
    if is_contest {
        caption += " The virtual best takes the fastest config on each instance.";
    }
    Some(Item::new(
        "tables/par2",
        "PAR-2 and the virtual best",
        caption,
        Content::Table(table),
    ))
}
