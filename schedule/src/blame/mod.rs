//! Whose fault a failure is: its host's, its config's or its run's. The verdicts follow from the
//! evidence alone, so whoever reads it from the journal comes to the same ones.
#![allow(missing_docs)]

use std::collections::{BTreeMap, BTreeSet};

use crate::Symptom;

/// After so many failures of a config in a row, a host gets no more of its runs.
pub const STREAK: usize = 3;
/// A run that has taken its worker down so often is an error.
pub const MOST_LOSSES: usize = 3;
/// A failure that so many hosts share is no host's, whichever others there are to ask.
const ENOUGH_HOSTS: usize = 4;

/// One try of one task.
#[derive(Clone, Copy, Debug)]
pub struct Trial<'a> {
    pub task: usize,
    pub config: &'a str,
    pub host: &'a str,
}

/// What is at fault.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Culprit<'a> {
    /// Runs of this config failed on this host, and worked on another.
    Host { host: &'a str, config: &'a str },
    /// They failed on it, and no other host has tried them yet.
    Suspect { host: &'a str, config: &'a str },
    /// Their errors are rows, since the other hosts had left.
    Unchecked { host: &'a str, config: &'a str },
    /// It failed on all these hosts, and worked on none.
    Config {
        config: &'a str,
        hosts: Vec<&'a str>,
    },
    /// It took its worker down so many times.
    Run { task: usize, losses: usize },
}

/// The evidence of a study.
#[derive(Debug, Default)]
pub struct Blame {
    configs: BTreeMap<String, Case>,
    /// By task, the hosts on which it was under way when its worker went down.
    losses: BTreeMap<usize, Vec<String>>,
}

/// The evidence of one config.
#[derive(Debug, Default)]
struct Case {
    hosts: BTreeMap<String, Conduct>,
    /// The tasks that have only failed so far, and where.
    failures: BTreeMap<usize, BTreeMap<String, Symptom>>,
    /// No host was left to ask, so its errors stand until one more has its say.
    is_settled: bool,
}

/// How one config has fared on one host.
#[derive(Debug, Default)]
struct Conduct {
    has_worked: bool,
    /// The tasks that have failed since one last worked, and that no sound host has seen fail.
    streak: BTreeSet<usize>,
    /// A task that failed here worked elsewhere.
    has_spoilt: bool,
    symptoms: BTreeSet<Symptom>,
}

impl Conduct {
    fn is_barred(&self) -> bool {
        self.streak.len() >= STREAK
    }

    fn is_at_fault(&self) -> bool {
        self.has_spoilt && (self.is_barred() || !self.has_worked)
    }

    /// A crash among runs that work is the run's own.
    fn vouches_for(&self, task: usize) -> bool {
        self.has_worked && !self.has_spoilt && !(self.is_barred() && self.streak.contains(&task))
    }
}

impl Case {
    fn has_worked(&self) -> bool {
        self.hosts.values().any(|it| it.has_worked)
    }

    fn stands(&self, task: usize) -> bool {
        self.witness(task).is_some()
    }

    /// The host whose error is the task's row, if one is.
    fn witness(&self, task: usize) -> Option<&str> {
        let failures = self.failures.get(&task)?;
        let witnesses = || {
            failures
                .iter()
                .map(|(name, &symptom)| (&self.hosts[name], symptom, name))
        };
        // A host that alone misses something speaks for no config.
        let is_common = |host: &Conduct, symptom| {
            let alike = self
                .hosts
                .values()
                .filter(|it| it.symptoms.contains(&symptom));
            let is_plain = symptom == Symptom::Other || host.has_worked || self.hosts.len() == 1;
            alike.count() >= 2
                || witnesses().count() >= 2
                || is_plain && symptom != Symptom::Missing
        };
        let is_confirmed = witnesses().filter(|it| it.0.has_worked).count() >= 2;
        let credible = witnesses().filter(|&(host, symptom, _)| {
            is_confirmed && host.has_worked
                || match self.is_settled {
                    true => !host.is_at_fault() && is_common(host, symptom),
                    false => host.vouches_for(task) && symptom != Symptom::Missing,
                }
        });
        Some(
            credible
                .max_by_key(|it| (it.0.has_worked, !it.0.has_spoilt))?
                .2,
        )
    }

    /// Applies what a trial shows, and returns the failed tasks that are to be judged anew.
    fn weigh(&mut self, trial: Trial<'_>, change: impl FnOnce(&mut Self)) -> Vec<usize> {
        let mut concerned = Vec::from_iter(
            self.failures
                .get(&trial.task)
                .into_iter()
                .flatten()
                .map(|it| it.0.clone()),
        );
        concerned.push(trial.host.into());
        let standing = |case: &Self| {
            let hosts = concerned.iter().map(|it| case.hosts.get(it));
            Vec::from_iter(hosts.map(|it| {
                it.map(|it| {
                    (
                        it.has_worked,
                        it.is_barred(),
                        it.has_spoilt,
                        it.symptoms.len(),
                    )
                })
            }))
        };
        let (before, was_settled) = (standing(self), self.is_settled);
        let had_worked = self.hosts.get(trial.host).map(|it| it.has_worked);
        self.hosts.entry(trial.host.into()).or_default();
        change(self);
        let is_news = had_worked != Some(self.hosts[trial.host].has_worked);
        self.is_settled &= !(is_news && self.has_worked());
        match before == standing(self) && was_settled == self.is_settled {
            true => Vec::from_iter(self.failures.get_key_value(&trial.task).map(|it| *it.0)),
            false => self.failures.keys().copied().collect(),
        }
    }

    fn conduct(&mut self, host: &str) -> &mut Conduct {
        self.hosts.entry(host.into()).or_default()
    }
}

impl Blame {
    /// The run gave something other than an error. Returns the tasks to judge anew.
    pub fn worked(&mut self, trial: Trial<'_>) -> Vec<usize> {
        self.losses.remove(&trial.task);
        self.case(trial.config).weigh(trial, |case| {
            for host in case.failures.remove(&trial.task).unwrap_or_default().keys() {
                case.conduct(host).has_spoilt |= host != trial.host;
            }
            let host = case.conduct(trial.host);
            host.has_worked = true;
            host.streak.clear();
            // Here is a host to check what a barred one has failed.
            case.is_settled &= !case.hosts.values().any(Conduct::is_barred);
        })
    }

    /// The run gave an error that may be its host's. Returns the tasks to judge anew.
    pub fn failed(&mut self, trial: Trial<'_>, symptom: Symptom) -> Vec<usize> {
        self.case(trial.config).weigh(trial, |case| {
            let hosts = case.failures.entry(trial.task).or_default();
            hosts.insert(trial.host.into(), symptom);
            let mut sound = Vec::from_iter(hosts.keys().cloned());
            sound.retain(|it| case.hosts[it].has_worked);
            case.conduct(trial.host).streak.insert(trial.task);
            case.conduct(trial.host).symptoms.insert(symptom);
            if sound.len() >= 2 {
                for host in sound {
                    case.conduct(&host).streak.remove(&trial.task);
                }
            }
        })
    }

    /// The task has an error that says nothing of any host.
    pub fn close(&mut self, trial: Trial<'_>) -> Vec<usize> {
        let case = self.case(trial.config);
        let Some(hosts) = case.failures.remove(&trial.task) else {
            return Vec::new();
        };
        for host in hosts.keys() {
            case.conduct(host).streak.remove(&trial.task);
        }
        case.failures.keys().copied().collect()
    }

    /// No other host can be asked about this config. Returns the tasks to judge anew.
    pub fn settle(&mut self, config: &str) -> Vec<usize> {
        let case = self.case(config);
        case.is_settled = true;
        case.failures.keys().copied().collect()
    }

    /// The task's worker went down.
    pub fn lost(&mut self, task: usize, host: &str) {
        self.losses.entry(task).or_default().push(host.into());
    }

    /// The worker that seemed so was only silent.
    pub fn found(&mut self, task: usize, host: &str) {
        let Some(hosts) = self.losses.get_mut(&task) else {
            return;
        };
        if let Some(place) = hosts.iter().rposition(|it| it == host) {
            hosts.remove(place);
        }
    }

    /// The user may have mended something, so every host starts afresh.
    pub fn pardon(&mut self) {
        for case in self.configs.values_mut() {
            (case.failures, case.is_settled) = Default::default();
            case.hosts.retain(|_, it| it.has_worked);
            for host in case.hosts.values_mut() {
                (host.streak, host.has_spoilt, host.symptoms) = Default::default();
            }
        }
    }

    /// The same for one host. The errors that stand stay.
    pub fn mend(&mut self, host: &str) {
        for case in self.configs.values_mut() {
            let open = Vec::from_iter(case.failures.keys().copied().filter(|&it| !case.stands(it)));
            for task in open {
                case.failures.entry(task).or_default().remove(host);
            }
            case.failures.retain(|_, hosts| !hosts.is_empty());
            if let Some(conduct) = case.hosts.get_mut(host) {
                (conduct.streak, conduct.has_spoilt) = Default::default();
                conduct.symptoms.retain(|_| case.is_settled);
            }
        }
    }

    /// Whether anything is held against this host, or with `None` against any.
    pub fn has_grudges(&self, host: Option<&str>) -> bool {
        let is_meant = |name: &String| host.is_none_or(|it| it == name);
        self.configs.values().any(|case| {
            let is_barred = |(name, it): (&String, &Conduct)| is_meant(name) && it.is_barred();
            let mut failures = case.failures.iter();
            case.hosts.iter().any(is_barred)
                || failures.any(|(&task, hosts)| hosts.keys().any(is_meant) && !case.stands(task))
        })
    }

    /// The same for runs.
    pub fn forget_losses(&mut self) {
        self.losses.clear();
    }

    /// The host whose error is the task's row. With none, the task is open.
    pub fn witness(&self, task: usize, config: &str) -> Option<&str> {
        self.configs.get(config)?.witness(task)
    }

    pub fn lost_tasks(&self) -> impl Iterator<Item = usize> {
        self.losses
            .iter()
            .filter(|it| !it.1.is_empty())
            .map(|it| *it.0)
    }

    pub fn losses(&self, task: usize) -> usize {
        self.losses.get(&task).map_or(0, Vec::len)
    }

    /// Whether the task is to be an error for the workers that it took down.
    pub fn is_doomed(&self, task: usize, config: &str) -> bool {
        self.losses(task) >= MOST_LOSSES && self.killer_host(task, config).is_none()
    }

    /// A host that alone has lost this task, and never made a run of a config that others make.
    fn killer_host(&self, task: usize, config: &str) -> Option<&str> {
        let (case, hosts) = (self.configs.get(config)?, self.losses.get(&task)?);
        let host = hosts
            .first()
            .filter(|first| hosts.iter().all(|it| it == *first))?;
        let is_proven = case.hosts.get(host).is_some_and(|it| it.has_worked);
        (hosts.len() >= MOST_LOSSES && !is_proven && case.has_worked() && !case.is_settled)
            .then_some(host)
    }

    /// Whether this host gets runs of the config that have not failed anywhere.
    fn trusts(&self, config: &str, host: &str) -> bool {
        self.configs.get(config).is_none_or(|case| {
            (case.hosts.get(host))
                .is_none_or(|it| !it.is_barred() || case.is_settled && !it.is_at_fault())
        })
    }

    /// No task goes where it has failed. Two hosts that are barred for honest crashes clear each
    /// other, since each may still check the other's.
    pub fn admits(&self, Trial { task, config, host }: Trial<'_>) -> bool {
        let Some(case) = self.configs.get(config) else {
            return true;
        };
        let may_check = (case.hosts.get(host)).is_some_and(|it| it.has_worked && !it.has_spoilt);
        self.killer_host(task, config) != Some(host)
            && match case.failures.get(&task) {
                Some(hosts) => {
                    !hosts.contains_key(host) && (may_check || self.trusts(config, host))
                }
                None => self.trusts(config, host),
            }
    }

    /// The tasks on whose verdict a host waits that has just been barred for this one.
    pub fn urgent(&self, task: usize, config: &str) -> Vec<usize> {
        let Some(case) = self.configs.get(config) else {
            return Vec::new();
        };
        let hosts = case.failures.get(&task).into_iter().flatten();
        let streaks = hosts.map(|it| &case.hosts[it.0].streak);
        (streaks.filter(|it| it.len() == STREAK).flatten().copied()).collect()
    }

    /// What is known against a task that this host may not take.
    pub fn charge(&self, Trial { task, config, host }: Trial<'_>) -> Charge {
        let Some(case) = self.configs.get(config) else {
            return Charge::Open(None);
        };
        let conduct = case.hosts.get(host);
        if case.is_settled {
            return Charge::Settled;
        }
        if conduct.is_some_and(Conduct::is_at_fault) {
            return Charge::Host;
        }
        let failed = case.failures.get(&task).into_iter().flatten();
        let mut witnesses = Vec::from_iter(failed.map(|it| &case.hosts[it.0]));
        witnesses.retain(|it| !it.has_spoilt);
        // Where a config works, two hosts that have shown nothing are too few to fail one run.
        let (witnesses, needed) = match case.has_worked() {
            false => (case.hosts.len(), 2),
            true if witnesses.iter().any(|it| it.has_worked) => (witnesses.len(), 2),
            true => (witnesses.len(), 3),
        };
        match witnesses {
            ENOUGH_HOSTS.. => Charge::Proven,
            _ if witnesses >= needed => Charge::Shared,
            _ => Charge::Open(
                conduct
                    .and_then(|it| it.symptoms.first().copied())
                    .filter(|it| *it != Symptom::Other),
            ),
        }
    }

    pub fn culprits(&self) -> Vec<Culprit<'_>> {
        let mut culprits = Vec::new();
        for (config, case) in &self.configs {
            let is_closed =
                case.failures.is_empty() && case.hosts.values().any(|it| !it.symptoms.is_empty());
            if (case.is_settled || is_closed) && !case.has_worked() {
                let hosts = case.hosts.keys().map(String::as_str).collect();
                culprits.push(Culprit::Config { config, hosts });
                continue;
            }
            for (host, conduct) in &case.hosts {
                let is_open = |task| case.failures.contains_key(task) && !case.stands(*task);
                let is_alone = |task| case.failures.get(task).is_some_and(|it| it.len() == 1);
                if conduct.is_at_fault() {
                    culprits.push(Culprit::Host { host, config });
                } else if conduct.is_barred() && conduct.streak.iter().any(is_open) {
                    culprits.push(Culprit::Suspect { host, config });
                } else if conduct.is_barred()
                    && case.hosts.len() > 1
                    && conduct.streak.iter().any(is_alone)
                {
                    culprits.push(Culprit::Unchecked { host, config });
                }
            }
        }
        let runs = self.losses.iter().filter(|it| !it.1.is_empty());
        culprits.extend(runs.map(|(&task, hosts)| Culprit::Run {
            task,
            losses: hosts.len(),
        }));
        culprits
    }

    fn case(&mut self, config: &str) -> &mut Case {
        self.configs.entry(config.into()).or_default()
    }
}

/// How far the case against a task has come, as one host sees it that may not take the task.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Charge {
    /// This host is at fault.
    Host,
    /// The errors that could stand do, and the rest need another host.
    Settled,
    /// Another host must be asked, if there is one. There may be a sign that this one lacks something.
    Open(Option<Symptom>),
    /// Enough hosts agree, though one that is at hand is still asked.
    Shared,
    /// None need be asked any more.
    Proven,
}

#[cfg(test)]
mod tests;
