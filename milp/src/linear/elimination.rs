//! Finds, by linear programs, columns that no binary point has at 1.

use std::ops::ControlFlow::{self, Break, Continue};

use super::{Deadline, Equations, is_past};
use crate::engine::{Claim, Engine};

/// Far above the rounding error of a bound, relative to the size of its terms.
const MARGIN: f64 = 1e-9;

/// For each column, whether it may be 1 in a binary point; `None` if the deadline passes first.
///
/// Each column is maximised over the system and the unit box, and is fixed at 0 if it cannot reach
/// one. A wrong `false` would lose solutions, so none rests on HiGHS's word: each follows from
/// multipliers of the rows that are checked here.
pub fn possible_ones(equations: &Equations, deadline: Deadline) -> Option<Vec<bool>> {
    let columns = equations.columns();
    let mut sieve = Sieve {
        equations,
        deadline,
        engine: equations.engine(1.0, false),
        is_possible: vec![true; columns],
        is_open: vec![true; columns],
    };
    sieve.run().continue_value()?;
    Some(sieve.is_possible)
}

struct Sieve<'a> {
    equations: &'a Equations,
    deadline: Deadline,
    engine: Engine,
    is_possible: Vec<bool>,
    /// Neither ruled out nor seen at 1.
    is_open: Vec<bool>,
}

impl Sieve<'_> {
    fn run(&mut self) -> ControlFlow<()> {
        // The first basis is far cheaper by crossover.
        self.engine.set("solver", "ipm");
        self.engine.set("presolve", "off");
        let mut in_bulk = true;
        loop {
            let open = Vec::from_iter((0..self.is_open.len()).filter(|&it| self.is_open[it]));
            let Some(&first) = open.first() else {
                return Continue(());
            };
            // Where the system is tight, one program for all open columns settles most of them.
            let settled = self.maximise(if in_bulk { &open } else { &open[..1] })?;
            self.engine.set("solver", "simplex");
            if !in_bulk {
                self.is_open[first] = false;
            }
            in_bulk &= settled > 0;
        }
    }

    /// Maximises the sum of some columns, and returns how many open ones that settles.
    fn maximise(&mut self, columns: &[usize]) -> ControlFlow<(), usize> {
        let mut costs = vec![0.0; self.is_open.len()];
        columns.iter().for_each(|&column| costs[column] = -1.0);
        self.engine.set_real_costs(&costs);
        self.engine.stop_at(self.deadline);
        let claim = self.engine.run();
        if is_past(self.deadline) {
            return Break(());
        }
        let (point, duals) = self.engine.solution();
        let ruled_out = match claim {
            Claim::Optimal => self.ruled_out(&costs, &duals),
            Claim::Infeasible => {
                let ray = self.engine.dual_ray().unwrap_or_default();
                self.ruled_out(&vec![0.0; costs.len()], &ray)
            }
            _ => Vec::new(),
        };
        let at_one = (0..point.len()).filter(|&it| claim == Claim::Optimal && point[it] > 0.999999);
        let mut settled = 0;
        for column in at_one.chain(ruled_out.iter().copied()) {
            settled += usize::from(std::mem::take(&mut self.is_open[column]));
        }
        for column in ruled_out {
            self.is_possible[column] = false;
            self.engine.fix_at_zero(column);
        }
        Continue(settled)
    }

    /// With any multipliers y, a point costs `y b + (c - y A) x`. That gives a least cost over the
    /// box with column k at 1. No cost is positive, so such a point costs at most `c[k]`; if the
    /// least cost is higher, there is none.
    fn ruled_out(&self, costs: &[f64], multipliers: &[f64]) -> Vec<usize> {
        if multipliers.len() != self.equations.rows() {
            return Vec::new();
        }
        let mut magnitude = 1.0;
        let mut product = |(row, factor): (usize, i32)| {
            let product = multipliers[row] * f64::from(factor);
            magnitude += product.abs();
            product
        };
        let sides = self.equations.sides.iter().copied().enumerate();
        let mut least: f64 = sides.map(&mut product).sum();
        let possible = (0..costs.len()).filter(|&column| self.is_possible[column]);
        let reduced = Vec::from_iter(possible.map(|column| {
            let taken: f64 = self.equations.column(column).map(&mut product).sum();
            (column, costs[column] - taken)
        }));
        least += reduced.iter().map(|it| it.1.min(0.0)).sum::<f64>();
        least -= MARGIN * (magnitude + costs.len() as f64);
        let too_dear = reduced
            .iter()
            .filter(|it| least + it.1.max(0.0) > costs[it.0]);
        too_dear.map(|it| it.0).collect()
    }
}
