//! Tells what one line holds, without looking at the others.

use super::{
    LineError,
    cells::{self, Cells, is_size},
    dialects,
    locate::{damaged, find_grids, looks_like_row},
    word::Word,
    words::{self, Split, is_bar},
};
use crate::Shape;

pub(super) enum Line {
    /// A blank line, a comment, or a rule between boxes.
    Nothing,
    /// Empty fields: a spreadsheet's blank row, or a row of a puzzle that has no clue.
    EmptyFields,
    /// A header, a title or prose. The cells are its characters, in case it is a damaged row.
    Text(Cells),
    /// Cells and nothing else, in a number that may suit a row, a 4x4 grid or neither.
    Row {
        cells: Cells,
        has_gaps: bool,
    },
    Grid(Record),
}

/// A grid on one line.
pub(super) struct Record {
    pub id: Option<String>,
    /// Whether a header says that it is an id, or that there is none.
    pub is_id_declared: bool,
    /// More than one for a puzzle beside its solution.
    pub grids: Vec<Cells>,
}

impl Record {
    pub fn unnamed(grids: Vec<Cells>) -> Self {
        Self {
            id: None,
            is_id_declared: false,
            grids,
        }
    }
}

impl Line {
    pub fn read(text: &str) -> Result<Self, LineError> {
        if text.trim_start().starts_with('#') {
            return Ok(Self::Nothing);
        }
        let text = &*dialects::plain_words(text)?;
        let content = words::without_comment(text);
        let line = Self::classify(content, true)?;
        // The `#` may be part of an id, as in `Puzzle #3`.
        if matches!(line, Self::Text(_))
            && content.len() < text.len()
            && let Ok(grid @ Self::Grid(_)) = Self::classify(text, true)
        {
            return Ok(grid);
        }
        Ok(line)
    }

    /// For plain words that are known to hold no id and no comment.
    pub fn without_id(text: &str) -> Result<Self, LineError> {
        Self::classify(text, false)
    }

    fn classify(text: &str, may_have_id: bool) -> Result<Self, LineError> {
        let text = &*dialects::without_dashes(text);
        let split = Split::new(text);
        let words = &split.words[..];
        if let Some(number) = words.iter().find(|word| is_rounded(word.text)) {
            let field = split.fields[number.field]
                .split_whitespace()
                .find(|part| part.contains(number.text));
            return Err(LineError::Spreadsheet(
                field.unwrap_or(number.text).chars().take(90).collect(),
            ));
        }
        if is_rule(text) {
            return Ok(Self::Nothing);
        }
        if words.is_empty() {
            return Ok(match split.fields.len() {
                _ if text.contains(char::is_alphanumeric) => Self::Text(Cells::default()),
                0..4 => Self::Nothing,
                _ => Self::EmptyFields,
            });
        }
        let row = |mut cells: Cells| {
            cells.boxes = drawn_boxes(text, words).filter(|_| cells.len() == 6);
            Self::Row {
                cells,
                has_gaps: split.has_gaps,
            }
        };
        let Some((span, grids)) = find_grids(words) else {
            let cells = match words.iter().all(|word| word.text.len() <= 2) && is_size(words.len())
            {
                true => Cells::listed(words),
                false => Cells::spelled(words),
            };
            return Ok(match cells.are_plausible() && looks_like_row(words) {
                true => row(cells),
                false => damaged(words).map_or(Ok(Self::Text(cells)), Err)?,
            });
        };
        let mut record = Record::unnamed(grids);
        if span.len() == words.len() && record.grids.len() == 1 && record.grids[0].len() == 16 {
            return Ok(row(record.grids.remove(0)));
        }
        if may_have_id {
            record.id = words::id(split.lead(words[span.start]))?;
        }
        let suffix = |word: &&Word<'_>| split.fields[word.field][..word.offset].ends_with(':');
        let boxes = words
            .iter()
            .filter(suffix)
            .find_map(|word| Shape::with_boxes(word.text));
        record
            .grids
            .iter_mut()
            .for_each(|cells| cells.boxes = boxes);
        Ok(Self::Grid(record))
    }
}

/// Such as `------+------`, or the marks around a forum post's code.
fn is_rule(text: &str) -> bool {
    let text = text.trim().trim_start_matches('\u{feff}');
    let tags = ["[code]", "[/code]", "[puzzle]"];
    if text.starts_with("```") || tags.iter().any(|tag| text.eq_ignore_ascii_case(tag)) {
        return true;
    }
    let blanks = || text.bytes().filter(|&byte| cells::is_blank(byte)).count();
    !text.contains(char::is_alphanumeric)
        && (text.contains(['-', '=', '+', '~', '─', '━', '═'])
            || !text.contains('.') && blanks() > 0 && !is_size(blanks()))
}

/// The shape of a 6x6 grid whose row is written in groups.
fn drawn_boxes(text: &str, words: &[Word<'_>]) -> Option<Shape> {
    let is_cell = |byte: &u8| byte.is_ascii_digit() || cells::is_blank(*byte);
    let mut groups = text
        .split(is_bar)
        .map(|group| group.bytes().filter(is_cell).count());
    let barred = groups.find(|&cells| cells > 0).filter(|&cells| cells < 6);
    match barred.unwrap_or(words[0].text.len()) {
        2 => Some(Shape::SIX_TALL),
        3 => Some(Shape::SIX),
        _ => None,
    }
}

/// Such as `7.93645E+80`, or the 15 digits that a spreadsheet keeps with zeros for the rest.
pub(super) fn is_rounded(word: &str) -> bool {
    let digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    if word.len() > 30 {
        let zeros = word.len() - word.trim_end_matches('0').len();
        return zeros + 17 >= word.len() && digits(word) && !word[..14].contains('0');
    }
    word.split_once(['E', 'e']).is_some_and(|(number, power)| {
        let marked = power.starts_with('+') || number.contains('.') && word.len() != 16;
        let power = power.trim_start_matches('+');
        marked
            && digits(&number.replacen('.', "", 1))
            && digits(power)
            && word.len() > 4
            && matches!(power.parse(), Ok(12..=255u32))
    })
}
