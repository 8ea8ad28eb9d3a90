//! Fits a table into the text of LaTeX's default `article`, without running LaTeX.
//!
//! Widths are in points at the normal size. Each is at least that of Computer Modern.

use super::shown::{Shown, ShownCell};

/// The text is 345 pt wide.
const ROOM: f64 = 342.0;
const WIDEST_CHARACTER: f64 = 10.3;
/// A word that is longer may be broken anywhere.
const LONGEST_KEPT_WORD: f64 = 60.0;
/// Before text is wrapped to less than this, the columns are dealt into several tables.
const NARROW_TEXT: usize = 75;

#[derive(Clone, Copy)]
pub(super) struct Style {
    /// The command that sets its size.
    pub size: &'static str,
    scale: f64,
    /// `\tabcolsep`: half the gap between two columns.
    pub padding: f64,
}

const fn style(size: &'static str, scale: f64, padding: f64) -> Style {
    Style {
        size,
        scale,
        padding,
    }
}

const SMALLEST: Style = style(r"\footnotesize", 0.853, 3.0);
const STYLES: [Style; 4] = [
    style("", 1.0, 6.0),
    style("", 1.0, 4.0),
    style(r"\small", 0.927, 4.0),
    SMALLEST,
];

impl Style {
    /// The width of these columns, with the gaps between them.
    pub fn span(self, widths: &[f64]) -> f64 {
        let gap = 2.0 * self.padding / self.scale;
        widths.iter().map(|width| width + gap).sum::<f64>() - gap
    }

    fn room_beside(self, widths: &[f64]) -> f64 {
        ROOM / self.scale - self.span(widths)
    }
}

/// Some of a table's columns, which fit side by side.
pub(super) struct Part {
    pub style: Style,
    pub columns: Vec<usize>,
    pub widths: Vec<f64>,
}

/// Takes the largest type that fits, wrapping headings and then text. Failing that, the table is
/// dealt into parts that each repeat its first columns.
pub(super) fn parts(shown: &Shown) -> Vec<Part> {
    let (layout, all) = (Layout::new(shown), shown.all_columns());
    let whole = STYLES
        .into_iter()
        .find_map(|style| layout.fit(&all, style, f64::INFINITY));
    if let Some(part) = whole.or_else(|| layout.squeeze(&all, NARROW_TEXT)) {
        return vec![part];
    }
    let names = shown.columns.iter().take(2).take_while(|it| !it.is_numeric);
    let names = names.count().max(1);
    let tied = shown.columns[names..].iter().take_while(|it| it.is_tied);
    let (keys, rest) = all.split_at(names + tied.count());
    let fits = |a: &[usize], b: &[usize]| layout.squeeze(&[a, b].concat(), NARROW_TEXT).is_some();
    let group = |column: usize| &shown.columns[column].group;
    let is_tied = |_: &usize, next: &usize| shown.columns[*next].is_tied;
    let is_of_group = |a: &usize, b: &usize| group(*a) == group(*b) && !group(*a).is_empty();
    let groups = rest.chunk_by(|a, b| is_of_group(a, b) || is_tied(a, b));
    let units = groups.flat_map(|group| {
        let is_whole = fits(keys, group);
        group.chunk_by(move |a, b| is_whole || is_tied(a, b))
    });
    let mut dealt = vec![keys.to_vec()];
    for unit in units {
        match dealt.last_mut() {
            Some(last) if last.len() == keys.len() || fits(last, unit) => last.extend(unit),
            _ => dealt.push([keys, unit].concat()),
        }
    }
    let part = |columns: Vec<usize>| {
        layout.squeeze(&columns, 15).unwrap_or_else(|| Part {
            style: SMALLEST,
            widths: layout.least_widths(&columns, SMALLEST, NARROW_TEXT as f64),
            columns,
        })
    };
    dealt.into_iter().map(part).collect()
}

struct Layout<'a> {
    shown: &'a Shown,
    widest_cells: Vec<f64>,
}

impl<'a> Layout<'a> {
    fn new(shown: &'a Shown) -> Self {
        let mut widest_cells = vec![WIDEST_CHARACTER; shown.columns.len()];
        for row in 0..shown.row_count {
            for (widest, (column, cell)) in widest_cells.iter_mut().zip(shown.row(row)) {
                *widest = widest.max(match column.is_numeric && !cell.is_word() {
                    true => number_width(cell),
                    false => width(cell.text),
                });
            }
        }
        Self {
            shown,
            widest_cells,
        }
    }

    fn squeeze(&self, columns: &[usize], narrowest_text: usize) -> Option<Part> {
        let mut text_widths = (narrowest_text..=400).rev().step_by(5);
        text_widths.find_map(|it| self.fit(columns, SMALLEST, it as f64))
    }

    fn fit(&self, columns: &[usize], style: Style, widest_text: f64) -> Option<Part> {
        let mut widths = self.least_widths(columns, style, widest_text);
        if style.room_beside(&widths) < 0.0 {
            return None;
        }
        // What room is left keeps headings, and then the names of groups, on one line.
        let headings = (columns.iter().enumerate())
            .map(|(at, &column)| (self.shown.columns[column].text.as_str(), at..at + 1));
        for (text, span) in headings.chain(self.shown.groups(columns)) {
            let lack = width(text) - style.span(&widths[span.clone()]);
            if lack > 0.0 && lack <= style.room_beside(&widths) {
                widths[span.end - 1] += lack + 1e-6;
            } else if lack > 0.0 && style.padding > 4.0 {
                return None;
            }
        }
        let columns = columns.to_vec();
        Some(Part {
            style,
            columns,
            widths,
        })
    }

    fn least_widths(&self, columns: &[usize], style: Style, widest_text: f64) -> Vec<f64> {
        let longest_word = |text| {
            words(text)
                .map(width)
                .fold(0.0, f64::max)
                .min(LONGEST_KEPT_WORD)
        };
        let least = |&column: &usize| {
            let heading = &self.shown.columns[column];
            let most = if heading.is_numeric {
                f64::INFINITY
            } else {
                widest_text
            };
            (self.widest_cells[column].min(most)).max(longest_word(&heading.text))
        };
        let mut widths = Vec::from_iter(columns.iter().map(least));
        for (group, span) in self.shown.groups(columns) {
            let lack = longest_word(group) + 1e-6 - style.span(&widths[span.clone()]);
            widths[span.end - 1] += lack.max(0.0);
        }
        widths
    }
}

fn character_width(character: char) -> f64 {
    match character {
        '.' | ',' | ':' | ';' | '\'' | '[' | ']' | 'i' | 'l' | '|' | '!' => 2.8,
        ' ' | '-' | 'f' | 'j' => 3.4,
        '(' | ')' | '_' | 'r' | 's' | 't' | 'I' => 4.0,
        'c' | 'e' | 'z' => 4.5,
        '0'..='9' | 'a' | '/' | '"' => 5.0,
        'g' | 'k' | 'o' | 'q' | 'v' | 'x' | 'y' => 5.3,
        'b' | 'd' | 'h' | 'n' | 'p' | 'u' => 5.85,
        'm' | '%' | '#' => 8.4,
        'M' | 'W' | '\u{7f}'.. => WIDEST_CHARACTER,
        _ => 7.9,
    }
}

fn width(text: &str) -> f64 {
    text.chars().map(character_width).sum()
}

fn number_width(cell: ShownCell<'_>) -> f64 {
    let widths = cell.text.chars().map(|character| match character {
        '-' | '≥' | '≤' => 7.8,
        // It is set as a dot and a 10.
        'e' => 14.0,
        _ => character_width(character),
    });
    widths.sum::<f64>() * if cell.is_bold { 1.16 } else { 1.0 }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split_inclusive([' ', '-', '_', '/'])
}

/// The lines of a text, none wider than `room`.
pub(super) fn wrapped(text: &str, room: f64) -> Vec<&str> {
    if width(text) <= room {
        return vec![text];
    }
    // A name is broken only if it must be, and then at its hyphens if that does.
    let pieces = (text.split_inclusive(' '))
        .flat_map(|name| whole_or(name, room, words(name)))
        .flat_map(|word| whole_or(word, room, word.split_inclusive(|_| true)));
    let (mut lines, mut start, mut end) = (Vec::new(), 0, 0);
    for length in pieces.map(str::len) {
        if start < end && width(text[start..end + length].trim_end()) > room {
            lines.push(text[start..end].trim_end());
            start = end;
        }
        end += length;
    }
    lines.push(text[start..].trim_end());
    lines
}

fn whole_or<'a>(text: &'a str, room: f64, pieces: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    match width(text.trim_end()) <= room {
        true => vec![text],
        false => pieces.collect(),
    }
}
