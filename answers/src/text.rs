//! Lines and numbers, as all the formats have them.

use std::path::Path;

use minclue_files::{BadBytes, Cause, TextReader, internal::Blocks};

/// For text that is held whole, or all of whose content is. LP format may have a whole objective on one line.
pub const READER: TextReader = TextReader::new(1 << 30, 32 << 20, BadBytes::LegacyCodePage);
/// For instances and assignments that are only checked.
pub const LARGE_READER: TextReader = TextReader::new(64 << 30, 512 << 20, BadBytes::LegacyCodePage);

/// What is wrong with a text, after the line if it has one.
pub type Fault = (Option<usize>, String);

pub fn unreadable(cause: Cause) -> Fault {
    (cause.line(), cause.to_string())
}

/// A fault as the end of a sentence about a file.
pub fn located((line, cause): Fault) -> String {
    line.map_or(String::new(), |line| format!("line {line}: ")) + &cause
}

pub fn whole_text(file: &Path) -> Result<String, Fault> {
    READER.file(file).map_err(|it| unreadable(it.cause))
}

/// Shows `visit` each line of a text with its number, which is added to any cause that it gives.
pub fn each_line(
    blocks: impl Iterator<Item = Result<String, Cause>>,
    mut visit: impl FnMut(usize, &str) -> Result<(), String>,
) -> Result<(), Fault> {
    let mut number = 0;
    for block in blocks {
        for line in block.map_err(unreadable)?.lines() {
            number += 1;
            visit(number, line).map_err(|cause| (Some(number), cause))?;
        }
    }
    Ok(())
}

pub fn large_file(file: &Path) -> Result<Blocks, Fault> {
    Blocks::open(LARGE_READER, file).map_err(unreadable)
}

/// The lines that hold something other than a comment, with their numbers.
pub fn lines(text: &str, comment: char) -> impl Iterator<Item = (usize, &str)> + Clone {
    let holds_data = move |line: &str| line.trim_start().starts_with(|it| it != comment);
    (1..)
        .zip(text.lines())
        .filter(move |(_, line)| holds_data(line))
}

/// A bound. From 1e20 on, it stands for infinity.
pub fn limit(text: &str) -> Result<f64, String> {
    match text.parse::<f64>() {
        Ok(value) if value.abs() >= 1e20 => Ok(value.signum() * f64::INFINITY),
        Ok(value) if !value.is_nan() => Ok(value),
        _ => Err(format!("{:?} is not a number", brief(text))),
    }
}

pub fn number(text: &str) -> Result<f64, String> {
    Some(limit(text)?)
        .filter(|value| value.is_finite())
        .ok_or_else(|| format!("{} is too large", brief(text)))
}

/// As much of a word as a message has room for.
pub fn brief(word: &str) -> &str {
    &word[..word.char_indices().nth(100).map_or(word.len(), |it| it.0)]
}

/// The sum of two decimal numbers, without the noise that cancellation leaves. A number counts to
/// its 15th significant digit.
pub fn add(a: f64, b: f64) -> f64 {
    if !(a + b).is_finite() || a == 0.0 || b == 0.0 || a.fract() == 0.0 && b.fract() == 0.0 {
        return a + b;
    }
    let places = decimals(a).max(decimals(b));
    let sum = format!("{:.places$}", a + b);
    sum.parse().expect("a decimal number")
}

fn decimals(value: f64) -> usize {
    let text = format!("{:.14e}", value.abs());
    let (digits, exponent) = text.split_once('e').expect("a finite number");
    let after_point = digits.trim_end_matches('0').len() as i32 - 2;
    (after_point - exponent.parse::<i32>().expect("an exponent")).max(0) as usize
}
