//! Reads piece lists. Errors are messages for the user.

mod columns;
mod draft;

use std::{path::Path, str::FromStr};

use columns::Columns;
use draft::Draft;
use minclue_instances::{ReadError, Source, fields};

use crate::{Puzzle, puzzle::MOST_COLOURS};

/// A cause, after the number of its line.
type Located = (usize, String);

const SEEDS_OF_A_SET: u64 = 10;

/// The puzzles of a file, of `-`, or of a built-in set, each after its id. The set `m8-l22` is
/// the generated 8x8 puzzles with 22 colours and the seeds 1 to 10.
pub fn load(spec: &str, base: &Path) -> Result<Vec<(String, Puzzle)>, String> {
    if let Some((side, colours)) = set_sizes(spec) {
        let generate = |seed: u64| Ok((seed.to_string(), Puzzle::generate(side, colours, seed)?));
        let puzzles: Result<_, String> = (1..=SEEDS_OF_A_SET).map(generate).collect();
        return puzzles.map_err(|cause| format!("{spec}: {cause}"));
    }
    let source = Source::open_file(spec, base).map_err(|error| match error {
        ReadError::Unknown(file) => format!("{file}: no such file, and not a set such as m8-l22"),
        other => other.to_string(),
    })?;
    match parse(source.lines()) {
        Ok(puzzles) if puzzles.is_empty() => Err(format!("{} holds no pieces", source.name())),
        Ok(puzzles) => Ok(puzzles),
        Err((line, cause)) => Err(format!("{}: {cause}", source.place(line))),
    }
}

fn set_sizes(name: &str) -> Option<(usize, u16)> {
    let (side, colours) = name.strip_prefix('m')?.split_once("-l")?;
    Some((side.parse().ok()?, colours.parse().ok()?))
}

/// Reads either form of a puzzle's text.
impl FromStr for Puzzle {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let lines = (1..).zip(text.split(['/', '\n']));
        match <[_; 1]>::try_from(parse(lines).map_err(|(_, cause)| cause)?) {
            Ok([(_, puzzle)]) => Ok(puzzle),
            Err(all) => Err(format!("this is {} puzzles, not one", all.len())),
        }
    }
}

fn parse<'a>(
    lines: impl Iterator<Item = (usize, &'a str)>,
) -> Result<Vec<(String, Puzzle)>, Located> {
    let (mut drafts, mut columns) = (Vec::<Draft>::new(), Columns::default());
    for (line, text) in lines {
        let fields = fields(text);
        let words = Vec::from_iter(fields.iter().flat_map(|field| field.split_whitespace()));
        let Some(first) = words.first().map(|word| word.to_lowercase()) else {
            continue;
        };
        if let Some(header) = Columns::named(&fields) {
            columns = header.map_err(|cause| (line, cause))?;
            continue;
        }
        if first == "puzzle" || drafts.is_empty() {
            let name = Some(words[1..].join(" ")).filter(|it| first == "puzzle" && !it.is_empty());
            let id = name.unwrap_or(drafts.len().to_string());
            if id.contains(|it: char| it.is_control() || it == char::REPLACEMENT_CHARACTER) {
                return Err((
                    line,
                    "the name is not plain UTF-8; save the file as UTF-8".into(),
                ));
            }
            if let Some(twin) = drafts.iter().find(|draft| draft.id == id) {
                return Err((
                    line,
                    format!("the name {id:?} is already used on line {}", twin.line),
                ));
            }
            drafts.push(Draft::new(id, line));
        }
        let draft = drafts
            .last_mut()
            .expect("one was just added if there was none");
        let read = match (&*first, &words[1..]) {
            ("puzzle", _) => Ok(()),
            ("colours" | "colors", rest) => {
                let count = number(&rest.join(" "), "number of colours", 1, MOST_COLOURS);
                count.map(|count| draft.colours = Some(count))
            }
            _ => columns
                .piece(&fields)
                .map(|piece| draft.pieces.push((line, piece))),
        };
        read.map_err(|cause| (line, cause))?;
    }
    drafts.into_iter().map(Draft::finish).collect()
}

/// pandas writes the whole numbers of a column with gaps as `3.0`.
fn number(text: &str, what: &str, least: u16, most: u16) -> Result<u16, String> {
    let number = text.strip_suffix(".0").unwrap_or(text).parse().ok();
    number
        .filter(|it| (least..=most).contains(it))
        .ok_or_else(|| {
            let text = String::from_iter(text.chars().take(20));
            format!("the {what} {text:?} is not a whole number from {least} to {most}")
        })
}
