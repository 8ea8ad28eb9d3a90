//! MibS's auxiliary files, which say what belongs to the follower.

use std::collections::{HashMap, HashSet};

use super::{
    Fault, lines,
    model::{Model, Roles},
    number,
};

/// What the lines that follow an `@` keyword hold.
#[derive(Clone, Copy)]
enum Block {
    /// The value of this key of the format by index.
    Value(&'static str),
    Ignored,
    Variables,
    Constraints,
}

#[derive(Default)]
struct Reader {
    block: Option<Block>,
    column_count: Option<usize>,
    row_count: Option<usize>,
    maximise: bool,
    columns: Vec<usize>,
    costs: Vec<f64>,
    rows: Vec<usize>,
    taken: HashSet<(&'static str, usize)>,
}

/// Reads either format: keys such as `LC 3`, or blocks such as `@VARSBEGIN`.
pub fn parse(text: &str, model: &Model) -> Result<Roles, Fault> {
    // `None` for a name that several constraints share.
    let mut row_names = HashMap::new();
    for (row, constraint) in model.constraints.iter().enumerate() {
        let entry = row_names.entry(constraint.name.as_str());
        entry.and_modify(|row| *row = None).or_insert(Some(row));
    }
    let mut reader = Reader::default();
    for (number, line) in lines(text, '#') {
        let words = Vec::from_iter(line.split_whitespace());
        reader
            .line(&words, model, &row_names)
            .map_err(|cause| (Some(number), cause))?;
    }
    for (what, stated, listed) in [
        ("variables", reader.column_count, reader.columns.len()),
        (
            "objective coefficients",
            reader.column_count,
            reader.costs.len(),
        ),
        ("constraints", reader.row_count, reader.rows.len()),
    ] {
        let cause = match stated {
            Some(stated) if stated == listed => continue,
            Some(stated) => format!("it promises {stated} follower {what}, but lists {listed}"),
            None => format!("it does not give the number of follower {what}"),
        };
        return Err((None, cause));
    }
    let costs = reader
        .costs
        .iter()
        .map(|&cost| if reader.maximise { -cost } else { cost });
    Ok(Roles {
        columns: reader.columns.into_iter().zip(costs).collect(),
        rows: reader.rows,
    })
}

impl Reader {
    fn line(
        &mut self,
        words: &[&str],
        model: &Model,
        rows: &HashMap<&str, Option<usize>>,
    ) -> Result<(), String> {
        if let Some(keyword) = words[0].strip_prefix('@') {
            self.block = block(keyword)?;
            return if words.len() == 1 {
                Ok(())
            } else {
                self.line(&words[1..], model, rows)
            };
        }
        let row_named = |name: &str| {
            let found = rows.get(name).copied().flatten();
            found.ok_or_else(|| format!("the model has no single constraint {name:?}"))
        };
        let key = match self.block {
            Some(Block::Value(key)) => key.into(),
            _ => words[0].to_uppercase(),
        };
        match (self.block, words) {
            (Some(Block::Ignored), _) => self.block = None,
            (Some(Block::Variables), [name, cost]) => {
                self.add("variable", model.find(name)?, name)?;
                self.costs.push(number(cost)?);
            }
            (Some(Block::Variables), _) => {
                return Err("expected a variable and its coefficient".into());
            }
            (Some(Block::Constraints), names) => {
                names
                    .iter()
                    .try_for_each(|name| self.add("constraint", row_named(name)?, name))?;
            }
            (Some(Block::Value(_)), &[value]) | (None, &[_, value]) => {
                self.block = None;
                let count = || {
                    value
                        .parse()
                        .map_err(|_| format!("{value:?} is not a count"))
                };
                match key.as_str() {
                    "N" => self.column_count = Some(count()?),
                    "M" => self.row_count = Some(count()?),
                    "LC" => self.add("variable", place(value, model.columns.len(), model.find(value))?, value)?,
                    "LR" => self.add("constraint", place(value, model.constraints.len(), row_named(value))?, value)?,
                    "LO" => self.costs.push(number(value)?),
                    "OS" => self.maximise = maximises(value)?,
                    "IC" | "IB" => return Err("the short form for interdiction is not supported; write its constraints out".into()),
                    _ => return Err(format!("unknown key {:?} (keys: N, M, LC, LR, LO, OS)", words[0])),
                }
            }
            _ => return Err("expected a key and one value, such as \"LC 3\"".into()),
        }
        Ok(())
    }

    fn add(&mut self, kind: &'static str, index: usize, name: &str) -> Result<(), String> {
        if !self.taken.insert((kind, index)) {
            return Err(format!("{kind} {name} is listed twice"));
        }
        (if kind == "variable" {
            &mut self.columns
        } else {
            &mut self.rows
        })
        .push(index);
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

/// An index from 0, or else a name.
fn place(text: &str, count: usize, named: Result<usize, String>) -> Result<usize, String> {
    match text.parse() {
        Ok(index) if index < count => Ok(index),
        Ok(index) => Err(format!(
            "index {index} is too large: the model has {count}, counted from 0"
        )),
        Err(_) => named,
    }
}

pub(super) fn maximises(sense: &str) -> Result<bool, String> {
    match (sense.to_uppercase().as_str(), sense.parse()) {
        ("MIN" | "MINIMIZE", _) | (_, Ok(1.0)) => Ok(false),
        ("MAX" | "MAXIMIZE", _) | (_, Ok(-1.0)) => Ok(true),
        _ => Err(format!(
            "the sense {sense:?} is not MIN or 1, nor MAX or -1"
        )),
    }
}
