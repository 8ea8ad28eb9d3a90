//! Sparse systems `A x = b` with `x >= 0`: as linear programs that are solved again with new
//! costs, and as binary programs. The companion studies are built on them.

mod binary;
mod elimination;
mod relaxation;

use std::time::Instant;

pub use binary::{Proof, find_binary, minimise_binary};
pub use elimination::possible_ones;
use highs::{ColProblem, Sense};
pub use relaxation::{Algorithm, Relaxation};

use crate::engine::Engine;

/// When to give up, if ever.
pub type Deadline = Option<Instant>;

/// Whether a deadline has passed.
pub fn is_past(deadline: Deadline) -> bool {
    deadline.is_some_and(|deadline| Instant::now() >= deadline)
}

/// How a solve ended.
#[derive(Clone, Debug, PartialEq)]
pub enum Answer<T> {
    /// It found this.
    Found(T),
    /// HiGHS says that there is no point.
    Infeasible,
    /// The deadline passed.
    Stopped,
}

impl<T> Answer<T> {
    /// Changes what was found.
    pub fn map<U>(self, change: impl FnOnce(T) -> U) -> Answer<U> {
        match self {
            Self::Found(found) => Answer::Found(change(found)),
            Self::Infeasible => Answer::Infeasible,
            Self::Stopped => Answer::Stopped,
        }
    }
}

/// Equations with small integer factors, stored by column.
#[derive(Clone, Debug)]
pub struct Equations {
    sides: Vec<i32>,
    starts: Vec<usize>,
    entries: Vec<(u32, i32)>,
}

impl Equations {
    /// Equations with these right-hand sides, and no columns yet.
    pub fn new(sides: Vec<i32>) -> Self {
        Self {
            sides,
            starts: vec![0],
            entries: Vec::new(),
        }
    }

    /// Adds a column: its rows, each once, with their factors.
    ///
    /// # Panics
    /// If there is no such row.
    pub fn push(&mut self, column: impl IntoIterator<Item = (usize, i32)>) {
        for (row, factor) in column {
            assert!(row < self.rows(), "there is no row {row}");
            self.entries.push((row as u32, factor));
        }
        self.starts.push(self.entries.len());
    }

    /// The number of equations.
    pub fn rows(&self) -> usize {
        self.sides.len()
    }

    /// The number of variables.
    pub fn columns(&self) -> usize {
        self.starts.len() - 1
    }

    /// The number of factors that are not 0.
    pub fn nonzeros(&self) -> usize {
        self.entries.len()
    }

    /// The same system without the rows that read `0 = 0`.
    #[must_use]
    pub fn without_empty_rows(mut self) -> Self {
        let mut is_kept = Vec::from_iter(self.sides.iter().map(|&side| side != 0));
        for &(row, _) in &self.entries {
            is_kept[row as usize] = true;
        }
        let mut kept = 0;
        let places = Vec::from_iter(is_kept.iter().map(|&is_kept| {
            kept += u32::from(is_kept);
            kept - u32::from(is_kept)
        }));
        for (row, _) in &mut self.entries {
            *row = places[*row as usize];
        }
        crate::lp::retain_marked(&mut self.sides, &is_kept);
        self
    }

    fn column(&self, column: usize) -> impl Iterator<Item = (usize, i32)> {
        let entries = &self.entries[self.starts[column]..self.starts[column + 1]];
        entries.iter().map(|&(row, factor)| (row as usize, factor))
    }

    /// Whether the equations hold with these columns at 1 and the others at 0.
    fn hold_at(&self, ones: &[usize]) -> bool {
        let mut sums = vec![0; self.rows()];
        for (row, factor) in ones.iter().flat_map(|&column| self.column(column)) {
            sums[row] += factor;
        }
        sums == self.sides
    }

    /// The answer if a row has no column but is not 0, or there is no column at all. HiGHS calls
    /// the latter model empty, and its first-order method may not notice the former.
    fn obvious_answer<T: Default>(&self) -> Option<Answer<T>> {
        let mut unmet = self.sides.clone();
        self.entries.iter().for_each(|it| unmet[it.0 as usize] = 0);
        if unmet.iter().any(|&side| side != 0) {
            return Some(Answer::Infeasible);
        }
        (self.columns() == 0).then(|| Answer::Found(T::default()))
    }

    /// The model, with costs of 0.
    fn engine(&self, upper: f64, integer: bool) -> Engine {
        let mut problem = ColProblem::new();
        let rows = Vec::from_iter(self.sides.iter().map(|&side| problem.add_row(side..=side)));
        for column in 0..self.columns() {
            let entries = self.column(column);
            let factors = entries.map(|(row, factor)| (rows[row], f64::from(factor)));
            problem.add_column_with_integrality(0.0, 0.0..=upper, factors, integer);
        }
        Engine::new(problem.optimise(Sense::Minimise))
    }
}
