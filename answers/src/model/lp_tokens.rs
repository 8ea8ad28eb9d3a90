//! The words of a file in LP format.

use minclue_files::Cause;

use crate::text::{Fault, limit, number, unreadable};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Section {
    Objective {
        maximise: bool,
    },
    Constraints,
    LazyConstraints,
    Bounds,
    Integers,
    Binaries,
    Semis,
    Sets,
    /// Writers print its heading even when it is empty.
    Unsupported(&'static str),
    End,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Token {
    Section(Section),
    /// Where it starts and ends in the text that [`Tokens`] holds.
    Name(usize, usize),
    Number(f64),
    /// 1 or -1.
    Sign(f64),
    /// How the left side compares with the right.
    Relation(std::cmp::Ordering),
    Colon,
    Implies,
}

const OPERATORS: [char; 8] = ['+', '-', '<', '>', '=', ':', '*', '^'];

const KEYWORDS: [(&str, Section); 13] = [
    (
        "minimize,minimise,minimum,min",
        Section::Objective { maximise: false },
    ),
    (
        "maximize,maximise,maximum,max",
        Section::Objective { maximise: true },
    ),
    ("subject to,such that,s.t.,st.,st", Section::Constraints),
    ("bounds,bound", Section::Bounds),
    ("lazy constraints", Section::LazyConstraints),
    ("user cuts", Section::Unsupported("user cuts")),
    (
        "general constraints",
        Section::Unsupported("general constraints"),
    ),
    ("sos", Section::Sets),
    (
        "semi integers,semi integer,s.i.,partial integers,partial integer",
        Section::Unsupported("semi-continuous variables"),
    ),
    (
        "semi-continuous,semi continuous,semis,semi,s.c.",
        Section::Semis,
    ),
    (
        "generals,general,gens,gen,integers,integer,ints,int",
        Section::Integers,
    ),
    ("binaries,binary,bin", Section::Binaries),
    ("end", Section::End),
];

/// Each look past the present line's end is within so many tokens.
const LOOKAHEAD: usize = 4;

/// The tokens of a file, of which it holds about a block's worth.
pub struct Tokens<Blocks> {
    blocks: Blocks,
    /// Each after its line.
    held: Vec<(usize, Token)>,
    names: String,
    next: usize,
    lines: usize,
    /// The line of the token that was passed last.
    pub last_line: usize,
    pub glpk_constant: Option<f64>,
    /// Why the tokens end before the file does.
    pub fault: Option<Fault>,
}

impl<Blocks: Iterator<Item = Result<String, Cause>>> Tokens<Blocks> {
    pub fn new(blocks: Blocks) -> Self {
        let mut tokens = Self {
            blocks,
            held: Vec::new(),
            names: String::new(),
            next: 0,
            lines: 0,
            last_line: 0,
            glpk_constant: None,
            fault: None,
        };
        tokens.refill();
        tokens
    }

    pub fn peek(&self, ahead: usize) -> Option<Token> {
        self.held.get(self.next + ahead).map(|it| it.1)
    }

    /// The next token, if it is a name.
    pub fn name(&self) -> Option<&str> {
        match self.peek(0)? {
            Token::Name(start, end) => Some(&self.names[start..end]),
            _ => None,
        }
    }

    /// The line of the next token.
    pub fn line(&self) -> Option<usize> {
        self.held.get(self.next).map(|it| it.0)
    }

    /// The tokens that follow the one passed last on its line.
    pub fn rest_of_line(&self) -> impl Iterator<Item = Token> {
        let rest = self.held[self.next..].iter();
        rest.take_while(|it| it.0 == self.last_line).map(|it| it.1)
    }

    pub fn pass(&mut self, count: usize) {
        self.next += count;
        self.last_line = self.held[self.next - 1].0;
        self.refill();
    }

    fn refill(&mut self) {
        while self.held.len() < self.next + LOOKAHEAD && self.fault.is_none() {
            let Some(block) = self.blocks.next() else {
                return;
            };
            self.forget_passed();
            self.fault = (block.map_err(unreadable).and_then(|it| self.add(&it))).err();
        }
    }

    fn forget_passed(&mut self) {
        self.held.drain(..std::mem::take(&mut self.next));
        let old = std::mem::take(&mut self.names);
        for (_, token) in &mut self.held {
            if let Token::Name(start, end) = *token {
                *token = keep(&mut self.names, &old[start..end]);
            }
        }
    }

    fn add(&mut self, block: &str) -> Result<(), Fault> {
        for line in block.lines() {
            self.lines += 1;
            let (rest, comment) = line.split_once('\\').unwrap_or((line, ""));
            let mut rest = rest.trim();
            if rest.is_empty() {
                self.glpk_constant = self.glpk_constant.or_else(|| glpk_constant(comment));
            }
            let is_first = self.last_line == 0 && self.held.is_empty();
            if let Some((section, after)) = keyword(rest, is_first) {
                self.held.push((self.lines, Token::Section(section)));
                rest = after;
            }
            while !rest.is_empty() {
                let found = token(rest, &mut self.names);
                let (token, length) = found.map_err(|cause| (Some(self.lines), cause))?;
                self.held.push((self.lines, token));
                rest = rest[length..].trim_start();
            }
        }
        Ok(())
    }
}

fn keep(names: &mut String, name: &str) -> Token {
    *names += name;
    Token::Name(names.len() - name.len(), names.len())
}

fn glpk_constant(comment: &str) -> Option<f64> {
    let rest = comment.trim_end().strip_prefix("* constant term =")?;
    number(rest.strip_suffix("*\\")?.trim()).ok()
}

/// A keyword starts its line, and is a name instead if an operator follows it.
fn keyword(line: &str, first: bool) -> Option<(Section, &str)> {
    // Nearly all other lines are told apart by this alone, which is quick.
    let after_letters = line.trim_start_matches(|it: char| it.is_ascii_alphabetic());
    let may_end_word = |it: char| it.is_whitespace() || it == '.' || it == '-';
    if after_letters.len() == line.len() || after_letters.starts_with(|it| !may_end_word(it)) {
        return None;
    }
    let words = KEYWORDS
        .iter()
        .flat_map(|(words, section)| words.split(',').map(move |word| (word, *section)));
    words.into_iter().find_map(|(word, section)| {
        let (start, after) = line.split_at_checked(word.len())?;
        let whole = after.is_empty() || after.starts_with(char::is_whitespace);
        let after = after.trim_start();
        let fits =
            start.eq_ignore_ascii_case(word) && whole && (first || !after.starts_with(OPERATORS));
        fits.then_some((section, after))
    })
}

fn token(text: &str, names: &mut String) -> Result<(Token, usize), String> {
    use std::cmp::Ordering::{Equal, Greater, Less};
    Ok(match text.as_bytes() {
        [b'<', b'=', ..] | [b'=', b'<', ..] => (Token::Relation(Less), 2),
        [b'>', b'=', ..] | [b'=', b'>', ..] => (Token::Relation(Greater), 2),
        [b'<', ..] => (Token::Relation(Less), 1),
        [b'>', ..] => (Token::Relation(Greater), 1),
        [b'=', b'=', ..] => (Token::Relation(Equal), 2),
        [b'=', ..] => (Token::Relation(Equal), 1),
        [b'-', b'>', ..] => (Token::Implies, 2),
        [b'+', ..] => (Token::Sign(1.0), 1),
        [b'-', ..] => (Token::Sign(-1.0), 1),
        [b':', ..] => (Token::Colon, 1),
        [b'[' | b'*' | b'^', ..] => return Err("products and powers are not supported".into()),
        [b'0'..=b'9' | b'.', ..] => {
            let length = number_length(text);
            if text[length..].starts_with(',') {
                return Err("a number has a comma; write decimals with a point".into());
            }
            (Token::Number(limit(&text[..length])?), length)
        }
        _ => {
            let ends = |c: char| c.is_whitespace() || OPERATORS.contains(&c);
            let name = text.split(ends).next().unwrap_or_default();
            match ["inf", "infinity"]
                .iter()
                .any(|it| it.eq_ignore_ascii_case(name))
            {
                true => (Token::Number(f64::INFINITY), name.len()),
                false => (keep(names, name), name.len()),
            }
        }
    })
}

/// A name may follow a number with no space, as in `2x`.
fn number_length(text: &str) -> usize {
    let digits_from = |start: usize| {
        start
            + text[start..]
                .bytes()
                .take_while(|byte| matches!(byte, b'0'..=b'9' | b'.'))
                .count()
    };
    let length = digits_from(0);
    match text.as_bytes()[length..] {
        [b'e' | b'E', b'0'..=b'9', ..] => digits_from(length + 1),
        [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => digits_from(length + 2),
        _ => length,
    }
}
