//! Tells our own forms from a grid file, whose reader would pass over regions and so solve
//! another puzzle.

use minclue_instances::{Shape, Source, fields};

use super::header::Header;
use crate::{
    Problem,
    problem::{LARGEST_SIDE, digits},
};

const NAMES: [&str; 4] = ["latin", "rows", "columns", "boxes"];

pub const UNCLEAR: &str = "what stands beside the puzzle is no solution; if it is the regions, \
                           write PUZZLE:REGIONS, or start the file with the line `puzzle regions`";

pub enum Form {
    GridFile,
    /// A puzzle a line, of any size and with any partitions.
    Listing,
    /// One puzzle as n lines of n cells, for an n that grid files do not have.
    Drawn {
        line: usize,
        cells: String,
    },
    /// A puzzle beside what may be its regions, or a damaged solution.
    Unclear {
        line: usize,
    },
}

impl Form {
    pub fn of(source: &Source) -> Self {
        let names_regions =
            |text| Header::read(&fields(text)).is_some_and(|it| it.regions.is_some());
        let is_own = |text| names_regions(text) || words(text).any(has_suffix);
        let mut first = source.lines().take(2).flat_map(|(_, text)| words(text));
        if source.lines().any(|(_, text)| is_own(text)) {
            Self::Listing
        } else if let Some((line, _)) = source.lines().find(|(_, text)| has_stray_labels(text)) {
            Self::Unclear { line }
        } else if first.any(is_other_size) {
            Self::Listing
        } else {
            drawn(source).unwrap_or(Self::GridFile)
        }
    }
}

/// Whether a command line's word is a puzzle that a grid file could not hold.
pub fn is_own_literal(spec: &str) -> bool {
    has_suffix(spec) || is_other_size(spec) || are_cells(spec) && spec.len() < 16
}

fn words(line: &str) -> impl Iterator<Item = &str> {
    fields(line).into_iter().flat_map(str::split_whitespace)
}

fn are_cells(word: &str) -> bool {
    let is_square = word.len() >= 4 && word.len().isqrt().pow(2) == word.len();
    is_square
        && digits(word)
            .iter()
            .all(|&it| usize::from(it) <= LARGEST_SIDE)
}

/// Whether a word is the cells of a size that grid files do not have.
fn is_other_size(word: &str) -> bool {
    are_cells(word) && word.len() >= 25 && Shape::with_side(word.len().isqrt()).is_none()
}

/// Whether a word is cells, a colon and more, other than the boxes of a 6x6 grid.
fn has_suffix(word: &str) -> bool {
    let Some((cells, suffix)) = word.split_once(':') else {
        return false;
    };
    let is_named = NAMES.iter().any(|it| suffix.contains(it));
    // A short number before a long word is an id before its grid.
    let is_id = cells.len() < 16 && are_cells(suffix) && suffix.len() > cells.len();
    let is_six = cells.len() == 36 && Shape::with_boxes(suffix).is_some();
    is_named || are_cells(cells) && !is_id && !is_six
}

/// Whether a puzzle stands before the name of a partition, or before as many letters and digits
/// that are no Latin square.
pub fn has_stray_labels(line: &str) -> bool {
    let is_latin = |word: &str| {
        let square = format!("{word}:latin").parse::<Problem>();
        square.is_ok_and(|it| it.judge(it.digits()).clashes.is_empty())
    };
    let mut rest = words(line).skip_while(|word| !is_puzzle(word));
    let cells = rest
        .next()
        .map_or(0, |word| word.find(':').unwrap_or(word.len()));
    rest.any(|word| {
        let are_labels = word.len() == cells && word.bytes().all(|it| it.is_ascii_alphanumeric());
        NAMES.contains(&&*word.to_lowercase()) || are_labels && !is_latin(word)
    })
}

/// Whether a word is a whole puzzle, and too long to be an id.
pub fn is_puzzle(word: &str) -> bool {
    word.len() >= 16 && (are_cells(word) || has_suffix(word))
}

fn drawn(source: &Source) -> Option<Form> {
    let lines = source.lines().take(LARGEST_SIDE + 1);
    let rows = lines.map(|(line, text)| (line, String::from_iter(words(text)).replace('|', "")));
    let (lines, rows): (Vec<usize>, Vec<String>) = rows.unzip();
    let (side, cells, line) = (rows.len(), rows.concat(), *lines.first()?);
    let is_square = rows.iter().all(|row| row.len() == side) && are_cells(&cells);
    (is_square && Shape::with_side(side).is_none()).then_some(Form::Drawn { line, cells })
}
