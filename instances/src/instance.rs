//! A grid with the name that it has in results.

use std::fmt;

use crate::{Grid, Shape, random_grid};

/// A named grid. It is shown as a line that [`load`](crate::load) reads: id, space, grid.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Instance {
    /// The name, unique within its set.
    pub id: String,
    /// The grid.
    pub grid: Grid,
}

impl Instance {
    /// The [`random_grid`] of a seed, named `random-SEED`.
    pub fn random(shape: Shape, seed: u64) -> Self {
        Self {
            id: format!("random-{seed}"),
            grid: random_grid(shape, seed),
        }
    }
}

impl fmt::Display for Instance {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{} {}", self.id, self.grid)
    }
}
