//! When a point obeys a model, by the rules of the solution checker of MIPLIB 2017.

use crate::model::{Model, OrderedSet, Row};

/// That checker's default, for rows, bounds, integers and the objective alike.
const TOLERANCE: f64 = 1e-4;
/// More than solvers allow themselves, and than printing six digits loses.
const PRECISION: f64 = 1e-5;
/// Far more than the error of a sum of doubles, relative to its terms.
const NOISE: f64 = 1e-12;
/// An integer from here on may have lost digits: GLPK prints six.
const LARGE_INTEGER: f64 = 1e6;

/// A row's left side, or the objective, at a point.
#[derive(Clone, Copy, Default)]
pub struct Sum {
    positive: f64,
    negative: f64,
    /// The size of the terms whose values may have been rounded in print.
    inexact: f64,
    /// What rounding the integers adds.
    shift: f64,
}

impl Sum {
    fn add(&mut self, factor: f64, value: f64, is_integer: bool) {
        let product = factor * value;
        match product > 0.0 {
            true => self.positive += product,
            false => self.negative -= product,
        }
        match is_integer && value.abs() < LARGE_INTEGER {
            true => self.shift += factor * (value.round() - value),
            false => self.inexact += product.abs(),
        }
    }

    fn given(self) -> f64 {
        self.positive - self.negative
    }

    /// With whole integers, and no more digits than are sure.
    pub fn rounded(self) -> f64 {
        let value = self.given() + self.shift;
        match value.fract() == 0.0 {
            true => value + 0.0,
            false => format!("{value:.14e}").parse().unwrap_or(value),
        }
    }

    /// MIPLIB's rule: the tolerance is relative to the larger of the side and the terms of one sign.
    fn leeway(self, side: f64) -> f64 {
        TOLERANCE * self.positive.max(self.negative).max(side.abs()).max(1.0)
    }

    /// Our one addition. Integers are exact, so their terms widen nothing. Otherwise
    /// `1e10 u - 1e10 v <= -7` would hold at u = v = 1.
    fn strict_leeway(self, side: f64) -> f64 {
        (TOLERANCE * self.inexact.max(1.0)).max(PRECISION * side.abs()) + self.noise()
    }

    fn noise(self) -> f64 {
        NOISE * self.positive.max(self.negative)
    }

    /// Whether, with whole integers, it misses the row by more than rounding explains.
    fn strains(self, row: Row) -> bool {
        let value = self.given() + self.shift;
        (row.lower - value).max(value - row.upper)
            > PRECISION * self.inexact.max(1.0) + self.noise()
    }

    /// By how much it misses the row, in units of what is allowed: as given, and with whole integers.
    fn excess(self, row: Row) -> [f64; 2] {
        let [given, rounded] = [self.given(), self.given() + self.shift];
        let over = |value: f64, leeway: fn(Self, f64) -> f64| {
            let side = if value < row.lower {
                row.lower
            } else {
                row.upper
            };
            match (row.lower..=row.upper).contains(&value) {
                true => 0.0,
                // `min` turns the NaN of an overflow into a fault.
                false => ((value - side).abs() / leeway(self, side)).min(f64::MAX),
            }
        };
        let [strict, whole] = [given, rounded].map(|it| over(it, Self::strict_leeway));
        [over(given, Self::leeway).max(strict.min(whole)), whole]
    }

    /// A study's smaller `tolerance` holds in full where nothing was rounded in print.
    pub fn has_value(self, claimed: f64, tolerance: Option<f64>) -> bool {
        let actual = self.rounded();
        let is_exact = self.inexact == 0.0 && actual.fract() == 0.0 && claimed.fract() == 0.0;
        let is_off = |tolerance| is_exact && (actual - claimed).abs() > tolerance * claimed.abs();
        let row = Row {
            lower: claimed,
            upper: claimed,
        };
        let share = tolerance.map_or(1.0, |it| it.clamp(PRECISION, TOLERANCE) / TOLERANCE);
        self.excess(row).iter().any(|&it| it <= share) && !tolerance.is_some_and(is_off)
    }
}

pub struct Findings {
    /// The fault that passes its tolerance by the largest factor.
    pub worst: Option<String>,
    worst_excess: f64,
    faults: usize,
    pub objective: Sum,
    /// Some row or bound holds only by the tolerance.
    pub is_borderline: bool,
}

impl Findings {
    pub fn of(model: &Model, values: &[f64]) -> Self {
        let mut findings = Self {
            worst: None,
            worst_excess: 1.0,
            faults: 0,
            objective: Sum::default(),
            is_borderline: false,
        };
        findings.check_columns(model, values);
        findings.check_rows(model, values);
        for set in model.ordered_sets.iter().filter(|set| !obeys(set, values)) {
            findings.note(f64::MAX, || {
                let (name, width) = (&set.name, set.width);
                format!("the solution breaks the SOS{width} constraint {name}")
            });
        }
        if let (Some(worst), 2..) = (&mut findings.worst, findings.faults) {
            *worst += &format!(", the worst of {} faults", findings.faults);
        }
        findings
    }

    fn note(&mut self, excess: f64, describe: impl FnOnce() -> String) {
        self.faults += usize::from(excess > 1.0);
        if excess > self.worst_excess {
            (self.worst, self.worst_excess) = (Some(describe()), excess);
        }
    }

    fn check_columns(&mut self, model: &Model, values: &[f64]) {
        self.objective.add(model.offset, 1.0, true);
        for (place, (column, &value)) in model.columns.iter().zip(values).enumerate() {
            self.objective.add(column.cost, value, column.integer);
            let fault = |how| format!("the solution has {} = {value}, {how}", &model.names[place]);
            if column.integer {
                let excess = (value - value.round()).abs() / TOLERANCE;
                self.note(excess, || fault("which is not an integer".into()));
            }
            if !(column.semi && is_zero(value)) {
                let (mut sum, lower, upper) = (Sum::default(), column.lower, column.upper);
                sum.add(1.0, value, column.integer);
                let bounds = Row { lower, upper };
                self.is_borderline |= sum.strains(bounds);
                self.note(sum.excess(bounds)[0], || {
                    fault(beyond(value, bounds, "its bound "))
                });
            }
        }
    }

    fn check_rows(&mut self, model: &Model, values: &[f64]) {
        let mut sums = vec![Sum::default(); model.rows.len()];
        for term in &model.terms {
            let column = term.column as usize;
            if values[column] != 0.0 {
                sums[term.row as usize].add(
                    term.factor,
                    values[column],
                    model.columns[column].integer,
                );
            }
        }
        let mut binds = vec![true; sums.len()];
        model.indicators.iter().for_each(|it| binds[it.row] = false);
        for indicator in &model.indicators {
            binds[indicator.row] |= (values[indicator.column] > 0.5) == indicator.value;
        }
        for (place, (sum, &row)) in sums.iter().zip(&model.rows).enumerate() {
            if binds[place] {
                self.is_borderline |= sum.strains(row);
                self.note(sum.excess(row)[0], || {
                    let value = Sum { shift: 0.0, ..*sum }.rounded();
                    let (name, how) = (model.row_name(place), beyond(value, row, ""));
                    format!("the solution breaks row {name}: it gives {value}, {how}")
                });
            }
        }
    }
}

fn beyond(value: f64, Row { lower, upper }: Row, what: &str) -> String {
    match value < lower {
        true => format!("which is below {what}{lower}"),
        false => format!("which is above {what}{upper}"),
    }
}

fn is_zero(value: f64) -> bool {
    value.abs() <= TOLERANCE
}

fn obeys(set: &OrderedSet, values: &[f64]) -> bool {
    let mut members = set.members.clone();
    members.sort_by(|one, other| one.0.total_cmp(&other.0));
    let is_used = |member: &(f64, usize)| !is_zero(values[member.1]);
    let ends = (members.iter().position(is_used)).zip(members.iter().rposition(is_used));
    ends.is_none_or(|(first, last)| last - first < set.width)
}
