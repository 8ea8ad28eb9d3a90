//! The AVX2 kernel: two registers a vector.

use std::arch::x86_64::*;
use std::mem::transmute;

use super::{LANES, Simd};

#[derive(Clone, Copy)]
pub(super) struct Avx2(());

impl Avx2 {
    pub fn detect() -> Option<Self> {
        (is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("bmi2")
            && is_x86_feature_detected!("lzcnt")
            && is_x86_feature_detected!("popcnt"))
        .then_some(Self(()))
    }
}

#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
fn with_features<R>(work: impl FnOnce() -> R) -> R {
    work()
}

/// For each mask of eight lanes, the chosen lanes in order.
static CHOSEN_LANES: [[u32; 8]; 256] = {
    let mut table = [[0; 8]; 256];
    let mut mask: usize = 0;
    while mask < 256 {
        let (mut rest, mut filled) = (mask, 0);
        while rest != 0 {
            table[mask][filled] = rest.trailing_zeros();
            rest &= rest - 1;
            filled += 1;
        }
        mask += 1;
    }
    table
};

#[inline]
#[target_feature(enable = "avx2")]
fn compress(half: __m256i, chosen: u8) -> [u32; 8] {
    // SAFETY: both transmutes are between 32 bytes of plain integers.
    unsafe {
        transmute(_mm256_permutevar8x32_epi32(
            half,
            transmute::<[u32; 8], __m256i>(CHOSEN_LANES[usize::from(chosen)]),
        ))
    }
}

#[inline]
#[target_feature(enable = "avx2")]
fn is_zero(half: __m256i) -> __m256 {
    _mm256_castsi256_ps(_mm256_cmpeq_epi32(half, _mm256_setzero_si256()))
}

#[inline]
#[target_feature(enable = "avx2")]
fn if_zero(test: __m256i, then: __m256i, otherwise: __m256i) -> __m256i {
    _mm256_blendv_epi8(otherwise, then, _mm256_castps_si256(is_zero(test)))
}

/// Looks up the count of each nibble, and adds the eight of a lane.
#[inline]
#[target_feature(enable = "avx2")]
fn count_ones(half: __m256i) -> __m256i {
    let counts = _mm256_broadcastsi128_si256(_mm_setr_epi8(
        0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4,
    ));
    let nibble = _mm256_set1_epi8(0x0f);
    let low = _mm256_shuffle_epi8(counts, _mm256_and_si256(half, nibble));
    let high = _mm256_shuffle_epi8(
        counts,
        _mm256_and_si256(_mm256_srli_epi16::<4>(half), nibble),
    );
    _mm256_madd_epi16(
        _mm256_maddubs_epi16(_mm256_add_epi8(low, high), _mm256_set1_epi8(1)),
        _mm256_set1_epi16(1),
    )
}

// SAFETY, for every block below: only `detect` makes an `Avx2`, so the CPU has the instructions;
// the transmutes are between plain integers of one size.
impl Simd for Avx2 {
    type Vector = [__m256i; 2];

    #[inline(always)]
    fn run<R>(self, work: impl FnOnce() -> R) -> R {
        unsafe { with_features(work) }
    }

    #[inline(always)]
    fn splat(self, value: u32) -> Self::Vector {
        unsafe { [_mm256_set1_epi32(value as i32); 2] }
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
        unsafe { [_mm256_and_si256(a[0], b[0]), _mm256_and_si256(a[1], b[1])] }
    }

    #[inline(always)]
    fn or(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        unsafe { [_mm256_or_si256(a[0], b[0]), _mm256_or_si256(a[1], b[1])] }
    }

    #[inline(always)]
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        unsafe { [_mm256_add_epi32(a[0], b[0]), _mm256_add_epi32(a[1], b[1])] }
    }

    #[inline(always)]
    fn and_not(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        unsafe {
            [
                _mm256_andnot_si256(b[0], a[0]),
                _mm256_andnot_si256(b[1], a[1]),
            ]
        }
    }

    #[inline(always)]
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        unsafe { [_mm256_sub_epi32(a[0], b[0]), _mm256_sub_epi32(a[1], b[1])] }
    }

    #[inline(always)]
    fn mul(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        unsafe {
            [
                _mm256_mullo_epi32(a[0], b[0]),
                _mm256_mullo_epi32(a[1], b[1]),
            ]
        }
    }

    #[inline(always)]
    fn min(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        unsafe { [_mm256_min_epu32(a[0], b[0]), _mm256_min_epu32(a[1], b[1])] }
    }

    #[inline(always)]
    fn count_ones(self, vector: Self::Vector) -> Self::Vector {
        unsafe { [count_ones(vector[0]), count_ones(vector[1])] }
    }

    #[inline(always)]
    fn shift_left(self, vector: Self::Vector, count: u32) -> Self::Vector {
        unsafe {
            [
                _mm256_sllv_epi32(vector[0], _mm256_set1_epi32(count as i32)),
                _mm256_sllv_epi32(vector[1], _mm256_set1_epi32(count as i32)),
            ]
        }
    }

    #[inline(always)]
    fn shift_right(self, vector: Self::Vector, counts: Self::Vector) -> Self::Vector {
        unsafe {
            [
                _mm256_srlv_epi32(vector[0], counts[0]),
                _mm256_srlv_epi32(vector[1], counts[1]),
            ]
        }
    }

    #[inline(always)]
    fn zero_lanes(self, vector: Self::Vector) -> u16 {
        unsafe {
            (_mm256_movemask_ps(is_zero(vector[0])) | _mm256_movemask_ps(is_zero(vector[1])) << 8)
                as u16
        }
    }

    #[inline(always)]
    fn if_zero(
        self,
        test: Self::Vector,
        then: Self::Vector,
        otherwise: Self::Vector,
    ) -> Self::Vector {
        unsafe {
            [
                if_zero(test[0], then[0], otherwise[0]),
                if_zero(test[1], then[1], otherwise[1]),
            ]
        }
    }

    #[inline(always)]
    fn compress(self, vector: Self::Vector, chosen: u16, out: &mut [u32; LANES]) {
        unsafe {
            let [low, high] = chosen.to_le_bytes();
            out[..8].copy_from_slice(&compress(vector[0], low));
            out[low.count_ones() as usize..][..8].copy_from_slice(&compress(vector[1], high));
        }
    }

    #[inline(always)]
    fn smallest_lane(self, vector: Self::Vector) -> u32 {
        unsafe {
            let eight = _mm256_min_epu32(vector[0], vector[1]);
            let four = _mm_min_epu32(
                _mm256_castsi256_si128(eight),
                _mm256_extracti128_si256::<1>(eight),
            );
            let two = _mm_min_epu32(four, _mm_shuffle_epi32::<0b1110>(four));
            _mm_cvtsi128_si32(_mm_min_epu32(two, _mm_shuffle_epi32::<1>(two))) as u32
        }
    }

    #[inline(always)]
    fn sum_lanes(self, vector: Self::Vector) -> u32 {
        unsafe {
            transmute::<__m256i, [u32; 8]>(_mm256_add_epi32(vector[0], vector[1]))
                .into_iter()
                .fold(0, u32::wrapping_add)
        }
    }
}
