//! The exact search of the last band, for one front that the sieve let through.

use std::ops::ControlFlow;

use super::sets::Sets;
use super::view::{BAND, View, rest_of_minirow};
use crate::branching::Packer;
use crate::cells::{Cells, bits};
use crate::engine::Context;
use crate::kernel::{LANES, SetList, Simd};

/// The search starts from about this many of a front's unhit sets, and goes back for more when it has hit them all.
const FIRST_SETS: usize = 64;

/// A front, and what is known of it.
pub(super) struct Candidate<'a> {
    pub view: View,
    pub front: Cells<2>,
    /// Its unhit pairs, named by their minirows' third cells.
    pub thirds: u32,
    /// The other small sets that it may miss.
    pub likely: &'a SetList<4>,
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
    /// By the clues left, sets that the clues miss, cut down to the last band.
    unhit: Vec<SetList<1>>,
    /// The clues left at the root.
    top: usize,
    /// The cells that the sieve has ruled out there.
    dead: u32,
}

impl LastBand {
    /// Reports the puzzles that add `chosen`, and at most `left` of the `live` cells of the last band, to the front.
    #[inline(always)]
    pub fn complete<S: Simd>(
        &mut self,
        context: &mut Context<S, 3>,
        candidate: &Candidate,
        chosen: Cells<1>,
        live: Cells<1>,
        left: usize,
    ) -> ControlFlow<()> {
        if self.unhit.len() <= left {
            self.unhit.resize_with(left + 1, SetList::default);
        }
        (self.top, self.dead) = (left, BAND & !live.0[0]);
        let Cells([first, second]) = candidate.front;
        let clues = Cells([0, first, second, chosen.0[0]]);
        self.unhit[left].keep_unhit(context.simd, candidate.likely, clues, live, FIRST_SETS);
        for third in bits(candidate.thirds) {
            self.unhit[left].push(Cells([rest_of_minirow(third)]));
        }
        self.visit(context, candidate, chosen, live, left)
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
                context.count_nodes(1)?;
                let Cells([first, second]) = candidate.front;
                if self.unhit[left].is_empty() {
                    let clues = Cells([0, first, second, clues.0[0]]);
                    self.unhit[left].keep_unhit(simd, candidate.likely, clues, live, LANES);
                }
                if self.unhit[left].is_empty() {
                    self.unhit[left].keep_unhit(
                        simd,
                        &candidate.sets.others,
                        Cells([first, second, clues.0[0]]),
                        live,
                        LANES,
                    );
                }
                if self.unhit[left].is_empty() {
                    let puzzle = candidate.with(clues.0[0]);
                    // A set that avoids the dead cells too has few in the last band, and so ends more fronts.
                    let mut set = None;
                    if left == 0 {
                        set = candidate.new_set(context, candidate.with(clues.0[0] | self.dead))?;
                    }
                    if set.is_none() {
                        set = candidate.new_set(context, puzzle)?;
                    }
                    let Some(set) = set else {
                        return context.report(Some(puzzle));
                    };
                    // Every node on the path misses it too. If the set lies in the front, this part is empty and ends them all.
                    let part = Cells([candidate.view.look(set).0[2]]);
                    self.unhit[left..=self.top]
                        .iter_mut()
                        .for_each(|unhit| unhit.push(part));
                }
                let Some((mut live, packing)) =
                    self.packer.narrow(simd, &self.unhit[left], live, left)
                else {
                    return ControlFlow::Continue(());
                };
                for cell in packing.smallest.iter().map(Cells::single) {
                    live -= cell;
                    let (below, above) = self.unhit.split_at_mut(left);
                    below[left - 1].keep_unhit(simd, &above[0], cell, live, usize::MAX);
                    self.visit(context, candidate, clues | cell, live, left - 1)?;
                }
                ControlFlow::Continue(())
            },
        )
    }
}
