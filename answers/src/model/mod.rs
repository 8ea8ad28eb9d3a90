//! A mixed-integer linear program, as MPS and LP files hold it.
//!
//! The readers are our own because HiGHS's skip or guess at what they do not understand and name
//! no line, while a proof about a misread model is worthless.

mod lp_format;
mod lp_tokens;
mod mps;

use std::{iter, path::Path};

use minclue_files::{TextReader, internal::Blocks, unpacked_name};

use crate::{
    names::{List, Names},
    text::{Fault, unreadable},
};

#[derive(Clone, Copy)]
pub struct Column {
    pub cost: f64,
    pub lower: f64,
    pub upper: f64,
    pub integer: bool,
    /// It may also be 0.
    pub semi: bool,
}

#[derive(Clone, Copy)]
pub struct Row {
    pub lower: f64,
    pub upper: f64,
}

/// No two have the same row and column.
#[derive(Clone, Copy)]
pub struct Term {
    pub row: u32,
    pub column: u32,
    pub factor: f64,
}

/// The row binds only while a binary column has this value.
pub struct Indicator {
    pub row: usize,
    pub column: usize,
    pub value: bool,
}

/// A special ordered set: all members are 0, but for `width` that follow one another by weight.
pub struct OrderedSet {
    pub name: String,
    pub width: usize,
    /// Weights and columns.
    pub members: Vec<(f64, usize)>,
}

#[derive(Default)]
pub struct Model {
    pub names: Names,
    pub columns: Vec<Column>,
    /// Empty for a row with no name.
    row_names: List,
    pub rows: Vec<Row>,
    pub terms: Vec<Term>,
    pub maximise: bool,
    pub offset: f64,
    /// PuLP records the sense of an MPS file in a comment alone, which solvers pass over.
    pub maximise_by_comment: bool,
    /// The same for GLPK and the objective's constant in an LP file.
    pub offset_by_comment: f64,
    pub indicators: Vec<Indicator>,
    pub ordered_sets: Vec<OrderedSet>,
    /// The first thing in it that is not a plain row or bound, as a refusal for those who take only such.
    pub beyond_linear: Option<Fault>,
}

impl Model {
    /// Reads LP format if the name ends in `.lp` or `.lp.gz` or the text starts like it, and else MPS.
    pub fn read(reader: TextReader, file: &Path) -> Result<Self, Fault> {
        let mut blocks = Blocks::open(reader, file).map_err(unreadable)?;
        let first = blocks.next().transpose().map_err(unreadable)?;
        let first = first.unwrap_or_default();
        let extension = unpacked_name(file).extension();
        let is_lp =
            extension.is_some_and(|it| it.eq_ignore_ascii_case("lp")) || starts_like_lp(&first);
        let blocks = iter::once(Ok(first)).chain(blocks);
        let model = match is_lp {
            true => lp_format::parse(blocks),
            false => mps::parse(blocks),
        }?;
        match model.columns.is_empty() {
            true => Err((None, "the model has no variables".into())),
            false => Ok(model),
        }
    }

    pub fn row_name(&self, row: usize) -> String {
        match &self.row_names[row] {
            "" => format!("c{}", row + 1),
            name => name.into(),
        }
    }

    /// The column of this name, which is added, continuous and non-negative, if it is new.
    fn column(&mut self, name: &str) -> usize {
        let place = self.names.place(name);
        if place == self.columns.len() {
            self.columns.push(Column {
                cost: 0.0,
                lower: 0.0,
                upper: f64::INFINITY,
                integer: false,
                semi: false,
            });
        }
        place
    }

    fn note_beyond_linear(&mut self, line: usize, refusal: impl FnOnce() -> String) {
        (self.beyond_linear).get_or_insert_with(|| (Some(line), refusal()));
    }
}

pub fn starts_like_lp(text: &str) -> bool {
    let start = text.trim_start().get(..3).unwrap_or_default();
    start.starts_with('\\') || ["min", "max"].contains(&start.to_lowercase().as_str())
}

pub fn maximises(sense: &str) -> Result<bool, String> {
    match (sense.to_uppercase().as_str(), sense.parse()) {
        ("MIN" | "MINIMIZE" | "MINIMISE", _) | (_, Ok(1.0)) => Ok(false),
        ("MAX" | "MAXIMIZE" | "MAXIMISE", _) | (_, Ok(-1.0)) => Ok(true),
        _ => Err(format!(
            "the sense {sense:?} is not MIN or 1, nor MAX or -1"
        )),
    }
}

/// How many members of a set of the kind `S1` or `S2` may differ from 0.
fn set_width(kind: &str) -> Option<usize> {
    match kind {
        "S1" | "s1" => Some(1),
        "S2" | "s2" => Some(2),
        _ => None,
    }
}

fn indicator_value(value: f64) -> Result<bool, String> {
    match value {
        0.0 | 1.0 => Ok(value == 1.0),
        _ => Err(format!("an indicator is 0 or 1, not {value}")),
    }
}
