//! A run as a file gives it.

use minclue_study::Sense;

use crate::metric::Figures;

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
    pub instance: &'a str,
    pub config: &'a str,
    pub seed: &'a str,
    pub status: &'a str,
    pub cut_count: Option<f64>,
    pub figures: Figures,
    pub sense: Option<Sense>,
    /// Why its answer is wrong, if that is known.
    pub contradiction: &'a str,
    pub grid: &'a str,
    pub puzzle: &'a str,
    /// By [`Fact`]. An empty one says nothing.
    pub facts: [&'a str; FACT_COUNT],
}
