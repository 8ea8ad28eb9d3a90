//! Sets of cells as bit masks.

use std::ops::{BitAnd, BitAndAssign, BitOr, BitOrAssign, Sub, SubAssign};

use minclue_instances::Grid;

/// The words in a set of up to 81 cells, and of up to 256.
pub(crate) const NARROW: usize = 3;
pub(crate) const WIDE: usize = 8;

pub(crate) fn is_narrow(grid: &Grid) -> bool {
    grid.shape().cells() <= 81
}

/// A set of cells in `W` words. With up to three words each holds 27 cells, so
/// that a word is one band of a 9x9 grid.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Cells<const W: usize>(pub [u32; W]);

impl<const W: usize> Cells<W> {
    pub const EMPTY: Self = Self([0; W]);
    const PER_WORD: usize = if W <= NARROW { 27 } else { 32 };

    #[inline(always)]
    pub fn single(cell: usize) -> Self {
        let (word, bit) = (cell / Self::PER_WORD, cell % Self::PER_WORD);
        Self(std::array::from_fn(|index| u32::from(index == word) << bit))
    }

    #[inline(always)]
    pub fn misses(self, other: Self) -> bool {
        (self & other).is_empty()
    }

    /// The cells numbered below `count`.
    pub fn below(count: usize) -> Self {
        (0..count).collect()
    }

    #[inline(always)]
    pub fn len(self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self.0.iter().fold(0, |any, word| any | word) == 0
    }

    /// The cells in rising order.
    #[inline(always)]
    pub fn iter(self) -> impl Iterator<Item = usize> {
        // Two words to a `u64`, so that there are few word boundaries to mispredict.
        let pair = move |index: usize| {
            let word = |index: usize| self.0.get(index).copied().map_or(0, u64::from);
            word(index) | word(index + 1) << Self::PER_WORD
        };
        let (mut word, mut rest) = (0, pair(0));
        std::iter::from_fn(move || {
            while rest == 0 {
                word += 2;
                if word >= W {
                    return None;
                }
                rest = pair(word);
            }
            let cell = word * Self::PER_WORD + rest.trailing_zeros() as usize;
            rest &= rest - 1;
            Some(cell)
        })
    }
}

impl<const W: usize> FromIterator<usize> for Cells<W> {
    fn from_iter<I: IntoIterator<Item = usize>>(cells: I) -> Self {
        cells
            .into_iter()
            .fold(Self::EMPTY, |set, cell| set | Self::single(cell))
    }
}

macro_rules! wordwise {
    ($op:ident $method:ident, $assign:ident $assign_method:ident, $combine:expr) => {
        impl<const W: usize> $op for Cells<W> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(std::array::from_fn(|word| {
                    $combine(self.0[word], other.0[word])
                }))
            }
        }

        impl<const W: usize> $assign for Cells<W> {
            #[inline(always)]
            fn $assign_method(&mut self, other: Self) {
                *self = self.$method(other);
            }
        }
    };
}

wordwise!(BitAnd bitand, BitAndAssign bitand_assign, |a: u32, b: u32| a & b);
wordwise!(BitOr bitor, BitOrAssign bitor_assign, |a: u32, b: u32| a | b);
wordwise!(Sub sub, SubAssign sub_assign, |a: u32, b: u32| a & !b);

/// The positions of the set bits, in rising order.
#[inline(always)]
pub(crate) fn bits(mask: impl Into<u64>) -> impl Iterator<Item = usize> {
    let mut rest: u64 = mask.into();
    std::iter::from_fn(move || {
        let position = (rest != 0).then(|| rest.trailing_zeros() as usize);
        rest &= rest.wrapping_sub(1);
        position
    })
}
