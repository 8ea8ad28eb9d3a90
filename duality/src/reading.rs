//! Reads puzzles of any size, with or without partitions of their own.

use std::{collections::HashMap, path::Path};

use minclue_instances::{Shape, Source};

use crate::{
    Partitions, Problem, builtin,
    problem::{LARGEST_SIDE, digits},
};

/// The puzzles of a built-in set, a file, one literal puzzle or `-`, each after its id. Those that
/// name no partitions get `partitions`, or else Sudoku's. Errors are messages for the user.
pub fn load(
    spec: &str,
    base: &Path,
    partitions: Option<&Partitions>,
) -> Result<Vec<(String, Problem)>, String> {
    if let Some(set) = builtin::find(spec) {
        return match partitions {
            Some(_) => Err(format!("the set {spec} has its own partitions")),
            None => Ok(set),
        };
    }
    if (has_suffix(spec) || is_other_size(spec)) && !base.join(spec).exists() {
        let problem = problem(spec, partitions).map_err(|it| format!("invalid puzzle: {it}"))?;
        return Ok(vec![("0".into(), problem)]);
    }
    let source = Source::open(spec, base).map_err(|error| error.to_string())?;
    let mut words = source
        .lines()
        .flat_map(|(_, line)| line.split(is_separator));
    if words.any(has_suffix) {
        return own_form(&source, partitions);
    }
    if source
        .lines()
        .take(2)
        .any(|(_, line)| is_other_size(split(line).1))
    {
        return own_form(&source, partitions);
    }
    if let Some((line, cells)) = drawn_in_other_size(&source) {
        let problem = problem(&cells, partitions);
        let problem = problem.map_err(|cause| format!("{}: {cause}", source.place(line)))?;
        return Ok(vec![("0".into(), problem)]);
    }
    let written = source.puzzles().map_err(|error| error.to_string())?;
    let problems = written.into_iter().map(|it| {
        let boxes = if it.shape == Shape::SIX_TALL {
            "3x2"
        } else {
            "boxes"
        };
        let problem = Problem::new(it.digits, partitions.unwrap_or(&boxes.parse()?));
        let located = |cause| format!("{}: {cause}", source.place(it.line));
        Ok((it.id, problem.map_err(located)?))
    });
    problems.collect()
}

/// A puzzle a line, after its id if it has one.
fn own_form(
    source: &Source,
    partitions: Option<&Partitions>,
) -> Result<Vec<(String, Problem)>, String> {
    let (mut problems, mut line_of_id) = (Vec::new(), HashMap::new());
    for (line, text) in source.lines() {
        let located = |cause| format!("{}: {cause}", source.place(line));
        let (id, puzzle) = split(text);
        let is_header = ["puzzle", "grid"].contains(&&*puzzle.to_lowercase());
        if puzzle.is_empty() || is_header {
            continue;
        }
        let problem = problem(puzzle, partitions).map_err(located)?;
        if id.contains(|it: char| it.is_control() || ",;\u{fffd}".contains(it)) {
            let cause = "a line is an id in UTF-8 without a comma or semicolon, and one puzzle";
            return Err(located(cause.into()));
        }
        let id = Some(id.to_owned()).filter(|id| !id.is_empty());
        let id = id.unwrap_or(problems.len().to_string());
        if let Some(first) = line_of_id.insert(id.clone(), line) {
            return Err(located(format!(
                "the id {id:?} is already used on line {first}"
            )));
        }
        problems.push((id, problem));
    }
    Ok(problems)
}

fn problem(text: &str, partitions: Option<&Partitions>) -> Result<Problem, String> {
    match partitions {
        Some(partitions) if !text.contains(':') => Problem::new(digits(text), partitions),
        _ => text.parse(),
    }
}

/// A line's last word, after all before it.
fn split(line: &str) -> (&str, &str) {
    let line = line.trim_matches(is_separator);
    let (id, last) = line.rsplit_once(is_separator).unwrap_or(("", line));
    (id.trim_matches(is_separator), last)
}

fn is_separator(symbol: char) -> bool {
    symbol.is_whitespace() || ",;\"".contains(symbol)
}

fn are_cells(word: &str) -> bool {
    word.len() >= 4
        && digits(word)
            .iter()
            .all(|&it| usize::from(it) <= LARGEST_SIDE)
}

/// Whether a word is cells, a colon and more, other than the boxes of a 6x6 grid. A grid file would
/// pass over what follows the colon, and so solve another puzzle.
fn has_suffix(word: &str) -> bool {
    let Some((cells, suffix)) = word.split_once(':') else {
        return false;
    };
    let is_square = cells.len().isqrt().pow(2) == cells.len();
    let is_named = ["latin", "rows", "columns", "boxes"]
        .iter()
        .any(|it| suffix.contains(it));
    // A short number before a long word is an id before its grid.
    let is_id = cells.len() < 16 && suffix.len() > cells.len() && !suffix.contains(':');
    let is_six = cells.len() == 36 && Shape::with_boxes(suffix).is_some();
    is_named || are_cells(cells) && is_square && !is_id && !is_six
}

/// The first line and the cells of a file that is n lines of n cells, for an n that grid files do
/// not have.
fn drawn_in_other_size(source: &Source) -> Option<(usize, String)> {
    let is_gap = |symbol: char| is_separator(symbol) || symbol == '|';
    let lines = source.lines().take(LARGEST_SIDE + 1);
    let (lines, rows): (Vec<_>, Vec<_>) = lines
        .map(|(line, it)| (line, it.replace(is_gap, "")))
        .unzip();
    let (side, cells) = (rows.len(), rows.concat());
    let is_square = rows.iter().all(|row| row.len() == side);
    (is_square && are_cells(&cells) && Shape::with_side(side).is_none()).then(|| (lines[0], cells))
}

/// Whether a word is the cells of a size that grid files do not have.
fn is_other_size(word: &str) -> bool {
    let side = word.len().isqrt();
    are_cells(word) && side * side == word.len() && side >= 5 && Shape::with_side(side).is_none()
}
