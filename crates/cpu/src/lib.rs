//! Which vector instructions the Bitpress crates may use.
//!
//! Kernels are chosen at run time, so an ordinary build gets them. Each has a scalar twin that
//! gives the same bytes. The environment variable `BITPRESS_SIMD` (`scalar`, `avx2` or `avx512`)
//! caps the level; it is read once, and any other value sets no cap. Without the `std` feature
//! the level is the one that the program was compiled for.
//!
//! ```
//! println!("vector level: {}", bitpress_cpu::level());
//! ```
#![cfg_attr(not(feature = "std"), no_std)]

extern crate alloc;

mod pages;

use core::fmt;

#[doc(hidden)]
pub use pages::Pages;

/// Safe access to the intrinsics, for kernels in the other crates.
#[doc(hidden)]
pub use fearless_simd as simd;

/// A set of vector instructions for which Bitpress has kernels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Level {
    /// Portable code only.
    Scalar,
    /// x86-64-v3: AVX2, BMI1, BMI2, LZCNT and MOVBE.
    Avx2,
}

impl fmt::Display for Level {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Scalar => "scalar",
            Self::Avx2 => "avx2",
        })
    }
}

/// The level in use: the best that both the processor and `BITPRESS_SIMD` allow.
pub fn level() -> Level {
    #[cfg(target_arch = "x86_64")]
    if avx2().is_some() {
        return Level::Avx2;
    }
    Level::Scalar
}

/// A value that proves that AVX2 kernels may run.
#[doc(hidden)]
#[cfg(target_arch = "x86_64")]
#[inline]
pub fn avx2() -> Option<simd::Avx2> {
    #[cfg(feature = "std")]
    {
        static ALLOWED: std::sync::LazyLock<Option<simd::Avx2>> = std::sync::LazyLock::new(|| {
            let cap = std::env::var("BITPRESS_SIMD").unwrap_or_default();
            simd::Level::new().as_avx2().filter(|_| !cap.trim().eq_ignore_ascii_case("scalar"))
        });
        *ALLOWED
    }
    #[cfg(not(feature = "std"))]
    simd::Level::baseline().as_avx2()
}

/// Runs portable code, compiled a second time for the best level.
///
/// Bit-twiddling loops gain from BMI2's shifts, and plain array loops from wider vectors. The
/// closure and all that it calls must be `#[inline(always)]`, or they keep the baseline level.
#[doc(hidden)]
#[inline(always)]
pub fn accelerated<R>(work: impl FnOnce() -> R) -> R {
    #[cfg(target_arch = "x86_64")]
    if let Some(avx2) = avx2() {
        return simd::Simd::vectorize(avx2, work);
    }
    work()
}

/// Tells the compiler that the branch with this call is seldom taken. It compiles to nothing.
#[doc(hidden)]
#[cold]
#[inline(always)]
pub fn rarely() {}

/// Asks for the cache line of `items[index]`. Any index is allowed, since nothing is read.
#[doc(hidden)]
#[inline(always)]
#[allow(unsafe_code)]
pub fn prefetch<T>(items: &[T], index: usize) {
    let address = items.as_ptr().wrapping_add(index);
    #[cfg(all(target_arch = "x86_64", target_feature = "sse"))]
    // SAFETY: a prefetch never faults, whatever the address, and SSE is enabled.
    unsafe {
        core::arch::x86_64::_mm_prefetch::<{ core::arch::x86_64::_MM_HINT_T0 }>(address.cast());
    }
    let _ = address;
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
