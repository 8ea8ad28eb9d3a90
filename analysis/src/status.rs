//! What a status means, in our words and in those of other tools.

use crate::text::normal;

pub(crate) const SUCCESSES: [&str; 5] =
    ["optimal", "solved", "feasible", "infeasible", "unbounded"];

/// Parts of the statuses of runs that were cut short, or gave up.
const STOPS: [&str; 14] = [
    "limit",
    "timeout",
    "time_out",
    "timed_out",
    "maxtime",
    "memout",
    "out_of_",
    "interrupt",
    "stopped",
    "unsolved",
    "not_solved",
    "unknown",
    "nonoptimal",
    "suboptimal",
];
/// Parts of the statuses of runs whose figures cannot be trusted.
const FAULTS: [&str; 12] = [
    "error",
    "fail",
    "crash",
    "abort",
    "killed",
    "exception",
    "assertion",
    "segmentation",
    "segfault",
    "not_applicable",
    "no_solution",
    "locally_infeasible",
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Outcome {
    Solved,
    /// Unsolved, but a solution that it found on the way counts.
    Stopped,
    /// It ended with a solution that is not shown to be good enough. That solution counts too.
    Open,
    Failed,
    /// Its status is known neither as a success nor as a failure.
    Unknown,
    /// Its answer is known to be wrong, whatever its status.
    Contradicted,
}

/// The statuses of one input, in [`normal`] form.
pub(crate) struct Vocabulary {
    pub successes: Vec<String>,
    /// Those beyond the usual ones.
    failures: Vec<String>,
}

impl Vocabulary {
    pub fn new(
        successes: impl IntoIterator<Item = impl AsRef<str>>,
        failures: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Self {
        Self {
            successes: Vec::from_iter(successes.into_iter().map(|it| normal(it.as_ref()))),
            failures: Vec::from_iter(failures.into_iter().map(|it| normal(it.as_ref()))),
        }
    }

    /// These are failures even if they were successes.
    pub fn with_failures(mut self, statuses: &[String]) -> Self {
        for status in statuses.iter().map(|it| normal(it)) {
            self.successes.retain(|success| *success != status);
            self.failures.push(status);
        }
        self
    }

    pub fn outcome(&self, status: &str) -> Outcome {
        let is_in = |list: &[String]| list.iter().any(|it| it == status);
        match usual_failure(status) {
            _ if is_in(&self.successes) => Outcome::Solved,
            Some(failure) => failure,
            // Whoever names the successes has left this one out on purpose.
            None if SUCCESSES.contains(&status) => Outcome::Stopped,
            None if is_in(&self.failures) => Outcome::Failed,
            None => Outcome::Unknown,
        }
    }
}

/// Whether the status of a stopped run blames its time, as against its memory or the solver.
pub(crate) fn is_out_of_time(status: &str) -> bool {
    status.contains("time")
}

pub(crate) fn usual_failure(status: &str) -> Option<Outcome> {
    let has = |parts: &[&str]| parts.iter().any(|part| status.contains(part));
    if has(&FAULTS) {
        return Some(Outcome::Failed);
    }
    // To many, a run that reached its gap limit has succeeded.
    (has(&STOPS) && !has(&["gap", "optimal_solution"])).then_some(Outcome::Stopped)
}
