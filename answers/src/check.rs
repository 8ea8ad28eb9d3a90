//! What a run claims of its solution, and whether the instance bears that out.

use std::{io::ErrorKind, path::Path};

use minclue_files::{TextReader, unpacked_name};
use serde::{Deserialize, Serialize};

use crate::{
    linear, logic,
    model::starts_like_lp,
    text::{Fault, located},
};

/// Enough to see past the comments that most files start with.
const TELLING_BYTES: u64 = 1 << 16;

/// What a run says of the solution that it left.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Claim {
    /// Its objective value.
    pub value: Option<f64>,
    /// How far that may be off, relatively, if the study allows less than the check would.
    pub tolerance: Option<f64>,
    /// Then the file may be unfinished, or hold another of its solutions.
    pub was_killed: bool,
}

/// A solution that has passed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Sound {
    /// By the instance's objective, if it has one.
    pub value: Option<f64>,
    /// `None` if the instance leaves that open.
    pub maximises: Option<bool>,
    /// It passes only by the tolerance, so it refutes nobody.
    pub is_borderline: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Verdict {
    Passed(Sound),
    /// With the worst fault.
    Failed(String),
    /// With the cause, which is not the solver's fault.
    Unchecked(String),
}

/// The kinds of instance that can be checked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// MPS or LP.
    Linear,
    /// CNF or WCNF.
    Clauses,
    Opb,
}

impl Format {
    /// By the file's name, or else by its start.
    pub fn of(instance: &Path) -> Option<Self> {
        let name = unpacked_name(instance).to_string_lossy().to_lowercase();
        // An archive's extension may follow, and then the check gives the cause.
        let by_name =
            (name.rsplit('.').take(name.matches('.').count().min(2))).find_map(|it| match it {
                "mps" | "lp" => Some(Self::Linear),
                "cnf" | "wcnf" => Some(Self::Clauses),
                "opb" => Some(Self::Opb),
                _ => None,
            });
        by_name.or_else(|| Self::by_start(&TextReader::start_of(instance, TELLING_BYTES)))
    }

    fn by_start(text: &str) -> Option<Self> {
        let has_line = |start| text.lines().any(|line| line.starts_with(start));
        if has_line("p cnf ") || has_line("p wcnf ") {
            Some(Self::Clauses)
        } else if has_line("* #variable=") {
            Some(Self::Opb)
        } else {
            (has_line("ROWS") || starts_like_lp(text)).then_some(Self::Linear)
        }
    }
}

/// Checks the solution in one file against the instance in another.
pub fn check(instance: &Path, solution: &Path, claim: Claim) -> Verdict {
    if let Some(verdict) = claim.of_absent(solution) {
        return verdict;
    }
    let checked = match Format::of(instance) {
        Some(Format::Linear) => linear::check(instance, solution, claim),
        Some(format) => logic::check(format, instance, solution, claim),
        None => {
            let cause =
                "the instance is none of MPS, LP, CNF, WCNF and OPB, so it needs a `checker`";
            return Verdict::Unchecked(cause.into());
        }
    };
    checked.unwrap_or_else(|fault| {
        Verdict::Unchecked(format!("cannot read the instance: {}", located(fault)))
    })
}

impl Claim {
    /// The verdict on a solution file that is not there, or that we may not open.
    pub fn of_absent(self, solution: &Path) -> Option<Verdict> {
        let opened = solution.metadata().and_then(|it| match it.is_file() {
            true => std::fs::File::open(solution).map(|_| true),
            false => Ok(false),
        });
        Some(match opened {
            Ok(true) => return None,
            Err(error)
                if ![ErrorKind::NotFound, ErrorKind::NotADirectory].contains(&error.kind()) =>
            {
                Verdict::Unchecked(format!("cannot open the solution's file: {error}"))
            }
            _ => self.unless_killed("the solution's file is missing".into()),
        })
    }

    /// The verdict on a fault that a kill would explain.
    pub fn unless_killed(self, fault: String) -> Verdict {
        match self.was_killed {
            true => Verdict::Unchecked(format!("the run was killed, and {fault}")),
            false => Verdict::Failed(fault),
        }
    }

    pub(crate) fn of_unreadable(self, fault: Fault) -> Verdict {
        self.unless_killed(format!(
            "the solution's file is unusable: {}",
            located(fault)
        ))
    }

    pub fn of_other_value(self, actual: f64, claimed: f64) -> Verdict {
        self.unless_killed(format!(
            "the solution's value is {actual}, and the run claims {claimed}"
        ))
    }
}
