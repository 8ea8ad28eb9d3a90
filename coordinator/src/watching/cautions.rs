//! What the finished runs say against a study's figures, for the progress and for `status`.

use std::{collections::BTreeMap, fs, path::Path};

use minclue_schedule::internal::{Culprit, MOST_LOSSES};
use minclue_study::{
    Config, RunResult, brief,
    internal::{
        facts::{THREADS, UNCHECKED},
        was_disturbed,
    },
};
use serde::{Deserialize, Serialize};

use super::display::shortened;
use crate::{Ledger, run_dir::files};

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
    /// These and the next count nothing. Each name is a whole finding.
    SickHost,
    SuspectHost,
    UncheckedHost,
    BrokenConfig,
    /// Its worker went down fewer times than make it an error.
    RiskyRun,
    FatalRun,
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

    /// An error that is a row no more has no say in the CPU types.
    pub fn withdraw(&mut self, result: &RunResult) {
        if let Some(counts) = self.0.get_mut(&Doubt::CpuTypes) {
            counts
                .entry(result.cpu_type.clone())
                .and_modify(|it| *it -= 1);
            counts.retain(|_, count| *count > 0);
        }
    }

    /// Replaces the findings on hosts, configs and runs by the ledger's.
    pub fn name_culprits(&mut self, ledger: &Ledger) {
        self.0.retain(|doubt, _| *doubt < Doubt::SickHost);
        let blame = ledger.doubts.blame.lock();
        let complaint = |config, host| shortened(ledger.complaint(config, host));
        let on = |config, host| format!("{config} on {host}: {}", complaint(config, Some(host)));
        for culprit in blame.culprits() {
            let (doubt, finding) = match culprit {
                Culprit::Host { host, config } => (Doubt::SickHost, on(config, host)),
                Culprit::Suspect { host, config } => (Doubt::SuspectHost, on(config, host)),
                Culprit::Unchecked { host, config } => (Doubt::UncheckedHost, on(config, host)),
                Culprit::Config { config, hosts } => {
                    let (hosts, complaint) = (brief(hosts.iter()), complaint(config, None));
                    (
                        Doubt::BrokenConfig,
                        format!("{config} on {hosts}: {complaint}"),
                    )
                }
                Culprit::Run { task, losses } if ledger.is_open(task) => (
                    Doubt::RiskyRun,
                    format!("{}: {losses}", ledger.study().task_name(task)),
                ),
                Culprit::Run {
                    losses: ..MOST_LOSSES,
                    ..
                } => continue,
                Culprit::Run { task, .. } => (Doubt::FatalRun, ledger.study().task_name(task)),
            };
            self.count(doubt, &finding);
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
            let each = brief(counts.iter().map(|(name, count)| match doubt < Doubt::SickHost {
                true => format!("{name}: {count}"),
                false => name.clone(),
            }));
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
                Doubt::CpuTypes if counts.len() <= 1 => return None,
                Doubt::CpuTypes => format!(
                    "the rows come from several CPU types, whose times do not compare ({each}). \
                     On SLURM, `same_cpu = true` keeps a study on one"
                ),
                Doubt::SickHost => format!(
                    "a host is at fault, since runs that failed there work elsewhere ({each}). \
                     They are made again, and it gets no more. Once it is mended, run or submit the study again"
                ),
                Doubt::SuspectHost => format!(
                    "runs keep failing on one host, and wait for another to try them ({each}). \
                     Add a host, or mend that one and run or submit the study again"
                ),
                Doubt::UncheckedHost => format!(
                    "runs kept failing on one host, and no other was left to try them ({each}). \
                     They are errors. If that host was at fault, make them again with --retry error"
                ),
                Doubt::BrokenConfig => format!(
                    "a config is at fault, since it has worked on no host ({each}). \
                     Its runs are errors. Once it is mended, make them again with --retry error"
                ),
                Doubt::RiskyRun => format!(
                    "runs were under way when their worker or job went down ({each}). \
                     They go to the back of the queue, and are errors after {MOST_LOSSES} times"
                ),
                Doubt::FatalRun => format!(
                    "runs took their worker or job down {MOST_LOSSES} times, and are errors ({each}). \
                     Set a --memory-limit or ask for more memory, and make them again with --retry error"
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
