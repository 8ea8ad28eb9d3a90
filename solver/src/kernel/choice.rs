//! Choosing a kernel at run time.

use std::str::FromStr;

use super::{Simd, portable::Portable};
#[cfg(target_arch = "x86_64")]
use super::{avx2::Avx2, avx512::Avx512};

/// The instruction set that the search runs on. It changes the speed and nothing else.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kernel {
    /// AVX-512 with vector popcount: Intel from Ice Lake, AMD from Zen 4.
    Avx512,
    /// AVX2.
    Avx2,
    /// Any CPU.
    Portable,
}

/// Why a name gives no kernel.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum KernelError {
    /// No kernel has this name.
    #[error("unknown kernel `{0}`; the kernels are avx512, avx2 and portable")]
    Unknown(String),
    /// This CPU lacks the kernel's instructions.
    #[error("this CPU cannot run the {0} kernel")]
    Unavailable(&'static str),
}

/// Work that is generic over the kernel.
pub(crate) trait WithSimd {
    type Output;

    fn call<S: Simd>(self, simd: S) -> Self::Output;
}

impl Kernel {
    /// Every kernel, fastest first.
    pub const ALL: &[Self] = &[Self::Avx512, Self::Avx2, Self::Portable];

    /// The fastest kernel that this CPU can run.
    pub fn best() -> Self {
        Self::ALL
            .iter()
            .copied()
            .find(|kernel| kernel.is_available())
            .unwrap_or(Self::Portable)
    }

    /// Whether this CPU can run the kernel.
    pub fn is_available(self) -> bool {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Avx512 => Avx512::detect().is_some(),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2 => Avx2::detect().is_some(),
            other => other == Self::Portable,
        }
    }

    /// The name that [`FromStr`] reads.
    pub fn name(self) -> &'static str {
        match self {
            Self::Avx512 => "avx512",
            Self::Avx2 => "avx2",
            Self::Portable => "portable",
        }
    }

    /// Falls back on the portable kernel if the CPU lacks this one.
    pub(crate) fn dispatch<T: WithSimd>(self, work: T) -> T::Output {
        #[cfg(target_arch = "x86_64")]
        match (self, Avx512::detect(), Avx2::detect()) {
            (Self::Avx512, Some(simd), _) => return work.call(simd),
            (Self::Avx2, _, Some(simd)) => return work.call(simd),
            _ => {}
        }
        work.call(Portable)
    }
}

impl FromStr for Kernel {
    type Err = KernelError;

    fn from_str(name: &str) -> Result<Self, KernelError> {
        match Self::ALL.iter().find(|kernel| kernel.name() == name) {
            Some(&kernel) if kernel.is_available() => Ok(kernel),
            Some(kernel) => Err(KernelError::Unavailable(kernel.name())),
            None => Err(KernelError::Unknown(name.to_owned())),
        }
    }
}
