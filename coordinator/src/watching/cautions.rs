//! What the finished runs say against a study's figures, for the progress and for `status`.

use std::{collections::BTreeMap, fs, path::Path};

use minclue_study::{
    Config, RunResult, brief,
    internal::{
        facts::{THREADS, UNCHECKED},
        was_disturbed,
    },
};
use serde::{Deserialize, Serialize};

use crate::run_dir::files;

/// `status` reads them here, since the coordinator's reply is released and has no room for them.
const POSTED: &str = ".cautions";

/// A reason to doubt some runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Doubt {
    Wrong,
    Unchecked,
    Disturbed,
    TooManyThreads,
    /// Its runs are counted by CPU type, and all others by config.
    CpuTypes,
}

/// Counts of the runs in doubt.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Cautions(BTreeMap<Doubt, BTreeMap<String, u64>>);

impl Cautions {
    pub fn add(&mut self, config: &Config, result: &RunResult) {
        if UNCHECKED.get(&result.measures).is_some() {
            self.count(Doubt::Unchecked, &config.label);
        }
        if was_disturbed(&result.measures) {
            self.count(Doubt::Disturbed, &config.label);
        }
        if THREADS.get(&result.measures).is_some() {
            self.count(Doubt::TooManyThreads, &config.label);
        }
        if !result.cpu_type.is_empty() {
            self.count(Doubt::CpuTypes, &result.cpu_type);
        }
    }

    pub fn count(&mut self, doubt: Doubt, name: &str) {
        *self
            .0
            .entry(doubt)
            .or_default()
            .entry(name.into())
            .or_default() += 1;
    }

    pub fn runs(&self, doubt: Doubt) -> u64 {
        self.0.get(&doubt).map_or(0, |counts| counts.values().sum())
    }

    /// Each doubt that holds, with what to do about it.
    pub fn warnings(&self) -> impl Iterator<Item = (Doubt, String)> {
        self.0.iter().filter_map(|(&doubt, counts)| {
            let each = brief(counts.iter().map(|(name, count)| format!("{name}: {count}")));
            let each = each.replace(char::is_control, " ");
            let text = match doubt {
                Doubt::Wrong => format!(
                    "runs gave wrong answers ({each}). The column `contradiction` of results.csv says how"
                ),
                Doubt::Unchecked => format!(
                    "solutions could not be checked, and are taken on trust ({each}). \
                     The column `message` of results.csv says why"
                ),
                Doubt::Disturbed => format!(
                    "runs were disturbed by other work on their CPUs, so their wall times are too long ({each}). \
                     Once the machine is quiet, make them again with --retry disturbed"
                ),
                Doubt::TooManyThreads => format!(
                    "runs kept more threads busy than their `cores` ({each}). \
                     Raise `cores`, or tell the solver how many threads to use"
                ),
                Doubt::CpuTypes if counts.len() == 1 => return None,
                Doubt::CpuTypes => format!(
                    "the rows come from several CPU types, whose times do not compare ({each}). \
                     On SLURM, `same_cpu = true` keeps a study on one"
                ),
            };
            Some((doubt, text))
        })
    }

    /// Whether `status` would say anything of them.
    pub fn any(&self) -> bool {
        self.warnings().next().is_some()
    }

    /// A study goes on if this fails.
    pub fn post(&self, dir: &Path) {
        let _ = match self.any() {
            true => files::replace(dir, POSTED, |out| Ok(serde_json::to_writer(out, self)?)).ok(),
            false => fs::remove_file(dir.join(POSTED)).ok(),
        };
    }

    pub fn posted(dir: &Path) -> Self {
        let bytes = fs::read(dir.join(POSTED)).unwrap_or_default();
        serde_json::from_slice(&bytes).unwrap_or_default()
    }
}
