//! The values in `v` lines: `1 -2 0`, `x1 -x2`, or the `10` of MaxSAT since 2020.

use std::path::Path;

use crate::text::{Fault, brief, each_line, large_file};

/// No solver takes more, and a damaged number must not fill the memory.
const MOST_VARIABLES: u64 = 1 << 29;

#[derive(Default)]
pub struct Assignment {
    /// From variable 1.
    values: Vec<Option<bool>>,
    /// A 0 has ended it.
    pub has_end: bool,
    /// Its only word so far, if that may be a value for each variable.
    bits: Option<String>,
    words: usize,
}

impl Assignment {
    /// The last of those in a file. The `v` may be left out, as MiniSat does.
    pub fn read(file: &Path) -> Result<Self, Fault> {
        let (mut assignment, mut has_lines) = (Self::default(), false);
        each_line(large_file(file)?, |_, line| {
            let mut words = line.split_whitespace().peekable();
            match words.peek().copied() {
                None | Some("c" | "s" | "o" | "SAT") => return Ok(()),
                Some(word @ ("UNSAT" | "INDET")) => return Err(format!("it says {word}")),
                Some("v" | "V") => _ = words.next(),
                Some(_) => {}
            }
            has_lines = true;
            if words
                .peek()
                .is_some_and(|first| assignment.gives_way_to(first))
            {
                assignment = Self::default();
            }
            words.try_for_each(|word| assignment.add(word))
        })?;
        if let Some(bits) = assignment.bits.take() {
            assignment.values = bits.bytes().map(|bit| Some(bit == b'1')).collect();
        }
        (has_lines.then_some(assignment)).ok_or((None, "it holds no values".into()))
    }

    pub fn get(&self, variable: u64) -> Option<bool> {
        *self.values.get(variable.checked_sub(1)? as usize)?
    }

    /// Whether a line that starts so begins another assignment.
    fn gives_way_to(&self, word: &str) -> bool {
        let is_set = |(variable, _)| self.get(variable).is_some();
        let is_next_string = |bits: &String| bits.len() == word.len() && is_bits(word);
        self.has_end
            || self.bits.as_ref().is_some_and(is_next_string)
            || literal(word).is_some_and(is_set)
    }

    fn add(&mut self, word: &str) -> Result<(), String> {
        self.words += 1;
        if self.words == 1 && is_bits(word) {
            self.bits = Some(word.into());
            return Ok(());
        }
        // It was a literal after all.
        (self.bits.take()).map_or(Ok(()), |first| self.set(&first))?;
        self.set(word)
    }

    fn set(&mut self, word: &str) -> Result<(), String> {
        let found = literal(word).filter(|it| it.0 <= MOST_VARIABLES);
        let (variable, value) =
            found.ok_or_else(|| format!("{:?} is not a literal", brief(word)))?;
        let Some(place) = (variable as usize).checked_sub(1) else {
            self.has_end = true;
            return Ok(());
        };
        if place >= self.values.len() {
            self.values.resize(place + 1, None);
        }
        match self.values[place].replace(value) {
            Some(other) if other != value => {
                Err(format!("variable {variable} is both true and false"))
            }
            _ => Ok(()),
        }
    }
}

fn is_bits(word: &str) -> bool {
    word.bytes().all(|it| it == b'0' || it == b'1')
}

/// A variable and whether it is true.
pub fn literal(word: &str) -> Option<(u64, bool)> {
    let name = word.strip_prefix(['-', '~']).unwrap_or(word);
    let variable = name.strip_prefix('x').unwrap_or(name).parse().ok()?;
    Some((variable, name.len() == word.len()))
}
