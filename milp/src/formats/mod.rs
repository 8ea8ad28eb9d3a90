//! The files that describe programs, as exact data. `minclue-answers` reads their text.

pub(crate) mod auxiliary;
pub(crate) mod binary;
pub(crate) mod integer;
pub(crate) mod model;
mod slacks;
pub(crate) mod solution;
pub(crate) mod write;

use std::path::Path;

pub(crate) use minclue_answers::internal::Fault;
use minclue_answers::internal::{self as answers, READER, lines, maximises, number, whole_text};
use model::Model;

/// A file that cannot be read, or a program that cannot be solved soundly.
#[derive(Debug, thiserror::Error)]
#[error("{file}{}: {cause}", line.map_or(String::new(), |line| format!(", line {line}")))]
pub struct InputError {
    file: String,
    line: Option<usize>,
    cause: String,
}

impl InputError {
    pub(crate) fn new(file: &Path, line: Option<usize>, cause: String) -> Self {
        let file = file.display().to_string();
        Self { file, line, cause }
    }
}

pub(crate) fn read<T>(
    file: &Path,
    parse: impl FnOnce(&str) -> Result<T, Fault>,
) -> Result<T, InputError> {
    (whole_text(file).and_then(|text| parse(&text)))
        .map_err(|(line, cause)| InputError::new(file, line, cause))
}

/// Reads an LP or MPS file that has only rows and bounds.
pub(crate) fn read_model(file: &Path) -> Result<Model, InputError> {
    let read = answers::Model::read(READER, file)
        .and_then(|mut read| read.beyond_linear.take().map_or(Ok(read), Err));
    let mut model = Model::of(&read.map_err(|(line, cause)| InputError::new(file, line, cause))?);
    slacks::restore_ranges(&mut model);
    Ok(model)
}
