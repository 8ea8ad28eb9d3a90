//! Tables that are set for people: in Markdown, or aligned with spaces.
//!
//! Each is turned into CSV with the same line numbers.

use super::wide::{is_failure, is_number};

/// A table's form shows within this many lines.
const LINES_LOOKED_AT: usize = 60;

pub(super) struct Typeset {
    pub csv: String,
    /// The lines of text around the table.
    pub left_out: Vec<usize>,
}

/// `None` for a file of any other form.
pub(super) fn read(text: &str) -> Option<Typeset> {
    let start = Vec::from_iter(text.lines().take(LINES_LOOKED_AT));
    let rows = barred(text, &start).or_else(|| aligned(text, &start))?;
    let (mut csv, mut left_out) = (String::new(), Vec::new());
    for (number, (line, row)) in (1..).zip(text.lines().zip(rows)) {
        match row {
            Some(cells) => {
                csv += &Vec::from_iter(
                    cells
                        .iter()
                        .map(|it| format!("\"{}\"", it.replace('"', "\"\""))),
                )
                .join(",")
            }
            None if is_rule(line) || line.trim().is_empty() => {}
            None => left_out.push(number),
        }
        csv.push('\n');
    }
    Some(Typeset { csv, left_out })
}

/// By line: its cells, if it is a row of the table.
type Rows = Vec<Option<Vec<String>>>;

/// A line such as `|---|:-:|`, `+===+` or `-----`. A row of dashes for missing values is none, as
/// it starts with a name.
fn is_rule(line: &str) -> bool {
    line.contains(['-', '=', '_', '─']) && line.chars().all(|it| "-=_─|+: \t".contains(it))
}

/// The first table with bars between its cells and a rule below its header.
fn barred(text: &str, start: &[&str]) -> Option<Rows> {
    let is_row = |line: &str| line.contains('|') && !is_rule(line);
    let header = start
        .windows(2)
        .position(|it| is_row(it[0]) && is_rule(it[1]))?;
    let length = text
        .lines()
        .skip(header)
        .take_while(|it| is_row(it) || is_rule(it))
        .count();
    let row = |(index, line): (usize, &str)| {
        ((header..header + length).contains(&index) && is_row(line)).then(|| {
            let line = line.trim().replace(r"\|", "\0");
            let line = line.strip_prefix('|').unwrap_or(&line);
            let cells = line.strip_suffix('|').unwrap_or(line).split('|');
            cells.map(|cell| plain(&cell.replace('\0', "|"))).collect()
        })
    };
    Some(text.lines().enumerate().map(row).collect())
}

/// A Markdown cell without its emphasis and escapes.
fn plain(cell: &str) -> String {
    let mut cell = cell.trim();
    for mark in ["**", "__", "*", "_", "`"] {
        cell = (cell.strip_prefix(mark).and_then(|it| it.strip_suffix(mark))).unwrap_or(cell);
    }
    let (mut text, mut rest) = (String::new(), cell.chars().peekable());
    while let Some(character) = rest.next() {
        let escaped = rest.next_if(|next| character == '\\' && next.is_ascii_punctuation());
        text.push(escaped.unwrap_or(character));
    }
    [("&lt;", "<"), ("&gt;", ">"), ("&amp;", "&")]
        .iter()
        .fold(text, |text, it| text.replace(it.0, it.1))
}

/// A table whose cells only spaces set apart. A cell may hold one space if two stand between cells.
fn aligned(text: &str, start: &[&str]) -> Option<Rows> {
    let is_text = |line: &str| !line.trim().is_empty() && !is_rule(line);
    let lines = Vec::from_iter(start.iter().copied().enumerate().filter(|it| is_text(it.1)));
    let has_figure = |line: &str| line.split_whitespace().skip(1).any(is_number);
    let widths = lines
        .iter()
        .filter(|it| has_figure(it.1) && !has_delimiter(it.1));
    let widths = Vec::from_iter(widths.map(|it| it.1.split_whitespace().count()));
    let how_often = |width: &usize| widths.iter().filter(|&it| it == width).count();
    let mut width = widths.iter().copied().max_by_key(how_often)?;
    if lines.iter().filter(|it| has_delimiter(it.1)).count() >= widths.len() {
        return None;
    }
    // Where names hold spaces, only the wider gaps part the cells.
    let (&(_, last), _) = lines.split_last()?;
    let narrower = by_gaps(last).len();
    if narrower > 1
        && lines
            .iter()
            .rev()
            .take(widths.len())
            .all(|it| by_gaps(it.1).len() == narrower)
    {
        width = narrower;
    }
    let is_data = |line: &str| {
        let cells = cells(line, width);
        cells.len() == width && cells[1..].iter().all(|it| is_number(it) || is_failure(it))
            || cells.len() == width && cells[1..].iter().any(|it| it.parse::<f64>().is_ok())
    };
    let first_row = (1..lines.len()).find(|&it| is_data(lines[it].1))?;
    let (header, titles) = lines[first_row - 1];
    if titles.contains([',', ';', '\t', '|'])
        || !(width - 1..=width).contains(&cells(titles, width).len())
    {
        return None;
    }
    let row = |(index, line): (usize, &str)| {
        (index >= header && is_text(line)).then(|| {
            let mut cells = Vec::from_iter(cells(line, width).into_iter().map(String::from));
            // A table's corner may be empty.
            cells.splice(
                ..0,
                (index == header && cells.len() < width).then(String::new),
            );
            cells
        })
    };
    Some(text.lines().enumerate().map(row).collect())
}

/// A comma between digits may be a number's own.
fn has_delimiter(line: &str) -> bool {
    let is_separator =
        |it: &[u8]| it[1] == b',' && !(it[0].is_ascii_digit() && it[2].is_ascii_digit());
    line.contains([';', '\t', '|']) || line.as_bytes().windows(3).any(is_separator)
}

fn by_gaps(line: &str) -> Vec<&str> {
    line.split("  ")
        .map(str::trim)
        .filter(|it| !it.is_empty())
        .collect()
}

/// As many as `width`, if either way to part them gives that.
fn cells(line: &str, width: usize) -> Vec<&str> {
    let (words, gaps) = (Vec::from_iter(line.split_whitespace()), by_gaps(line));
    let fits = gaps.len() == width || words.len() > width && gaps.len() + 1 == width;
    if fits { gaps } else { words }
}
