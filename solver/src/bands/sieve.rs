//! Quick proofs that fronts cannot be completed, many fronts at a time.
//!
//! A front's unhit pairs use up clues of the last band. The others are *spare*. A *start* is a front
//! with a few spare clues chosen in the last band, and the live cells that may join them.

use std::ops::Range;

use super::minirows::Minirows;
use super::sets::Sets;
use super::view::BAND;
use crate::cells::Cells;
use crate::kernel::{
    Columns, LANES, NO_SET, SLICED, SetList, Simd, Slices, blocks_of, overlap, transpose,
};

/// Most starts end at one of the first sets, so those that remain close ranks after this many.
const STAGES: [Range<usize>; 4] = [0..32, 32..96, 96..256, 256..usize::MAX];

#[derive(Default)]
pub(super) struct Sieve {
    /// The starts that remain: the front's two words, its unhit pairs, the chosen cells and the live cells.
    pub survivors: Columns<5>,
    /// The sets of each kind that some front of the batch may miss.
    pub others: SetList<4>,
    pairs: SetList<3>,
    fronts: Box<[Slices; 2]>,
    /// Starts with two or more clues to spare, as in `survivors`.
    loose: Columns<5>,
    /// Starts with fewer: the front's two words, its unhit pairs, the chosen and the critical
    /// cells, and the cells and the forks that may take the spare clue.
    tight: Columns<6>,
    unsorted: Columns<5>,
    still_tight: Columns<6>,
}

impl Sieve {
    /// Every way to bring a front of the batch to `clues` clues with `live` cells, and to hit all sets, is below a survivor.
    #[inline(always)]
    pub fn sift<S: Simd>(
        &mut self,
        simd: S,
        sets: &Sets,
        fronts: &Columns<2>,
        batch: Range<usize>,
        live: u32,
        clues: usize,
    ) {
        let in_all = |word| {
            fronts.column(word)[batch.clone()]
                .iter()
                .fold(u32::MAX, |all, clues| all & clues)
        };
        let [first, second] = [in_all(0), in_all(1)];
        let (pairs, others) = (Cells([first, second, 0]), Cells([0, first, second, 0]));
        self.pairs
            .keep_unhit(simd, &sets.pairs, pairs, Cells([u32::MAX; 3]), usize::MAX);
        self.others.keep_unhit(
            simd,
            &sets.small_others,
            others,
            Cells([u32::MAX; 4]),
            usize::MAX,
        );
        self.survivors.clear();
        self.unsorted.clear();
        for start in batch.clone().step_by(SLICED) {
            self.count_pairs(
                simd,
                fronts,
                start..batch.end.min(start + SLICED),
                live,
                clues,
            );
        }
        self.tight.clear();
        while self.unsorted.len() > 0 {
            self.sort_starts(simd, clues);
            self.spend_a_clue(simd);
        }
        for stage in STAGES {
            self.test_tight(simd, stage);
        }
        for start in self.tight.starts() {
            let ([first, second, thirds, reach, cells, forks], real) =
                self.tight.block(simd, start);
            let minirows = Minirows::new(simd, thirds);
            let chosen = simd.and_not(reach, minirows.critical_cells());
            let open = simd.or(
                minirows.critical_cells(),
                simd.or(cells, minirows.cells_of(forks)),
            );
            let open = simd.and(open, simd.splat(live));
            self.survivors
                .append(simd, [first, second, thirds, chosen, open], real);
        }
    }

    /// Finds the unhit pairs of up to [`SLICED`] fronts. A front that has enough clues left for them becomes a start.
    #[inline(always)]
    fn count_pairs<S: Simd>(
        &mut self,
        simd: S,
        fronts: &Columns<2>,
        batch: Range<usize>,
        live: u32,
        clues: usize,
    ) {
        let zero = simd.splat(0);
        for (word, slices) in self.fronts.iter_mut().enumerate() {
            let mut words = [zero; 32];
            for (vector, (start, _)) in words.iter_mut().zip(blocks_of(batch.clone())) {
                *vector = fronts.block(simd, start).0[word];
            }
            slices.fill(simd, &mut words);
        }
        let mut hit = [simd.splat(u32::MAX); 32];
        for Cells([first, second, third]) in self.pairs.iter() {
            let by = simd.or(
                self.fronts[0].meeting(simd, first),
                self.fronts[1].meeting(simd, second),
            );
            let pair = &mut hit[third.trailing_zeros() as usize % 32];
            *pair = simd.and(*pair, by);
        }
        transpose(simd, &mut hit);
        for (&hit, (start, real)) in hit.iter().zip(blocks_of(batch)) {
            let [first, second] = fronts.block(simd, start).0;
            let start = [
                first,
                second,
                simd.and_not(simd.splat(BAND), hit),
                zero,
                simd.splat(live),
            ];
            let enough = !simd.zero_lanes(room(simd, start, clues));
            self.unsorted.append(simd, start, real & enough);
        }
    }

    /// Sorts new starts into loose and tight ones.
    #[inline(always)]
    fn sort_starts<S: Simd>(&mut self, simd: S, clues: usize) {
        self.loose.clear();
        for index in self.unsorted.starts() {
            let (start @ [first, second, thirds, chosen, live], real) =
                self.unsorted.block(simd, index);
            let (zero, one) = (simd.splat(0), simd.splat(1));
            let spare = simd.sub(room(simd, start, clues), one);
            let is_tight = simd.zero_lanes(simd.and_not(spare, one));
            let minirows = Minirows::new(simd, thirds);
            let reach = simd.or(chosen, minirows.critical_cells());
            let cells = simd.or(simd.if_zero(spare, zero, live), simd.splat(NO_SET));
            let forks = simd.if_zero(spare, zero, minirows.forks());
            self.tight.append(
                simd,
                [first, second, thirds, reach, cells, forks],
                real & is_tight,
            );
            self.loose.append(simd, start, real & !is_tight);
        }
        self.unsorted.clear();
    }

    /// Branches each loose start on an unhit set that avoids its pairs. That clue hits no pair, so it is a spare one.
    #[inline(always)]
    fn spend_a_clue<S: Simd>(&mut self, simd: S) {
        for index in self.loose.starts() {
            let (start @ [first, second, thirds, chosen, mut live], real) =
                self.loose.block(simd, index);
            let reach = simd.or(chosen, Minirows::new(simd, thirds).paired_cells());
            let (mut cells, found) = first_unhit(simd, &self.others, [first, second, reach], real);
            self.survivors.append(simd, start, real & !found);
            cells = simd.and(cells, live);
            loop {
                let lanes = found & !simd.zero_lanes(cells);
                if lanes == 0 {
                    break;
                }
                let cell = simd.and(cells, simd.sub(simd.splat(0), cells));
                (cells, live) = (simd.and_not(cells, cell), simd.and_not(live, cell));
                let child = [first, second, thirds, simd.or(chosen, cell), live];
                self.unsorted.append(simd, child, lanes);
            }
        }
    }

    /// Drops the tight starts that cannot hit the sets that avoid their critical cells.
    ///
    /// With no clue to spare, each minirow has just the clues that it needs, so all are critical cells. With one, either
    /// a single clue is not critical, and it must be in all such sets, or a fork has its two other cells, and all must meet it.
    #[inline(always)]
    fn test_tight<S: Simd>(&mut self, simd: S, stage: Range<usize>) {
        self.still_tight.clear();
        for index in self.tight.starts() {
            let ([first, second, thirds, reach, mut cells, mut forks], real) =
                self.tight.block(simd, index);
            for Cells([minirows, set @ ..]) in self.others.part(stage.clone()) {
                let hit = overlap(simd, [first, second, reach], Cells(set));
                cells = simd.if_zero(hit, simd.and(cells, simd.splat(set[2])), cells);
                forks = simd.if_zero(hit, simd.and(forks, simd.splat(minirows)), forks);
            }
            let possible = !simd.zero_lanes(simd.or(cells, forks));
            self.still_tight.append(
                simd,
                [first, second, thirds, reach, cells, forks],
                real & possible,
            );
        }
        std::mem::swap(&mut self.tight, &mut self.still_tight);
    }
}

/// One more than the clues that a start has to spare, or zero if it has too few.
#[inline(always)]
fn room<S: Simd>(
    simd: S,
    [first, second, thirds, chosen, _]: [S::Vector; 5],
    clues: usize,
) -> S::Vector {
    let mut used = Minirows::new(simd, thirds).clues_needed();
    for word in [first, second, chosen] {
        used = simd.add(used, simd.count_ones(word));
    }
    let limit = simd.splat(clues as u32 + 1);
    simd.sub(limit, simd.min(used, limit))
}

/// For each of these lanes, the last band's cells of the first set that misses `cells`; and the lanes that have one.
#[inline(always)]
fn first_unhit<S: Simd>(
    simd: S,
    sets: &SetList<4>,
    cells: [S::Vector; 3],
    lanes: u16,
) -> (S::Vector, u16) {
    let mut found = simd.splat(0);
    for start in (0..sets.len()).step_by(2 * LANES) {
        let mut in_stretch = simd.splat(0);
        for Cells([_, set @ ..]) in sets.part(start..start + 2 * LANES).rev() {
            in_stretch = simd.if_zero(
                overlap(simd, cells, Cells(set)),
                simd.splat(set[2]),
                in_stretch,
            );
        }
        found = simd.if_zero(found, in_stretch, found);
        if simd.zero_lanes(found) & lanes == 0 {
            break;
        }
    }
    (found, lanes & !simd.zero_lanes(found))
}
