//! Names the entries of a file.

use std::collections::HashMap;

use super::{LineError, Located, MAX_GRIDS, line::Record};

#[derive(Default)]
pub(super) struct Ids {
    /// The line of each id so far, and whether it only stood before a grid.
    seen: HashMap<String, (usize, bool)>,
    count: usize,
    repeat: Option<String>,
}

impl Ids {
    /// The id that an entry gives, or else its position.
    pub fn next(&mut self, record: Record, line: usize) -> Result<String, Located> {
        if self.count == MAX_GRIDS {
            return Err((line, LineError::TooMany));
        }
        let is_label = record.id.is_some() && !record.is_id_declared;
        let id = record.id.unwrap_or_else(|| self.count.to_string());
        self.count += 1;
        if self.repeat.is_some() {
            return Ok(id);
        }
        match self.seen.insert(id.clone(), (line, is_label)) {
            Some((first_line, true)) if is_label => {
                self.repeat = Some(format!(
                    "line {line}: {id:?} also stands before the grid on line {first_line}, so it is \
                     no id, and all grids are numbered from 0"
                ));
            }
            Some((first_line, _)) => return Err((line, LineError::DuplicateId { id, first_line })),
            None => {}
        }
        Ok(id)
    }

    /// Numbers the entries if their labels repeat, as ratings do. Returns a warning of that.
    pub fn finish<'a>(self, ids: impl Iterator<Item = &'a mut String>) -> Option<String> {
        let warning = self.repeat?;
        for (position, id) in ids.enumerate() {
            *id = position.to_string();
        }
        Some(warning)
    }
}
