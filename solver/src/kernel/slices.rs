//! Hundreds of sets of cells at once, one to a bit.

use super::{LANES, Simd};

/// The sets that fit in the bits of a vector.
pub(crate) const SLICED: usize = 32 * LANES;
/// The groups of four cells in a word.
const GROUPS: usize = 7;

/// In each lane, bit `j` of vector `i` and bit `i` of vector `j` change places.
#[inline(always)]
pub(crate) fn transpose<S: Simd>(simd: S, vectors: &mut [S::Vector; 32]) {
    swap_corners::<S, 16>(simd, vectors, 0x0000_ffff);
    swap_corners::<S, 8>(simd, vectors, 0x00ff_00ff);
    swap_corners::<S, 4>(simd, vectors, 0x0f0f_0f0f);
    swap_corners::<S, 2>(simd, vectors, 0x3333_3333);
    swap_corners::<S, 1>(simd, vectors, 0x5555_5555);
}

/// Swaps the two quarters off the diagonal, in each square of twice `HALF` bits.
#[inline(always)]
fn swap_corners<S: Simd, const HALF: usize>(simd: S, vectors: &mut [S::Vector; 32], low: u32) {
    let low = simd.splat(low);
    for pair in 0..16 {
        let index = pair / HALF * 2 * HALF + pair % HALF;
        let (upper, lower) = (vectors[index], vectors[index + HALF]);
        let left = simd.shift_left(lower, HALF as u32);
        let right = simd.shift_right(upper, simd.splat(HALF as u32));
        vectors[index] = simd.or(simd.and(upper, low), simd.and_not(left, low));
        vectors[index + HALF] = simd.or(simd.and(right, low), simd.and_not(lower, low));
    }
}

/// One word, of 27 cells, of each of [`SLICED`] sets. Says which of them meet given cells.
#[derive(Default)]
#[repr(align(64))]
pub(crate) struct Slices {
    /// By group and choice of its cells, the sets that have one of the chosen.
    meeting: [[[u32; LANES]; 16]; GROUPS],
}

impl Slices {
    /// The set in a lane of `words[i]` becomes bit `i` of that lane. `words` is used up.
    #[inline(always)]
    pub fn fill<S: Simd>(&mut self, simd: S, words: &mut [S::Vector; 32]) {
        transpose(simd, words);
        for (meeting, cells) in self.meeting.iter_mut().zip(words.chunks_exact(4)) {
            for choice in 1..16usize {
                let rest = simd.load(&meeting[choice & (choice - 1)]);
                meeting[choice] =
                    simd.store(simd.or(rest, cells[choice.trailing_zeros() as usize]));
            }
        }
    }

    #[inline(always)]
    pub fn meeting<S: Simd>(&self, simd: S, cells: u32) -> S::Vector {
        let mut any = simd.splat(0);
        for (group, meeting) in self.meeting.iter().enumerate() {
            any = simd.or(any, simd.load(&meeting[cells as usize >> (4 * group) & 15]));
        }
        any
    }
}
