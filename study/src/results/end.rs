//! How a run ended, as data. Only for rows of release 0.1.0 is that read from the message.

use std::{fmt, str::FromStr};

use serde::{Deserialize, Serialize};

use super::facts::{END, GARBLED, UNWRITTEN};
use crate::{RunResult, Status, certificates};

/// What became of a run's process.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum End {
    /// With this code.
    Exit(i32),
    /// By this signal, ours or another's.
    Signal(i32),
    /// This host could not start the program.
    Missing,
    /// The loader found this host's libraries too old for it.
    Unloaded,
    /// No host could start it, as with arguments that are too long.
    Malformed,
    /// It had no time limit, and its job's end cut it short.
    CutShort,
    /// The host or the job ran out of memory, and killed it below its own limit.
    HostMemory,
}

impl End {
    /// `None` if no process ran, or if release 0.1.0 saw it end with an accepted code.
    pub fn of(result: &RunResult) -> Option<Self> {
        let number = |start| said(result, start)?.split([' ', ';']).next()?.parse().ok();
        (END.get(&result.measures))
            .or_else(|| number("the solver ended with exit status: ").map(Self::Exit))
            .or_else(|| number("the solver ended with signal: ").map(Self::Signal))
            .or_else(|| said(result, "it had a whole job and did not end").map(|_| Self::CutShort))
    }
}

/// Whether the run is an error for a result that could not be read.
pub fn is_garbled(result: &RunResult) -> bool {
    let was_said = said(result, "it printed a result").is_some();
    result.status == Status::Error && GARBLED.get(&result.measures).unwrap_or(was_said)
}

/// Whether the run was to write a certificate, and could not.
pub fn is_unwritten(result: &RunResult) -> bool {
    (UNWRITTEN.get(&result.measures)).unwrap_or(said(result, certificates::UNWRITTEN).is_some())
}

/// The rest of the message, if the row is of release 0.1.0 and its message starts so.
fn said<'a>(result: &'a RunResult, start: &str) -> Option<&'a str> {
    let is_old = !result.measures.extra.contains_key(END.key);
    result.message.strip_prefix(start).filter(|_| is_old)
}

impl fmt::Display for End {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&serde_json::to_string(self).map_err(|_| fmt::Error)?)
    }
}

impl FromStr for End {
    type Err = serde_json::Error;

    fn from_str(text: &str) -> serde_json::Result<Self> {
        serde_json::from_str(text)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_message_is_read_only_where_the_row_has_no_end() {
        for (message, end) in [
            ("the solver ended with exit status: 10; cut", End::Exit(10)),
            (
                "the solver ended with signal: 11 (SIGSEGV)",
                End::Signal(11),
            ),
            ("it had a whole job and did not end in 45 s", End::CutShort),
        ] {
            let mut result = RunResult {
                message: message.into(),
                ..RunResult::default()
            };
            assert_eq!(End::of(&result), Some(end));
            END.set(&mut result.measures, End::Exit(0));
            assert_eq!(End::of(&result), Some(End::Exit(0)));
        }
    }
}
