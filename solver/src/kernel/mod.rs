//! Vector operations, with one implementation for each instruction set.
//!
//! Every kernel works on sixteen 32-bit lanes and gives the same answers bit for
//! bit. The searches are written once on top, so their node counts do not depend on the CPU.
#![allow(unsafe_code)]

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod choice;
mod columns;
mod portable;
mod set_list;
mod slices;

pub(crate) use choice::WithSimd;
pub use choice::{Kernel, KernelError};
pub(crate) use columns::{Columns, blocks_of};
#[cfg(test)]
pub(crate) use portable::Portable;
pub(crate) use set_list::{SetList, overlap};
pub(crate) use slices::{SLICED, Slices, transpose};

pub(crate) const LANES: usize = 16;
/// No cell of a grid up to 9x9 has this bit, so it survives only an intersection of no sets.
pub(crate) const NO_SET: u32 = 1 << 31;

/// A value of an implementing type is proof that the CPU has its instructions.
pub(crate) trait Simd: Copy + Send + Sync {
    type Vector: Copy;

    /// Calls `work` in a function compiled for this kernel. Mark the closure and the hot functions
    /// under it `#[inline(always)]`, or they are compiled for the baseline CPU.
    fn run<R>(self, work: impl FnOnce() -> R) -> R;

    fn splat(self, value: u32) -> Self::Vector;
    fn load(self, lanes: &[u32; LANES]) -> Self::Vector;
    fn store(self, vector: Self::Vector) -> [u32; LANES];
    fn and(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn or(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// The bits of `a` that `b` lacks.
    fn and_not(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn mul(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn min(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn count_ones(self, vector: Self::Vector) -> Self::Vector;
    /// `count` must be below 32.
    fn shift_left(self, vector: Self::Vector, count: u32) -> Self::Vector;
    /// A count of 32 or more gives zero.
    fn shift_right(self, vector: Self::Vector, counts: Self::Vector) -> Self::Vector;
    /// A bit for each lane that is zero.
    fn zero_lanes(self, vector: Self::Vector) -> u16;
    /// `then` in the lanes where `test` is zero, `otherwise` in the rest.
    fn if_zero(
        self,
        test: Self::Vector,
        then: Self::Vector,
        otherwise: Self::Vector,
    ) -> Self::Vector;
    /// Writes the chosen lanes to the front of `out`. The rest of `out` is unspecified.
    fn compress(self, vector: Self::Vector, chosen: u16, out: &mut [u32; LANES]);
    fn smallest_lane(self, vector: Self::Vector) -> u32;
    fn sum_lanes(self, vector: Self::Vector) -> u32;
}
