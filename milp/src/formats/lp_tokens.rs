//! The words of a file in LP format.

use super::{Fault, limit};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Section {
    Objective {
        maximise: bool,
    },
    Constraints,
    Bounds,
    Integers,
    Binaries,
    /// Writers print its heading even when it is empty.
    Unsupported(&'static str),
    End,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Token<'a> {
    Section(Section),
    Name(&'a str),
    Number(f64),
    /// 1 or -1.
    Sign(f64),
    /// How the left side compares with the right.
    Relation(std::cmp::Ordering),
    Colon,
}

const OPERATORS: [char; 8] = ['+', '-', '<', '>', '=', ':', '*', '^'];

const KEYWORDS: [(&str, Section); 11] = [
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
    (
        "lazy constraints,user cuts",
        Section::Unsupported("lazy constraints and user cuts"),
    ),
    (
        "general constraints",
        Section::Unsupported("general constraints"),
    ),
    ("sos", Section::Unsupported("SOS constraints")),
    (
        "semi-continuous,semi continuous,semi integers,semi integer,semis,semi,s.c.,s.i.,\
         partial integers,partial integer",
        Section::Unsupported("semi-continuous variables"),
    ),
    (
        "generals,general,gens,gen,integers,integer,ints,int",
        Section::Integers,
    ),
    ("binaries,binary,bin", Section::Binaries),
    ("end", Section::End),
];

/// Each token, after its line.
pub fn tokens(text: &str) -> Result<Vec<(usize, Token<'_>)>, Fault> {
    let mut tokens = Vec::new();
    for (number, line) in (1..).zip(text.lines()) {
        let mut rest = line.split('\\').next().unwrap_or_default().trim();
        if let Some((section, after)) = keyword(rest, tokens.is_empty()) {
            tokens.push((number, Token::Section(section)));
            rest = after;
        }
        while !rest.is_empty() {
            let (token, length) = token(rest).map_err(|cause| (Some(number), cause))?;
            tokens.push((number, token));
            rest = rest[length..].trim_start();
        }
    }
    Ok(tokens)
}

/// A keyword starts its line, and is a name instead if an operator follows it.
fn keyword(line: &str, first: bool) -> Option<(Section, &str)> {
    if !line.starts_with(char::is_alphabetic) {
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

fn token(text: &str) -> Result<(Token<'_>, usize), String> {
    use std::cmp::Ordering::{Equal, Greater, Less};
    Ok(match text.as_bytes() {
        [b'<', b'=', ..] | [b'=', b'<', ..] => (Token::Relation(Less), 2),
        [b'>', b'=', ..] | [b'=', b'>', ..] => (Token::Relation(Greater), 2),
        [b'<', ..] => (Token::Relation(Less), 1),
        [b'>', ..] => (Token::Relation(Greater), 1),
        [b'=', b'=', ..] => (Token::Relation(Equal), 2),
        [b'=', ..] => (Token::Relation(Equal), 1),
        [b'-', b'>', ..] => return Err("indicator constraints are not supported".into()),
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
                false => (Token::Name(name), name.len()),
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
