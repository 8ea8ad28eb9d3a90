//! Quick proofs that fronts cannot be completed, sixteen fronts at a time.

use std::ops::Range;

use super::sets::Sets;
use super::view::MINIROW_STARTS;
use crate::cells::Cells;
use crate::kernel::{Columns, LANES, SetList, Simd, overlap};

#[derive(Default)]
pub(super) struct Sieve {
    /// The fronts that remain, each with its unhit pairs, named by their minirows' third cells.
    pub survivors: Columns<3>,
    /// The sets of each kind that some front of the batch may miss.
    pub others: SetList<3>,
    pairs: SetList<3>,
    /// Fronts and their unhit pairs, between the two tests.
    undecided: Columns<3>,
}

impl Sieve {
    /// `batch` must start at a block of `fronts`, and end at one or at their end.
    #[inline(always)]
    pub fn sift<S: Simd>(
        &mut self,
        simd: S,
        sets: &Sets,
        fronts: &Columns<2>,
        batch: Range<usize>,
        clues: usize,
    ) {
        let in_all = |word| {
            fronts.column(word)[batch.clone()]
                .iter()
                .fold(u32::MAX, |all, clues| all & clues)
        };
        let (shared, everything) = (Cells([in_all(0), in_all(1), 0]), Cells([u32::MAX; 3]));
        self.pairs
            .keep_unhit(simd, &sets.pairs, shared, everything, usize::MAX);
        self.others
            .keep_unhit(simd, &sets.small_others, shared, everything, usize::MAX);
        self.undecided.clear();
        for start in batch.step_by(LANES) {
            let (front, real) = fronts.block(simd, start);
            let thirds = unhit_pairs(simd, &self.pairs, front);
            let over_budget = simd.zero_lanes(Minirows::new(simd, thirds).room(simd, front, clues));
            self.undecided
                .append(simd, [front[0], front[1], thirds], real & !over_budget);
        }
        self.survivors.clear();
        for start in self.undecided.starts() {
            let (record @ [first, second, thirds], real) = self.undecided.block(simd, start);
            let refuted = needs_clues_elsewhere(simd, &self.others, [first, second], thirds, clues);
            self.survivors.append(simd, record, real & !refuted);
        }
    }
}

#[inline(always)]
fn unhit_pairs<S: Simd>(simd: S, pairs: &SetList<3>, front: [S::Vector; 2]) -> S::Vector {
    let mut thirds = simd.splat(0);
    for Cells([first, second, third]) in pairs.iter() {
        let hit = overlap(simd, front, Cells([first, second]));
        thirds = simd.if_zero(hit, simd.or(thirds, simd.splat(third)), thirds);
    }
    thirds
}

/// The minirows with at least one, at least two, and three unhit pairs, each marked at its first cell.
struct Minirows<S: Simd> {
    one: S::Vector,
    two: S::Vector,
    three: S::Vector,
}

impl<S: Simd> Minirows<S> {
    #[inline(always)]
    fn new(simd: S, thirds: S::Vector) -> Self {
        let starts = simd.splat(MINIROW_STARTS);
        let a = simd.and(thirds, starts);
        let b = simd.and(simd.shift_right(thirds, simd.splat(1)), starts);
        let c = simd.and(simd.shift_right(thirds, simd.splat(2)), starts);
        let (either, both) = (simd.or(a, b), simd.and(a, b));
        Self {
            one: simd.or(either, c),
            two: simd.or(both, simd.and(either, c)),
            three: simd.and(both, c),
        }
    }

    /// One more than the clues to spare, or zero if there are too few.
    ///
    /// A minirow with an unhit pair needs a clue, and two if all three pairs are unhit, as no cell is in all three.
    #[inline(always)]
    fn room(&self, simd: S, front: [S::Vector; 2], clues: usize) -> S::Vector {
        let given = simd.add(simd.count_ones(front[0]), simd.count_ones(front[1]));
        let needed = simd.add(simd.count_ones(self.one), simd.count_ones(self.three));
        let limit = simd.splat(clues as u32 + 1);
        simd.sub(limit, simd.min(simd.add(given, needed), limit))
    }
}

#[inline(always)]
fn whole_minirows<S: Simd>(simd: S, starts: S::Vector) -> S::Vector {
    let twice = simd.add(starts, starts);
    simd.or(simd.or(starts, twice), simd.add(twice, twice))
}

/// The lanes whose spare clues, if they are fewer than two, cannot hit the sets that avoid the pairs.
///
/// With none to spare, each minirow has just the clues it needs, so every clue is a *critical* cell: one
/// in all of the minirow's unhit pairs, or any if there are three. A set without a critical cell stays unhit.
/// With one to spare, at most one clue lies outside the pairs, and it must be in every set that avoids them.
#[inline(always)]
fn needs_clues_elsewhere<S: Simd>(
    simd: S,
    others: &SetList<3>,
    front: [S::Vector; 2],
    thirds: S::Vector,
    clues: usize,
) -> u16 {
    let minirows = Minirows::new(simd, thirds);
    let spare = simd.sub(minirows.room(simd, front, clues), simd.splat(1));
    let in_all_pairs = simd.and_not(whole_minirows(simd, minirows.one), thirds);
    let reach = simd.or(
        in_all_pairs,
        whole_minirows(simd, simd.if_zero(spare, minirows.three, minirows.two)),
    );
    let mut common = simd.splat(u32::MAX);
    for set in others.iter() {
        let hit = overlap(simd, [front[0], front[1], reach], set);
        common = simd.if_zero(hit, simd.and(common, simd.splat(set.0[2])), common);
    }
    let some_set = !simd.zero_lanes(simd.add(common, simd.splat(1)));
    simd.zero_lanes(spare) & some_set
        | simd.zero_lanes(simd.sub(spare, simd.splat(1))) & simd.zero_lanes(common)
}
