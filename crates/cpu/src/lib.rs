//! Which vector instructions the Bitpress crates may use.
//!
//! Kernels are chosen at run time, so an ordinary build gets them. Each has a scalar twin that
//! gives the same bytes. The environment variable `BITPRESS_SIMD` (`scalar`, `sse4`, `neon`,
//! `simd128`, `avx2` or `avx512`) caps the level; it is read once, and any other value sets no cap.
//! Without the `std` feature the level is the one that the program was compiled for.
//!
//! ```
//! println!("vector level: {}", bitpress_cpu::level());
//! ```
#![cfg_attr(not(feature = "std"), no_std)]

extern crate alloc;

mod compare;
mod dispatch;
mod hints;
mod histogram;
#[doc(hidden)]
pub mod internal;
mod pages;
mod swar;

use core::cmp::Ordering;
use core::fmt;

use dispatch::Best;

/// A set of vector instructions for which Bitpress has kernels. Wider vectors compare as greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Level {
    /// Portable code only.
    Scalar,
    /// x86-64-v3: AVX2, BMI1, BMI2, LZCNT and MOVBE.
    Avx2,
    /// x86-64-v2: SSE4.2 and POPCNT.
    Sse4,
    /// The 128-bit vectors of every 64-bit ARM processor.
    Neon,
    /// The 128-bit vectors of WebAssembly, in a program compiled with `-Ctarget-feature=+simd128`.
    Simd128,
}

impl Ord for Level {
    fn cmp(&self, other: &Self) -> Ordering {
        let rank = |level: &Self| match level {
            Self::Scalar => 0,
            Self::Simd128 => 1,
            Self::Sse4 => 2,
            Self::Neon => 3,
            Self::Avx2 => 4,
        };
        rank(self).cmp(&rank(other))
    }
}

impl PartialOrd for Level {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Level {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Scalar => "scalar",
            Self::Avx2 => "avx2",
            Self::Sse4 => "sse4",
            Self::Neon => "neon",
            Self::Simd128 => "simd128",
        })
    }
}

/// The level in use: the best that both the processor and `BITPRESS_SIMD` allow.
///
/// Asking either needs the feature `std`. Without it, this is the level that the program was
/// compiled for.
pub fn level() -> Level {
    match Best::get() {
        Best::Portable(_) => Level::Scalar,
        #[cfg(target_arch = "x86_64")]
        Best::Narrow(_) => Level::Sse4,
        #[cfg(target_arch = "x86_64")]
        Best::Avx2(_) => Level::Avx2,
        #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
        Best::Narrow(_) => Level::Neon,
        #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
        Best::Narrow(_) => Level::Simd128,
    }
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
