//! The kernel for any CPU: plain loops that the compiler may vectorise.

use std::array::from_fn;

use super::{LANES, Simd};

#[derive(Clone, Copy)]
pub(crate) struct Portable;

impl Simd for Portable {
    type Vector = [u32; LANES];

    #[inline(always)]
    fn run<R>(self, work: impl FnOnce() -> R) -> R {
        work()
    }

    #[inline(always)]
    fn splat(self, value: u32) -> Self::Vector {
        [value; LANES]
    }

    #[inline(always)]
    fn load(self, lanes: &[u32; LANES]) -> Self::Vector {
        *lanes
    }

    #[inline(always)]
    fn store(self, vector: Self::Vector) -> [u32; LANES] {
        vector
    }

    #[inline(always)]
    fn and(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        from_fn(|lane| a[lane] & b[lane])
    }

    #[inline(always)]
    fn or(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        from_fn(|lane| a[lane] | b[lane])
    }

    #[inline(always)]
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        from_fn(|lane| a[lane].wrapping_add(b[lane]))
    }

    #[inline(always)]
    fn and_not(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        from_fn(|lane| a[lane] & !b[lane])
    }

    #[inline(always)]
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        from_fn(|lane| a[lane].wrapping_sub(b[lane]))
    }

    #[inline(always)]
    fn mul(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        from_fn(|lane| a[lane].wrapping_mul(b[lane]))
    }

    #[inline(always)]
    fn min(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        from_fn(|lane| a[lane].min(b[lane]))
    }

    #[inline(always)]
    fn count_ones(self, vector: Self::Vector) -> Self::Vector {
        vector.map(u32::count_ones)
    }

    #[inline(always)]
    fn shift_left(self, vector: Self::Vector, count: u32) -> Self::Vector {
        vector.map(|lane| lane << count)
    }

    #[inline(always)]
    fn shift_right(self, vector: Self::Vector, counts: Self::Vector) -> Self::Vector {
        from_fn(|lane| vector[lane].checked_shr(counts[lane]).unwrap_or(0))
    }

    #[inline(always)]
    fn zero_lanes(self, vector: Self::Vector) -> u16 {
        (0..LANES).fold(0, |mask, lane| mask | u16::from(vector[lane] == 0) << lane)
    }

    #[inline(always)]
    fn if_zero(
        self,
        test: Self::Vector,
        then: Self::Vector,
        otherwise: Self::Vector,
    ) -> Self::Vector {
        from_fn(|lane| {
            if test[lane] == 0 {
                then[lane]
            } else {
                otherwise[lane]
            }
        })
    }

    #[inline(always)]
    fn compress(self, vector: Self::Vector, chosen: u16, out: &mut [u32; LANES]) {
        for (slot, lane) in out.iter_mut().zip(crate::cells::bits(chosen)) {
            *slot = vector[lane];
        }
    }

    #[inline(always)]
    fn smallest_lane(self, vector: Self::Vector) -> u32 {
        vector.into_iter().fold(u32::MAX, u32::min)
    }

    #[inline(always)]
    fn sum_lanes(self, vector: Self::Vector) -> u32 {
        vector.into_iter().fold(0, u32::wrapping_add)
    }
}
