//! What a worker is told that may take none of the waiting tasks.

use std::{
    collections::{BTreeMap, BTreeSet},
    time::{Duration, Instant},
};

use minclue_schedule::{
    Symptom,
    internal::{Blame, Charge, Lack, WorkerName},
};

use minclue_study::internal::journal::Evidence;

use super::{Offer, Queue};

#[derive(Debug, Default)]
pub struct Waiters {
    /// When each last asked. They are not idle, but may yet check another host's failure.
    asked: BTreeMap<WorkerName, Instant>,
    /// By host, since when it has had no other to ask.
    alone: BTreeMap<String, Instant>,
    grace: Duration,
    /// The pools that were started by hand, and have had their chance.
    known: BTreeSet<String>,
}

impl Waiters {
    pub fn new(grace: Duration) -> Self {
        Self {
            grace,
            ..Self::default()
        }
    }

    /// Returns whether the worker is of a new pool that was started by hand.
    fn know(&mut self, worker: &WorkerName) -> bool {
        worker.job().is_none()
            && !self.known.contains(worker.pool())
            && self.known.insert(worker.pool().into())
    }

    pub fn forget(&mut self, worker: &WorkerName) {
        self.asked.remove(worker);
    }

    pub fn forget_silent(&mut self, now: Instant, patience: Duration) {
        (self.asked).retain(|_, asked| now.saturating_duration_since(*asked) < patience);
    }
}

impl Queue {
    /// Whoever starts a worker anew on a host with failures has most likely mended it.
    pub(super) fn is_mended(&mut self, worker: &WorkerName) -> bool {
        let is_mended =
            self.barred.know(worker) && self.blame.lock().has_grudges(Some(worker.host()));
        if is_mended {
            self.barred.alone.remove(worker.host());
        }
        is_mended
    }

    /// It waits while evidence may still come. Then either the errors stand, or it makes way for
    /// a job on another host.
    pub(super) fn turn_away(&mut self, worker: &WorkerName, now: Instant, blame: &Blame) -> Offer {
        let mut firsts = BTreeMap::new();
        for &(.., task) in &self.waiting {
            firsts.entry(self.entries[task].config).or_insert(task);
        }
        let has_neighbours = self.neighbours(worker).next().is_some();
        let (mut waits, mut unopposed) = (has_neighbours, None);
        for (config, task) in firsts {
            let trial = self.trial(task, worker);
            if blame.admits(trial) {
                // A last try is in its way.
                continue;
            }
            let is_under_way = (self.holders.keys()).any(|&it| self.entries[it].config == config);
            let mut present =
                (self.leases.keys().chain(self.idle.keys())).chain(self.barred.asked.keys());
            let may_learn = is_under_way || present.any(|it| blame.admits(self.trial(task, it)));
            match blame.charge(trial) {
                // Its own errors will not stand, but those of the hosts that are gone may.
                Charge::Host if worker.is_last_resort() => {
                    unopposed = Some(trial.config.to_owned())
                }
                Charge::Host | Charge::Settled => {}
                Charge::Proven => return Offer::Rule(Evidence::Settled(trial.config.into())),
                _ if may_learn => waits = true,
                Charge::Shared => return Offer::Rule(Evidence::Settled(trial.config.into())),
                // One host alone cannot show that a program is nowhere.
                Charge::Open(Some(Symptom::Missing)) => {}
                Charge::Open(symptom) if symptom.is_none() || worker.is_last_resort() => {
                    unopposed = Some(trial.config.to_owned());
                }
                Charge::Open(_) => {}
            }
        }
        // A job can look for another host. Workers that were started by hand can only wait for one.
        if waits {
            self.barred.alone.remove(worker.host());
        }
        let alone = *self.barred.alone.entry(worker.host().into()).or_insert(now);
        let has_waited = now.saturating_duration_since(alone) >= self.barred.grace;
        let is_by_hand = worker.job().is_none();
        if waits || is_by_hand && !has_waited {
            self.barred.asked.insert(worker.clone(), now);
            return Offer::Barred;
        }
        match unopposed.filter(|_| is_by_hand || worker.is_last_resort()) {
            Some(config) => Offer::Rule(Evidence::Settled(config)),
            None => Offer::Lack(Lack::Host),
        }
    }
}
