//! Random integer programs that are small enough to list every point of.

use rand::Rng;

/// `lower <= factors * point <= upper`. Files hold it in tenths, to exercise the scaling.
pub struct Constraint {
    pub factors: Vec<i64>,
    pub lower: Option<i64>,
    pub upper: Option<i64>,
}

pub struct SmallProgram {
    pub ranges: Vec<(i64, i64)>,
    pub costs: Vec<i64>,
    pub constraints: Vec<Constraint>,
}

pub fn dot(factors: &[i64], point: &[i64]) -> i64 {
    factors.iter().zip(point).map(|(a, b)| a * b).sum()
}

pub fn factors(random: &mut impl Rng, count: usize, largest: i64) -> Vec<i64> {
    let factor = |_| i64::from(random.random_bool(0.8)) * random.random_range(-largest..=largest);
    (0..count).map(factor).collect()
}

impl Constraint {
    pub fn holds(&self, point: &[i64]) -> bool {
        let value = dot(&self.factors, point);
        self.lower.is_none_or(|lower| lower <= value)
            && self.upper.is_none_or(|upper| value <= upper)
    }
}

impl SmallProgram {
    /// The program and a point that it admits.
    pub fn random(random: &mut impl Rng, ranges: Vec<(i64, i64)>, rows: usize) -> (Self, Vec<i64>) {
        let inside = Vec::from_iter(ranges.iter().map(|&(a, b)| random.random_range(a..=b)));
        let largest = [1, 3, 9, 9, 5000][random.random_range(0..5)];
        let constraint = |_| {
            let factors = factors(random, ranges.len(), largest);
            let value = dot(&factors, &inside);
            let [below, above] = [(); 2].map(|()| random.random_range(0..=2 * largest));
            let (lower, upper) = match random.random_range(0..12) {
                0 => (Some(value), Some(value)),
                1 => (Some(value - below), Some(value + above)),
                2..7 => (Some(value - below), None),
                _ => (None, Some(value + above)),
            };
            Constraint {
                factors,
                lower,
                upper,
            }
        };
        let constraints = (0..rows).map(constraint).collect();
        let costs = factors(random, ranges.len(), 9);
        (
            Self {
                ranges,
                costs,
                constraints,
            },
            inside,
        )
    }

    /// All of its box, the last column changing fastest.
    pub fn points(&self) -> Vec<Vec<i64>> {
        self.ranges
            .iter()
            .fold(vec![vec![]], |points, &(lower, upper)| {
                let extend = |point: &Vec<i64>| {
                    Vec::from_iter((lower..=upper).map(|value| [&point[..], &[value]].concat()))
                };
                points.iter().flat_map(extend).collect()
            })
    }

    pub fn admits(&self, point: &[i64]) -> bool {
        self.constraints
            .iter()
            .all(|constraint| constraint.holds(point))
    }

    pub fn mps(&self) -> String {
        let [mut rows, mut columns, mut sides, mut ranges, mut bounds] =
            [const { String::new() }; 5];
        for (row, constraint) in self.constraints.iter().enumerate() {
            let (kind, side) = match (constraint.lower, constraint.upper) {
                (Some(lower), Some(upper)) if lower == upper => ('E', lower),
                (Some(lower), Some(upper)) => {
                    ranges += &format!(" RNG c{row} {}e-1\n", upper - lower);
                    ('L', upper)
                }
                (Some(lower), None) => ('G', lower),
                (_, upper) => ('L', upper.unwrap()),
            };
            rows += &format!(" {kind} c{row}\n");
            sides += &format!(" RHS c{row} {side}e-1\n");
        }
        for (column, (lower, upper)) in self.ranges.iter().enumerate() {
            columns += &format!(" v{column} obj {}\n", self.costs[column]);
            for (row, constraint) in self.constraints.iter().enumerate() {
                columns += &format!(" v{column} c{row} {}e-1\n", constraint.factors[column]);
            }
            bounds += &format!(" LI B v{column} {lower}\n UP B v{column} {upper}\n");
        }
        format!(
            "NAME\nROWS\n N obj\n{rows}COLUMNS\n{columns}RHS\n{sides}RANGES\n{ranges}BOUNDS\n{bounds}ENDATA\n"
        )
    }
}
