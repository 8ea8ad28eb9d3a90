//! One value of a solution, as it is written.

use crate::formats::Fault;

pub enum Variable {
    Name(String),
    /// A column of the model.
    Place(usize),
}

pub struct Entry {
    pub line: Option<usize>,
    pub variable: Variable,
    pub value: String,
}

impl Entry {
    pub fn named(line: Option<usize>, name: &str, value: &str) -> Self {
        Self {
            line,
            variable: Variable::Name(name.into()),
            value: value.into(),
        }
    }
}

/// Solvers write a file even when they found nothing, and its values then mean nothing.
pub fn no_solution(line: usize, status: &str) -> Fault {
    let status = status.trim();
    (Some(line), format!("it holds no solution: {status:?}"))
}

pub fn malformed(line: usize) -> Fault {
    (Some(line), "expected a variable and its value".into())
}

/// A missing value would count as 0.
pub fn cut_short() -> Fault {
    let cause = "its values end early; is the file complete?";
    (None, cause.into())
}
