//! Warm-started LPs whose bounds do not rest on HiGHS's tolerances.
//!
//! Any non-negative multipliers of the rows give a bound over a finite box. HiGHS only proposes
//! them; the bound is computed here, less its rounding error (after Neumaier and Shcherbina).

use crate::{
    engine::{Claim, Engine},
    program::{Domain, Row},
};

/// An LP that changes between solves.
pub struct Lp {
    engine: Engine,
    costs: Vec<i64>,
    rows: Vec<Row>,
}

pub enum Answer {
    /// Proven: no point of the box has a value of `cutoff - 1` or less.
    Closed,
    Open(Vertex),
    /// HiGHS failed, or made a claim that its multipliers do not bear out.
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
    pub fn new(costs: &[i64], domain: &Domain) -> Self {
        let mut engine = Engine::with_columns(costs, domain.float_ranges(), false);
        engine.set("presolve", "off");
        engine.set("solver", "simplex");
        // Devex, since exact edge weights would be computed anew whenever the rows change.
        engine.set("simplex_dual_edge_weight_strategy", 1);
        engine.set("simplex_scale_strategy", 0);
        Self {
            engine,
            costs: costs.to_vec(),
            rows: Vec::new(),
        }
    }

    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    pub fn add_rows(&mut self, rows: impl IntoIterator<Item = Row>) {
        let old = self.rows.len();
        self.rows.extend(rows);
        if self.rows.len() > old {
            self.engine.add_rows(&self.rows[old..]);
        }
    }

    pub fn retain_rows(&mut self, keep: &[bool]) {
        if keep.contains(&false) {
            self.engine.retain_rows(keep);
            retain_marked(&mut self.rows, keep);
        }
    }

    pub fn set_costs(&mut self, costs: &[i64]) {
        self.engine.set_costs(costs);
        self.costs = costs.to_vec();
    }

    /// Solves over a box. Only values below the integer `cutoff` are of interest.
    pub fn solve(&mut self, domain: &Domain, cutoff: Option<i64>) -> Answer {
        self.engine.set_bounds(&domain.lower, &domain.upper);
        let most = cutoff.map_or(f64::INFINITY, |cutoff| (cutoff - 1) as f64);
        self.engine.set("objective_bound", most + 1e-3);
        match self.attempt(domain, most) {
            Answer::Unknown => {
                self.engine.forget_basis();
                self.engine.set("objective_bound", f64::INFINITY);
                self.attempt(domain, most)
            }
            answer => answer,
        }
    }

    fn attempt(&mut self, domain: &Domain, most: f64) -> Answer {
        match self.engine.run() {
            claim @ (Claim::Optimal | Claim::AboveBound) => {
                let (point, duals) = self.engine.solution();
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
            || (self.engine.dual_ray())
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

    /// See [`Engine::tableau_multipliers`].
    pub fn tableau_multipliers(&mut self, form: &[f64]) -> Option<Vec<f64>> {
        self.engine.tableau_multipliers(form)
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
