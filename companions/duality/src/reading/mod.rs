//! Reads puzzles of any size, with or without partitions of their own.

mod form;
mod header;
mod listing;

use std::path::Path;

use form::Form;
use minclue_instances::{Shape, Source};

use crate::{Partitions, Problem, builtin, problem::digits};

type Problems = Result<Vec<(String, Problem)>, String>;

/// The puzzles of a built-in set, a file, one literal puzzle or `-`, each after its id. Those that
/// name no partitions get `partitions`, or else Sudoku's. Errors are messages for the user.
pub fn load(spec: &str, base: &Path, partitions: Option<&Partitions>) -> Problems {
    if let Some(set) = builtin::find(spec) {
        return match partitions {
            Some(_) => Err(format!("the set {spec} has its own partitions")),
            None => Ok(set),
        };
    }
    if form::is_own_literal(spec) && !base.join(spec).exists() {
        let problem = problem(spec, partitions).map_err(|it| format!("invalid puzzle: {it}"))?;
        return Ok(vec![("0".into(), problem)]);
    }
    let source = Source::open(spec, base).map_err(|error| error.to_string())?;
    let located = |line, cause| format!("{}: {cause}", source.place(line));
    match Form::of(&source) {
        Form::Listing => listing::read(&source, partitions),
        Form::Drawn { line, cells } => {
            let problem = problem(&cells, partitions).map_err(|cause| located(line, cause))?;
            Ok(vec![("0".into(), problem)])
        }
        Form::Unclear { line } => Err(located(line, form::UNCLEAR.into())),
        Form::GridFile => {
            let written = source.puzzles().map_err(|error| error.to_string())?;
            let problems = written.into_iter().map(|it| {
                if it.shape_is_guessed && partitions.is_none() {
                    let cause = "clues clash in 2x3 boxes but not in 3x2; end the puzzle with :2x3 \
                                 or :3x2, or give --regions";
                    return Err(located(it.line, cause.into()));
                }
                let boxes = if it.shape == Shape::SIX_TALL {
                    "3x2"
                } else {
                    "boxes"
                };
                let problem = Problem::new(it.digits, partitions.unwrap_or(&boxes.parse()?));
                Ok((it.id, problem.map_err(|cause| located(it.line, cause))?))
            });
            problems.collect()
        }
    }
}

fn problem(text: &str, partitions: Option<&Partitions>) -> Result<Problem, String> {
    match partitions {
        Some(partitions) if !text.contains(':') => Problem::new(digits(text), partitions),
        _ => text.parse(),
    }
}
