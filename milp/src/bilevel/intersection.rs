//! Intersection cuts, valid whatever the errors in the tableau.
//!
//! A bilevel-free polyhedron is given by its *exits*: rows of which every bilevel-feasible point
//! satisfies at least one. Each exit is rewritten in distances from the LP point that are
//! non-negative integers: the slacks of rows, and the distances of columns from the bounds at
//! which they sit. If exit k reads `sum a[k][j] * t[j] >= 1`, then `sum max_k a[k][j] * t[j] >= 1`.

use crate::{
    program::{Row, divide_up, gcd},
    tree::{Cut, Site},
};

/// A cut's weights are rounded up to multiples of 1 / SCALE, so that its row is integer.
const SCALE: i128 = 2520;
/// Smaller multipliers are dropped, and smaller residuals are bounded over the box.
const NOISE: f64 = 1e-9;
/// The point must be this far inside the polyhedron, and this far outside the cut.
const LEAST_DEPTH: f64 = 1e-4;
const LARGEST_FACTOR: i128 = 1_000_000;

/// Which tight constraints span the cone, at a vertex that has more than it needs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Cone {
    /// Those of HiGHS's basis.
    Basis,
    /// The bounds, for each exit whose columns all sit at one.
    Bounds,
}

/// The bound at which a column sits.
#[derive(Clone, Copy)]
struct Seat {
    value: i64,
    /// 1 at a lower bound, -1 at an upper.
    sign: i64,
    local: bool,
}

/// The cut that a polyhedron gives at the site's point, unless it is numerically doubtful.
pub fn cut(exits: &[Row], cone: Cone, site: &mut Site) -> Option<Cut> {
    let columns = site.point.len();
    let mut weights = Weights {
        seats: (0..columns).map(|column| seat(column, site)).collect(),
        columns: vec![0.0; columns],
        rows: vec![0.0; site.relaxation.lp.rows().len()],
        local: false,
    };
    for exit in exits.iter().filter(|exit| exit.room(site.root) >= 0) {
        let all = |test: &dyn Fn(usize) -> bool| exit.terms.iter().all(|term| test(term.0));
        let fixed = all(&|column| site.node.is_fixed(column));
        // Theorem 2.11. An exit whose columns are fixed costs nothing here, and keeping it may
        // keep the cut global.
        if !fixed && exit.room(site.node) < 0 {
            weights.local = true;
            continue;
        }
        let seated =
            fixed || cone == Cone::Bounds && all(&|column| weights.seats[column].is_some());
        weights.include(exit, seated, site)?;
    }
    weights.into_cut(site)
}

fn seat(column: usize, site: &Site) -> Option<Seat> {
    let seats = [(site.root, false), (site.node, true)].map(|(domain, local)| {
        [(domain.lower[column], 1), (domain.upper[column], -1)].map(|(value, sign)| Seat {
            value,
            sign,
            local,
        })
    });
    let taken = |seat: &Seat| (site.point[column] - seat.value as f64).abs() < 1e-7;
    seats.into_iter().flatten().find(taken)
}

/// The largest factor of each distance over the exits so far, and at least 0.
struct Weights {
    seats: Vec<Option<Seat>>,
    columns: Vec<f64>,
    rows: Vec<f64>,
    /// Some distance is non-negative only in this node.
    local: bool,
}

impl Weights {
    fn include(&mut self, exit: &Row, seated: bool, site: &mut Site) -> Option<()> {
        let mut form = vec![0.0; self.columns.len()];
        for &(column, factor) in &exit.terms {
            form[column] = factor as f64;
        }
        let mut multipliers = match seated {
            true => Vec::new(),
            false => site.relaxation.lp.tableau_multipliers(&form)?,
        };
        for multiplier in multipliers.iter_mut().filter(|it| it.abs() < NOISE) {
            *multiplier = 0.0;
        }
        let form = site.relaxation.lp.rewrite(form, &multipliers, site.root);

        let (mut at_point, mut factors) = (form.constant, Vec::new());
        for (column, &residual) in form.residual.iter().enumerate() {
            match self.seats[column] {
                Some(seat) if residual.abs() >= NOISE && !site.root.is_fixed(column) => {
                    at_point += residual * seat.value as f64;
                    factors.push((column, residual * seat.sign as f64));
                    self.local |= seat.local;
                }
                _ => at_point += residual * site.root.end(column, residual > 0.0) as f64,
            }
        }
        let least = exit.least as f64;
        let depth = least - at_point - form.error - least.abs() * 4.0 * f64::EPSILON;
        if !depth.is_finite() || depth < LEAST_DEPTH {
            return None;
        }
        for (column, factor) in factors {
            self.columns[column] = self.columns[column].max(factor / depth);
        }
        for (row, &multiplier) in multipliers.iter().enumerate() {
            self.rows[row] = self.rows[row].max(multiplier / depth);
            self.local |= multiplier != 0.0 && site.relaxation.is_local(row);
        }
        Some(())
    }

    /// Puts the columns back in place of the distances, in exact arithmetic.
    fn into_cut(self, site: &Site) -> Option<Cut> {
        let (mut factors, mut least) = (vec![0; self.columns.len()], SCALE);
        for (column, seat) in self.seats.iter().enumerate() {
            if let Some(seat) = seat {
                factors[column] = integer_weight(self.columns[column]) * seat.sign as i128;
                least += factors[column] * seat.value as i128;
            }
        }
        for (row, &weight) in site.relaxation.lp.rows().iter().zip(&self.rows) {
            if weight > 0.0 {
                let weight = integer_weight(weight);
                least += weight * row.least as i128;
                for &(column, factor) in &row.terms {
                    factors[column] += weight * factor as i128;
                }
            }
        }
        let divisor = factors.iter().copied().fold(0, gcd).max(1);
        if factors
            .iter()
            .any(|factor| factor.abs() / divisor > LARGEST_FACTOR)
        {
            return None;
        }
        let terms = factors.iter().map(|factor| (factor / divisor) as i64);
        let row = Row::at_least(
            terms.enumerate(),
            divide_up(least, divisor).try_into().ok()?,
        );
        let deep = -row.slack(site.point) >= LEAST_DEPTH * row.largest_factor() as f64;
        let local = self.local;
        deep.then_some(Cut { row, local })
    }
}

/// A weight above 1 is cut to 1, since a distance is 0 or at least 1.
///
/// Forgiving 1e-6 is sound: where the integer cut fails, the distances with a positive weight sum
/// to less than SCALE, so all that was forgiven is less than the 1 by which it fails.
fn integer_weight(weight: f64) -> i128 {
    if weight <= 0.0 {
        return 0;
    }
    ((weight * SCALE as f64 - 1e-6).ceil() as i128).clamp(1, SCALE)
}
