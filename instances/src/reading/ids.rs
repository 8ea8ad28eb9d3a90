//! Names the entries of a file.

use std::collections::HashMap;

use super::{LineError, Located, MAX_GRIDS};

/// The line of each id so far.
#[derive(Default)]
pub(super) struct Ids(HashMap<String, usize>);

impl Ids {
    /// The id that an entry gives, or else its position.
    pub fn next(&mut self, given: Option<String>, line: usize) -> Result<String, Located> {
        let position = self.0.len();
        if position == MAX_GRIDS {
            return Err((line, LineError::TooMany));
        }
        let id = given.unwrap_or_else(|| position.to_string());
        match self.0.insert(id.clone(), line) {
            Some(first_line) => Err((line, LineError::DuplicateId { id, first_line })),
            None => Ok(id),
        }
    }
}
