//! Sets of cells. Cell `c` is bit `c % 64` of word `c / 64`.

use std::array::from_fn;

#[derive(Clone, Copy)]
pub struct Cells<const W: usize>([u64; W]);

impl<const W: usize> Cells<W> {
    pub const NONE: Self = Self([0; W]);

    pub fn of(cells: &[usize]) -> Self {
        let one = |cell: usize| Self(from_fn(|i| u64::from(cell / 64 == i) << (cell % 64)));
        cells.iter().fold(Self::NONE, |set, &cell| set.or(one(cell)))
    }

    pub fn and(self, other: Self) -> Self {
        Self(from_fn(|i| self.0[i] & other.0[i]))
    }

    pub fn or(self, other: Self) -> Self {
        Self(from_fn(|i| self.0[i] | other.0[i]))
    }

    pub fn without(self, other: Self) -> Self {
        Self(from_fn(|i| self.0[i] & !other.0[i]))
    }

    pub fn meets(self, other: Self) -> bool {
        self.and(other).0.iter().fold(0, |all, word| all | word) != 0
    }

    pub fn count(self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    pub fn first(self) -> Option<Self> {
        let word = self.0.iter().position(|&word| word != 0)?;
        Some(Self::of(&[64 * word + self.0[word].trailing_zeros() as usize]))
    }
}
