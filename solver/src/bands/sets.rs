//! The known sets of one view, sorted by how they meet its last band.

use std::ops::ControlFlow;

use super::view::{BAND, MINIROW_STARTS, View, rest_of_minirow};
use crate::cells::Cells;
use crate::engine::Context;
use crate::generator::add_sets_avoiding;
use crate::kernel::{SetList, Simd};
use crate::pool::Pool;

/// Larger sets of no special kind are too seldom unhit to repay a scan for every front.
const SMALL: usize = 18;
/// With fewer sets in the front, even a small budget has millions of fronts that hit them all.
const FEW_IN_FRONT: usize = 20;

#[derive(Default)]
pub(super) struct Sets {
    /// Wholly in the front.
    pub front: SetList<2>,
    /// With just two cells in the last band, both in one minirow. Word 2 holds the minirow's third cell instead.
    pub pairs: SetList<3>,
    pub others: SetList<3>,
    /// The small ones of those, after a word that marks the minirows which they meet in the last band.
    pub small_others: SetList<4>,
    /// How many of `small_others` there were when they were last sorted.
    sorted: usize,
    /// How many of the pool's sets these lists have seen.
    pub absorbed: usize,
    /// The size up to which `front` is complete.
    stocked_size: usize,
}

impl Sets {
    /// Takes in the sets that the pool has gained.
    pub fn absorb(&mut self, view: View, pool: &Pool<3>) {
        for index in self.absorbed..pool.sets.len() {
            self.insert(view.look(pool.sets.get(index)));
        }
        self.absorbed = pool.sets.len();
        if self.small_others.len() > self.sorted + self.sorted / 16 {
            // The sets that most often end a front come first.
            let mut sets = Vec::from_iter(self.small_others.iter());
            sets.sort_by_cached_key(|&Cells([_, first, second, last])| {
                Cells([first, second]).len() + 3 * last.count_ones() as usize
            });
            (self.sorted, self.small_others) = (sets.len(), sets.into_iter().collect());
        }
    }

    /// Generates all small sets of the first two kinds, as far as a case of this budget repays.
    /// With most of the last band fixed, they cost far less than sets of that size at large.
    pub fn stock<S: Simd>(
        &mut self,
        context: &mut Context<S, 3>,
        view: View,
        budget: usize,
    ) -> ControlFlow<()> {
        // So few fronts of ten clues hit all their sets that pairs hardly matter.
        let sizes @ [size, _] = match budget {
            ..10 if self.front.len() < FEW_IN_FRONT => [12, 0],
            ..10 => [0, 0],
            10 => [15, 0],
            11 => [18, 17],
            _ => [19, 18],
        };
        if size <= self.stocked_size {
            return ControlFlow::Continue(());
        }
        let cell_of = |cell| view.restore(Cells::single(cell)).iter().sum();
        let last_band = view.restore(Cells([0, 0, BAND]));
        let pair =
            |third: usize| [1, 2].map(|step| cell_of(54 + third / 3 * 3 + (third + step) % 3));
        let swaps: [[usize; 2]; 27] = std::array::from_fn(pair);

        let mut known: SetList<3> = self.fronts_and_pairs(view).collect();
        let before = known.len();
        let (simd, grid) = (context.simd, context.pool.grid.clone());
        add_sets_avoiding(
            simd,
            &grid,
            last_band,
            &swaps,
            sizes,
            &mut known,
            &mut || context.report(None),
        )?;
        context.count_sets(known.len() - before);
        self.stocked_size = size;
        let mut sets: Vec<Cells<3>> = known.iter().map(|set| view.look(set)).collect();
        sets.sort_by_key(|set| set.len());
        (self.front, self.pairs) = Default::default();
        sets.into_iter().for_each(|set| self.insert(set));
        ControlFlow::Continue(())
    }

    /// Among these are all the sets that did not come from the pool.
    pub fn stocked(&self, view: View) -> impl Iterator<Item = Cells<3>> {
        let sets = (self.stocked_size > 0).then(|| self.fronts_and_pairs(view));
        sets.into_iter().flatten()
    }

    /// The sets of the first two kinds, as cells of the grid.
    fn fronts_and_pairs(&self, view: View) -> impl Iterator<Item = Cells<3>> {
        let front = self
            .front
            .iter()
            .map(|Cells([first, second])| Cells([first, second, 0]));
        let pairs = self.pairs.iter().map(|Cells([first, second, third])| {
            Cells([
                first,
                second,
                rest_of_minirow(third.trailing_zeros() as usize),
            ])
        });
        front.chain(pairs).map(move |set| view.restore(set))
    }

    #[cfg(test)]
    pub fn skip_stocking(&mut self) {
        self.stocked_size = usize::MAX;
    }

    fn insert(&mut self, set @ Cells([first, second, last]): Cells<3>) {
        if last == 0 {
            self.front.push(Cells([first, second]));
        } else if let Some(third) = third_cell(last) {
            self.pairs.push(Cells([first, second, third]));
        } else {
            self.others.push(set);
            if set.len() <= SMALL {
                let minirows = (last | last >> 1 | last >> 2) & MINIROW_STARTS;
                self.small_others
                    .push(Cells([minirows, first, second, last]));
            }
        }
    }
}

fn third_cell(cells: u32) -> Option<u32> {
    let minirow = 7 << (cells.trailing_zeros() / 3 * 3);
    (cells.count_ones() == 2 && cells & !minirow == 0).then_some(minirow & !cells)
}
