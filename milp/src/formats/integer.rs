//! Scales decimal data to integers, exactly. A number counts to its 15th significant digit.

pub use minclue_answers::internal::add;

use super::model::{Column, Constraint, Model};
use crate::{
    program::{Row, divide_up, gcd},
    ranges::{LARGEST, Range},
};

/// The limit on a row's terms together, well within the integers that an `f64` holds.
pub const LARGEST_SUM: i64 = 100_000_000_000_000;

/// The number `digits * 10^exponent`.
#[derive(Clone, Copy)]
pub struct Unit {
    digits: i128,
    exponent: i32,
}

impl Unit {
    pub const ONE: Self = Self {
        digits: 1,
        exponent: 0,
    };

    fn of(value: f64) -> Self {
        let mut unit = if value.fract() == 0.0 && value.abs() < 1e15 {
            Self {
                digits: value as i128,
                exponent: 0,
            }
        } else {
            let text = format!("{value:.14e}").replace('.', "");
            let (digits, exponent) = text.split_once('e').expect("a finite number");
            Self {
                digits: digits.parse().expect("15 digits"),
                exponent: exponent.parse::<i32>().expect("an exponent") - 14,
            }
        };
        while unit.digits != 0 && unit.digits % 10 == 0 {
            (unit.digits, unit.exponent) = (unit.digits / 10, unit.exponent + 1);
        }
        unit
    }

    pub fn negated(self) -> Self {
        Self {
            digits: -self.digits,
            ..self
        }
    }

    pub fn times(self, count: i64) -> f64 {
        let text = format!("{}e{}", self.digits * count as i128, self.exponent);
        text.parse().expect("a decimal number")
    }

    /// The fewest of this positive unit that reach `value`, or a count that no row reaches.
    fn count_to(self, value: f64) -> i64 {
        let far = 2 * LARGEST_SUM as i128;
        if value.is_infinite() {
            return value.signum() as i64 * far as i64;
        }
        let value = Self::of(value);
        let digits = match value.exponent - self.exponent {
            shift @ 0.. => value
                .digits
                .saturating_mul(10_i128.saturating_pow(shift as u32)),
            shift => divide_up(value.digits, 10_i128.saturating_pow(shift.unsigned_abs())),
        };
        divide_up(digits.max(-i128::MAX), self.digits).clamp(-far, far) as i64
    }
}

/// The values as multiples of their greatest common unit, unless that needs too many digits.
pub fn scale(values: impl Iterator<Item = f64>) -> Option<(Vec<i64>, Unit)> {
    let values = Vec::from_iter(values.map(Unit::of));
    let exponents = values
        .iter()
        .filter(|it| it.digits != 0)
        .map(|it| it.exponent);
    let Some(exponent) = exponents.min() else {
        return Some((vec![0; values.len()], Unit::ONE));
    };
    let shifted = |value: &Unit| match value.digits {
        0 => Some(0),
        digits => digits.checked_mul(10_i128.checked_pow((value.exponent - exponent) as u32)?),
    };
    let values: Vec<i128> = values.iter().map(shifted).collect::<Option<_>>()?;
    let digits = values.iter().copied().fold(0, gcd);
    let count =
        |value: &i128| (value.abs() / digits <= LARGEST as i128).then(|| (value / digits) as i64);
    Some((
        values.iter().map(count).collect::<Option<_>>()?,
        Unit { digits, exponent },
    ))
}

pub fn too_fine(what: &str) -> String {
    format!("{what} cannot be scaled to integer coefficients within 1e9")
}

/// The rows that integer points satisfy exactly when they satisfy the constraint.
pub fn rows(constraint: &Constraint) -> Result<Vec<Row>, String> {
    let (factors, unit) = scale(constraint.terms.iter().map(|term| term.1))
        .ok_or_else(|| too_fine(&format!("constraint {}", constraint.name)))?;
    let terms = constraint.terms.iter().map(|term| term.0).zip(factors);
    let mut rows = Vec::new();
    if constraint.lower > -f64::INFINITY {
        rows.push(Row::at_least(
            terms.clone(),
            unit.count_to(constraint.lower),
        ));
    }
    if constraint.upper < f64::INFINITY {
        rows.push(Row::at_most(terms, -unit.count_to(-constraint.upper)));
    }
    Ok(rows)
}

/// An integer column's range. A bound that is too loose to use counts as none.
pub fn range(column: &Column) -> Result<Range, String> {
    let lower = Unit::ONE.count_to(column.lower);
    let upper = -Unit::ONE.count_to(-column.upper);
    if lower > LARGEST || upper < -LARGEST {
        return Err(format!("variable {} lies beyond 1e9", column.name));
    }
    Ok([lower, upper].map(|bound| (bound.abs() <= LARGEST).then_some(bound)))
}

/// Makes an integer of each column that is fixed at one, by its bounds or by an equation of its
/// own. Pyomo and PuLP write constants so. `binds` says whether a constraint binds a column's owner.
pub fn adopt_constants(model: &mut Model, binds: impl Fn(usize, usize) -> bool) {
    for (index, constraint) in model.constraints.iter().enumerate() {
        if let [(place, _)] = constraint.terms[..]
            && !model.columns[place].integer
            && constraint.lower == constraint.upper
            && binds(index, place)
            && let Ok([from, to]) = rows(constraint).as_deref()
            && let [(_, sign)] = from.terms[..]
            && from.least == -to.least
        {
            let (column, value) = (&mut model.columns[place], (sign * from.least) as f64);
            (column.lower, column.upper) = (column.lower.max(value), column.upper.min(value));
            column.integer = true;
        }
    }
    for column in &mut model.columns {
        column.integer |= column.constant().is_some();
    }
}
