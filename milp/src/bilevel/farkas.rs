//! Checks in integers that rows have no common point, where columns lack bounds.
//!
//! Such a column must cancel exactly, which HiGHS's multipliers do only once they are read as fractions.

use crate::{
    program::{Row, gcd},
    ranges::Range,
};

const LARGEST_DENOMINATOR: f64 = 1e9;

/// Whether some rounding of the multipliers adds the rows up to one that cannot hold.
pub fn refutes(ray: &[f64], rows: &[Row], ranges: &[Range]) -> bool {
    [1e-7, 1e-10, 1e-13].into_iter().any(|tolerance| {
        let multipliers = whole_multiples(ray, tolerance);
        (multipliers.and_then(|it| room(&it, rows, ranges))).is_some_and(|room| room < 0)
    })
}

/// Non-negative integers in about the proportions of the ray.
fn whole_multiples(ray: &[f64], tolerance: f64) -> Option<Vec<i128>> {
    let largest = ray.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
    let fractions = ray
        .iter()
        .map(|it| fraction(it.max(0.0) / largest, tolerance));
    let fractions: Vec<_> = fractions.collect::<Option<_>>()?;
    let common = (fractions.iter()).try_fold(1, |common, &(_, below)| {
        (common / gcd(common, below)).checked_mul(below)
    })?;
    Some(Vec::from_iter(
        (fractions.iter()).map(|(above, below)| above * (common / below)),
    ))
}

/// The first convergent that is near enough to a value from 0 to 1.
fn fraction(value: f64, tolerance: f64) -> Option<(i128, i128)> {
    let (mut before, mut last, mut rest) = ([1.0, 0.0], [0.0, 1.0], value);
    while (last[0] / last[1] - value).abs() > tolerance {
        let whole = rest.recip().floor();
        rest = rest.recip() - whole;
        (before, last) = (last, [0, 1].map(|part| whole * last[part] + before[part]));
        if !(1.0..=LARGEST_DENOMINATOR).contains(&last[1]) {
            return None;
        }
    }
    Some((last[0] as i128, last[1] as i128))
}

/// The largest slack of the rows' weighted sum, if it has one.
fn room(multipliers: &[i128], rows: &[Row], ranges: &[Range]) -> Option<i128> {
    let plus = |sum: i128, a: i128, b: i64| sum.checked_add(a.checked_mul(b.into())?);
    let (mut factors, mut room) = (vec![0; ranges.len()], 0);
    for (row, &multiplier) in rows.iter().zip(multipliers) {
        room = plus(room, -multiplier, row.least)?;
        for &(column, factor) in &row.terms {
            factors[column] = plus(factors[column], multiplier, factor)?;
        }
    }
    for (factor, range) in factors.into_iter().zip(ranges).filter(|it| it.0 != 0) {
        room = plus(room, factor, range[usize::from(factor > 0)]?)?;
    }
    Some(room)
}
