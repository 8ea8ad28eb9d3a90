//! The grid seen with one band or stack last.

use crate::cells::Cells;

pub(super) const BAND: u32 = (1 << 27) - 1;
/// The first cell of each minirow, the three cells that a row shares with a box.
pub(super) const MINIROW_STARTS: u32 = 0o111_111_111;

/// Which band or stack comes last. In a view, words 0 and 1 are the *front* and word 2 is the *last band*.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct View {
    pub transposed: bool,
    pub last: usize,
}

impl View {
    pub fn index(self) -> usize {
        3 * usize::from(self.transposed) + self.last
    }

    /// The band or stack of the grid that a word holds.
    pub fn band_of(self, word: usize) -> usize {
        (self.last + 1 + word) % 3
    }

    pub fn look(self, cells: Cells<3>) -> Cells<3> {
        let cells = self.transpose(cells);
        Cells(std::array::from_fn(|word| cells.0[self.band_of(word)]))
    }

    pub fn restore(self, cells: Cells<3>) -> Cells<3> {
        self.transpose(Cells(std::array::from_fn(|band| {
            cells.0[(band + 2 - self.last) % 3]
        })))
    }

    fn transpose(self, cells: Cells<3>) -> Cells<3> {
        if !self.transposed {
            return cells;
        }
        let all = cells
            .iter()
            .fold(0u128, |all, cell| all | 1 << (cell % 9 * 9 + cell / 9));
        Cells([0, 27, 54].map(|shift| (all >> shift) as u32 & BAND))
    }
}

/// The other cells of a cell's minirow.
#[inline(always)]
pub(super) fn rest_of_minirow(position: usize) -> u32 {
    7 << (position / 3 * 3) & !(1 << position)
}
