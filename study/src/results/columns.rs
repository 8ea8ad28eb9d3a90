//! The names of the columns that follow the fixed ones of `results.csv`.

use super::facts::is_fact;

/// `min` or `max`. Empty where a solver's output does not tell.
pub const SENSE: &str = "sense";
/// The instance's path.
pub const FILE: &str = "file";
/// The subfolder that it is in.
pub const GROUP: &str = "group";
/// What is known of the instance, as [`crate::Known`] writes it.
pub const REFERENCE: &str = "reference";
/// How the row contradicts that. Such a row does not count as solved.
pub const CONTRADICTION: &str = "contradiction";
/// The hash of the instance's file at the time of the run.
pub const FILE_HASH: &str = "file_hash";
/// The same for the auxiliary file of a bilevel program.
pub const AUX_HASH: &str = "aux_hash";
/// The hash of the program and its scripts at the time of the run.
pub const PROGRAM_HASH: &str = "program_hash";

/// Not a column: where a run's log has which stream. Only journals keep it.
pub const LOG_LAYOUT: &str = ".log";

pub(crate) const OURS: [&str; 8] = [
    SENSE,
    FILE,
    GROUP,
    REFERENCE,
    CONTRADICTION,
    FILE_HASH,
    PROGRAM_HASH,
    AUX_HASH,
];

pub(crate) const FIXED: [&str; 24] = [
    "instance",
    "config",
    "method",
    "cut_count",
    "seed",
    "status",
    "best_solution",
    "lower_bound",
    "gap",
    "runtime",
    "cut_time",
    "cpu_time",
    "node_count",
    "lazy_cuts",
    "puzzle",
    "grid",
    "peak_memory_mb",
    "time_limit",
    "memory_limit_mb",
    "host",
    "cpu_type",
    "attempts",
    "version",
    "message",
];

/// The columns of the log that `minclue sets --log` writes.
pub const SET_LOG_COLUMNS: [&str; 6] = [
    "instance",
    "generator",
    "k",
    "size",
    "seconds",
    "total_seconds",
];

/// A report gives these a meaning too.
const OF_REPORTS: [&str; 3] = ["known_puzzle", "ram", "total_time"];

/// The form in which readers compare names: `Run Time` is `run_time`.
pub fn normal(name: &str) -> String {
    let words = name.split(|it: char| it.is_whitespace() || it == '-');
    Vec::from_iter(words.filter(|word| !word.is_empty()))
        .join("_")
        .to_lowercase()
}

/// Whether a column of this name would be taken for one that we fill.
pub fn is_reserved(name: &str) -> bool {
    let name = normal(name);
    is_fact(&name) || (FIXED.iter().chain(&OURS).chain(&OF_REPORTS)).any(|ours| *ours == name)
}
