//! Method `search`: a depth-first search for hitting sets over the whole grid.

use std::ops::ControlFlow;

use crate::branching::{Packer, by_degree};
use crate::cells::Cells;
use crate::engine::Context;
use crate::kernel::{SetList, Simd};

pub(crate) struct Search {
    packer: Packer,
    /// By the clues left, about how many unhit sets a node looks at. Leaving a set out only
    /// weakens the bounds: a node that runs out of sets goes back to the pool.
    list_lengths: Vec<usize>,
}

impl Search {
    /// Reports a puzzle of at most `clues` clues, if there is one.
    pub fn exhaust<S: Simd, const W: usize>(
        context: &mut Context<S, W>,
        clues: usize,
    ) -> ControlFlow<()> {
        let lengths = std::iter::successors(Some(20), |length: &usize| {
            Some((length * 7 / 5).min(1 << 16))
        });
        let mut search = Self {
            packer: Packer::default(),
            list_lengths: lengths.take(clues + 1).collect(),
        };
        let mut lists = vec![SetList::default(); clues + 1];
        search.visit(context, &mut lists, Cells::EMPTY, context.pool.all_cells)
    }

    /// Covers the puzzles that add `live` cells to `clues`. `lists` starts with the sets
    /// that `clues` miss, and has one more list for each clue that may be added.
    fn visit<S: Simd, const W: usize>(
        &mut self,
        context: &mut Context<S, W>,
        lists: &mut [SetList<W>],
        clues: Cells<W>,
        live: Cells<W>,
    ) -> ControlFlow<()> {
        let simd = context.simd;
        simd.run(
            #[inline(always)]
            || {
                let Some((sets, deeper)) = lists.split_first_mut() else {
                    return ControlFlow::Continue(());
                };
                let left = deeper.len();
                context.count_nodes(1)?;
                if sets.is_empty() {
                    sets.keep_unhit(
                        simd,
                        &context.pool.sets,
                        clues,
                        live,
                        self.list_lengths[left],
                    );
                }
                if sets.is_empty() {
                    let Some(set) = context.new_set(clues)? else {
                        return context.report(Some(clues));
                    };
                    sets.push(set & live);
                }
                let Some((mut live, smallest)) = self.packer.narrow(simd, sets, live, left) else {
                    return ControlFlow::Continue(());
                };
                // Some cell of `smallest` is a clue. Each branch covers the puzzles whose first such cell is its own.
                for cell in by_degree(simd, sets, live, smallest) {
                    let cell = Cells::single(cell);
                    live -= cell;
                    deeper[0].keep_unhit(simd, sets, cell, live, self.list_lengths[left - 1]);
                    self.visit(context, deeper, clues | cell, live)?;
                }
                ControlFlow::Continue(())
            },
        )
    }
}
