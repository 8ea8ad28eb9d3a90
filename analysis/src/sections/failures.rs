//! The runs that need a look: wrong answers first, and then errors.

use super::{Content, Item};
use crate::{
    logs::Logs,
    runs::{Run, Runs},
    status::Outcome,
    table::{Column, Table},
};

pub(super) fn item<'a>(runs: &'a Runs, logs: &Logs) -> Option<Item<'a>> {
    let with = |outcome| runs.rows.iter().filter(move |run| run.outcome == outcome);
    let row = |run: &'a Run| {
        vec![
            runs.instance_name(run.instance).into(),
            runs.config_name(run.config).into(),
            runs.seeds[run.seed].as_str().into(),
            if run.is_wrong() {
                "wrong"
            } else {
                runs.status(run)
            }
            .into(),
            run.contradiction.as_deref().unwrap_or(&run.message).into(),
            logs.of(run),
        ]
    };
    let has_seeds = runs.has_seeds();
    let columns = [
        Column::new("instance", "instance"),
        Column::new("config", "config"),
        Column::new("seed", "seed")
            .beside("config")
            .shown_if(has_seeds),
        Column::new("outcome", "outcome"),
        Column::new("message", "message").beside("outcome"),
        Column::new("log", "log").links(),
    ];
    let failures = with(Outcome::Contradicted).chain(with(Outcome::Failed));
    let table = Some(Table::new(columns, failures.map(row))).filter(|it| !it.is_empty())?;
    Some(Item::new(
        "tables/failures",
        "Wrong answers and failures",
        "Each run that gave a wrong answer or ended with an error. None counts as solved.",
        Content::Table(table),
    ))
}
