//! A puzzle a line: `[ID] PUZZLE`, or the columns that a header names.

use std::collections::HashMap;

use minclue_instances::{Source, fields};

use super::{Problems, form, header::Header, problem};
use crate::Partitions;

pub fn read(source: &Source, partitions: Option<&Partitions>) -> Problems {
    let (mut problems, mut line_of_id) = (Vec::new(), HashMap::new());
    let mut header: Option<Header> = None;
    for (line, text) in source.lines() {
        let located = |cause| format!("{}: {cause}", source.place(line));
        let fields = fields(text);
        let Some((last, before)) = fields.split_last() else {
            continue;
        };
        if let Some(found) = Header::read(&fields) {
            header = Some(found);
            continue;
        }
        let id_field = header.as_ref().and_then(|it| it.id);
        let others = (0..fields.len()).filter(|&at| Some(at) != id_field);
        let without_id = Vec::from_iter(others.map(|at| fields[at]));
        let names_regions = header.as_ref().is_some_and(|it| it.regions.is_some());
        if !names_regions && form::has_stray_labels(&without_id.join(" ")) {
            return Err(located(form::UNCLEAR.into()));
        }
        let (id, puzzle) = match &header {
            Some(header) => header.id_and_puzzle(&fields),
            None => (before.join(" ").trim().to_owned(), last.to_string()),
        };
        let problem = problem(&puzzle, partitions).map_err(|cause| {
            let start = String::from_iter(puzzle.chars().take(20));
            located(format!("{cause} (in the puzzle that starts {start:?})"))
        })?;
        if id.contains(|it: char| it.is_control() || it == char::REPLACEMENT_CHARACTER) {
            return Err(located(
                "the id is not plain UTF-8; save the file as UTF-8".into(),
            ));
        }
        if id.split(' ').any(form::is_puzzle) {
            let cause = "the puzzle must end the line, unless a header names its column";
            return Err(located(cause.into()));
        }
        let id = Some(id)
            .filter(|id| !id.is_empty())
            .unwrap_or(problems.len().to_string());
        if let Some(first) = line_of_id.insert(id.clone(), line) {
            return Err(located(format!(
                "the id {id:?} is already used on line {first}"
            )));
        }
        problems.push((id, problem));
    }
    match problems.is_empty() {
        true => Err(format!("{} holds no puzzles", source.name())),
        false => Ok(problems),
    }
}
