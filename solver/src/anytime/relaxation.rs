//! The linear relaxations of sixteen nodes at once, one to a lane, in fixed-point numbers.
//!
//! Each cell has a *share* of a clue, and each set a *price*. The primal-dual steps of Chambolle and Pock move
//! both towards the optimum. They only steer: any prices give a bound, and that is added up exactly.

use crate::cells::Cells;
use crate::kernel::{LANES, Simd};

/// A whole clue, and the highest price.
pub(super) const CLUE: u32 = 1 << 16;
/// With no more sets, the sum of their prices is below 2^29.
pub(super) const MOST_SETS: usize = 5000;
/// Steps are in units of two to the minus this.
const STEP_BITS: u32 = 10;
/// A cell's step times its sets, and a set's step times its cells. A product much above 2 makes the steps diverge.
const SHARE_STEPS: usize = 24 << STEP_BITS;
const PRICE_STEPS: usize = (1 << STEP_BITS) / 12;

#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Lanes([u32; LANES]);

/// The puzzles that add `live` cells to `clues`, and a point from which to solve their relaxation.
#[derive(Clone)]
pub(super) struct Node<const W: usize> {
    pub clues: Cells<W>,
    pub live: Cells<W>,
    pub shares: Vec<u32>,
    pub prices: Vec<u32>,
}

impl<const W: usize> Node<W> {
    pub fn share(&self, cell: usize) -> f32 {
        self.shares[cell] as f32 / CLUE as f32
    }
}

#[derive(Clone, Default)]
struct Cell {
    share: Lanes,
    /// The share's limits: both whole for a clue, and both zero for a dead cell.
    least: Lanes,
    most: Lanes,
    sets: Vec<u16>,
    step: u32,
}

pub(super) struct Relaxation {
    cells: Vec<Cell>,
    /// By cell, its share carried on by its last step.
    ahead: Box<[Lanes; 256]>,
    /// By set, its cells and its step.
    sets: Vec<(Vec<u8>, u32)>,
    prices: Vec<Lanes>,
}

impl Relaxation {
    pub fn new<const W: usize>(cell_count: usize, sets: &[Cells<W>]) -> Self {
        assert!(sets.len() <= MOST_SETS);
        let mut cells = vec![Cell::default(); cell_count];
        for (index, set) in sets.iter().enumerate() {
            set.iter()
                .for_each(|cell| cells[cell].sets.push(index as u16));
        }
        for cell in &mut cells {
            cell.step = (SHARE_STEPS / (cell.sets.len() + 4)) as u32;
        }
        let row = |set: &Cells<W>| {
            (
                set.iter().map(|it| it as u8).collect(),
                (PRICE_STEPS / set.len()).max(1) as u32,
            )
        };
        Self {
            cells,
            ahead: Box::new([Lanes::default(); 256]),
            sets: sets.iter().map(row).collect(),
            prices: vec![Lanes::default(); sets.len()],
        }
    }

    /// Shares and prices that the node lacks are zero.
    pub fn load<const W: usize>(&mut self, lane: usize, node: &Node<W>) {
        for (index, cell) in self.cells.iter_mut().enumerate() {
            (cell.least.0[lane], cell.most.0[lane]) = (0, 0);
            cell.share.0[lane] = node.shares.get(index).copied().unwrap_or(0);
        }
        for (index, price) in self.prices.iter_mut().enumerate() {
            price.0[lane] = node.prices.get(index).copied().unwrap_or(0);
        }
        (node.clues | node.live)
            .iter()
            .for_each(|cell| self.cells[cell].most.0[lane] = CLUE);
        node.clues
            .iter()
            .for_each(|cell| self.cells[cell].least.0[lane] = CLUE);
    }

    /// Gives the node the lane's point.
    pub fn save<const W: usize>(&self, lane: usize, node: &mut Node<W>) {
        node.shares = self.cells.iter().map(|it| it.share.0[lane]).collect();
        node.prices = self.prices.iter().map(|it| it.0[lane]).collect();
    }

    /// A share grows if its cell's income is above one. A price grows if its set's shares add up to less than one.
    #[inline(always)]
    pub fn step<S: Simd>(&mut self, simd: S) {
        for (cell, ahead) in self.cells.iter_mut().zip(self.ahead.iter_mut()) {
            let income = simd.min(sum(simd, &cell.sets, &self.prices), simd.splat(4 * CLUE));
            let (old, least) = (simd.load(&cell.share.0), simd.load(&cell.least.0));
            let raised = simd.add(old, scaled(simd, income, cell.step));
            let new = excess(simd, raised, simd.splat(cell.step * (CLUE >> STEP_BITS)));
            let new = simd.min(simd.add(new, least), simd.load(&cell.most.0));
            cell.share.0 = simd.store(new);
            ahead.0 = simd.store(excess(simd, simd.add(new, new), old));
        }
        for ((cells, step), price) in self.sets.iter().zip(&mut self.prices) {
            let cover = sum(simd, cells, &self.ahead[..]);
            let raised = simd.add(simd.load(&price.0), simd.splat(step * (CLUE >> STEP_BITS)));
            let new = excess(simd, raised, scaled(simd, cover, *step));
            price.0 = simd.store(simd.min(new, simd.splat(CLUE)));
        }
    }

    /// For each lane, a lower bound on the clues of its puzzles, times [`CLUE`].
    ///
    /// A cell's *income* is the sum of its sets' prices. A puzzle hits every set, so its clues' incomes add up to the sum
    /// of all prices or more. It therefore has at least that many clues, plus one less its income for each clue.
    /// That is least if, of the live cells, just those with an income above one are clues.
    #[inline(always)]
    pub fn bounds<S: Simd>(&self, simd: S) -> [u32; LANES] {
        let (mut plus, mut minus) = (simd.splat(0), simd.splat(0));
        for price in &self.prices {
            plus = simd.add(plus, simd.load(&price.0));
        }
        for cell in &self.cells {
            let (least, most) = (simd.load(&cell.least.0), simd.load(&cell.most.0));
            let income = simd.if_zero(most, most, sum(simd, &cell.sets, &self.prices));
            plus = simd.add(plus, least);
            minus = simd.add(minus, excess(simd, income, simd.sub(most, least)));
            // Against overflow. That much is above `plus`, and leaves a bound of zero either way.
            minus = simd.min(minus, simd.splat(1 << 30));
        }
        simd.store(excess(simd, plus, minus))
    }
}

/// By how much `a` is above `b`, or zero.
#[inline(always)]
fn excess<S: Simd>(simd: S, a: S::Vector, b: S::Vector) -> S::Vector {
    simd.sub(a, simd.min(a, b))
}

#[inline(always)]
fn scaled<S: Simd>(simd: S, vector: S::Vector, step: u32) -> S::Vector {
    simd.shift_right(simd.mul(vector, simd.splat(step)), simd.splat(STEP_BITS))
}

#[inline(always)]
fn sum<S: Simd>(simd: S, indices: &[impl Copy + Into<usize>], terms: &[Lanes]) -> S::Vector {
    let mut total = simd.splat(0);
    for &index in indices {
        total = simd.add(total, simd.load(&terms[index.into()].0));
    }
    total
}
