//! A run as a file gives it.

use minclue_study::Sense;

use crate::{Row, metric::Figures};

/// Something about the conditions of a run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Fact {
    CpuType,
    Host,
    TimeLimit,
    MemoryLimit,
    /// That of minclue.
    Version,
    Build,
    /// One of our own, or `command`.
    Method,
    SolverVersion,
    ProgramHash,
    FileHash,
}

pub(crate) const FACT_COUNT: usize = Fact::FileHash as usize + 1;

#[derive(Default)]
pub(crate) struct Record<'a> {
    pub line: u64,
    /// All its cells, if it comes from a table.
    pub row: Option<Row<'a>>,
    pub instance: &'a str,
    pub config: &'a str,
    pub seed: &'a str,
    pub status: &'a str,
    pub cut_count: Option<f64>,
    pub figures: Figures,
    pub sense: Option<Sense>,
    /// Why its answer is wrong, if that is known.
    pub contradiction: &'a str,
    /// Its solution passed a check against the instance.
    pub is_checked: bool,
    /// When its best solution was first reported.
    pub best_time: Option<f64>,
    /// Its value in the column of `--against`.
    pub against: Option<f64>,
    pub message: &'a str,
    pub grid: &'a str,
    pub puzzle: &'a str,
    /// By [`Fact`]. An empty one says nothing.
    pub facts: [&'a str; FACT_COUNT],
}

impl<'a> Record<'a> {
    /// Its text in a column, whose name is in normal form.
    pub fn cell(&self, column: &str) -> Option<&'a str> {
        let row = self.row;
        let own = row.and_then(|row| Some(row.cell(Some(row.sheet.header.column(column)?))));
        own.or(match column {
            "instance" => Some(self.instance),
            "config" => Some(self.config),
            "seed" => Some(self.seed),
            "status" => Some(self.status),
            _ => None,
        })
    }
}
