//! The values of a solution, on their way from its text.

use crate::text::{Fault, number};

#[derive(Clone, Copy)]
pub enum Variable<'a> {
    Name(&'a str),
    /// A column of the model.
    Place(usize),
}

/// Takes a variable and the text of its value, or says what is wrong with them.
pub type Take<'a> = &'a mut dyn FnMut(Variable<'_>, &str) -> Result<(), String>;

/// What a file says besides its values.
#[derive(Default)]
pub struct Heading {
    pub objective: Option<f64>,
    /// Its form shows where the values end, so none can have been lost.
    pub has_end: bool,
}

pub struct Entries<'a> {
    pub take: Take<'a>,
    pub heading: Heading,
}

impl Entries<'_> {
    pub fn named(&mut self, line: Option<usize>, name: &str, value: &str) -> Result<(), Fault> {
        (self.take)(Variable::Name(name), value).map_err(|cause| (line, cause))
    }

    pub fn placed(&mut self, line: usize, place: usize, value: &str) -> Result<(), Fault> {
        (self.take)(Variable::Place(place), value).map_err(|cause| (Some(line), cause))
    }

    pub fn objective(&mut self, line: usize, text: &str) -> Result<(), Fault> {
        self.heading.objective = Some(number(text.trim()).map_err(|cause| (Some(line), cause))?);
        Ok(())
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

/// Solvers end their last line too, so one with no end may have lost digits.
pub fn expect_line_end(text: &str) -> Result<(), Fault> {
    text.ends_with('\n').then_some(()).ok_or_else(cut_short)
}
