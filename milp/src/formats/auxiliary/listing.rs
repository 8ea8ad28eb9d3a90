//! What an auxiliary file lists, before any of it is looked up in the model.

use crate::formats::{Fault, lines, maximises, number};

const KEYS: [&str; 8] = ["N", "M", "LC", "LR", "LO", "OS", "IC", "IB"];

/// A variable or a constraint, as the file calls it.
pub struct Reference<'a> {
    pub line: usize,
    pub text: &'a str,
    /// Outside the blocks, a number is an index.
    pub index: Option<usize>,
}

#[derive(Default)]
pub struct Listing<'a> {
    pub maximise: bool,
    pub columns: Vec<Reference<'a>>,
    pub costs: Vec<f64>,
    pub rows: Vec<Reference<'a>>,
    /// What the leader pays to take each variable away.
    pub prices: Vec<f64>,
    pub budget: Option<f64>,
    column_count: Option<usize>,
    row_count: Option<usize>,
    block: Option<Block>,
}

/// What the lines that follow an `@` keyword hold.
#[derive(Clone, Copy)]
enum Block {
    /// The value of this key of the format by index.
    Value(&'static str),
    Ignored,
    Variables,
    Constraints,
}

pub fn parse(text: &str) -> Result<Listing<'_>, Fault> {
    let mut listing = Listing::default();
    for (number, line) in lines(text, '#') {
        let words = Vec::from_iter(line.split_whitespace());
        (listing.line(number, &words)).map_err(|cause| (Some(number), cause))?;
    }
    Ok(listing)
}

impl<'a> Listing<'a> {
    pub fn is_interdiction(&self) -> bool {
        self.budget.is_some() || !self.prices.is_empty()
    }

    pub fn check_counts(&self) -> Result<(), Fault> {
        let (columns, rows) = (self.column_count, self.row_count);
        for (what, stated, listed) in [
            ("variables", columns, self.columns.len()),
            ("objective coefficients", columns, self.costs.len()),
            ("constraints", rows, self.rows.len()),
        ] {
            let cause = match stated {
                Some(stated) if stated == listed => continue,
                Some(stated) => format!("it promises {stated} follower {what}, but lists {listed}"),
                None => format!("it does not give the number of follower {what}"),
            };
            return Err((None, cause));
        }
        Ok(())
    }

    fn line(&mut self, line: usize, mut words: &[&'a str]) -> Result<(), String> {
        while let Some(keyword) = words.first().and_then(|word| word.strip_prefix('@')) {
            (self.block, words) = (block(keyword)?, &words[1..]);
        }
        // MibS 1.1 has no keyword that ends a block: it counts.
        if self.is_block_full() && matches!(words, [key, _] if KEYS.contains(key)) {
            self.block = None;
        }
        let named = |text: &&'a str| Reference {
            line,
            text,
            index: None,
        };
        match (self.block, words) {
            (_, []) => {}
            (Some(Block::Ignored), _) => self.block = None,
            (Some(Block::Variables), [name, cost]) => {
                self.columns.push(named(name));
                self.costs.push(number(cost)?);
            }
            (Some(Block::Variables), _) => {
                return Err("expected a variable and its coefficient".into());
            }
            (Some(Block::Constraints), names) => self.rows.extend(names.iter().map(named)),
            (Some(Block::Value(key)), &[value]) | (None, &[key, value]) => {
                self.block = None;
                self.pair(line, key, value)?;
            }
            (None, [key, values @ ..]) if KEYS.contains(key) => {
                let (count, values) = (values.len(), values.join(" "));
                return Err(format!(
                    "{key} takes one value, but has {count}: {values:.40}"
                ));
            }
            _ => return Err("expected a key and one value, such as \"LC 3\"".into()),
        }
        Ok(())
    }

    fn is_block_full(&self) -> bool {
        match self.block {
            Some(Block::Variables) => self.column_count == Some(self.columns.len()),
            Some(Block::Constraints) => self.row_count == Some(self.rows.len()),
            _ => false,
        }
    }

    fn pair(&mut self, line: usize, key: &str, text: &'a str) -> Result<(), String> {
        let index = text.parse().ok();
        let count = || index.ok_or_else(|| format!("{text:?} is not a count"));
        match key.to_uppercase().as_str() {
            "N" => self.column_count = Some(count()?),
            "M" => self.row_count = Some(count()?),
            "LC" => self.columns.push(Reference { line, text, index }),
            "LR" => self.rows.push(Reference { line, text, index }),
            "LO" => self.costs.push(number(text)?),
            "OS" => self.maximise = maximises(text)?,
            "IC" => self.prices.push(number(text)?),
            "IB" if self.budget.is_some() => return Err("this is a second budget".into()),
            "IB" => self.budget = Some(number(text)?),
            _ => return Err(format!("unknown key {key:?} (keys: {})", KEYS.join(", "))),
        }
        Ok(())
    }
}

/// MibS's manual and its releases spell these in several ways.
fn block(keyword: &str) -> Result<Option<Block>, String> {
    Ok(Some(match keyword.to_uppercase().as_str() {
        "NUMVARS" => Block::Value("N"),
        "NUMCONSTRS" | "NUMCONSTR" => Block::Value("M"),
        "OBJSENSE" => Block::Value("OS"),
        "NAME" | "MPS" | "LP" => Block::Ignored,
        "VARSBEGIN" => Block::Variables,
        "CONSTRSBEGIN" | "CONSTRBEGIN" | "CONSTSBEGIN" => Block::Constraints,
        "VARSEND" | "CONSTRSEND" | "CONSTREND" | "CONSTSEND" => return Ok(None),
        _ => return Err(format!("unknown keyword @{keyword}")),
    }))
}
