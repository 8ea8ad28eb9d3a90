//! A set of cells as one word a band, with cell `9 * row + column` of a band at that bit.
//!
//! Every operation treats the words alike, so that the compiler keeps them in one vector register.

use std::ops::{BitAnd, BitOr, Not, Shl, Shr};

const BAND: u32 = 0o777_777_777;
const ROW_STARTS: u32 = 0o001_001_001;
const TRIPLE_STARTS: u32 = 0o111_111_111;

/// The fourth word only fills the register. It is a copy of the first.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(align(16))]
pub(super) struct Lanes([u32; 4]);

impl Lanes {
    pub const EMPTY: Self = Self([0; 4]);
    pub const FULL: Self = Self([BAND; 4]);

    #[inline(always)]
    pub fn cell(cell: usize) -> Self {
        Self([0, 1, 2, 0].map(|band| u32::from(cell / 27 == band) << (cell % 27)))
    }

    #[inline(always)]
    pub fn first(self) -> Option<usize> {
        let [a, b, c, _] = self.0.map(u128::from);
        let cells = a | b << 27 | c << 54;
        (cells != 0).then_some(cells.trailing_zeros() as usize)
    }

    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self == Self::EMPTY
    }

    #[inline(always)]
    pub fn misses_a_band(self) -> bool {
        self.0
            .iter()
            .fold(false, |missed, &band| missed | (band == 0))
    }

    #[inline(always)]
    fn with(self, other: Self, combine: impl Fn(u32, u32) -> u32) -> Self {
        let ([a, b, c, d], [e, f, g, h]) = (self.0, other.0);
        Self([combine(a, e), combine(b, f), combine(c, g), combine(d, h)])
    }

    #[inline(always)]
    fn only(self, mask: u32) -> Self {
        self & Self([mask; 4])
    }

    #[inline(always)]
    fn minus(self, other: Self) -> Self {
        self.with(other, u32::wrapping_sub)
    }

    #[inline(always)]
    fn next_band(self) -> Self {
        let [a, b, c, _] = self.0;
        Self([b, c, a, b])
    }

    /// The whole of each row that has a cell.
    #[inline(always)]
    pub fn rows(self) -> Self {
        let tops = Self([ROW_STARTS << 8; 4]);
        let occupied = ((self | tops).minus(Self([ROW_STARTS; 4])) | self) & tops;
        (occupied << 1).minus(occupied >> 8)
    }

    /// All but the first cell of each row. No row may be empty.
    #[inline(always)]
    pub fn after_row_firsts(self) -> Self {
        self & self.minus(Self([ROW_STARTS; 4]))
    }

    /// Of one digit's places, those that suit a way to give each row of a band its own box.
    #[inline(always)]
    pub fn locked_across(self) -> Self {
        let next_row = |cells: Self| (cells >> 9 | cells << 18).only(BAND);
        let next_box =
            |cells: Self| (cells >> 3).only(0o077_077_077) | (cells << 6).only(0o700_700_700);
        let triples = (self | self >> 1 | self >> 2).only(TRIPLE_STARTS);
        let usable = matchable(triples, next_row, next_box);
        self & (usable << 3).minus(usable)
    }

    /// Likewise for the ways to give each band of a stack its own column.
    #[inline(always)]
    pub fn locked_down(self) -> Self {
        let next_column = |cells: Self| (cells >> 1).only(0o333) | (cells << 2).only(0o444);
        let columns = (self | self >> 9 | self >> 18).only(0o777);
        let usable = matchable(columns, Self::next_band, next_column);
        self & (usable | usable << 9 | usable << 18)
    }
}

/// The entries of 3x3 matrices whose minor has a full diagonal, given the two cyclic shifts.
#[inline(always)]
fn matchable(
    entries: Lanes,
    down: impl Fn(Lanes) -> Lanes,
    right: impl Fn(Lanes) -> Lanes,
) -> Lanes {
    let (second, third) = (down(entries), down(down(entries)));
    right(second & right(third) | third & right(second))
}

macro_rules! lanewise {
    ($trait:ident, $method:ident, $operand:ty, $lanes:expr) => {
        impl $trait<$operand> for Lanes {
            type Output = Self;

            #[inline(always)]
            fn $method(self, operand: $operand) -> Self {
                self.with($lanes(operand), u32::$method)
            }
        }
    };
}

lanewise!(BitAnd, bitand, Self, |lanes| lanes);
lanewise!(BitOr, bitor, Self, |lanes| lanes);
lanewise!(Shl, shl, u32, |bits| Self([bits; 4]));
lanewise!(Shr, shr, u32, |bits| Self([bits; 4]));

impl Not for Lanes {
    type Output = Self;

    #[inline(always)]
    fn not(self) -> Self {
        self.with(Self::FULL, |cells, band| cells ^ band)
    }
}
