//! The files that describe programs.
//!
//! The readers are our own because HiGHS's skip or guess at what they do not understand and name
//! no line, while a proof about a misread model is worthless.

pub(crate) mod auxiliary;
pub(crate) mod binary;
pub(crate) mod integer;
mod lp_format;
mod lp_tokens;
pub(crate) mod model;
mod mps;
mod slacks;
pub(crate) mod solution;
pub(crate) mod write;

use std::path::Path;

use minclue_files::{BadBytes, TextReader, unpacked_name};
use model::Model;

/// LP format may have a whole objective on one line.
const READER: TextReader = TextReader::new(1 << 30, 32 << 20, BadBytes::LegacyCodePage);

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

/// What is wrong with a text, after the line if it has one.
pub(crate) type Fault = (Option<usize>, String);

pub(crate) fn read<T>(
    file: &Path,
    parse: impl FnOnce(&str) -> Result<T, Fault>,
) -> Result<T, InputError> {
    let fail = |(line, cause)| InputError::new(file, line, cause);
    let text = (READER.file(file)).map_err(|it| fail((it.cause.line(), it.cause.to_string())))?;
    parse(&text).map_err(fail)
}

/// Reads LP format if the name ends in `.lp` or `.lp.gz` or the text starts like it, and else MPS.
pub(crate) fn read_model(file: &Path) -> Result<Model, InputError> {
    read(file, |text| {
        let start = text
            .trim_start()
            .get(..3)
            .unwrap_or_default()
            .to_lowercase();
        let extension = unpacked_name(file).extension();
        let is_lp = extension.is_some_and(|it| it.eq_ignore_ascii_case("lp"))
            || start.starts_with('\\')
            || ["min", "max"].contains(&start.as_str());
        let mut model = if is_lp {
            lp_format::parse(text)
        } else {
            mps::parse(text)
        }?;
        slacks::restore_ranges(&mut model);
        match model.columns.is_empty() {
            true => Err((None, "the model has no variables".into())),
            false => Ok(model),
        }
    })
}

/// The lines that hold something, with their numbers.
fn lines(text: &str, comment: char) -> impl Iterator<Item = (usize, &str)> {
    let holds_data = move |line: &str| match line.split_whitespace().next() {
        // In MPS an indented name may start with a star.
        Some(first) if comment == '*' => first != "*" && !line.starts_with('*'),
        first => first.is_some_and(|first| !first.starts_with(comment)),
    };
    (1..)
        .zip(text.lines())
        .filter(move |(_, line)| holds_data(line))
}

/// A bound. From 1e20 on, it stands for infinity.
fn limit(text: &str) -> Result<f64, String> {
    match text.parse::<f64>() {
        Ok(value) if value.abs() >= 1e20 => Ok(value.signum() * f64::INFINITY),
        Ok(value) if !value.is_nan() => Ok(value),
        _ => Err(format!("{text:?} is not a number")),
    }
}

fn number(text: &str) -> Result<f64, String> {
    Some(limit(text)?)
        .filter(|value| value.is_finite())
        .ok_or_else(|| format!("{text} is too large"))
}

fn maximises(sense: &str) -> Result<bool, String> {
    match (sense.to_uppercase().as_str(), sense.parse()) {
        ("MIN" | "MINIMIZE" | "MINIMISE", _) | (_, Ok(1.0)) => Ok(false),
        ("MAX" | "MAXIMIZE" | "MAXIMISE", _) | (_, Ok(-1.0)) => Ok(true),
        _ => Err(format!(
            "the sense {sense:?} is not MIN or 1, nor MAX or -1"
        )),
    }
}
