//! The linear part of CPLEX's LP format. Columns are numbered as they first appear.

use std::{cmp::Ordering, collections::BTreeMap};

use super::{
    Fault,
    integer::add,
    lp_tokens::{Section, Token, tokens},
    model::Model,
    number,
};

struct Reader<'a> {
    tokens: Vec<(usize, Token<'a>)>,
    next: usize,
    model: Model,
}

pub fn parse(text: &str) -> Result<Model, Fault> {
    let mut reader = Reader {
        tokens: tokens(text)?,
        next: 0,
        model: Model::default(),
    };
    match reader.sections() {
        Ok(()) => {
            reader.model.offset = add(reader.model.offset, glpk_constant(text));
            Ok(reader.model)
        }
        Err(_) if reader.next >= reader.tokens.len() => Err((
            None,
            "there is no End line; is the file complete, and in LP format?".into(),
        )),
        Err(cause) => Err((Some(reader.tokens[reader.next].0), cause)),
    }
}

/// GLPK records the objective's constant in this comment alone.
fn glpk_constant(text: &str) -> f64 {
    let constant = |line: &str| {
        let rest = line.trim().strip_prefix("\\* constant term =")?;
        number(rest.strip_suffix("*\\")?.trim()).ok()
    };
    text.lines().find_map(constant).unwrap_or(0.0)
}

impl<'a> Reader<'a> {
    fn peek(&self, ahead: usize) -> Option<Token<'a>> {
        self.tokens.get(self.next + ahead).map(|token| token.1)
    }

    /// Moves past the next token if `pick` finds something in it.
    fn take<T>(&mut self, pick: impl FnOnce(Token<'a>) -> Option<T>) -> Option<T> {
        let taken = pick(self.peek(0)?)?;
        self.next += 1;
        Some(taken)
    }

    fn sections(&mut self) -> Result<(), String> {
        let Some(Token::Section(Section::Objective { maximise })) = self.peek(0) else {
            return Err("expected Minimize or Maximize".into());
        };
        self.next += 1;
        self.label();
        let (terms, offset) = self.expression()?;
        (self.model.maximise, self.model.offset) = (maximise, offset);
        for (column, cost) in terms {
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
                    (section, self.next) = (Some(next), self.next + 1)
                }
                (Some(token), Some(Section::Unsupported(what))) => {
                    return Err(match token {
                        Token::Name(name) => format!("{what} are not supported, such as {name}"),
                        _ => format!("{what} are not supported"),
                    });
                }
                (_, Some(Section::Constraints)) => self.constraint()?,
                (_, Some(Section::Bounds)) => self.bound()?,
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

    fn label(&mut self) -> Option<&'a str> {
        let (Token::Name(name), Token::Colon) = (self.peek(0)?, self.peek(1)?) else {
            return None;
        };
        self.next += 2;
        Some(name)
    }

    fn variable(&mut self) -> Result<usize, String> {
        let name = self.take(|token| {
            if let Token::Name(name) = token {
                Some(name)
            } else {
                None
            }
        });
        Ok(self.model.column(name.ok_or("expected a variable")?))
    }

    fn sign(&mut self) -> Option<f64> {
        let one = || {
            self.take(|token| {
                if let Token::Sign(sign) = token {
                    Some(sign)
                } else {
                    None
                }
            })
        };
        std::iter::from_fn(one).reduce(|a, b| a * b)
    }

    fn unsigned(&mut self) -> Option<f64> {
        self.take(|token| {
            if let Token::Number(value) = token {
                Some(value)
            } else {
                None
            }
        })
    }

    fn number(&mut self) -> Result<f64, String> {
        Ok(self.sign().unwrap_or(1.0) * self.unsigned().ok_or("expected a number")?)
    }

    fn relation(&mut self) -> Result<Ordering, String> {
        let relation = self.take(|token| {
            if let Token::Relation(it) = token {
                Some(it)
            } else {
                None
            }
        });
        Ok(relation.ok_or("expected +, -, <=, >= or =")?)
    }

    /// The terms and the constant.
    fn expression(&mut self) -> Result<(Vec<(usize, f64)>, f64), String> {
        let (mut terms, mut constant) = (BTreeMap::new(), 0.0);
        let starts = matches!(self.peek(0), Some(Token::Name(_) | Token::Number(_)));
        let mut sign = self.sign().or(starts.then_some(1.0));
        while let Some(direction) = sign {
            if self.peek(0) == Some(Token::Number(f64::INFINITY)) {
                return Err("a coefficient is too large".into());
            }
            let factor = self.unsigned();
            let total = match factor.is_some() && !matches!(self.peek(0), Some(Token::Name(_))) {
                true => &mut constant,
                false => terms.entry(self.variable()?).or_default(),
            };
            *total = add(*total, direction * factor.unwrap_or(1.0));
            sign = self.sign();
        }
        Ok((terms.into_iter().collect(), constant))
    }

    fn constraint(&mut self) -> Result<(), String> {
        let unnamed = format!("c{}", self.model.constraints.len() + 1);
        let name = self.label().map_or(unnamed, String::from);
        let (mut terms, mut constant) = self.expression()?;
        let mut relation = self.relation()?;
        let mut limits = Vec::new();
        if terms.is_empty() && self.has_variable_before_line_end() {
            // A range, as in `1 <= x + y <= 4`.
            limits.push((constant, relation.reverse()));
            let line = self.tokens[self.next].0;
            (terms, constant) = self.expression()?;
            // On a later line, the sum may have run into the next constraint.
            if self.tokens.get(self.next).is_some_and(|it| it.0 != line) {
                self.next -= 1;
                return Err("a number may stand on the left only in a range on one line".into());
            }
            let second = self.relation()?;
            if std::mem::replace(&mut relation, second) != second || second.is_eq() {
                return Err("a range needs <= twice, or >= twice".into());
            }
        }
        limits.push((self.number()?, relation));
        self.expect_line_end("only a number may stand on the right of a constraint")?;
        let (mut lower, mut upper) = (-f64::INFINITY, f64::INFINITY);
        for (value, relation) in limits {
            narrow([&mut lower, &mut upper], add(value, -constant), relation);
        }
        self.model.between(name, terms, lower, upper);
        Ok(())
    }

    /// Whether a sum with a variable follows, and not just the number on the right.
    fn has_variable_before_line_end(&self) -> bool {
        let line = self.tokens[self.next - 1].0;
        let mut rest = self.tokens[self.next..]
            .iter()
            .take_while(|it| it.0 == line);
        let is_constant = |token| matches!(token, Token::Sign(_) | Token::Number(_));
        matches!(
            rest.find(|it| !is_constant(it.1)),
            Some((_, Token::Name(_)))
        ) && !matches!(rest.next(), Some((_, Token::Colon)))
    }

    /// Otherwise `x >= 1 + y <= 2` would pass for two constraints.
    fn expect_line_end(&self, cause: &str) -> Result<(), String> {
        match self.tokens.get(self.next) {
            Some((line, _))
                if *line == self.tokens[self.next - 1].0 && self.peek(1) != Some(Token::Colon) =>
            {
                Err(cause.into())
            }
            _ => Ok(()),
        }
    }

    fn bound(&mut self) -> Result<(), String> {
        let mut limits = Vec::new();
        if !matches!(self.peek(0), Some(Token::Name(_))) {
            limits.push((self.number()?, self.relation()?.reverse()));
        }
        let column = self.variable()?;
        let is_free =
            |token| matches!(token, Token::Name(word) if word.eq_ignore_ascii_case("free"));
        if self.take(|token| is_free(token).then_some(())).is_some() {
            // An upper bound stays: CBC writes `x <= 5` and then `x Free` for one without a lower.
            limits.push((-f64::INFINITY, Ordering::Greater));
        } else if limits.is_empty() || matches!(self.peek(0), Some(Token::Relation(_))) {
            let relation = self.relation()?;
            limits.push((self.number()?, relation));
        }
        let column = &mut self.model.columns[column];
        for (value, relation) in limits {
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
