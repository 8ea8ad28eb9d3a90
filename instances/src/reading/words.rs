//! Splits a line into fields, as in CSV, and those into words.

use super::{LineError, cells, word::Word};

pub(super) struct Split<'a> {
    pub fields: Vec<&'a str>,
    pub words: Vec<Word<'a>>,
    /// Whether empty fields were taken for empty cells, and so stand among the words as `.`.
    pub has_gaps: bool,
}

impl<'a> Split<'a> {
    pub fn new(line: &'a str) -> Self {
        let fields = delimited(line).1;
        // pandas writes the cells of a column with gaps as floats.
        let is_short = |field: &&str| field.strip_suffix(".0").unwrap_or(field).len() <= 2;
        let are_floats = fields.len() >= 4 && fields.iter().all(is_short);
        let mut words = Vec::new();
        let (mut gaps, mut singles) = (Vec::new(), 0);
        for (field, text) in fields.iter().enumerate() {
            let before = words.len();
            let mut offset = 0;
            let text = text
                .strip_suffix(".0")
                .filter(|_| are_floats)
                .unwrap_or(text);
            for piece in text.split_inclusive(is_separator) {
                let text = piece.trim_end_matches(is_separator);
                if !text.is_empty() {
                    words.push(Word {
                        text,
                        field,
                        offset,
                    });
                }
                offset += piece.len();
            }
            match words[before..] {
                [] => gaps.push(field),
                [word] if word.text.len() <= 2 => singles += 1,
                _ => {}
            }
        }
        let suits = |gaps: &[usize]| cells::is_size(singles + gaps.len());
        if !suits(&gaps) && gaps.last() == Some(&(fields.len() - 1)) {
            // The line may end in a delimiter.
            gaps.pop();
        }
        let has_gaps = !gaps.is_empty()
            && singles > 0
            && singles + 2 >= words.len()
            && suits(&gaps)
            && words.iter().all(|word| !cells::is_grid_like(word.text));
        if has_gaps {
            words.extend(gaps.iter().map(|&field| Word {
                text: ".",
                field,
                offset: 0,
            }));
            words.sort_by_key(|word| word.field);
        }
        Self {
            fields,
            words,
            has_gaps,
        }
    }

    /// The first field, or part of one, that stands before a word.
    pub fn lead(&self, word: Word<'a>) -> &'a str {
        let earlier = self.fields[..word.field].iter().copied();
        let mut parts = earlier.chain([&self.fields[word.field][..word.offset]]);
        parts
            .find(|part| !part.chars().all(is_separator))
            .unwrap_or("")
    }
}

/// The fields of a table's line, or else its words, without their padding and quotes. Empty fields
/// at the end are left out.
pub fn fields(line: &str) -> Vec<&str> {
    let mut fields = delimited(line).1;
    // A tab that only indents sets nothing apart.
    if fields.iter().filter(|it| !it.trim().is_empty()).count() == 1 && !line.contains([',', ';']) {
        fields = line.split_whitespace().collect();
    }
    for field in &mut fields {
        *field = field.trim_matches(|it: char| it.is_whitespace() || it == '"');
    }
    while fields.pop_if(|last| last.is_empty()).is_some() {}
    fields
}

pub(super) fn delimiter(line: &str) -> Option<char> {
    delimited(line).0
}

/// Whether a word of the text is meant as a whole grid.
pub(super) fn has_grid(text: &str) -> bool {
    text.split(is_separator).any(cells::is_grid_like)
}

/// The delimiter is the first of tab, semicolon and comma that stands outside quotes.
fn delimited(line: &str) -> (Option<char>, Vec<&str>) {
    let balanced = line.bytes().filter(|&byte| byte == b'"').count() % 2 == 0;
    for delimiter in ['\t', ';', ',']
        .into_iter()
        .filter(|&mark| line.contains(mark))
    {
        let mut quoted = false;
        let fields = Vec::from_iter(line.split(|symbol| {
            quoted ^= balanced && symbol == '"';
            symbol == delimiter && !quoted
        }));
        // A stray tab beside the true delimiter only pads a field.
        let pads = |field: &&str| delimiter == '\t' && field.trim().ends_with([',', ';']);
        let stray = delimiter == '\t' && !line.trim().contains('\t') && line.contains([',', ';']);
        if fields.len() > 1 && !stray && !fields.iter().any(pads) {
            return (Some(delimiter), fields);
        }
    }
    (None, vec![line])
}

/// What sets cells or fields apart, or surrounds them. Joined files have byte-order marks inside.
pub(super) fn is_separator(symbol: char) -> bool {
    !symbol.is_ascii_alphanumeric()
        && (symbol.is_whitespace()
            || is_bar(symbol)
            || matches!(symbol, ',' | ';' | ':' | '/' | '"' | '\'' | '=' | '[' | ']')
            || matches!(symbol, '\u{feff}' | '\u{200b}' | '\u{1a}'))
}

/// A line between boxes, typed or drawn.
pub(super) fn is_bar(symbol: char) -> bool {
    matches!(symbol, '|' | '!' | '\u{2500}'..='\u{257f}')
}

/// A comment starts at a `#` that begins a word, or follows a grid.
pub(super) fn without_comment(line: &str) -> &str {
    let starts_comment = |&at: &usize| {
        let word = line[..at].rsplit(is_separator).next().unwrap_or("");
        word.is_empty() || cells::is_grid_like(word)
    };
    let start = line
        .match_indices('#')
        .map(|(at, _)| at)
        .find(starts_comment);
    &line[..start.unwrap_or(line.len())]
}

/// The id in a field, if there is one.
pub(super) fn id(field: &str) -> Result<Option<String>, LineError> {
    let is_padding =
        |symbol: char| symbol.is_whitespace() || matches!(symbol, '\u{feff}' | '\u{200b}');
    let field = field.trim_matches(is_padding);
    let id = match field
        .strip_prefix('"')
        .and_then(|rest| rest.strip_suffix('"'))
    {
        Some(inner) if !inner.replace("\"\"", "").contains('"') => {
            inner.trim().replace("\"\"", "\"")
        }
        _ => {
            let follows = |symbol| is_padding(symbol) || "\",;:|[".contains(symbol);
            field
                .trim_start_matches('"')
                .trim_end_matches(follows)
                .to_owned()
        }
    };
    checked_id(id)
}

/// `None` if it is empty.
pub(super) fn checked_id(id: String) -> Result<Option<String>, LineError> {
    if id.contains(char::REPLACEMENT_CHARACTER) {
        return Err(LineError::Encoding);
    }
    if id.contains(|symbol: char| symbol.is_control() || matches!(symbol, ',' | ';')) {
        return Err(LineError::Id(id));
    }
    Ok(Some(id).filter(|id| !id.is_empty()))
}
