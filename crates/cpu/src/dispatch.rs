//! The one place where a vector level is chosen.
//!
//! Each level has a *token*: a value that exists only if the processor has its instructions. Code
//! that differs between levels, a *kernel*, is a method of a trait, and is written twice: for
//! [`Portable`], and for [`Vector`] in `fearless_simd`'s types, which serve every vector level. A
//! type of 256 bits is one register in AVX2, and two in the others. The algorithm around a kernel
//! is generic over the trait, and `dispatch!` compiles it for each level and runs the best.
//!
//! ```
//! use bitpress_cpu::internal::simd::prelude::*;
//! use bitpress_cpu::internal::simd::u32x8;
//! use bitpress_cpu::internal::{Portable, Vector, dispatch};
//!
//! trait Sum {
//!     fn sum(self, numbers: [u32; 8]) -> u32;
//! }
//!
//! impl Sum for Portable {
//!     fn sum(self, numbers: [u32; 8]) -> u32 {
//!         numbers.iter().sum()
//!     }
//! }
//!
//! impl<S: Simd> Sum for Vector<S> {
//!     #[inline(always)]
//!     fn sum(self, numbers: [u32; 8]) -> u32 {
//!         u32x8::simd_from(self.0, numbers).reduce_sum()
//!     }
//! }
//!
//! assert_eq!(dispatch!(|isa| isa.sum([5; 8])), 40);
//! ```

use fearless_simd::Simd;

/// The token of this processor family's 128-bit level.
#[cfg(target_arch = "x86_64")]
type Narrow = fearless_simd::Sse4_2;
#[cfg(all(target_arch = "aarch64", target_endian = "little"))]
type Narrow = fearless_simd::Neon;
#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
type Narrow = fearless_simd::WasmSimd128;

/// The token of an instruction set.
pub trait Isa: Copy {
    /// Runs `work` as a function of its own, compiled for these instructions. The closure, and all
    /// that it calls, must be `#[inline(always)]`, or they keep the baseline's instructions.
    fn run<R>(self, work: impl FnOnce() -> R) -> R;
}

/// The token of code that runs on any processor.
#[derive(Clone, Copy, Debug)]
pub struct Portable;

impl Isa for Portable {
    #[inline(never)]
    fn run<R>(self, work: impl FnOnce() -> R) -> R {
        work()
    }
}

/// The token of a vector level.
#[derive(Clone, Copy, Debug)]
pub struct Vector<S>(pub S);

impl<S: Simd> Isa for Vector<S> {
    // Neon is ARM's baseline, so nothing else keeps the loops from merging into one function,
    // where they would crowd each other out of the registers.
    #[cfg_attr(target_arch = "x86_64", inline(always))]
    #[cfg_attr(not(target_arch = "x86_64"), inline(never))]
    fn run<R>(self, work: impl FnOnce() -> R) -> R {
        self.0.vectorize(work)
    }
}

/// The token of the level in use.
#[derive(Clone, Copy, Debug)]
pub enum Best {
    /// No vector kernels.
    Portable(Portable),
    /// SSE4, Neon or SIMD128.
    #[cfg(any(
        target_arch = "x86_64",
        all(target_arch = "aarch64", target_endian = "little"),
        all(target_arch = "wasm32", target_feature = "simd128")
    ))]
    Narrow(Vector<Narrow>),
    /// x86-64-v3.
    #[cfg(target_arch = "x86_64")]
    Avx2(Vector<fearless_simd::Avx2>),
}

impl Best {
    /// The best that both the processor and `BITPRESS_SIMD` allow.
    #[inline]
    pub fn get() -> Self {
        #[cfg(feature = "std")]
        {
            static BEST: std::sync::LazyLock<Best> = std::sync::LazyLock::new(|| {
                let cap = std::env::var("BITPRESS_SIMD").unwrap_or_default();
                let max_bits = match &*cap.trim().to_ascii_lowercase() {
                    "scalar" => 0,
                    "sse4" | "neon" | "simd128" => 128,
                    _ => u32::MAX,
                };
                Best::within(fearless_simd::Level::new(), max_bits)
            });
            *BEST
        }
        #[cfg(not(feature = "std"))]
        Self::within(fearless_simd::Level::baseline(), u32::MAX)
    }

    /// The best that `level` includes, with vectors of up to `max_bits`.
    #[inline]
    #[allow(unused_variables, reason = "some processors have no vector level")]
    fn within(level: fearless_simd::Level, max_bits: u32) -> Self {
        #[cfg(target_arch = "x86_64")]
        if let Some(avx2) = level.as_avx2().filter(|_| max_bits >= 256) {
            return Self::Avx2(Vector(avx2));
        } else if let Some(sse4) = level.as_sse4_2().filter(|_| max_bits >= 128) {
            return Self::Narrow(Vector(sse4));
        }
        #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
        if let Some(neon) = level.as_neon().filter(|_| max_bits >= 128) {
            return Self::Narrow(Vector(neon));
        }
        #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
        if let Some(simd128) = level.as_wasm_simd128().filter(|_| max_bits >= 128) {
            return Self::Narrow(Vector(simd128));
        }
        Self::Portable(Portable)
    }
}

/// `dispatch!(|isa| work)` is `work`, with `isa` bound to the best level's token, and compiled for
/// that level as by [`Isa::run`].
#[doc(hidden)]
#[macro_export]
macro_rules! __dispatch {
    (|$isa:ident| $work:expr) => {
        match $crate::internal::Best::get() {
            $crate::internal::Best::Portable($isa) => $crate::internal::Isa::run(
                $isa,
                #[inline(always)]
                || $work,
            ),
            #[cfg(any(
                target_arch = "x86_64",
                all(target_arch = "aarch64", target_endian = "little"),
                all(target_arch = "wasm32", target_feature = "simd128")
            ))]
            $crate::internal::Best::Narrow($isa) => $crate::internal::Isa::run(
                $isa,
                #[inline(always)]
                || $work,
            ),
            #[cfg(target_arch = "x86_64")]
            $crate::internal::Best::Avx2($isa) => $crate::internal::Isa::run(
                $isa,
                #[inline(always)]
                || $work,
            ),
        }
    };
}

/// Runs code that has no kernels, compiled a second time for AVX2 as by [`Isa::run`].
///
/// Bit-twiddling loops gain from BMI2's shifts, and plain array loops from wider vectors. The
/// 128-bit levels add too little to their baselines to repay a third copy.
#[inline(always)]
pub fn accelerated<R>(work: impl FnOnce() -> R) -> R {
    #[cfg(target_arch = "x86_64")]
    if let Best::Avx2(avx2) = Best::get() {
        return avx2.run(work);
    }
    Portable.run(work)
}
