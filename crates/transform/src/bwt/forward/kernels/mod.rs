//! The small operations that have a vector form, and their portable twins.
//!
//! The steps of the transform are written once, over [`Kernels`], and compiled for each level.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod network;
#[cfg(target_arch = "x86_64")]
mod quicksort;

use alloc::vec::Vec;
use core::ops::Range;

/// The bytes that one comparison covers.
pub(super) const WINDOW: usize = 32;
/// The most pairs of neighbours that one bit mask covers: whole vectors, with a bit to spare.
pub(super) const PAIRS: usize = 60;
/// Kernels work on whole vectors, so this many items must follow the start of any range.
pub(super) const SLACK: usize = 64;

pub(super) trait Kernels: Copy {
    /// Runs `work` as a function of its own, compiled for this level. The closure, and all that
    /// it calls, must be `#[inline(always)]`.
    fn run<R>(self, work: impl FnOnce() -> R) -> R;

    /// Which of 64 bytes are less than the next, and which are equal to it.
    fn compare_neighbours(self, bytes: &[u8; 65]) -> (u64, u64);

    /// How many leading bytes are equal.
    fn common_prefix(self, a: &[u8; WINDOW], b: &[u8; WINDOW]) -> usize;

    /// Which of the first `pair_count` items equal the next, but for the `ignored` low bits.
    fn equal_keys(self, items: &[u64; SLACK], pair_count: usize, ignored: u64) -> u64;

    /// Which of the first `pair_count` words hold no whole chain, or not the one that the next
    /// word holds. A word is the bytes before an LMS position, the nearest lowest. Later bits of
    /// the result mean nothing.
    fn chains_may_differ(self, words: &[u64; SLACK], pair_count: usize) -> u64;

    /// Sorts `items[range]`. Items that differ only in the `ignored` low bits end in any order.
    fn sort(self, items: &mut [u64], range: Range<usize>, ignored: u64, space: &mut Vec<u64>);
}

/// Kernels for any processor. They treat a `u64` as a vector of eight bytes.
#[derive(Clone, Copy)]
pub(super) struct Portable;

const HIGH_BITS: u64 = 0x8080_8080_8080_8080;

/// The high bit of each byte in which `a` is less than `b`.
#[inline(always)]
fn bytes_less(a: u64, b: u64) -> u64 {
    let low_bits_not_less = (a | HIGH_BITS) - (b & !HIGH_BITS);
    (!a & b | !(a ^ b | low_bits_not_less)) & HIGH_BITS
}

/// The high bits of eight bytes, side by side.
#[inline(always)]
fn gather_high_bits(bytes: u64) -> u64 {
    bytes.wrapping_mul(0x0002_0408_1020_4081) >> 56
}

impl Kernels for Portable {
    #[inline(never)]
    fn run<R>(self, work: impl FnOnce() -> R) -> R {
        work()
    }

    #[inline(always)]
    fn compare_neighbours(self, bytes: &[u8; 65]) -> (u64, u64) {
        let (mut less, mut greater) = (0, 0);
        for (i, (a, b)) in bytes.as_chunks().0.iter().zip(bytes[1..].as_chunks().0).enumerate() {
            let (a, b) = (u64::from_le_bytes(*a), u64::from_le_bytes(*b));
            less |= gather_high_bits(bytes_less(a, b)) << (8 * i);
            greater |= gather_high_bits(bytes_less(b, a)) << (8 * i);
        }
        (less, !(less | greater))
    }

    #[inline(always)]
    fn common_prefix(self, a: &[u8; WINDOW], b: &[u8; WINDOW]) -> usize {
        for (i, (a, b)) in a.as_chunks().0.iter().zip(b.as_chunks().0).enumerate() {
            let difference = u64::from_le_bytes(*a) ^ u64::from_le_bytes(*b);
            if difference != 0 {
                return 8 * i + difference.trailing_zeros() as usize / 8;
            }
        }
        WINDOW
    }

    #[inline(always)]
    fn equal_keys(self, items: &[u64; SLACK], pair_count: usize, ignored: u64) -> u64 {
        let pairs = items[..=pair_count].windows(2).rev();
        pairs.fold(0, |mask, pair| mask << 1 | u64::from(pair[0] ^ pair[1] <= ignored))
    }

    #[inline(always)]
    fn chains_may_differ(self, words: &[u64; SLACK], pair_count: usize) -> u64 {
        words[..=pair_count].windows(2).rev().fold(0, |mask, pair| {
            // Going back, a chain ends with the first rise that comes after a fall.
            let (nearer, farther) = (pair[0] << 8, pair[0] & !0xff);
            let ends = bytes_less(nearer, farther) & bytes_less(farther, nearer).wrapping_neg();
            let chain = ends ^ ends.wrapping_sub(1);
            mask << 1 | u64::from((ends == 0) | ((pair[0] ^ pair[1]) & chain != 0))
        })
    }

    #[inline(always)]
    fn sort(self, items: &mut [u64], range: Range<usize>, ignored: u64, _: &mut Vec<u64>) {
        items[range].sort_unstable_by_key(|item| item | ignored);
    }
}
