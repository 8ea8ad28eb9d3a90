//! What a result knows beyond its released fields. Each fact rides in [`Measures::extra`], and so
//! through gRPC, shards and the journal.

use std::{fmt::Display, marker::PhantomData, str::FromStr};

use minclue_schedule::internal::Sign;

use super::end::End;
use crate::{Known, Measures, answers::check::Check, columns::LOG_LAYOUT};

const PREFIX: &str = "minclue.";

/// How the run's process ended. [`End::of`] also knows rows that lack this.
pub const END: Fact<End> = Fact::new("minclue.end");
/// It printed something that looked like a result, and could not be read.
pub const GARBLED: Fact<bool> = Fact::new("minclue.garbled");
/// It has its result, and could not write its certificate.
pub const UNWRITTEN: Fact<bool> = Fact::new("minclue.unwritten");
/// The hash of the binary whose worker made it.
pub const BUILD: Fact<String> = Fact::new("minclue.build");
/// The seconds that it lost to others' use of its CPUs.
pub const CPU_WAIT: Fact<f64> = Fact::new("minclue.cpu_wait");
/// How many of its threads wanted a CPU on average, if that was more than its `cores`.
pub const THREADS: Fact<f64> = Fact::new("minclue.threads");
/// Only a column: `cpu`, in a study whose limits and traces count CPU time.
pub const CLOCK: Fact<String> = Fact::new("minclue.clock");
/// The verdict on its solution.
pub const CHECK: Fact<Check> = Fact::new("minclue.check");
/// Why that is `failed`.
pub const FAULT: Fact<String> = Fact::new("minclue.fault");
/// Why there is none, though one was due.
pub const UNCHECKED: Fact<String> = Fact::new("minclue.unchecked");
/// What its checked solution shows beyond doubt: that there is one, or one of this value.
pub const PROVES: Fact<Known> = Fact::new("minclue.proves");
/// Whether a run that met its time limit had to be stopped.
pub const KILLED: Fact<bool> = Fact::new("minclue.killed");
/// The second at which it first reported its best solution.
pub const BEST_TIME: Fact<f64> = Fact::new("minclue.best_time");
/// It printed its status `solved`, which thus rests on more than its exit code.
pub const STATED: Fact<bool> = Fact::new("minclue.stated");
/// It is an error that may be its host's.
pub const SIGN: Fact<Sign> = Fact::new("minclue.sign");

/// The facts that are columns of `results.csv` too, in their order.
pub(crate) const COLUMNS: [&str; 4] = [CHECK.key, BEST_TIME.key, CPU_WAIT.key, BUILD.key];

/// The key of a fact, and its type.
pub struct Fact<T> {
    /// Its name among the extras.
    pub key: &'static str,
    value: PhantomData<T>,
}

impl<T: Display + FromStr> Fact<T> {
    /// [`is_fact`] must know the key.
    pub const fn new(key: &'static str) -> Self {
        let value = PhantomData;
        Self { key, value }
    }

    /// `None` if the run has not recorded it.
    pub fn get(&self, measures: &Measures) -> Option<T> {
        measures.extra.get(self.key)?.parse().ok()
    }

    /// Records it.
    pub fn set(&self, measures: &mut Measures, value: T) {
        measures.extra.insert(self.key.into(), value.to_string());
    }
}

/// Whether an extra is a fact of ours, and not a solver's column.
pub fn is_fact(key: &str) -> bool {
    key == LOG_LAYOUT || key.starts_with(PREFIX)
}

/// The name of a fact's column, unless a study has its own of that name. Then the key serves.
pub fn column(key: &str) -> &str {
    key.strip_prefix(PREFIX).unwrap_or(key)
}
