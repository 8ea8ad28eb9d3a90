//! Numbered lines of decoded text.

/// Lines, each after its number.
#[derive(Clone)]
pub(super) struct Lines<'a> {
    rest: &'a str,
    number: usize,
}

impl<'a> Lines<'a> {
    pub fn new(text: &'a str) -> Self {
        Self {
            rest: text,
            number: 0,
        }
    }

    /// That of the line before the next.
    pub fn number(&self) -> usize {
        self.number
    }

    /// All from the next line on.
    pub fn rest(&self) -> &'a str {
        self.rest
    }

    /// Takes the lines within the next `length` bytes as one, with the number of the first.
    pub fn joined(&mut self, length: usize) -> (usize, &'a str) {
        let (text, rest) = self.rest.split_at(length);
        let first = self.number + 1;
        self.number = first + text.matches('\n').count();
        self.rest = rest.strip_prefix('\n').unwrap_or(rest);
        (first, text)
    }
}

impl<'a> Iterator for Lines<'a> {
    type Item = (usize, &'a str);

    fn next(&mut self) -> Option<Self::Item> {
        if self.rest.is_empty() {
            return None;
        }
        let (line, rest) = self.rest.split_once('\n').unwrap_or((self.rest, ""));
        self.rest = rest;
        self.number += 1;
        Some((self.number, line))
    }
}
