//! The AVX-512 kernel: one register a vector.

use std::arch::x86_64::*;
use std::mem::transmute;

use super::{LANES, Simd};

#[derive(Clone, Copy)]
pub(super) struct Avx512(());

impl Avx512 {
    pub fn detect() -> Option<Self> {
        (is_x86_feature_detected!("avx512f")
            && is_x86_feature_detected!("avx512bw")
            && is_x86_feature_detected!("avx512vl")
            && is_x86_feature_detected!("avx512dq")
            && is_x86_feature_detected!("avx512vpopcntdq")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("bmi2")
            && is_x86_feature_detected!("lzcnt")
            && is_x86_feature_detected!("popcnt"))
        .then_some(Self(()))
    }
}

#[target_feature(
    enable = "avx512f,avx512bw,avx512vl,avx512dq,avx512vpopcntdq,bmi1,bmi2,lzcnt,popcnt"
)]
fn with_features<R>(work: impl FnOnce() -> R) -> R {
    work()
}

// SAFETY, for every block below: only `detect` makes an `Avx512`, so the CPU has the instructions;
// the transmutes are between plain integers of one size.
impl Simd for Avx512 {
    type Vector = __m512i;

    #[inline(always)]
    fn run<R>(self, work: impl FnOnce() -> R) -> R {
        unsafe { with_features(work) }
    }

    #[inline(always)]
    fn splat(self, value: u32) -> Self::Vector {
        unsafe { _mm512_set1_epi32(value as i32) }
    }

    #[inline(always)]
    fn load(self, lanes: &[u32; LANES]) -> Self::Vector {
        unsafe { transmute(*lanes) }
    }

    #[inline(always)]
    fn store(self, vector: Self::Vector) -> [u32; LANES] {
        unsafe { transmute(vector) }
    }

    #[inline(always)]
    fn and(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        unsafe { _mm512_and_si512(a, b) }
    }

    #[inline(always)]
    fn or(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        unsafe { _mm512_or_si512(a, b) }
    }

    #[inline(always)]
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        unsafe { _mm512_add_epi32(a, b) }
    }

    #[inline(always)]
    fn and_not(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        unsafe { _mm512_andnot_si512(b, a) }
    }

    #[inline(always)]
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        unsafe { _mm512_sub_epi32(a, b) }
    }

    #[inline(always)]
    fn mul(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        unsafe { _mm512_mullo_epi32(a, b) }
    }

    #[inline(always)]
    fn min(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        unsafe { _mm512_min_epu32(a, b) }
    }

    #[inline(always)]
    fn count_ones(self, vector: Self::Vector) -> Self::Vector {
        unsafe { _mm512_popcnt_epi32(vector) }
    }

    #[inline(always)]
    fn shift_left(self, vector: Self::Vector, count: u32) -> Self::Vector {
        unsafe { _mm512_sllv_epi32(vector, self.splat(count)) }
    }

    #[inline(always)]
    fn shift_right(self, vector: Self::Vector, counts: Self::Vector) -> Self::Vector {
        unsafe { _mm512_srlv_epi32(vector, counts) }
    }

    #[inline(always)]
    fn zero_lanes(self, vector: Self::Vector) -> u16 {
        unsafe { _mm512_testn_epi32_mask(vector, vector) }
    }

    #[inline(always)]
    fn if_zero(
        self,
        test: Self::Vector,
        then: Self::Vector,
        otherwise: Self::Vector,
    ) -> Self::Vector {
        unsafe { _mm512_mask_mov_epi32(otherwise, self.zero_lanes(test), then) }
    }

    #[inline(always)]
    fn compress(self, vector: Self::Vector, chosen: u16, out: &mut [u32; LANES]) {
        unsafe {
            // Compressing straight to memory is very slow on Zen 4.
            *out = self.store(_mm512_mask_compress_epi32(vector, chosen, vector));
        }
    }

    #[inline(always)]
    fn smallest_lane(self, vector: Self::Vector) -> u32 {
        unsafe { _mm512_reduce_min_epu32(vector) }
    }

    #[inline(always)]
    fn sum_lanes(self, vector: Self::Vector) -> u32 {
        unsafe { _mm512_reduce_add_epi32(vector) as u32 }
    }
}
