//! Numbers as spreadsheets spell them: `1234.5`, `1,234.5`, `1234,5` and `1.234,5`.

use super::{Error, Row, Sheet};
use crate::{TimeLimit, objective_value};

/// How other tools say that there is no value.
const NO_VALUE: [&str; 8] = ["", "-", "–", "na", "n/a", "#n/a", "null", "none"];
const GROUP_MARKS: [char; 7] = ['.', ',', ' ', '\u{a0}', '\u{202f}', '\'', '’'];

/// Reads the numbers of one sheet.
#[derive(Clone, Copy)]
pub struct Numbers {
    /// The sheet's decimal mark, if it is known.
    mark: Option<char>,
}

impl Numbers {
    /// Learns the decimal mark from the cells in `columns` that can be read in one way only. If none
    /// can, it is a point, since spreadsheets with decimal commas part their cells with semicolons.
    pub fn of(sheet: &Sheet, columns: &[Option<usize>], chosen: Option<char>) -> Self {
        let cells = (sheet.rows()).flat_map(|row| columns.iter().map(move |&at| row.cell(at)));
        let mut marks = cells.clone().filter_map(evident_mark);
        let usual = match sheet.header.delimiter {
            b',' => Some('.'),
            b';' => None,
            _ => cells.clone().all(|it| !it.contains(',')).then_some('.'),
        };
        let first = marks.next();
        let is_uniform = marks.all(|mark| Some(mark) == first);
        let mark = chosen.or(first.or(usual).filter(|_| is_uniform));
        Self { mark }
    }

    /// `None` if the cell is missing, NaN or of a magnitude of 1e20 or more.
    pub fn signed(self, row: Row<'_>, column: Option<usize>) -> Result<Option<f64>, Error> {
        let text = row.cell(column);
        let is_given = !NO_VALUE.iter().any(|it| it.eq_ignore_ascii_case(text));
        let Some(column) = column.filter(|_| is_given) else {
            return Ok(None);
        };
        let value = self.parse(text.trim_end_matches('%').trim_end());
        let value = value.map_err(|why| row.bad_cell(column, &format!("is {text:?}, {why}")))?;
        Ok(objective_value(value))
    }

    /// A time or a count.
    pub fn amount(self, row: Row<'_>, column: Option<usize>) -> Result<Option<f64>, Error> {
        let (value, text) = (self.signed(row, column)?, row.cell(column));
        let is_negative = text.starts_with('-') && text.parse() == Ok(f64::NEG_INFINITY);
        match column.filter(|_| is_negative || value.is_some_and(|value| value < 0.0)) {
            Some(column) => Err(row.bad_cell(column, &format!("is negative: {text}"))),
            None => Ok(value.map(f64::abs)),
        }
    }

    /// A number, or a time with its unit. The outer `None` is for a cell that is neither, and the
    /// inner one for no limit.
    pub fn limit(self, row: Row<'_>, column: Option<usize>) -> Option<Option<f64>> {
        let with_unit = || Some(row.cell(column).parse::<TimeLimit>().ok()?.0);
        let limit = self.amount(row, column).ok().or_else(with_unit)?;
        Some(limit.filter(|&it| it > 0.0 && !is_sentinel(it)))
    }

    pub fn parse(self, text: &str) -> Result<f64, &'static str> {
        let mark = match evident_mark(text).or(self.mark) {
            Some(mark) => mark,
            None if text.contains([',', '.']) => {
                return Err(
                    "which is ambiguous: its mark may stand before decimals or thousands. \
                     Write it as 1234 or 1.2340, or give a report --decimal comma or --decimal point",
                );
            }
            None => '.',
        };
        if let ('.', Ok(value)) = (mark, text.parse()) {
            return Ok(value);
        }
        let (whole, decimals) = text.split_once(mark).unwrap_or((text, ""));
        let is_plain = !whole.contains(GROUP_MARKS) || is_grouped(whole);
        let plain = match decimals {
            "" => whole.replace(GROUP_MARKS, ""),
            _ => format!("{}.{decimals}", whole.replace(GROUP_MARKS, "")),
        };
        let value = plain.replace('−', "-").parse().ok().filter(|_| is_plain);
        value.ok_or("not a number such as 1234.5")
    }
}

/// Whether these seconds are thirty years or more, or all nines.
pub fn is_sentinel(seconds: f64) -> bool {
    seconds >= 1e9 || [1e5, 1e6, 1e7, 1e8, 1e9].contains(&(seconds + 1.0))
}

/// The decimal mark, if this number shows it.
fn evident_mark(text: &str) -> Option<char> {
    let at = text.rfind(['.', ','])?;
    let (last, other) = match text.as_bytes()[at] {
        b'.' => ('.', ','),
        _ => (',', '.'),
    };
    let before = &text[..at];
    if before.contains(last) {
        Some(other)
    } else if before.contains(GROUP_MARKS) || !is_grouped(text) {
        Some(last)
    } else {
        None
    }
}

/// Whether this could be a whole number with its thousands set apart.
fn is_grouped(text: &str) -> bool {
    let mut groups = text.trim_start_matches(['-', '+']).split(GROUP_MARKS);
    let first = groups.next().unwrap_or("");
    let is_group = |group: &str| group.len() == 3 && group.bytes().all(|b| b.is_ascii_digit());
    (1..=3).contains(&first.len()) && !first.starts_with('0') && groups.all(is_group)
}
