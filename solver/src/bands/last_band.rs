//! The exact search of the last band, for one front that the sieve let through.

use std::ops::ControlFlow;

use super::sets::Sets;
use super::view::{BAND, View, rest_of_minirow};
use crate::branching::Packer;
use crate::cells::{Cells, bits};
use crate::engine::Context;
use crate::kernel::{LANES, SetList, Simd};

/// A front, and what is known of it.
pub(super) struct Candidate<'a> {
    pub view: View,
    pub front: Cells<2>,
    /// Its unhit pairs, named by their minirows' third cells.
    pub thirds: u32,
    /// The other small sets that it may miss.
    pub likely: &'a SetList<3>,
    pub sets: &'a Sets,
}

impl Candidate<'_> {
    fn with(&self, last: u32) -> Cells<3> {
        self.view
            .restore(Cells([self.front.0[0], self.front.0[1], last]))
    }

    /// A set that the clues miss: one learnt since the batch began, or else one from the Sudoku solver.
    #[inline(always)]
    fn new_set<S: Simd>(
        &self,
        context: &mut Context<S, 3>,
        clues: Cells<3>,
    ) -> ControlFlow<(), Option<Cells<3>>> {
        let pool = &context.pool.sets;
        let recent = (self.sets.absorbed..pool.len())
            .map(|index| pool.get(index))
            .find(|set| set.misses(clues));
        if recent.is_some() {
            ControlFlow::Continue(recent)
        } else {
            context.new_set(clues)
        }
    }

    /// Looks for sets in the front and for more unhit pairs, which let the sieve stop later fronts.
    /// Returns whether it can still be completed.
    pub fn study<S: Simd>(&self, context: &mut Context<S, 3>) -> ControlFlow<(), bool> {
        if self.new_set(context, self.with(BAND))?.is_some() {
            return ControlFlow::Continue(false);
        }
        for third in bits(BAND & !self.thirds) {
            self.new_set(context, self.with(BAND & !rest_of_minirow(third)))?;
        }
        ControlFlow::Continue(true)
    }
}

#[derive(Default)]
pub(super) struct LastBand {
    packer: Packer,
    /// By depth, the sets that the clues miss, cut down to the last band.
    unhit: Vec<SetList<1>>,
}

impl LastBand {
    /// Reports the puzzles that add at most `left` of the `live` cells of the last band to the front.
    #[inline(always)]
    pub fn complete<S: Simd>(
        &mut self,
        context: &mut Context<S, 3>,
        candidate: &Candidate,
        live: Cells<1>,
        left: usize,
    ) -> ControlFlow<()> {
        if self.unhit.len() <= left {
            self.unhit.resize_with(left + 1, SetList::default);
        }
        let Cells([first, second]) = candidate.front;
        self.unhit[0].keep_unhit(
            context.simd,
            candidate.likely,
            Cells([first, second, 0]),
            live,
            usize::MAX,
        );
        for third in bits(candidate.thirds) {
            self.unhit[0].push(Cells([rest_of_minirow(third)]));
        }
        self.visit(context, candidate, Cells::EMPTY, live, left)
    }

    fn visit<S: Simd>(
        &mut self,
        context: &mut Context<S, 3>,
        candidate: &Candidate,
        clues: Cells<1>,
        live: Cells<1>,
        left: usize,
    ) -> ControlFlow<()> {
        let simd = context.simd;
        simd.run(
            #[inline(always)]
            || {
                let depth = clues.len();
                context.count_nodes(1)?;
                if self.unhit[depth].is_empty() {
                    let Cells([first, second]) = candidate.front;
                    self.unhit[depth].keep_unhit(
                        simd,
                        &candidate.sets.others,
                        Cells([first, second, clues.0[0]]),
                        live,
                        LANES,
                    );
                }
                if self.unhit[depth].is_empty() {
                    let puzzle = candidate.with(clues.0[0]);
                    let Some(set) = candidate.new_set(context, puzzle)? else {
                        return context.report(Some(puzzle));
                    };
                    // Every node on the path misses it too. If the set lies in the front, this part is empty and ends them all.
                    let part = Cells([candidate.view.look(set).0[2]]);
                    self.unhit[..=depth]
                        .iter_mut()
                        .for_each(|unhit| unhit.push(part));
                }
                let Some((mut live, packing)) =
                    self.packer.narrow(simd, &self.unhit[depth], live, left)
                else {
                    return ControlFlow::Continue(());
                };
                for cell in packing.smallest.iter().map(Cells::single) {
                    live -= cell;
                    let (above, below) = self.unhit.split_at_mut(depth + 1);
                    below[0].keep_unhit(simd, &above[depth], cell, live, usize::MAX);
                    self.visit(context, candidate, clues | cell, live, left - 1)?;
                }
                ControlFlow::Continue(())
            },
        )
    }
}
