//! The format of the pseudo-Boolean competitions, with products of literals.

use std::path::Path;

use super::{Assignment, Tally, assignment::literal};
use crate::text::{Fault, brief, each_line, large_file};

const TOO_LARGE: &str = "its sums pass 2^127";

pub(super) fn tally(file: &Path, assignment: &Assignment) -> Result<Tally, Fault> {
    let (mut tally, mut promised, mut count) = (Tally::default(), 0, 0);
    // The statement that has begun, and its line.
    let (mut open, mut start) = (String::new(), 0);
    each_line(large_file(file)?, |number, line| {
        if line.starts_with('*') {
            let stated = line.split_once("#constraint=").filter(|_| number == 1);
            let stated = stated.and_then(|it| it.1.split_whitespace().next()?.parse().ok());
            promised = stated.unwrap_or(promised);
            return Ok(());
        }
        for piece in line.split_inclusive(';') {
            if open.trim_start().is_empty() {
                start = number;
            }
            open.extend([" ", piece]);
            if let Some(statement) = open.strip_suffix(';') {
                match statement.split_once(':') {
                    Some((sense, terms)) => objective(sense.trim(), terms, assignment, &mut tally)?,
                    None => {
                        count += 1;
                        constraint(statement, [count, start], assignment, &mut tally)?
                    }
                }
                open.clear();
            }
        }
        Ok(())
    })?;
    if !open.trim().is_empty() || count < promised || count == 0 && tally.value.is_none() {
        let cause = format!("it ends after {count} constraints; is the file complete?");
        return Err((None, cause));
    }
    Ok(tally)
}

fn objective(
    sense: &str,
    terms: &str,
    assignment: &Assignment,
    tally: &mut Tally,
) -> Result<(), String> {
    if !["min", "max"].contains(&sense) || tally.value.is_some() {
        return Err(format!("`{}:` is not supported here", brief(sense)));
    }
    (tally.value, tally.maximises) = (Some(sum(terms, assignment, tally)?), sense == "max");
    Ok(())
}

fn constraint(
    text: &str,
    [number, line]: [usize; 2],
    assignment: &Assignment,
    tally: &mut Tally,
) -> Result<(), String> {
    let (terms, rest) = text.split_at(text.find(['<', '>', '=']).ok_or("expected >=, <= or =")?);
    let (relation, side) = rest.split_at(rest.find('=').ok_or("expected >=, <= or =")? + 1);
    let (value, side) = (sum(terms, assignment, tally)?, whole(side.trim())?);
    let surplus = value
        .checked_sub(side)
        .filter(|&it| it > i128::MIN)
        .ok_or(TOO_LARGE)?;
    let excess = match relation {
        ">=" => -surplus,
        "<=" => surplus,
        "=" => surplus.abs(),
        _ => return Err("expected >=, <= or =".into()),
    };
    if excess > 0 {
        tally.note_broken(excess, || {
            format!("constraint {number} on line {line}: it gives {value}, which is not {relation} {side}")
        });
    }
    Ok(())
}

/// Each term is a factor and then the literals that it multiplies.
fn sum(terms: &str, assignment: &Assignment, tally: &mut Tally) -> Result<i128, String> {
    let (mut words, mut total) = (terms.split_whitespace().peekable(), 0i128);
    while let Some(factor) = words.next() {
        let mut product = whole(factor)?;
        while let Some(word) = words.next_if(|word| word.starts_with(['x', '~'])) {
            let found = literal(word).ok_or_else(|| format!("{:?} is not a literal", brief(word)));
            let (variable, is_positive) = found?;
            product *= i128::from(tally.is_true(assignment, variable, is_positive));
        }
        total = total.checked_add(product).ok_or(TOO_LARGE)?;
    }
    Ok(total)
}

fn whole(word: &str) -> Result<i128, String> {
    (word.parse()).map_err(|_| format!("{:?} is not a whole number below 2^127", brief(word)))
}
