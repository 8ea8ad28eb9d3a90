//! The records of a journal.
#![allow(missing_docs)]

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::{
    Limits, Numbering, References, RunResult, Stamp, Status, Study, change::selection::Selection,
};

pub const JOURNAL: &str = "journal";
/// Rises only when an older reader would misread. New fields need no new format.
pub const FORMAT: u32 = 1;

/// A `task` is a number of the study's [`Numbering`].
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[allow(clippy::large_enum_variant)] // Nearly every record is the large one.
pub enum Record {
    /// The first line.
    Format(u32),
    /// The second line.
    Study(Study),
    Result {
        task: usize,
        #[serde(default, skip_serializing_if = "is_first")]
        round: u32,
        result: RunResult,
    },
    Retry(Retry),
    Revision(Revision),
    /// Replaces a task's result by another reading of its log.
    Reparsed {
        task: usize,
        result: RunResult,
    },
    /// Replaces all known values.
    References(References),
    /// Adds to the files that were seen, or replaces their entries.
    Inputs(Inputs),
    Evidence(Evidence),
}

/// What bears on whose fault a failure is, beside the results. A task may have several of those:
/// errors that were laid to their hosts, and then its row.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Evidence {
    /// The task's worker went down.
    Lost { task: usize, host: String },
    /// It was only silent.
    Found { task: usize, host: String },
    /// No other host could be asked about the config of this label.
    Settled(String),
    /// The user has started workers on this host anew.
    Mended(String),
    /// The user has taken the study up again, and may have mended a host.
    Pardon,
}

/// Replaces the study by one that has more tasks, or reads its output differently.
#[derive(Serialize, Deserialize)]
pub struct Revision {
    pub study: Study,
    pub numbering: Numbering,
    /// The round whose limits the added tasks get.
    pub round: u32,
}

/// Opens tasks again. Each keeps its old result until it has a new one.
#[derive(Serialize, Deserialize)]
pub struct Retry {
    pub round: u32,
    pub statuses: Vec<Status>,
    pub limits: Limits,
    pub tasks: Vec<usize>,
    #[serde(default, skip_serializing_if = "Selection::is_empty")]
    pub selection: Selection,
}

/// The files that were seen, by the name that messages give them. `None` is one that is gone.
pub type Inputs = BTreeMap<String, Option<Seen>>;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Seen {
    pub stamp: Stamp,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub hash: Option<String>,
}

fn is_first(round: &u32) -> bool {
    *round == 0
}
