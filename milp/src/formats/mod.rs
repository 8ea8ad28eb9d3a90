//! The files that describe programs.
//!
//! The readers are our own because HiGHS's skip or guess at what they do not understand and name
//! no line, while a proof about a misread model is worthless.

pub(crate) mod auxiliary;
pub(crate) mod integer;
mod lp_format;
mod lp_tokens;
pub(crate) mod model;
mod mps;
pub(crate) mod solution;
pub(crate) mod write;

use std::{fs, path::Path};

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE};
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

/// What is wrong with a text, after the line if it has one.
pub(crate) type Fault = (Option<usize>, String);

pub(crate) fn read<T>(
    file: &Path,
    parse: impl FnOnce(&str) -> Result<T, Fault>,
) -> Result<T, InputError> {
    let fail = |(line, cause)| InputError::new(file, line, cause);
    let bytes = fs::read(file).map_err(|error| fail((None, error.to_string())))?;
    // A byte-order mark overrides this guess.
    let encoding = match bytes[..] {
        [0x1f, 0x8b, ..] => return Err(fail((None, "it is compressed; gunzip it first".into()))),
        [0, _, ..] => UTF_16BE,
        [_, 0, ..] => UTF_16LE,
        _ => UTF_8,
    };
    let text = match encoding.decode(&bytes) {
        (text, _, false) => text,
        // Replacement characters would merge names that differ; this gives each byte its own.
        _ => {
            encoding_rs::WINDOWS_1252
                .decode_without_bom_handling(&bytes)
                .0
        }
    };
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    parse(&text).map_err(fail)
}

/// Reads LP format if the name ends in `.lp` or the text starts like it, and MPS otherwise.
pub(crate) fn read_model(file: &Path) -> Result<Model, InputError> {
    read(file, |text| {
        let start = text
            .trim_start()
            .get(..3)
            .unwrap_or_default()
            .to_lowercase();
        let is_lp = file
            .extension()
            .is_some_and(|it| it.eq_ignore_ascii_case("lp"))
            || start.starts_with('\\')
            || ["min", "max"].contains(&start.as_str());
        let model = if is_lp {
            lp_format::parse(text)
        } else {
            mps::parse(text)
        }?;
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
