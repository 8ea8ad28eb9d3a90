//! The linear part of CPLEX's LP format. Columns are numbered as they first appear.

use std::cmp::Ordering;

use minclue_files::Cause;

use super::{
    Indicator, Model, OrderedSet, Row, Term, indicator_value,
    lp_tokens::{Section, Token, Tokens},
    set_width,
};
use crate::text::{Fault, add};

struct Reader<Blocks> {
    tokens: Tokens<Blocks>,
    model: Model,
    /// The columns and factors of the expression that was read last.
    terms: Vec<(usize, f64)>,
    /// Where in `terms` each column stood last.
    places: Vec<u32>,
    /// The line at fault, where that is not the next token's.
    blamed: Option<usize>,
}

pub fn parse(blocks: impl Iterator<Item = Result<String, Cause>>) -> Result<Model, Fault> {
    let mut reader = Reader {
        tokens: Tokens::new(blocks),
        model: Model::default(),
        terms: Vec::new(),
        places: Vec::new(),
        blamed: None,
    };
    let read = reader.sections();
    let (tokens, mut model) = (reader.tokens, reader.model);
    let line = reader.blamed.or(tokens.line());
    match (tokens.fault, read) {
        (Some(fault), _) => Err(fault),
        (None, Ok(())) => {
            model.offset_by_comment = tokens.glpk_constant.unwrap_or(0.0);
            Ok(model)
        }
        (None, Err(_)) if line.is_none() => Err((
            None,
            "there is no End line; is the file complete, and in LP format?".into(),
        )),
        (None, Err(cause)) => Err((line, cause)),
    }
}

impl<Blocks: Iterator<Item = Result<String, Cause>>> Reader<Blocks> {
    fn peek(&self, ahead: usize) -> Option<Token> {
        self.tokens.peek(ahead)
    }

    /// Moves past the next token if `pick` finds something in it.
    fn take<T>(&mut self, pick: impl FnOnce(Token) -> Option<T>) -> Option<T> {
        let taken = pick(self.peek(0)?)?;
        self.tokens.pass(1);
        Some(taken)
    }

    fn sections(&mut self) -> Result<(), String> {
        let Some(Token::Section(Section::Objective { maximise })) = self.peek(0) else {
            return Err("expected Minimize or Maximize".into());
        };
        self.tokens.pass(1);
        self.label();
        (self.model.maximise, self.model.offset) = (maximise, self.expression()?);
        for (column, cost) in std::mem::take(&mut self.terms) {
            self.model.columns[column].cost = cost;
        }
        let (mut section, mut binaries) = (None, Vec::new());
        loop {
            match (self.peek(0), section) {
                (Some(Token::Section(Section::End)), _) if self.peek(1).is_none() => break,
                (Some(Token::Section(Section::End)), _) => return Err("text follows End".into()),
                (Some(Token::Section(Section::Objective { .. })), _) => {
                    return Err("a second objective is not supported".into());
                }
                (Some(Token::Section(next)), _) => {
                    section = Some(next);
                    self.tokens.pass(1);
                }
                (_, Some(Section::Unsupported(what))) => return Err(self.refusal(what)),
                (_, Some(Section::Constraints)) => self.constraint()?,
                (_, Some(Section::LazyConstraints)) => {
                    self.note_beyond_linear("lazy constraints");
                    self.constraint()?
                }
                (_, Some(Section::Bounds)) => self.bound()?,
                (_, Some(Section::Sets)) => self.ordered_set()?,
                (_, Some(Section::Semis)) => {
                    self.note_beyond_linear("semi-continuous variables");
                    let column = self.variable()?;
                    self.model.columns[column].semi = true;
                }
                (_, Some(kind)) => {
                    let column = self.variable()?;
                    self.model.columns[column].integer = true;
                    binaries.extend((kind == Section::Binaries).then_some(column));
                }
                (_, None) => return Err("expected +, - or Subject To".into()),
            }
        }
        for column in binaries {
            let column = &mut self.model.columns[column];
            (column.lower, column.upper) = (column.lower.max(0.0), column.upper.min(1.0));
        }
        Ok(())
    }

    fn refusal(&self, what: &str) -> String {
        match self.tokens.name() {
            Some(name) => format!("{what} are not supported, such as {name}"),
            None => format!("{what} are not supported"),
        }
    }

    fn note_beyond_linear(&mut self, what: &str) {
        if self.model.beyond_linear.is_none() {
            self.model.beyond_linear = Some((self.tokens.line(), self.refusal(what)));
        }
    }

    fn label(&mut self) -> Option<String> {
        let name = self.tokens.name()?;
        let name = (self.peek(1)? == Token::Colon).then(|| name.to_owned())?;
        self.tokens.pass(2);
        Some(name)
    }

    fn variable(&mut self) -> Result<usize, String> {
        let column = (self.model).column(self.tokens.name().ok_or("expected a variable")?);
        self.tokens.pass(1);
        Ok(column)
    }

    fn sign(&mut self) -> Option<f64> {
        let one = || {
            self.take(|token| match token {
                Token::Sign(sign) => Some(sign),
                _ => None,
            })
        };
        std::iter::from_fn(one).reduce(|a, b| a * b)
    }

    fn unsigned(&mut self) -> Option<f64> {
        self.take(|token| match token {
            Token::Number(value) => Some(value),
            _ => None,
        })
    }

    fn number(&mut self) -> Result<f64, String> {
        Ok(self.sign().unwrap_or(1.0) * self.unsigned().ok_or("expected a number")?)
    }

    fn relation(&mut self) -> Result<Ordering, String> {
        let relation = self.take(|token| match token {
            Token::Relation(it) => Some(it),
            _ => None,
        });
        Ok(relation.ok_or("expected +, -, <=, >= or =")?)
    }

    /// Fills `terms`, and returns the constant.
    fn expression(&mut self) -> Result<f64, String> {
        self.terms.clear();
        let starts = matches!(self.peek(0), Some(Token::Name(..) | Token::Number(_)));
        let (mut sign, mut constant) = (self.sign().or(starts.then_some(1.0)), 0.0);
        while let Some(direction) = sign {
            if self.peek(0) == Some(Token::Number(f64::INFINITY)) {
                return Err("a coefficient is too large".into());
            }
            let factor = self.unsigned();
            let total = match factor.is_some() && self.tokens.name().is_none() {
                true => &mut constant,
                false => self.term()?,
            };
            *total = add(*total, direction * factor.unwrap_or(1.0));
            sign = self.sign();
        }
        Ok(constant)
    }

    /// The factor so far of the variable that comes next.
    fn term(&mut self) -> Result<&mut f64, String> {
        let column = self.variable()?;
        self.places.resize(self.model.columns.len(), 0);
        let place = &mut self.places[column];
        if (self.terms.get(*place as usize)).is_none_or(|term| term.0 != column) {
            *place = self.terms.len() as u32;
            self.terms.push((column, 0.0));
        }
        Ok(&mut self.terms[*place as usize].1)
    }

    fn constraint(&mut self) -> Result<(), String> {
        let (name, row) = (self.label().unwrap_or_default(), self.model.rows.len());
        if self.peek(3) == Some(Token::Implies) {
            self.indicator(row)?;
        }
        let mut constant = self.expression()?;
        let mut relation = self.relation()?;
        let mut first_limit = None;
        if self.terms.is_empty() && self.has_variable_before_line_end() {
            // A range, as in `1 <= x + y <= 4`.
            first_limit = Some((constant, relation.reverse()));
            let line = self.tokens.last_line;
            constant = self.expression()?;
            // On a later line, the sum may have run into the next constraint.
            if self.tokens.line().is_some_and(|it| it != line) {
                self.blamed = Some(self.tokens.last_line);
                return Err("a number may stand on the left only in a range on one line".into());
            }
            let second = self.relation()?;
            if std::mem::replace(&mut relation, second) != second || second.is_eq() {
                return Err("a range needs <= twice, or >= twice".into());
            }
        }
        let last_limit = (self.number()?, relation);
        // Otherwise `x >= 1 + y <= 2` would pass for two constraints.
        if self.tokens.rest_of_line().next().is_some() && self.peek(1) != Some(Token::Colon) {
            return Err("only a number may stand on the right of a constraint".into());
        }
        let (mut lower, mut upper) = (-f64::INFINITY, f64::INFINITY);
        for (value, relation) in first_limit.into_iter().chain([last_limit]) {
            narrow([&mut lower, &mut upper], add(value, -constant), relation);
        }
        self.model.row_names.push(&name);
        self.model.rows.push(Row { lower, upper });
        let terms = self.terms.iter().map(|&(column, factor)| Term {
            row: row as u32,
            column: column as u32,
            factor,
        });
        self.model.terms.extend(terms);
        Ok(())
    }

    /// The `z = 1 ->` before a constraint.
    fn indicator(&mut self, row: usize) -> Result<(), String> {
        self.note_beyond_linear("indicator constraints");
        let column = self.variable()?;
        if self.relation()?.is_ne() {
            return Err("an indicator is written like `z = 1 ->`".into());
        }
        let value = indicator_value(self.unsigned().ok_or("expected 0 or 1")?)?;
        self.tokens.pass(1);
        (self.model.indicators).push(Indicator { row, column, value });
        Ok(())
    }

    /// As in `name: S2:: x:1 y:2 z:3`.
    fn ordered_set(&mut self) -> Result<(), String> {
        self.note_beyond_linear("SOS constraints");
        let is_named = self.peek(2) != Some(Token::Colon);
        let name = is_named.then(|| self.label()).flatten();
        let width = self.label().and_then(|kind| set_width(&kind));
        let width = width.zip(self.take(|it| (it == Token::Colon).then_some(())));
        let (width, ()) = width.ok_or("a set is written like `name: S1:: x:1 y:2`")?;
        let mut members = Vec::new();
        while self.peek(1) == Some(Token::Colon)
            && matches!(self.peek(2), Some(Token::Number(_) | Token::Sign(_)))
        {
            let column = self.variable()?;
            self.tokens.pass(1);
            members.push((self.number()?, column));
        }
        let sets = &mut self.model.ordered_sets;
        sets.push(OrderedSet {
            name: name.unwrap_or_else(|| format!("number {}", sets.len() + 1)),
            width,
            members,
        });
        Ok(())
    }

    /// Whether a sum with a variable follows, and not just the number on the right.
    fn has_variable_before_line_end(&self) -> bool {
        let mut rest = self.tokens.rest_of_line();
        let is_constant = |token: &Token| matches!(token, Token::Sign(_) | Token::Number(_));
        matches!(rest.find(|it| !is_constant(it)), Some(Token::Name(..)))
            && rest.next() != Some(Token::Colon)
    }

    fn bound(&mut self) -> Result<(), String> {
        let mut limits = [None; 2];
        if self.tokens.name().is_none() {
            limits[0] = Some((self.number()?, self.relation()?.reverse()));
        }
        let column = self.variable()?;
        if (self.tokens.name()).is_some_and(|word| word.eq_ignore_ascii_case("free")) {
            self.tokens.pass(1);
            // An upper bound stays: CBC writes `x <= 5` and then `x Free` for one without a lower.
            limits[1] = Some((-f64::INFINITY, Ordering::Greater));
        } else if limits[0].is_none() || matches!(self.peek(0), Some(Token::Relation(_))) {
            let relation = self.relation()?;
            limits[1] = Some((self.number()?, relation));
        }
        let column = &mut self.model.columns[column];
        for (value, relation) in limits.into_iter().flatten() {
            narrow([&mut column.lower, &mut column.upper], value, relation);
        }
        Ok(())
    }
}

/// Sets the ends that `... relation value` speaks of.
fn narrow([lower, upper]: [&mut f64; 2], value: f64, relation: Ordering) {
    if relation.is_ge() {
        *lower = value;
    }
    if relation.is_le() {
        *upper = value;
    }
}
