//! DIMACS CNF, and WCNF with a `p` line or, since 2022, with `h` before each hard clause.

use std::path::Path;

use super::{Assignment, Tally};
use crate::text::{Fault, brief, each_line, large_file};

/// So many literals of a broken clause are shown.
const SHOWN: usize = 8;

#[derive(Clone, Copy)]
struct Header {
    clauses: u64,
    is_weighted: bool,
    /// The least weight of a hard clause.
    top: Option<u128>,
}

struct Clause {
    line: usize,
    /// `None` if it is hard.
    weight: Option<u128>,
    holds: bool,
}

struct Reader<'a> {
    assignment: &'a Assignment,
    tally: Tally,
    header: Option<Header>,
    open: Option<Clause>,
    first_literals: Vec<i64>,
    clauses: u64,
}

pub(super) fn tally(file: &Path, assignment: &Assignment) -> Result<Tally, Fault> {
    let mut reader = Reader {
        assignment,
        tally: Tally::default(),
        header: None,
        open: None,
        first_literals: Vec::new(),
        clauses: 0,
    };
    let is_wcnf = |name: &std::ffi::OsStr| name.to_string_lossy().to_lowercase().contains(".wcnf");
    let (needs_header, mut has_ended) = (!file.file_name().is_some_and(is_wcnf), false);
    each_line(large_file(file)?, |number, line| {
        match line.trim_start().bytes().next() {
            // SATLIB's files end in `%` and a stray 0.
            Some(b'%') => has_ended = true,
            None | Some(b'c') => {}
            _ if has_ended => {}
            Some(b'p') if reader.header.is_none() && reader.clauses == 0 => {
                reader.header =
                    Some(header(line).ok_or("expected `p cnf VARIABLES CLAUSES` or `p wcnf ...`")?)
            }
            _ if needs_header && reader.header.is_none() => {
                return Err("expected a `p cnf` line".into());
            }
            _ => (line.split_ascii_whitespace()).try_for_each(|word| reader.word(number, word))?,
        }
        Ok(())
    })?;
    let promised = reader
        .header
        .map_or(u64::from(needs_header), |it| it.clauses);
    if reader.open.is_some() || reader.clauses < promised {
        let cause = format!(
            "it ends after {} clauses; is the file complete?",
            reader.clauses
        );
        return Err((None, cause));
    }
    if reader.is_weighted() {
        reader.tally.value.get_or_insert(0);
    }
    Ok(reader.tally)
}

fn header(line: &str) -> Option<Header> {
    let (kind, clauses, top) = match Vec::from_iter(line.split_whitespace())[..] {
        ["p", kind @ ("cnf" | "wcnf"), _, clauses] => (kind, clauses, None),
        ["p", kind @ "wcnf", _, clauses, top] => (kind, clauses, Some(top.parse().ok()?)),
        _ => return None,
    };
    Some(Header {
        clauses: clauses.parse().ok()?,
        is_weighted: kind == "wcnf",
        top,
    })
}

impl Reader<'_> {
    fn is_weighted(&self) -> bool {
        self.header.is_none_or(|it| it.is_weighted)
    }

    fn word(&mut self, line: usize, word: &str) -> Result<(), String> {
        let mut clause = match self.open.take() {
            Some(clause) => clause,
            None => {
                self.first_literals.clear();
                let (weight, holds) = (None, false);
                if self.is_weighted() {
                    let weight = self.weight(word)?;
                    self.open = Some(Clause {
                        line,
                        weight,
                        holds,
                    });
                    return Ok(());
                }
                Clause {
                    line,
                    weight,
                    holds,
                }
            }
        };
        let literal: i64 =
            (word.parse()).map_err(|_| format!("{:?} is not a literal", brief(word)))?;
        if literal == 0 {
            self.close(clause);
            return Ok(());
        }
        clause.holds |= (self.tally).is_true(self.assignment, literal.unsigned_abs(), literal > 0);
        if self.first_literals.len() <= SHOWN {
            self.first_literals.push(literal);
        }
        self.open = Some(clause);
        Ok(())
    }

    fn weight(&self, word: &str) -> Result<Option<u128>, String> {
        let top = self.header.and_then(|it| it.top).unwrap_or(u128::MAX);
        match word.parse::<u128>() {
            _ if word == "h" => Ok(None),
            Ok(weight) if weight >= top => Ok(None),
            Ok(weight) if weight <= u64::MAX.into() => Ok(Some(weight)),
            _ => Err(format!(
                "{:?} is not a whole weight below 2^64",
                brief(word)
            )),
        }
    }

    fn close(&mut self, clause: Clause) {
        self.clauses += 1;
        match clause.weight {
            _ if clause.holds => {}
            Some(weight) => *self.tally.value.get_or_insert(0) += weight as i128,
            None => self.tally.note_broken(1, || {
                let mut shown = Vec::from_iter(self.first_literals.iter().map(i64::to_string));
                shown
                    .iter_mut()
                    .skip(SHOWN)
                    .for_each(|it| *it = "...".into());
                format!(
                    "clause {} on line {} ({})",
                    self.clauses,
                    clause.line,
                    shown.join(" ")
                )
            }),
        }
    }
}
