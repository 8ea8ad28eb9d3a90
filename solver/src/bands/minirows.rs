//! What a front's unhit pairs demand of the last band, sixteen fronts at a time.

use super::view::MINIROW_STARTS;
use crate::kernel::Simd;

/// The minirows with at least one, at least two, and three unhit pairs, each marked at its first cell.
pub(super) struct Minirows<S: Simd> {
    simd: S,
    thirds: S::Vector,
    one: S::Vector,
    two: S::Vector,
    three: S::Vector,
}

impl<S: Simd> Minirows<S> {
    /// The unhit pairs are named by their minirows' third cells.
    #[inline(always)]
    pub fn new(simd: S, thirds: S::Vector) -> Self {
        let starts = simd.splat(MINIROW_STARTS);
        let a = simd.and(thirds, starts);
        let b = simd.and(simd.shift_right(thirds, simd.splat(1)), starts);
        let c = simd.and(simd.shift_right(thirds, simd.splat(2)), starts);
        let (either, both) = (simd.or(a, b), simd.and(a, b));
        Self {
            simd,
            thirds,
            one: simd.or(either, c),
            two: simd.or(both, simd.and(either, c)),
            three: simd.and(both, c),
        }
    }

    /// A minirow with an unhit pair needs a clue, and two if all three pairs are unhit, as no cell is in all three.
    #[inline(always)]
    pub fn clues_needed(&self) -> S::Vector {
        let simd = self.simd;
        simd.add(simd.count_ones(self.one), simd.count_ones(self.three))
    }

    /// The cells of the unhit pairs.
    #[inline(always)]
    pub fn paired_cells(&self) -> S::Vector {
        self.simd.or(self.in_all_pairs(), self.cells_of(self.two))
    }

    /// Where the clues of a minirow lie if it has just as many as it needs.
    #[inline(always)]
    pub fn critical_cells(&self) -> S::Vector {
        self.simd.or(self.in_all_pairs(), self.cells_of(self.three))
    }

    /// The minirows with just two unhit pairs.
    #[inline(always)]
    pub fn forks(&self) -> S::Vector {
        self.simd.and_not(self.two, self.three)
    }

    #[inline(always)]
    pub fn cells_of(&self, starts: S::Vector) -> S::Vector {
        self.simd.sub(self.simd.shift_left(starts, 3), starts)
    }

    #[inline(always)]
    fn in_all_pairs(&self) -> S::Vector {
        self.simd.and_not(self.cells_of(self.one), self.thirds)
    }
}
