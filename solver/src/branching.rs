//! What a node learns from its list of unhit sets: a bound, a set to branch on, and an order of its cells.

use std::array::from_fn;

use crate::cells::Cells;
use crate::kernel::{LANES, SetList, Simd, overlap};

/// Pairwise disjoint sets. Each needs a clue of its own.
#[derive(Clone, Copy)]
pub(crate) struct Packing<const W: usize> {
    pub count: usize,
    pub union: Cells<W>,
    /// A set of the list with the fewest cells.
    pub smallest: Cells<W>,
}

impl<const W: usize> Packing<W> {
    /// The union of the sets besides the smallest. A clue in the smallest hits none of them.
    #[inline(always)]
    pub fn others(&self) -> Cells<W> {
        self.union - self.smallest
    }
}

/// Scratch space for packing.
#[derive(Clone, Default)]
pub(crate) struct Packer {
    /// For each set, its size above its index.
    keys: Vec<[u32; LANES]>,
}

const SPENT: u32 = u32::MAX;
const INDEX: u32 = (1 << 24) - 1;

#[inline(always)]
fn sizes<S: Simd, const W: usize>(simd: S, block: [S::Vector; W], live: Cells<W>) -> S::Vector {
    let mut sizes = simd.splat(0);
    for (word, live) in block.into_iter().zip(live.0) {
        sizes = simd.add(sizes, simd.count_ones(simd.and(word, simd.splat(live))));
    }
    sizes
}

impl Packer {
    /// `None` if `left` of the `live` cells cannot hit all of `sets`. Otherwise the cells that can
    /// still be among them, and a packing.
    ///
    /// Disjoint sets need a clue each. So more than `left` of them are too many, and
    /// exactly `left` of them use up every clue, which leaves none for a cell outside.
    #[inline(always)]
    pub fn narrow<S: Simd, const W: usize>(
        &mut self,
        simd: S,
        sets: &SetList<W>,
        mut live: Cells<W>,
        left: usize,
    ) -> Option<(Cells<W>, Packing<W>)> {
        #[cfg(test)]
        let left = crate::sabotage::clues_left(left);
        loop {
            let packing = self.pack(simd, sets, live, left);
            if packing.count > left {
                return None;
            }
            if packing.count < left || packing.union == live {
                return Some((live, packing));
            }
            live = packing.union;
        }
    }

    /// Orders `cells` so that those in many small sets come first, judging by the head of the list last packed.
    /// A cell is dead once it has been tried, so this order leaves the later branches with the smallest sets.
    #[inline(always)]
    pub fn by_degree<S: Simd, const W: usize>(
        &self,
        simd: S,
        sets: &SetList<W>,
        cells: Cells<W>,
    ) -> impl Iterator<Item = usize> + use<S, W> {
        let mut ranked = simd.splat(SPENT);
        let mut lanes = simd.load(&from_fn(|lane| lane as u32));
        let mut rest = cells.iter();
        for cell in rest.by_ref().take(LANES) {
            let mut degree = simd.splat(0);
            for (keys, block) in self.keys.iter().zip(sets.blocks(simd)).take(4) {
                let size = simd.shift_right(simd.load(keys), simd.splat(24));
                let weight = simd.shift_right(simd.splat(1 << 14), size);
                degree = simd.add(
                    degree,
                    simd.if_zero(
                        overlap(simd, block, Cells::single(cell)),
                        simd.splat(0),
                        weight,
                    ),
                );
            }
            let key = (INDEX - 1 - simd.sum_lanes(degree)) << 8 | cell as u32;
            ranked = simd.if_zero(lanes, simd.splat(key), ranked);
            lanes = simd.add(lanes, simd.splat(u32::MAX));
        }
        Ordered {
            simd,
            keys: ranked,
            rest,
        }
    }

    /// Packs the smallest sets first, and stops once the count passes `limit`. An empty set can
    /// never be hit; it is packed again and again, so it passes any limit. `sets` must not be empty.
    #[inline(always)]
    pub fn pack<S: Simd, const W: usize>(
        &mut self,
        simd: S,
        sets: &SetList<W>,
        live: Cells<W>,
        limit: usize,
    ) -> Packing<W> {
        let blocks = sets.len().div_ceil(LANES);
        if self.keys.len() < blocks {
            self.keys.resize(blocks, [0; LANES]);
        }
        let mut least = simd.splat(SPENT);
        let mut indices = simd.load(&from_fn(|lane| lane as u32));
        for (block, keys) in sets.blocks(simd).zip(&mut self.keys) {
            let key = simd.or(
                simd.shift_left(simd.min(sizes(simd, block, live), simd.splat(255)), 24),
                indices,
            );
            indices = simd.add(indices, simd.splat(LANES as u32));
            least = simd.min(least, key);
            *keys = simd.store(key);
        }
        let smallest = sets.get((simd.smallest_lane(least) & INDEX) as usize) & live;
        let mut packing = Packing {
            count: 1,
            union: smallest,
            smallest,
        };
        while packing.count <= limit {
            least = simd.splat(SPENT);
            for (block, keys) in sets.blocks(simd).zip(&self.keys) {
                let key = simd.min(least, simd.load(keys));
                least = simd.if_zero(overlap(simd, block, packing.union), key, least);
            }
            let key = simd.smallest_lane(least);
            if key == SPENT {
                break;
            }
            packing.count += 1;
            packing.union |= sets.get((key & INDEX) as usize) & live;
        }
        packing
    }
}

/// Up to sixteen ranked cells, then the rest as they come.
struct Ordered<S: Simd, I> {
    simd: S,
    keys: S::Vector,
    rest: I,
}

impl<S: Simd, I: Iterator<Item = usize>> Iterator for Ordered<S, I> {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        let simd = self.simd;
        let key = simd.smallest_lane(self.keys);
        if key == SPENT {
            return self.rest.next();
        }
        self.keys = simd.if_zero(
            simd.add(self.keys, simd.splat(key.wrapping_neg())),
            simd.splat(SPENT),
            self.keys,
        );
        Some((key & 0xff) as usize)
    }
}
