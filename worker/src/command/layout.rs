//! Where a log has which stream. A row keeps this, so that its log can be read again exactly.

use std::{fmt, str::FromStr};

use minclue_study::{columns::LOG_LAYOUT, internal::facts::Fact};

use super::output::Stream;

pub const LAYOUT: Fact<Layout> = Fact::new(LOG_LAYOUT);

/// Keeps the journal small. Past it, a log is read again as if it were all standard output.
const MOST_SWITCHES: usize = 200;
const MIXED: &str = "mixed";

#[derive(Default)]
pub struct Layout {
    /// The bytes of both streams, with any that the log leaves out.
    pub length: u64,
    /// Where the stream changes. The first part, which may be empty, is standard output.
    switches: Vec<u64>,
    pub is_mixed: bool,
}

impl Layout {
    pub fn push(&mut self, stream: Stream, bytes: usize) {
        if bytes > 0 && !self.is_mixed && self.stream_at(self.length).0 != stream {
            self.switches.push(self.length);
            if self.switches.len() > MOST_SWITCHES {
                (self.switches, self.is_mixed) = (Vec::new(), true);
            }
        }
        self.length += bytes as u64;
    }

    /// The stream at an offset of the output, and the offset at which it gives way.
    pub fn stream_at(&self, offset: u64) -> (Stream, u64) {
        let passed = self.switches.partition_point(|&switch| switch <= offset);
        let end = self.switches.get(passed).copied().unwrap_or(u64::MAX);
        ([Stream::Out, Stream::Err][passed % 2], end)
    }
}

impl fmt::Display for Layout {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}", self.length)?;
        match self.is_mixed {
            true => write!(out, " {MIXED}"),
            false => self
                .switches
                .iter()
                .try_for_each(|switch| write!(out, " {switch}")),
        }
    }
}

impl FromStr for Layout {
    type Err = std::num::ParseIntError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let mut numbers = text
            .split(' ')
            .filter(|&word| word != MIXED)
            .map(str::parse);
        Ok(Self {
            length: numbers.next().unwrap_or(Ok(0))?,
            switches: numbers.collect::<Result<_, _>>()?,
            is_mixed: text.ends_with(MIXED),
        })
    }
}
