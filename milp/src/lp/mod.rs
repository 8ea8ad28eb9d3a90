//! Warm-started LPs whose bounds rest on no tolerance.
//!
//! Any non-negative multipliers of the rows give a bound over a finite box. A simplex method only
//! proposes them; the bound is computed here, less its rounding error (after Neumaier and Shcherbina).

mod highs;
mod tableau;

pub use tableau::Tableau;

use crate::{
    engine::{Claim, Engine},
    program::{Domain, Row},
};

/// Proposes points and multipliers. Nothing that it says is trusted.
pub trait Simplex {
    fn add_rows(&mut self, rows: &[Row]);

    fn retain_rows(&mut self, keep: &[bool]);

    /// Solves from the last basis, and may stop once the optimum is above `limit`.
    fn solve(&mut self, domain: &Domain, limit: f64) -> Claim;

    /// Forgets the basis, and any errors that came with it.
    fn restart(&mut self, costs: &[i64], domain: &Domain, rows: &[Row]);

    /// The values of the columns, and the duals of the rows.
    fn solution(&self) -> (Vec<f64>, Vec<f64>);

    /// Multipliers of the rows that are meant to show infeasibility.
    fn dual_ray(&mut self) -> Option<Vec<f64>>;

    /// The multipliers of the rows that cancel the basic columns in a linear form.
    fn tableau_multipliers(&mut self, form: &[f64]) -> Option<Vec<f64>>;
}

/// An LP that changes between solves.
#[derive(Clone)]
pub struct Lp<S: ?Sized = Engine> {
    costs: Vec<i64>,
    rows: Vec<Row>,
    simplex: S,
}

pub enum Answer {
    /// Proven: no point of the box has a value of `cutoff - 1` or less.
    Closed,
    Open(Vertex),
    /// The simplex method failed, or made a claim that its multipliers do not bear out.
    Unknown,
}

/// An optimal point, and a proven bound.
pub struct Vertex {
    pub point: Vec<f64>,
    pub duals: Vec<f64>,
    pub bound: f64,
    reduced_costs: Vec<f64>,
}

/// A linear form written as `constant + multipliers * slacks + residual * columns`.
pub struct Rewritten {
    pub constant: f64,
    pub residual: Vec<f64>,
    /// Covers the rounding of this identity, and of one more sum over the box's columns.
    pub error: f64,
}

impl Lp {
    /// An LP on HiGHS.
    pub fn new(costs: &[i64], domain: &Domain) -> Self {
        Self::on(highs::for_re_solves(costs, domain), costs)
    }

    pub fn set_costs(&mut self, costs: &[i64]) {
        self.simplex.set_costs(costs);
        self.costs = costs.to_vec();
    }
}

impl Lp<Tableau> {
    /// An LP on our own simplex method, for few columns and rows.
    pub fn dense(costs: &[i64], domain: &Domain) -> Self {
        Self::on(Tableau::new(costs, domain), costs)
    }

    /// Promises that each box from now on lies within the last, so that fixed columns can go.
    pub fn shed_fixed_columns(&mut self) {
        self.simplex.shed_fixed_columns();
    }
}

impl<S> Lp<S> {
    fn on(simplex: S, costs: &[i64]) -> Self {
        Self {
            costs: costs.to_vec(),
            rows: Vec::new(),
            simplex,
        }
    }
}

impl<S: Simplex + ?Sized> Lp<S> {
    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    pub fn add_rows(&mut self, rows: impl IntoIterator<Item = Row>) {
        let old = self.rows.len();
        self.rows.extend(rows);
        if self.rows.len() > old {
            self.simplex.add_rows(&self.rows[old..]);
        }
    }

    pub fn retain_rows(&mut self, keep: &[bool]) {
        if keep.contains(&false) {
            self.simplex.retain_rows(keep);
            retain_marked(&mut self.rows, keep);
        }
    }

    /// Solves over a box. Only values below the integer `cutoff` are of interest.
    pub fn solve(&mut self, domain: &Domain, cutoff: Option<i64>) -> Answer {
        let most = cutoff.map_or(f64::INFINITY, |cutoff| (cutoff - 1) as f64);
        match self.attempt(domain, most, most + 1e-3) {
            Answer::Unknown => {
                self.simplex.restart(&self.costs, domain, &self.rows);
                self.attempt(domain, most, f64::INFINITY)
            }
            answer => answer,
        }
    }

    fn attempt(&mut self, domain: &Domain, most: f64, limit: f64) -> Answer {
        match self.simplex.solve(domain, limit) {
            claim @ (Claim::Optimal | Claim::AboveBound) => {
                let (point, duals) = self.simplex.solution();
                let (bound, reduced_costs) = self.proven_bound(&self.costs, &duals, domain);
                if bound > most {
                    Answer::Closed
                } else if claim == Claim::Optimal && bound.is_finite() {
                    Answer::Open(Vertex {
                        point,
                        duals,
                        bound,
                        reduced_costs,
                    })
                } else {
                    Answer::Unknown
                }
            }
            Claim::Infeasible if self.proves_infeasible(domain) => Answer::Closed,
            _ => Answer::Unknown,
        }
    }

    /// A positive bound on the form 0 leaves no point.
    fn proves_infeasible(&mut self, domain: &Domain) -> bool {
        let zero = vec![0; self.costs.len()];
        self.rows.iter().any(|row| row.room(domain) < 0)
            || (self.simplex.dual_ray())
                .is_some_and(|ray| self.proven_bound(&zero, &ray, domain).0 > 0.0)
    }

    fn proven_bound(&self, costs: &[i64], duals: &[f64], domain: &Domain) -> (f64, Vec<f64>) {
        let multipliers = Vec::from_iter(duals.iter().map(|dual| dual.max(0.0)));
        let form = costs.iter().map(|&cost| cost as f64).collect();
        let form = self.rewrite(form, &multipliers, domain);
        let least =
            |(column, &factor): (usize, &f64)| factor * domain.end(column, factor < 0.0) as f64;
        let columns: f64 = form.residual.iter().enumerate().map(least).sum();
        (form.constant + columns - form.error, form.residual)
    }

    /// Subtracts multiples of the rows from a form. The identity holds for any multipliers.
    pub fn rewrite(&self, mut form: Vec<f64>, multipliers: &[f64], domain: &Domain) -> Rewritten {
        let reach = |(column, factor): (usize, &f64)| factor.abs() * domain.reach(column);
        let mut magnitude: f64 = form.iter().enumerate().map(reach).sum();
        let (mut constant, mut sums) = (0.0, form.len() + 8);
        for (row, &multiplier) in self.rows.iter().zip(multipliers) {
            if multiplier == 0.0 {
                continue;
            }
            sums += 1;
            constant += multiplier * row.least as f64;
            magnitude += (multiplier * row.least as f64).abs();
            for &(column, factor) in &row.terms {
                form[column] -= multiplier * factor as f64;
                magnitude += (multiplier * factor as f64).abs() * domain.reach(column);
            }
        }
        Rewritten {
            constant,
            residual: form,
            error: 2.0 * sums as f64 * f64::EPSILON * magnitude,
        }
    }

    /// See [`Simplex::tableau_multipliers`].
    pub fn tableau_multipliers(&mut self, form: &[f64]) -> Option<Vec<f64>> {
        self.simplex.tableau_multipliers(form)
    }
}

impl Vertex {
    /// The bound on integer points, whose values are integers.
    pub fn integer_bound(&self) -> i64 {
        self.bound.ceil() as i64
    }

    /// Reduced-cost fixing: the columns whose range shrinks, with their new ranges.
    ///
    /// The bound takes each column at its cheap end, and every step from there adds its reduced
    /// cost. `domain` must be the box that was solved.
    pub fn tightenings(&self, domain: &Domain, cutoff: i64) -> Vec<(usize, i64, i64)> {
        let room = (cutoff - 1) as f64 - self.bound;
        let mut found = Vec::new();
        for (column, (lower, upper)) in domain.ranges().enumerate() {
            let cost = self.reduced_costs[column];
            let steps = (room / cost.abs() * (1.0 + 1e-9)).floor();
            if room >= 0.0 && steps < (upper - lower) as f64 {
                found.push(match cost > 0.0 {
                    true => (column, lower, lower + steps as i64),
                    false => (column, upper - steps as i64, upper),
                });
            }
        }
        found
    }
}

pub fn retain_marked<T>(items: &mut Vec<T>, keep: &[bool]) {
    let mut marks = keep.iter();
    items.retain(|_| marks.next() == Some(&true));
}
