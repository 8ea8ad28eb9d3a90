//! Where to split a node. Every split leaves part of a column's range on each side.

use crate::{
    lp::Vertex,
    program::{Domain, is_integer},
};

pub struct Split {
    pub column: usize,
    pub last_below: i64,
    pub up_first: bool,
    /// The column's fractional part and the LP's bound, where the split cuts off an LP optimum.
    origin: Option<(f64, f64)>,
}

/// One side of a split at a fractional value.
#[derive(Clone)]
pub struct Step {
    column: usize,
    up: bool,
    length: f64,
    old_bound: f64,
}

impl Split {
    /// For a node, not a single point, of which nothing is known.
    pub fn halves(domain: &Domain) -> Self {
        let width = |&column: &usize| domain.upper[column] - domain.lower[column];
        let column = (0..domain.columns())
            .max_by_key(width)
            .expect("a free column");
        Self {
            column,
            last_below: (domain.lower[column] + domain.upper[column]).div_euclid(2),
            up_first: false,
            origin: None,
        }
    }

    pub fn at(column: usize, vertex: &Vertex, domain: &Domain) -> Self {
        let value = vertex.point[column];
        let below = (value + 1e-6).floor();
        let fraction = value - below;
        Self {
            column,
            last_below: (below as i64).clamp(domain.lower[column], domain.upper[column] - 1),
            up_first: fraction > 0.3,
            origin: (!is_integer(value)).then_some((fraction, vertex.bound)),
        }
    }

    pub fn step(&self, up: bool) -> Option<Step> {
        self.origin.map(|(fraction, old_bound)| Step {
            column: self.column,
            up,
            length: if up { 1.0 - fraction } else { fraction },
            old_bound,
        })
    }
}

/// The mean gain in the bound for a unit step, down and up.
#[derive(Clone, Copy, Default)]
struct Gains {
    sums: [f64; 2],
    counts: [f64; 2],
}

impl Gains {
    /// `prior` counts as one observation.
    fn mean(&self, side: usize, prior: f64) -> f64 {
        (self.sums[side] + prior) / (self.counts[side] + 1.0)
    }
}

pub struct Pseudocosts {
    columns: Vec<Gains>,
    overall: Gains,
}

impl Pseudocosts {
    pub fn new(columns: usize) -> Self {
        Self {
            columns: vec![Gains::default(); columns],
            overall: Gains::default(),
        }
    }

    pub fn record(&mut self, step: &Step, new_bound: f64) {
        for gains in [&mut self.columns[step.column], &mut self.overall] {
            gains.sums[usize::from(step.up)] += (new_bound - step.old_bound).max(0.0) / step.length;
            gains.counts[usize::from(step.up)] += 1.0;
        }
    }

    /// A fractional column, a key if there is one; failing that, a free column, again a key first.
    pub fn choose(&self, vertex: &Vertex, domain: &Domain, keys: &[usize]) -> Split {
        let free = |&column: &usize| !domain.is_fixed(column);
        let fractional = |column: &usize| free(column) && !is_integer(vertex.point[*column]);
        let score = |&column: &usize| {
            let fraction = vertex.point[column] - vertex.point[column].floor();
            let gain = |side| self.columns[column].mean(side, self.overall.mean(side, 1.0));
            gain(0) * fraction * gain(1) * (1.0 - fraction)
        };
        let better = |a: &usize, b: &usize| score(a).total_cmp(&score(b));
        let (keys, all) = (keys.iter().copied(), 0..domain.columns());
        let column = (keys.clone().filter(fractional).max_by(better))
            .or_else(|| all.clone().filter(fractional).max_by(better))
            .or_else(|| keys.chain(all).find(free));
        Split::at(column.expect("a free column"), vertex, domain)
    }
}
