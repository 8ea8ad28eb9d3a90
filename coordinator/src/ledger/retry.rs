//! Opens finished runs again.

use std::io;

use minclue_study::{
    Limits, RunResult, Status, brief,
    columns::{CONTRADICTION, normal},
    internal::{
        Filter, Kind, Selection,
        journal::{Record, Retry},
        was_disturbed,
    },
    suggestion,
};

use crate::{Error, Ledger};

impl Ledger {
    /// Starts a round of the rows that are asked for, and of all that are still open.
    pub(super) fn open_round(
        &mut self,
        (statuses, selection): (Vec<Status>, Selection),
        limits: Limits,
        lines: &mut Vec<u8>,
    ) -> Result<(), Error> {
        let places = self.picked(&statuses, &selection, limits)?;
        if !selection.kinds.contains(&Kind::Outgrown)
            && places.iter().all(|&task| self.is_open(task))
        {
            self.news
                .push("No finished run is of the kind that --retry asks for".into());
        }
        let retry = Retry {
            round: self.agenda.limits.len() as u32,
            tasks: (places.into_iter())
                .map(|it| self.agenda.numbering.number(it))
                .collect(),
            statuses,
            limits,
            selection,
        };
        self.enter(Record::Retry(retry), lines);
        Ok(())
    }

    fn picked(
        &self,
        statuses: &[Status],
        selection: &Selection,
        limits: Limits,
    ) -> Result<Vec<usize>, Error> {
        let table = self.table(io::sink()).map_err(Error::file(&self.dir))?;
        let columns = Vec::from_iter(table.columns().map(normal));
        (selection.filters.iter()).try_for_each(|it| self.check_filter(it, &columns))?;
        let is_wanted = |task, result: RunResult| {
            let cells = table.cells(task, &result);
            let cell = |name: &str| {
                columns
                    .iter()
                    .position(|it| it == name)
                    .map_or("", |it| &cells[it])
            };
            let is_of = |kind: &Kind| match kind {
                Kind::All => true,
                Kind::Contradicted => !cell(CONTRADICTION).is_empty(),
                Kind::Disturbed => was_disturbed(&result.measures),
                Kind::Outgrown => {
                    Selection::is_outgrown(self.study().config_of(task), &result, limits)
                }
            };
            (statuses.contains(&result.status) || selection.kinds.iter().any(is_of))
                && Filter::keep(&selection.filters, cell)
        };
        let is_picked = |&task: &usize| {
            self.is_open(task) || self.result(task).is_none_or(|it| is_wanted(task, it))
        };
        Ok((0..self.study().task_count()).filter(is_picked).collect())
    }

    /// A slip must not pass for a study with nothing to make again.
    fn check_filter(&self, filter: &Filter, columns: &[String]) -> Result<(), Error> {
        let (study, column) = (self.study(), filter.column.as_str());
        let names = match column {
            "config" => Vec::from_iter(study.configs.iter().map(|it| &it.label)),
            "instance" => Vec::from_iter(study.instances.iter().map(|it| &it.id)),
            _ if columns.contains(&filter.column) => return Ok(()),
            _ => {
                let hint = suggestion(column, columns.iter().map(String::as_str));
                let cause = format!(
                    "has no column {column:?} for --where (columns: {}){hint}",
                    columns.join(", ")
                );
                return Err(Error::refused(&self.dir, cause));
            }
        };
        if names.iter().any(|it| filter.matches(it)) {
            return Ok(());
        }
        let cause = format!(
            "has no {column} for --where {filter} (it has {})",
            brief(names.iter())
        );
        Err(Error::refused(&self.dir, cause))
    }
}
