//! Tells a row of dashes without a clue from a rule, which looks the same.

use super::{
    dialects::{dashes_alone, without_dashes},
    lines::Lines,
};

/// The lines up to the next blank one, once a line of dashes among them has been met.
#[derive(Clone, Copy, Default)]
pub(super) struct Block {
    last_line: usize,
    has_dash_rows: bool,
}

impl Block {
    /// Whether the line of dashes that `lines` has just given is a row. `rows_above` counts the rows
    /// of its grid so far, and `uses_dashes` says whether any had a dash for a cell.
    pub fn is_row(
        &mut self,
        lines: &Lines,
        side: usize,
        rows_above: usize,
        uses_dashes: bool,
    ) -> bool {
        if lines.number() > self.last_line {
            *self = Self::ahead(lines.clone(), side, rows_above + 1, uses_dashes);
        }
        self.has_dash_rows
    }

    /// The dashes are rules if the other rows make whole grids without them.
    fn ahead(lines: Lines, side: usize, mut rows: usize, mut uses_dashes: bool) -> Self {
        let (mut last_line, mut alone) = (lines.number(), 1);
        for (number, text) in lines {
            let has_cells = text.contains(char::is_alphanumeric);
            let has_dash_cells = has_dash_cells(text);
            let is_title = !has_dash_cells && text.contains(char::is_alphabetic) && side < 16;
            if text.trim().is_empty() || is_title || text.trim_start().starts_with('#') {
                break;
            }
            let is_alone = dashes_alone(text) == Some(side);
            (last_line, alone) = (number, alone + usize::from(is_alone));
            rows += usize::from(has_cells || is_alone);
            uses_dashes |= has_dash_cells;
        }
        let has_dash_rows = uses_dashes && !(rows - alone).is_multiple_of(side);
        Self {
            last_line,
            has_dash_rows,
        }
    }
}

pub(super) fn has_dash_cells(line: &str) -> bool {
    without_dashes(line) != line
}
