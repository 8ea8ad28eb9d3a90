//! From the text of a certificate to its claim, its rivals and its hints.

use std::error::Error;
use std::fmt;
use std::str::FromStr;

use super::notation::{read_as, read_grid};
use super::trusted::Claim;
use super::trusted::sudoku::Boxes;

/// The test that the cases cover all takes twice as long with each.
const MOST_CASES: usize = 16;

/// A certificate that has been read, but not yet checked.
#[derive(Clone, Debug)]
pub struct Certificate {
    pub(super) claim: Claim,
    pub(super) rivals: Vec<Vec<u8>>,
    pub(super) rival_lines: Vec<usize>,
    pub(super) cases: Vec<(Vec<usize>, usize)>,
    pub(super) weights: Vec<u32>,
}

/// Why a text is not a certificate.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Unreadable {
    /// Counted from 1.
    pub line: usize,
    /// What is wrong there.
    pub cause: String,
}

impl fmt::Display for Unreadable {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "line {}: {}", self.line, self.cause)
    }
}

impl Error for Unreadable {}

impl FromStr for Certificate {
    type Err = Unreadable;

    fn from_str(text: &str) -> Result<Self, Unreadable> {
        let text = text.trim_start_matches('\u{feff}');
        let mut records = (1..).zip(text.lines().map(str::trim));
        let mut records =
            records.by_ref().filter(|(_, text)| !text.is_empty() && !text.starts_with('#'));
        let at = |line| move |cause| Unreadable { line, cause };
        let mut opening = |keyword: &str, form: &str| {
            let (line, record) = records.next().unwrap_or((text.lines().count() + 1, ""));
            match record.split_whitespace().collect::<Vec<_>>()[..] {
                [first, value] if first == keyword => Ok((line, value)),
                _ => Err(at(line)(format!("a certificate has `{keyword} {form}` here"))),
            }
        };
        let (line, version) = opening("minclue-certificate", "1")?;
        if version != "1" {
            return Err(at(line)("this checker reads only version 1".to_owned()));
        }
        let (line, grid) = opening("grid", "GRID")?;
        let (boxes, grid) = read_grid(grid).map_err(at(line))?;
        let (line, bound) = opening("bound", "K")?;
        let bound = number(bound).map_err(at(line))?;
        let mut certificate = Certificate {
            claim: Claim { boxes, grid, bound, puzzle: None },
            rivals: Vec::new(),
            rival_lines: Vec::new(),
            cases: Vec::new(),
            weights: Vec::new(),
        };
        for (line, record) in records {
            certificate.add(line, record).map_err(at(line))?;
        }
        Ok(certificate)
    }
}

impl Certificate {
    fn add(&mut self, line: usize, record: &str) -> Result<(), String> {
        let boxes = self.claim.boxes;
        match record.split_whitespace().collect::<Vec<_>>()[..] {
            ["rival", rival] => {
                self.rivals.push(read_as(boxes, rival)?);
                self.rival_lines.push(line);
            }
            ["puzzle", puzzle] if self.claim.puzzle.is_none() => {
                self.claim.puzzle = Some(read_as(boxes, puzzle)?);
            }
            ["hint", "case", ..] if self.cases.len() == MOST_CASES => {
                return Err(format!("a certificate has at most {MOST_CASES} cases"));
            }
            ["hint", "case", kind, place, least] => {
                let region = region(boxes, kind, number(place)?)?;
                self.cases.push((region, number(least)?));
            }
            ["hint", "weight", weight] => {
                self.weights.resize(self.rivals.len(), 0);
                self.weights.push(number(weight)?);
            }
            ["hint", "case", ..] => {
                return Err("a case is written like `hint case band 1 7`".into());
            }
            ["hint", "weight", ..] => return Err("a weight is written like `hint weight 5`".into()),
            // No claim rests on a hint, so one of a later kind may be passed over.
            ["hint", ..] => {}
            ["minclue-certificate" | "grid" | "bound", ..] | ["puzzle", _] => {
                return Err("a certificate has only one record of this kind".into());
            }
            _ => return Err("expected `rival GRID`, `puzzle PUZZLE` or `hint ...`".into()),
        }
        Ok(())
    }
}

fn number<T: FromStr>(word: &str) -> Result<T, String> {
    let start: String = word.chars().take(24).collect();
    let refusal = |_| format!("{start:?} is not a whole number from 0, or is too large");
    word.parse().map_err(refusal)
}

/// The cells of a band or a stack, which are counted from 1.
pub fn region(boxes: Boxes, kind: &str, place: usize) -> Result<Vec<usize>, String> {
    let side = boxes.side();
    let (step, width) = match kind {
        "band" => (side, boxes.0),
        "stack" => (1, boxes.1),
        _ => return Err("a region is a `band` or a `stack`".to_owned()),
    };
    if place == 0 || place > side / width {
        return Err(format!("this grid has no {kind} {place}"));
    }
    let inside = |cell: &usize| cell / step % side / width + 1 == place;
    Ok((0..side * side).filter(inside).collect())
}
