//! The dual simplex method on a dense tableau. On a small LP a pivot takes about a microsecond,
//! and a copy of the tableau is a perfect warm start.
//!
//! The variables are the columns and then the rows' slacks, each scaled to a range of about 1.
//! Every column has both bounds, so any basis is dual feasible with the columns at the right ends.

use super::{Simplex, retain_marked};
use crate::{
    engine::Claim,
    program::{Domain, Row},
};

/// Rows of cells are padded to whole vectors.
const LANES: usize = 4;
const LEAST_PIVOT: f64 = 1e-9;
const DUAL_TOLERANCE: f64 = 1e-11;
/// All that the costs are shifted by, over the whole box, to break ties among them.
const PERTURBATION: f64 = 5e-4;
/// Rounding errors add up, so a tableau is made anew after this many pivots.
const LIFETIME: usize = 4000;

#[derive(Clone, Copy, PartialEq)]
enum Place {
    /// In this row of the tableau.
    Basic(usize),
    /// In this column of the tableau.
    Nonbasic(usize),
    /// Fixed for good.
    Shed,
}

#[derive(Clone, Copy)]
struct Variable {
    lower: f64,
    upper: f64,
    value: f64,
    /// What 1 stands for in the LP's own units.
    scale: f64,
    tolerance: f64,
    place: Place,
}

impl Variable {
    fn new(lower: f64, upper: f64, value: f64, scale: f64, place: Place) -> Self {
        Self {
            lower,
            upper,
            value,
            scale,
            tolerance: (1e-7 / scale).max(1e-12),
            place,
        }
    }

    /// The change that brings it within its bounds.
    fn shortfall(&self) -> f64 {
        self.value.max(self.lower).min(self.upper) - self.value
    }
}

#[derive(Clone)]
pub struct Tableau {
    columns: usize,
    variables: Vec<Variable>,
    basic: Vec<usize>,
    nonbasic: Vec<usize>,
    /// How each basic variable changes with each nonbasic one, in rows of `stride` cells.
    cells: Vec<f64>,
    stride: usize,
    /// Of the nonbasic variables, in units of `cost_scale`.
    reduced_costs: Vec<f64>,
    /// The way that each nonbasic variable can move: 1 from its lower bound, -1 from its upper, or 0.
    ways: Vec<f64>,
    cost_scale: f64,
    objective: f64,
    /// The pivots that it may still make.
    life: usize,
    /// The row that the last solve could not bring within its bounds.
    stuck: Option<usize>,
}

impl Tableau {
    pub fn new(costs: &[i64], domain: &Domain) -> Self {
        let (columns, stride) = (costs.len(), costs.len().next_multiple_of(LANES).max(LANES));
        let variables = Vec::from_iter(domain.float_ranges().enumerate().map(|(column, range)| {
            // A power of two, so that integers scale without error.
            let scale = ((range.1 - range.0) as u64).next_power_of_two() as f64;
            let lower = range.0 / scale;
            Variable::new(lower, lower, lower, scale, Place::Nonbasic(column))
        }));
        let scaled = || (costs.iter().zip(&variables)).map(|(&cost, it)| cost as f64 * it.scale);
        let cost_scale = scaled().map(f64::abs).fold(1.0, f64::max);
        let shift = |column: usize| {
            let share = 0.5 + (column as f64 * std::f64::consts::E).fract() / 2.0;
            PERTURBATION * share / columns as f64
        };
        let perturbed = (scaled().enumerate()).map(|(column, cost)| cost + shift(column));
        let mut reduced_costs = Vec::from_iter(perturbed.map(|cost| cost / cost_scale));
        reduced_costs.resize(stride, 0.0);
        let values = scaled().zip(&variables).map(|(cost, it)| cost * it.value);
        Self {
            objective: values.sum::<f64>() / cost_scale,
            columns,
            variables,
            basic: Vec::new(),
            nonbasic: (0..columns).collect(),
            cells: Vec::new(),
            stride,
            reduced_costs,
            ways: vec![0.0; stride],
            cost_scale,
            life: LIFETIME,
            stuck: None,
        }
    }

    pub fn shed_fixed_columns(&mut self) {
        for slot in (0..self.nonbasic.len()).rev() {
            if self.ways[slot] != 0.0 {
                continue;
            }
            let last = self.nonbasic.len() - 1;
            self.variables[self.nonbasic[last]].place = Place::Nonbasic(slot);
            self.variables[self.nonbasic.swap_remove(slot)].place = Place::Shed;
            let rows = self.cells.chunks_exact_mut(self.stride);
            for row in rows.chain([&mut self.reduced_costs[..], &mut self.ways[..]]) {
                row[slot] = row[last];
                row[last] = 0.0;
            }
        }
    }

    /// The cells of a row that are in use.
    fn width(&self) -> usize {
        self.nonbasic.len().next_multiple_of(LANES)
    }

    fn row(&self, row: usize) -> &[f64] {
        &self.cells[row * self.stride..][..self.width()]
    }

    fn set_bounds(&mut self, domain: &Domain) {
        for (column, (lower, upper)) in domain.float_ranges().enumerate() {
            let variable = &mut self.variables[column];
            if (lower, upper)
                == (
                    variable.lower * variable.scale,
                    variable.upper * variable.scale,
                )
            {
                continue;
            }
            (variable.lower, variable.upper) = (lower / variable.scale, upper / variable.scale);
            if let Place::Nonbasic(slot) = variable.place {
                let (end, way) = match self.reduced_costs[slot] >= 0.0 {
                    true => (variable.lower, 1.0),
                    false => (variable.upper, -1.0),
                };
                self.ways[slot] = if lower == upper { 0.0 } else { way };
                let change = end - variable.value;
                if change != 0.0 {
                    self.shift(slot, change);
                }
            }
        }
    }

    /// Moves a nonbasic variable, and the basic ones with it.
    fn shift(&mut self, slot: usize, change: f64) {
        self.variables[self.nonbasic[slot]].value += change;
        self.objective += self.reduced_costs[slot] * change;
        for (row, &variable) in self.cells.chunks_exact(self.stride).zip(&self.basic) {
            self.variables[variable].value += row[slot] * change;
        }
    }

    /// The row that is furthest out of its bounds along the steepest edge.
    #[inline(always)]
    fn leaving_row(&self) -> Option<usize> {
        let (mut best, mut best_score) = (None, 0.0);
        for (row, &variable) in self.basic.iter().enumerate() {
            let variable = &self.variables[variable];
            let shortfall = variable.shortfall();
            let square = shortfall * shortfall;
            if shortfall.abs() > variable.tolerance && square > best_score {
                let score = square / (1.0 + squared_length(self.row(row)));
                if score > best_score {
                    (best, best_score) = (Some(row), score);
                }
            }
        }
        best
    }

    /// Harris's ratio test: of the variables that nearly tie for the least ratio, the largest pivot.
    #[inline(always)]
    fn entering_slot(&self, row: usize, direction: f64) -> Option<usize> {
        let candidates = || {
            let slots = (self.row(row).iter().zip(&self.ways)).zip(&self.reduced_costs);
            slots.map(|((cell, way), cost)| (cell * way * direction, (cost * way).max(0.0)))
        };
        let mut longest = f64::INFINITY;
        for (pivot, cost) in candidates() {
            // One comparison, which seldom holds, in place of two that cannot be foreseen.
            if cost + DUAL_TOLERANCE < longest * (pivot - LEAST_PIVOT) {
                longest = (cost + DUAL_TOLERANCE) / pivot;
            }
        }
        let (mut best, mut largest) = (None, LEAST_PIVOT);
        for (slot, (pivot, cost)) in candidates().enumerate() {
            if (cost <= longest * pivot) & (pivot > largest) {
                (best, largest) = (Some(slot), pivot);
            }
        }
        best
    }

    #[inline(always)]
    fn pivot(&mut self, row: usize, slot: usize, shortfall: f64, scratch: &mut Vec<f64>) {
        let inverse = self.row(row)[slot].recip();
        if self.reduced_costs[slot] * self.ways[slot] < 0.0 {
            self.reduced_costs[slot] = 0.0;
        }
        self.shift(slot, shortfall * inverse);
        scratch.clear();
        scratch.extend(self.row(row).iter().map(|cell| -cell * inverse));
        // Less 1, so that the sums below replace this column in the same sweep.
        scratch[slot] = inverse - 1.0;
        let rows = self.cells.chunks_exact_mut(self.stride);
        for other in rows.chain([&mut self.reduced_costs[..]]) {
            let factor = other[slot];
            if factor != 0.0 {
                add_multiple(other, factor, scratch);
            }
        }
        scratch[slot] = inverse;
        self.cells[row * self.stride..][..scratch.len()].copy_from_slice(scratch);

        std::mem::swap(&mut self.basic[row], &mut self.nonbasic[slot]);
        self.variables[self.basic[row]].place = Place::Basic(row);
        let left = &mut self.variables[self.nonbasic[slot]];
        left.place = Place::Nonbasic(slot);
        left.value = if shortfall > 0.0 {
            left.lower
        } else {
            left.upper
        };
        self.ways[slot] = if left.lower == left.upper {
            0.0
        } else {
            shortfall.signum()
        };
    }

    #[inline(always)]
    fn iterate(&mut self, limit: f64) -> Claim {
        let mut scratch = Vec::new();
        while self.objective * self.cost_scale <= limit {
            let Some(row) = self.leaving_row() else {
                return match self.objective.is_finite() {
                    true => Claim::Optimal,
                    false => Claim::Failed,
                };
            };
            let shortfall = self.variables[self.basic[row]].shortfall();
            let Some(slot) = self.entering_slot(row, shortfall.signum()) else {
                self.stuck = Some(row);
                return Claim::Infeasible;
            };
            if self.life == 0 {
                return Claim::IterationLimit;
            }
            self.life -= 1;
            self.pivot(row, slot, shortfall, &mut scratch);
        }
        Claim::AboveBound
    }

    /// The same sums in the same order, so node counts do not depend on the CPU.
    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx2")]
    fn iterate_with_avx2(&mut self, limit: f64) -> Claim {
        self.iterate(limit)
    }

    /// For each of the LP's rows, in its own units: what `of` says of its slack's place.
    fn by_row(&self, of: impl Fn(Place) -> f64) -> Vec<f64> {
        let slacks = &self.variables[self.columns..];
        slacks.iter().map(|it| of(it.place) / it.scale).collect()
    }
}

impl Simplex for Tableau {
    fn add_rows(&mut self, rows: &[Row]) {
        let width = self.width();
        for row in rows {
            let scaled = |&(column, factor): &(usize, i64)| {
                let variable = &self.variables[column];
                (variable, factor as f64 * variable.scale)
            };
            let terms = row.terms.iter().map(scaled);
            let scale = terms.clone().map(|it| it.1.abs()).fold(1.0, f64::max);
            let (start, mut value) = (self.cells.len(), -row.least as f64);
            self.cells.resize(start + self.stride, 0.0);
            let (old, new) = self.cells.split_at_mut(start);
            let unit = scale.recip();
            for (variable, factor) in terms {
                value += factor * variable.value;
                match variable.place {
                    Place::Basic(at) => {
                        add_multiple(new, factor * unit, &old[at * self.stride..][..width]);
                    }
                    Place::Nonbasic(slot) => new[slot] += factor * unit,
                    Place::Shed => {}
                }
            }
            let place = Place::Basic(self.basic.len());
            self.basic.push(self.variables.len());
            (self.variables).push(Variable::new(
                0.0,
                f64::INFINITY,
                value * unit,
                scale,
                place,
            ));
        }
    }

    fn retain_rows(&mut self, keep: &[bool]) {
        let slacks = self.columns..self.variables.len();
        for (slack, _) in slacks.zip(keep).filter(|it| !it.1) {
            let Place::Basic(row) = self.variables[slack].place else {
                // The basis rests on this row, so the next solve starts anew.
                self.life = 0;
                continue;
            };
            let last = self.basic.len() - 1;
            self.variables[self.basic[last]].place = Place::Basic(row);
            self.basic.swap_remove(row);
            (self.cells).copy_within(last * self.stride.., row * self.stride);
            self.cells.truncate(last * self.stride);
        }
        retain_marked(
            &mut self.variables,
            &[&vec![true; self.columns], keep].concat(),
        );
        for (index, variable) in self.variables.iter().enumerate().skip(self.columns) {
            match variable.place {
                Place::Basic(row) => self.basic[row] = index,
                Place::Nonbasic(slot) => self.nonbasic[slot] = index,
                Place::Shed => {}
            }
        }
    }

    fn solve(&mut self, domain: &Domain, limit: f64) -> Claim {
        self.stuck = None;
        if self.life == 0 {
            return Claim::IterationLimit;
        }
        self.set_bounds(domain);
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx2") {
            // SAFETY: the CPU has AVX2.
            #[allow(unsafe_code)]
            return unsafe { self.iterate_with_avx2(limit) };
        }
        self.iterate(limit)
    }

    fn restart(&mut self, costs: &[i64], domain: &Domain, rows: &[Row]) {
        *self = Self::new(costs, domain);
        self.add_rows(rows);
    }

    fn solution(&self) -> (Vec<f64>, Vec<f64>) {
        let columns = self.variables[..self.columns].iter();
        let duals = self.by_row(|place| match place {
            Place::Nonbasic(slot) => self.reduced_costs[slot] * self.cost_scale,
            _ => 0.0,
        });
        (columns.map(|it| it.value * it.scale).collect(), duals)
    }

    fn dual_ray(&mut self) -> Option<Vec<f64>> {
        let row = self.stuck?;
        let direction = self.variables[self.basic[row]].shortfall().signum();
        Some(self.by_row(|place| match place {
            Place::Nonbasic(slot) => -direction * self.row(row)[slot],
            place => f64::from(place == Place::Basic(row)),
        }))
    }

    fn tableau_multipliers(&mut self, form: &[f64]) -> Option<Vec<f64>> {
        let mut sum = vec![0.0; self.width()];
        for (variable, &factor) in self.variables.iter().zip(form).filter(|it| *it.1 != 0.0) {
            if let Place::Basic(row) = variable.place {
                add_multiple(&mut sum, factor * variable.scale, self.row(row));
            }
        }
        Some(self.by_row(|place| match place {
            Place::Nonbasic(slot) => sum[slot],
            _ => 0.0,
        }))
    }
}

#[inline(always)]
fn add_multiple(sum: &mut [f64], factor: f64, row: &[f64]) {
    let (sums, rows) = (sum.as_chunks_mut::<LANES>().0, row.as_chunks::<LANES>().0);
    for (sum, row) in sums.iter_mut().zip(rows) {
        *sum = std::array::from_fn(|lane| sum[lane] + factor * row[lane]);
    }
}

#[inline(always)]
fn squared_length(row: &[f64]) -> f64 {
    let mut sums = [0.0; LANES];
    for row in row.as_chunks::<LANES>().0 {
        sums = std::array::from_fn(|lane| sums[lane] + row[lane] * row[lane]);
    }
    sums.iter().sum()
}
