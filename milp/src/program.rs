//! Integer programs with integer data, on which all arithmetic is exact.

/// Propagation can creep by one unit a pass, so it is cut short.
const MAX_PASSES: usize = 12;

/// The constraint `terms >= least`. No column comes twice, and no factor is 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Row {
    pub terms: Vec<(usize, i64)>,
    pub least: i64,
}

impl Row {
    pub fn at_least(terms: impl IntoIterator<Item = (usize, i64)>, least: i64) -> Self {
        let terms = terms.into_iter().filter(|term| term.1 != 0).collect();
        Self { terms, least }
    }

    pub fn at_most(terms: impl IntoIterator<Item = (usize, i64)>, most: i64) -> Self {
        let negated = terms.into_iter().map(|(column, factor)| (column, -factor));
        Self::at_least(negated, -most)
    }

    /// One of these binary columns is 1.
    pub fn cover(columns: &[usize]) -> Self {
        Self::at_least(columns.iter().map(|&column| (column, 1)), 1)
    }

    pub fn holds(&self, point: &[i64]) -> bool {
        let product = |&(column, factor): &(usize, i64)| factor as i128 * point[column] as i128;
        self.terms.iter().map(product).sum::<i128>() >= self.least as i128
    }

    /// Negative where the row is violated.
    pub fn slack(&self, point: &[f64]) -> f64 {
        let product = |&(column, factor): &(usize, i64)| factor as f64 * point[column];
        self.terms.iter().map(product).sum::<f64>() - self.least as f64
    }

    /// The largest slack in a box. If it is negative, the row cannot hold there.
    pub fn room(&self, domain: &Domain) -> i128 {
        let largest = |&(column, factor): &(usize, i64)| {
            factor as i128 * domain.end(column, factor > 0) as i128
        };
        self.terms.iter().map(largest).sum::<i128>() - self.least as i128
    }

    /// The row that holds at exactly the integer points at which this one fails.
    pub fn opposite(&self) -> Self {
        Self::at_most(self.terms.iter().copied(), self.least - 1)
    }

    pub fn can_fail(&self, domain: &Domain) -> bool {
        let least = |&(column, factor): &(usize, i64)| {
            factor as i128 * domain.end(column, factor < 0) as i128
        };
        self.terms.iter().map(least).sum::<i128>() < self.least as i128
    }

    pub fn largest_factor(&self) -> i64 {
        self.terms
            .iter()
            .map(|term| term.1.abs())
            .max()
            .unwrap_or(1)
    }
}

/// Finite bounds on every column.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Domain {
    pub lower: Vec<i64>,
    pub upper: Vec<i64>,
}

impl Domain {
    pub fn binary(columns: usize) -> Self {
        Self {
            lower: vec![0; columns],
            upper: vec![1; columns],
        }
    }

    pub fn columns(&self) -> usize {
        self.lower.len()
    }

    pub fn push(&mut self, lower: i64, upper: i64) {
        self.lower.push(lower);
        self.upper.push(upper);
    }

    pub fn end(&self, column: usize, upper: bool) -> i64 {
        (if upper { &self.upper } else { &self.lower })[column]
    }

    /// The largest absolute value of a column.
    pub fn reach(&self, column: usize) -> f64 {
        self.lower[column].abs().max(self.upper[column].abs()) as f64
    }

    pub fn is_fixed(&self, column: usize) -> bool {
        self.lower[column] == self.upper[column]
    }

    pub fn ranges(&self) -> impl Iterator<Item = (i64, i64)> {
        self.lower.iter().copied().zip(self.upper.iter().copied())
    }

    pub fn float_ranges(&self) -> impl Iterator<Item = (f64, f64)> {
        (self.ranges()).map(|(lower, upper)| (lower as f64, upper as f64))
    }

    /// Removes values that break a row whatever the other columns are. False if nothing is left.
    pub fn propagate<'a>(&mut self, rows: impl IntoIterator<Item = &'a Row> + Clone) -> bool {
        if self.ranges().any(|(lower, upper)| lower > upper) {
            return false;
        }
        for _ in 0..MAX_PASSES {
            let mut changed = false;
            for row in rows.clone() {
                let Ok(room) = u128::try_from(row.room(self)) else {
                    return false;
                };
                for &(column, factor) in &row.terms {
                    let (lower, upper) = (self.lower[column], self.upper[column]);
                    let weight = factor.unsigned_abs() as u128;
                    if (upper - lower) as u128 * weight > room {
                        let steps = (room / weight) as i64;
                        match factor > 0 {
                            true => self.lower[column] = upper - steps,
                            false => self.upper[column] = lower + steps,
                        }
                        changed = true;
                    }
                }
            }
            if !changed {
                break;
            }
        }
        true
    }
}

/// Minimise `costs` over the integer points of `domain` at which all `rows` hold.
#[derive(Clone, Debug)]
pub struct Program {
    pub costs: Vec<i64>,
    pub domain: Domain,
    pub rows: Vec<Row>,
}

impl Program {
    pub fn value(&self, point: &[i64]) -> i64 {
        dot(&self.costs, point)
    }

    pub fn admits(&self, point: &[i64]) -> bool {
        let within = |((lower, upper), value)| (lower..=upper).contains(value);
        self.domain.ranges().zip(point).all(within) && self.rows.iter().all(|row| row.holds(point))
    }
}

pub fn dot(factors: &[i64], point: &[i64]) -> i64 {
    factors.iter().zip(point).map(|(a, b)| a * b).sum()
}

pub fn rounded(point: &[f64]) -> Vec<i64> {
    point.iter().map(|value| value.round() as i64).collect()
}

pub fn is_integer(value: f64) -> bool {
    (value - value.round()).abs() <= 1e-6
}

pub fn gcd(a: i128, b: i128) -> i128 {
    if b == 0 { a.abs() } else { gcd(b, a % b) }
}

/// The quotient, rounded up, by a positive divisor.
pub fn divide_up(dividend: i128, divisor: i128) -> i128 {
    -(-dividend).div_euclid(divisor)
}
