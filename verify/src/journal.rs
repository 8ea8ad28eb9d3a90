//! What a run directory knows of a row beyond its cells.

use std::{collections::HashMap, path::Path};

use minclue_analysis::Row;
use minclue_coordinator::Ledger;
use minclue_study::{RunResult, Ticket};

pub(crate) struct Journal {
    ledger: Ledger,
    /// The places of the instances, the configs and the seeds.
    places: [HashMap<String, usize>; 3],
}

impl Journal {
    /// `None` for a table that stands alone.
    pub fn beside(results: &Path) -> Option<Self> {
        let mut ledger = Ledger::read(&results.with_file_name(".")).ok()?;
        ledger.find_moved_files(&mut Vec::new());
        let study = ledger.study();
        let places = [
            study
                .instances
                .iter()
                .map(|it| it.id.clone())
                .zip(0..)
                .collect(),
            study
                .configs
                .iter()
                .map(|it| it.label.clone())
                .zip(0..)
                .collect(),
            study.seeds.iter().map(u64::to_string).zip(0..).collect(),
        ];
        Some(Self { ledger, places })
    }

    pub fn run_of(&self, row: Row<'_>) -> Option<(Ticket, RunResult)> {
        let mut task = 0;
        for (places, column) in self.places.iter().zip(["instance", "config", "seed"]) {
            task = task * places.len() + places.get(row.text(column))?;
        }
        let result = self.ledger.result(task)?;
        Some((self.ledger.ticket(task), result))
    }
}
