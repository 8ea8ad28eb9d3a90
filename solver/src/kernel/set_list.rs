//! A list of cell sets, laid out so that a kernel handles sixteen at a time.

use std::ops::Range;

use super::{LANES, Simd};
use crate::cells::Cells;

/// Word `w` of every set lies in one array. A whole vector of padding follows the last set.
/// Padding has every bit set, so it meets any set that is not empty.
#[derive(Clone)]
pub(crate) struct SetList<const W: usize> {
    /// Invariant: each has the same length, at least `len + LANES`.
    words: [Vec<u32>; W],
    len: usize,
}

const PADDING: u32 = u32::MAX;

impl<const W: usize> Default for SetList<W> {
    fn default() -> Self {
        Self {
            words: std::array::from_fn(|_| vec![PADDING; LANES]),
            len: 0,
        }
    }
}

impl<const W: usize> SetList<W> {
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    #[inline(always)]
    pub fn get(&self, index: usize) -> Cells<W> {
        assert!(index < self.len);
        // SAFETY: every array is longer than `len`.
        Cells(std::array::from_fn(|word| unsafe {
            *self.words[word].get_unchecked(index)
        }))
    }

    #[inline(always)]
    pub fn iter(&self) -> impl Iterator<Item = Cells<W>> {
        (0..self.len).map(|index| self.get(index))
    }

    /// The set at each lane's position, or padding if that is past the end.
    #[inline(always)]
    pub fn gather<S: Simd>(&self, simd: S, positions: S::Vector) -> [S::Vector; W] {
        let positions = simd.store(simd.min(positions, simd.splat(self.len as u32)));
        let mut block = [simd.splat(0); W];
        for (vector, words) in block.iter_mut().zip(&self.words) {
            // SAFETY: every array is longer than `len`.
            *vector = simd.load(&positions.map(|it| unsafe { *words.get_unchecked(it as usize) }));
        }
        block
    }

    /// The sets at these positions, as far as there are any.
    #[inline(always)]
    pub fn part(&self, positions: Range<usize>) -> impl DoubleEndedIterator<Item = Cells<W>> {
        (positions.start..positions.end.min(self.len)).map(|index| self.get(index))
    }

    #[inline(always)]
    pub fn push(&mut self, set: Cells<W>) {
        self.make_room(self.len + 1);
        for (words, word) in self.words.iter_mut().zip(set.0) {
            words[self.len] = word;
            words[self.len + LANES] = PADDING;
        }
        self.len += 1;
    }

    #[inline(always)]
    fn make_room(&mut self, sets: usize) {
        if self.words[0].len() < sets + LANES {
            self.grow(sets + LANES);
        }
    }

    #[cold]
    fn grow(&mut self, length: usize) {
        for words in &mut self.words {
            words.resize(length * 2, PADDING);
        }
    }

    /// The sets sixteen at a time, as one vector a word. The last block ends in padding.
    #[inline(always)]
    pub fn blocks<S: Simd>(&self, simd: S) -> Blocks<'_, S, W> {
        let starts = std::array::from_fn(|word| self.words[word].as_ptr());
        Blocks {
            simd,
            starts,
            next: 0,
            len: self.len,
            list: std::marker::PhantomData,
        }
    }

    /// Becomes the sets of `source` that miss `hit`, cut down to the `live` cells of their last `W`
    /// words. Stops after the first block that brings the length to `enough`.
    #[inline(always)]
    pub fn keep_unhit<S: Simd, const V: usize>(
        &mut self,
        simd: S,
        source: &SetList<V>,
        hit: Cells<V>,
        live: Cells<W>,
        enough: usize,
    ) {
        self.make_room(source.len);
        let starts: [*mut u32; W] = std::array::from_fn(|word| self.words[word].as_mut_ptr());
        let mut len = 0;
        let mut left = source.len;
        for block in source.blocks(simd) {
            let real = if left >= LANES {
                u16::MAX
            } else {
                (1 << left) - 1
            };
            let unhit = simd.zero_lanes(overlap(simd, block, hit)) & real;
            for word in 0..W {
                // SAFETY: `len` never passes `source.len`, and there is room for a vector after that.
                let out = unsafe { &mut *starts[word].add(len).cast() };
                simd.compress(
                    simd.and(block[V - W + word], simd.splat(live.0[word])),
                    unhit,
                    out,
                );
            }
            len += unhit.count_ones() as usize;
            left = left.wrapping_sub(LANES);
            if len >= enough {
                break;
            }
        }
        for start in starts {
            // SAFETY: as above.
            unsafe { *start.add(len).cast() = simd.store(simd.splat(PADDING)) };
        }
        self.len = len;
    }

    /// Whether a set lies wholly within `cells`, which must leave out some cell.
    #[inline(always)]
    pub fn any_inside<S: Simd>(&self, simd: S, cells: Cells<W>) -> bool {
        let outside = Cells([PADDING; W]) - cells;
        let mut least = simd.splat(1);
        for block in self.blocks(simd) {
            least = simd.min(least, overlap(simd, block, outside));
        }
        simd.zero_lanes(least) != 0
    }
}

impl<const W: usize> FromIterator<Cells<W>> for SetList<W> {
    fn from_iter<I: IntoIterator<Item = Cells<W>>>(sets: I) -> Self {
        let mut list = Self::default();
        sets.into_iter().for_each(|set| list.push(set));
        list
    }
}

pub(crate) struct Blocks<'a, S, const W: usize> {
    simd: S,
    starts: [*const u32; W],
    next: usize,
    len: usize,
    list: std::marker::PhantomData<&'a SetList<W>>,
}

impl<S: Simd, const W: usize> Iterator for Blocks<'_, S, W> {
    type Item = [S::Vector; W];

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        if self.next >= self.len {
            return None;
        }
        let mut block = [self.simd.splat(0); W];
        for (vector, start) in block.iter_mut().zip(self.starts) {
            // SAFETY: `next` is below the list's length, and a vector of padding follows that.
            *vector = self.simd.load(unsafe { &*start.add(self.next).cast() });
        }
        self.next += LANES;
        Some(block)
    }
}

/// Zero in the lanes whose set misses `cells`.
#[inline(always)]
pub(crate) fn overlap<S: Simd, const W: usize>(
    simd: S,
    block: [S::Vector; W],
    cells: Cells<W>,
) -> S::Vector {
    let mut any = simd.splat(0);
    for (words, word) in block.into_iter().zip(cells.0) {
        any = simd.or(any, simd.and(words, simd.splat(word)));
    }
    any
}
