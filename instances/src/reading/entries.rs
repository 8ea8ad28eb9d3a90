//! Gathers a file's lines into grids: one a line, or drawn over several.

use std::collections::BTreeSet;

use super::{
    LineError, Located,
    cells::{Cells, is_blank, is_row_size},
    dash_rows::{Block, has_dash_cells},
    dialects::dashes_alone,
    foreign,
    header::{Header, Table},
    line::{Line, Record},
    lines::Lines,
    preamble, row, table,
    words::without_comment,
};

/// A grid as it is written.
pub(super) struct Entry {
    pub record: Record,
    /// The line of each row, or the one line of all.
    pub lines: Vec<usize>,
}

impl Entry {
    pub fn line_of(&self, cell: usize) -> usize {
        let row = self.lines.get(cell / self.lines.len());
        *row.unwrap_or(&self.lines[0])
    }
}

pub(super) struct Entries<'a> {
    lines: Lines<'a>,
    header: Option<Header>,
    /// The lines of text, other than headers and titles.
    skipped: Vec<(usize, &'a str)>,
    /// Whether a grid was drawn over several lines, as in a post, where prose is usual.
    any_drawn: bool,
    started: bool,
    header_text: &'a str,
    /// The comments that look like a grid with an id such as `#1`.
    doubtful: Vec<(usize, &'a str)>,
    /// The first row, if its header leaves what stands before its grid unused.
    unused_label: Option<(usize, String)>,
    block: Block,
}

impl<'a> Entries<'a> {
    pub fn new(text: &'a str) -> Self {
        Self {
            lines: Lines::new(text),
            header: None,
            skipped: Vec::new(),
            any_drawn: false,
            started: false,
            header_text: "",
            doubtful: Vec::new(),
            unused_label: None,
            block: Block::default(),
        }
    }

    pub fn next(&mut self) -> Result<Option<Entry>, Located> {
        let (mut title, mut empty_rows, mut size_lines) = (None, 0, Vec::new());
        while let Some((number, text, line)) = self.next_line()? {
            if foreign::starts_player_section(text) {
                let is_inside =
                    |it: (usize, &str)| !it.1.trim().is_empty() && !it.1.starts_with('[');
                while self.lines.clone().next().is_some_and(is_inside) {
                    self.lines.next();
                }
                continue;
            }
            // In a table, `9,` is a row that lacks its grid.
            let is_row = self.table().is_some_and(|it| text.contains(it.delimiter));
            if !is_row && let Some(sizes) = preamble::sizes(text) {
                size_lines.push((number, text.trim(), sizes));
                continue;
            }
            let mut entry = match line {
                Line::Nothing => match dashes_alone(text) {
                    Some(side) if self.block.is_row(&self.lines, side, 0, false) => {
                        self.drawn(number, Cells::empty(side), true, None)?
                    }
                    _ => {
                        self.note_comment(number, text);
                        continue;
                    }
                },
                Line::EmptyFields => {
                    empty_rows += 1;
                    continue;
                }
                Line::Text(_) => {
                    title = self.note_text(number, text);
                    continue;
                }
                Line::Grid(record) => Entry {
                    record,
                    lines: vec![number],
                },
                Line::Row { .. } if !self.started && preamble::is_count(text, self.below()) => {
                    self.skipped.push((number, text.trim()));
                    continue;
                }
                Line::Row { cells, .. } if cells.len() == 16 && !self.starts_16x16(&cells) => {
                    Entry {
                        record: Record::unnamed(vec![cells]),
                        lines: vec![number],
                    }
                }
                Line::Row { cells, has_gaps } => {
                    let empty_above = has_gaps.then_some(empty_rows);
                    self.drawn(number, cells, has_dash_cells(text), empty_above)?
                }
            };
            if let Some((line, title)) = title.filter(|_| entry.lines.len() > 1) {
                self.skipped.pop_if(|(last, _)| *last == line);
                entry.record.id = Some(title);
            }
            let cells = entry.record.grids[0].len();
            // Among grids with ids, a lone number is an id that lacks its grid.
            let is_listed = (self.started || self.table().is_some())
                && entry.lines.len() == 1
                && entry.record.id.is_some();
            if is_listed || !(size_lines.iter()).any(|it| preamble::describes(&it.2, cells)) {
                self.skipped
                    .extend(size_lines.iter().map(|it| (it.0, it.1)));
            }
            self.started = true;
            return Ok(Some(entry));
        }
        match size_lines.first() {
            Some(&(line, text, _)) => {
                let digits = text.bytes().filter(u8::is_ascii_digit).count();
                Err((line, LineError::Length(digits)))
            }
            None => Ok(None),
        }
    }

    fn table(&self) -> Option<Table> {
        self.header.as_ref()?.table
    }

    /// The next line that is not blank.
    fn below(&self) -> &'a str {
        let mut texts = self.lines.clone().map(|line| line.1);
        texts.find(|text| !text.trim().is_empty()).unwrap_or("")
    }

    /// The next line, or under a header the next row, after its number and text.
    fn next_line(&mut self) -> Result<Option<(usize, &'a str, Line)>, Located> {
        let Some((number, text)) = self.lines.clone().next() else {
            return Ok(None);
        };
        let located = |cause| (number, cause);
        let Some(table) = self
            .table()
            .filter(|it| !row::starts_with_comment(self.lines.rest(), it))
        else {
            self.lines.next();
            let line = foreign::read(text).unwrap_or_else(|| Line::read(text));
            return Ok(Some((number, text, line.map_err(located)?)));
        };
        let length = table::row_length(self.lines.rest(), table.delimiter).map_err(located)?;
        let (_, text) = self.lines.joined(length);
        let line = match row::read(text, &table).map_err(located)? {
            Some(line) => line,
            None if text.trim_start().starts_with('#') => Line::Text(Cells::default()),
            None => Line::read(text).map_err(located)?,
        };
        if !self.started && matches!(line, Line::Grid(Record { id: None, .. })) {
            let label = row::label(text).filter(|_| table.id_column.is_none());
            self.unused_label = label.map(|label| (number, label));
        }
        Ok(Some((number, text, line)))
    }

    fn note_comment(&mut self, number: usize, text: &'a str) {
        let Some(remark) = text[without_comment(text).len()..].strip_prefix('#') else {
            return;
        };
        let may_be_id =
            |first: char| first.is_ascii_digit() || self.header.is_some() && first != ' ';
        if remark.starts_with(may_be_id)
            && let Ok(Line::Grid(Record { id: Some(_), .. })) = Line::read(remark)
        {
            self.doubtful.push((number, text));
        }
    }

    /// After the last entry: warnings of what was skipped, given the first entry's line.
    pub fn warnings(&self, first: Option<usize>) -> Result<Vec<String>, Located> {
        if let (None, Some(&(line, _))) = (first, self.doubtful.first()) {
            return Err((line, LineError::OnlyComments));
        }
        // Among grids on one line each, text is more likely a damaged grid than a remark.
        let below_first = |(line, _): &&(usize, &str)| first.is_none_or(|first| *line > first);
        if let Some(&(line, text)) = self.skipped.iter().find(below_first)
            && !self.any_drawn
        {
            return Err((line, LineError::Text(excerpt(text))));
        }
        let warning = |(lines, why): (&Vec<(usize, &str)>, &str)| {
            let (&(line, text), count) = (lines.first()?, lines.len());
            let text = excerpt(text);
            Some(format!(
                "line {line}: skipped {text:?}, {why} (lines skipped: {count})"
            ))
        };
        let kinds = [
            (&self.skipped, "which is not a grid"),
            (
                &self.doubtful,
                "which is a comment; an id may start with # only under a header such as id,grid",
            ),
        ];
        let unused = self.unused_label.iter().map(|(line, label)| {
            format!(
                "line {line}: no column is called id or name, so {:?} is no id, and all grids are \
                 numbered from 0",
                excerpt(label)
            )
        });
        let skipped = kinds.into_iter().filter_map(warning);
        Ok(skipped.chain(unused).collect())
    }

    /// Returns a title such as `Grid 01`, which names a grid that is drawn below it.
    fn note_text(&mut self, number: usize, text: &'a str) -> Option<(usize, String)> {
        let trimmed = text.trim_start_matches('\u{feff}').trim();
        match Header::read(text, self.below()) {
            Some(header) if !self.started && (header.is_certain || self.table().is_none()) => {
                (self.skipped).extend((!header.is_certain).then_some((number, trimmed)));
                (self.header, self.header_text) = (Some(header), trimmed)
            }
            // Joined files repeat their header.
            _ if trimmed == self.header_text => {}
            _ => self.skipped.push((number, trimmed)),
        }
        let (name, count) = trimmed.split_once(' ')?;
        let is_title = name.chars().all(char::is_alphabetic)
            && count.bytes().all(|byte| byte.is_ascii_digit());
        is_title.then(|| (number, trimmed.to_owned()))
    }

    /// Sixteen cells are a 4x4 grid or a row. Rows soon show more symbols than 4x4 grids can, even
    /// with a slip or two.
    fn starts_16x16(&self, first: &Cells) -> bool {
        let lines = self.lines.clone().map(|(_, text)| Line::read(text));
        let lines = lines.filter(|line| !matches!(line, Ok(Line::Nothing | Line::EmptyFields)));
        let below = lines.take(15).map_while(|line| match line {
            Ok(Line::Row { cells, .. }) if cells.len() == 16 => Some(cells.symbols),
            _ => None,
        });
        let mut symbols = BTreeSet::new();
        for mut row in std::iter::once(first.symbols.clone()).chain(below) {
            row.retain(|&symbol| symbol != b'0' && !is_blank(symbol));
            let own = BTreeSet::from_iter(row.iter().copied());
            // Only a 4x4 grid repeats its symbols this often.
            if row.len() > own.len() + 2 {
                break;
            }
            symbols.extend(own);
        }
        symbols.len() > 8
    }

    /// Reads the other rows of a drawn grid. Where empty fields are empty cells, `empty_above` counts
    /// the empty rows before this one, which are the grid's own if it ends without them.
    fn drawn(
        &mut self,
        first: usize,
        mut grid: Cells,
        mut uses_dashes: bool,
        empty_above: Option<usize>,
    ) -> Result<Entry, Located> {
        let side = grid.len();
        if !is_row_size(side) {
            return Err((first, LineError::Length(side)));
        }
        let (mut lines, mut has_gaps) = (vec![first], empty_above.is_some());
        while lines.len() < side {
            let Some((number, text)) = self.lines.next() else {
                break;
            };
            uses_dashes |= has_dash_cells(text);
            let is_empty_row = dashes_alone(text) == Some(side)
                && (self.block).is_row(&self.lines, side, lines.len(), uses_dashes);
            let row = match Line::read(text) {
                _ if is_empty_row => Cells::empty(side),
                Ok(Line::EmptyFields) if has_gaps => Cells::empty(side),
                Ok(Line::Nothing | Line::EmptyFields) => continue,
                Ok(Line::Row {
                    cells,
                    has_gaps: gaps,
                }) => {
                    has_gaps |= gaps;
                    cells
                }
                Ok(Line::Text(cells)) if cells.len() == side => cells,
                Ok(Line::Text(_)) => return Err((number, LineError::Text(excerpt(text)))),
                Ok(Line::Grid(_)) => {
                    return Err((
                        first,
                        LineError::MissingRows {
                            rows: lines.len(),
                            side,
                        },
                    ));
                }
                Err(LineError::Length(cells)) => Cells {
                    symbols: vec![0; cells],
                    ..Cells::default()
                },
                Err(cause) => return Err((number, cause)),
            };
            lines.push(number);
            if row.len() != side {
                return Err((
                    number,
                    LineError::RowLength {
                        row: lines.len(),
                        cells: row.len(),
                        side,
                    },
                ));
            }
            grid.symbols.extend(row.symbols);
            grid.are_numbers |= row.are_numbers;
        }
        let missing = side - lines.len();
        if missing > empty_above.unwrap_or(0) {
            // The first row may be so damaged that it was skipped as text.
            let above = self.skipped.last().filter(|(line, _)| line + 1 == first);
            if let Some(&(line, text)) =
                above.filter(|(_, text)| missing == 1 && text.contains(char::is_numeric))
            {
                return Err((line, LineError::Text(excerpt(text))));
            }
            return Err((
                first,
                LineError::MissingRows {
                    rows: lines.len(),
                    side,
                },
            ));
        }
        grid.symbols.splice(..0, vec![b'.'; missing * side]);
        lines.splice(..0, vec![first; missing]);
        self.any_drawn = true;
        Ok(Entry {
            record: Record::unnamed(vec![grid]),
            lines,
        })
    }
}

fn excerpt(text: &str) -> String {
    text.trim().chars().take(60).collect()
}
