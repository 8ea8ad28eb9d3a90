//! A batch of search nodes, one to a lane.

use std::ops::Range;

use super::{LANES, Simd};

/// Records of `N` words, stored word by word.
#[derive(Clone)]
pub(crate) struct Columns<const N: usize> {
    /// Invariant: each has the same length, at least `len + LANES`.
    words: [Vec<u32>; N],
    len: usize,
}

impl<const N: usize> Default for Columns<N> {
    fn default() -> Self {
        Self {
            words: std::array::from_fn(|_| vec![0; LANES]),
            len: 0,
        }
    }
}

impl<const N: usize> Columns<N> {
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    pub fn clear(&mut self) {
        self.len = 0;
    }

    #[inline(always)]
    pub fn get(&self, index: usize) -> [u32; N] {
        assert!(index < self.len);
        // SAFETY: every array is longer than `len`.
        std::array::from_fn(|word| unsafe { *self.words[word].get_unchecked(index) })
    }

    #[inline(always)]
    pub fn column(&self, word: usize) -> &[u32] {
        &self.words[word][..self.len]
    }

    #[inline(always)]
    pub fn push(&mut self, record: [u32; N]) {
        if self.words[0].len() < self.len + 2 * LANES {
            self.grow();
        }
        for (words, word) in self.words.iter_mut().zip(record) {
            words[self.len] = word;
        }
        self.len += 1;
    }

    /// Appends the records in the chosen lanes.
    #[inline(always)]
    pub fn append<S: Simd>(&mut self, simd: S, records: [S::Vector; N], chosen: u16) {
        let len = self.len;
        if self.words[0].len() < len + 2 * LANES {
            self.grow();
        }
        for (words, vector) in self.words.iter_mut().zip(records) {
            // SAFETY: the invariant leaves room for a vector.
            simd.compress(vector, chosen, unsafe {
                &mut *words.as_mut_ptr().add(len).cast()
            });
        }
        self.len = len + chosen.count_ones() as usize;
    }

    #[cold]
    fn grow(&mut self) {
        for words in &mut self.words {
            // The capacity still doubles, but memory that is not yet needed stays untouched.
            words.resize(self.len + 64 * LANES, 0);
        }
    }

    /// The first record of each block of sixteen.
    #[inline(always)]
    pub fn starts(&self) -> impl Iterator<Item = usize> + use<N> {
        (0..self.len.div_ceil(LANES)).map(|block| block * LANES)
    }

    /// The records from `start` on, and the lanes that hold one. The other lanes are unspecified.
    #[inline(always)]
    pub fn block<S: Simd>(&self, simd: S, start: usize) -> ([S::Vector; N], u16) {
        assert!(start < self.len);
        let mut block = [simd.splat(0); N];
        for (vector, words) in block.iter_mut().zip(&self.words) {
            // SAFETY: `start` is below `len`, and the invariant leaves a vector after that.
            *vector = simd.load(unsafe { &*words.as_ptr().add(start).cast() });
        }
        (block, u16::MAX >> LANES.saturating_sub(self.len - start))
    }
}

/// Cuts a range of records into blocks: the first record of each, and the lanes that are in the range.
#[inline(always)]
pub(crate) fn blocks_of(
    Range { mut start, end }: Range<usize>,
) -> impl Iterator<Item = (usize, u16)> {
    std::iter::from_fn(move || {
        let block = (start < end).then(|| (start, u16::MAX >> LANES.saturating_sub(end - start)));
        start += LANES;
        block
    })
}
