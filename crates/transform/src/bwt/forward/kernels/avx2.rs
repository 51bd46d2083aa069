//! The kernels in AVX2.

use alloc::vec::Vec;
use core::arch::x86_64::*;
use core::ops::Range;

use bitpress_cpu::simd::{Avx2, Simd, kernel};
use bytemuck::{Pod, cast_slice, pod_read_unaligned};

use super::{Kernels, SLACK, WINDOW, quicksort};

impl Kernels for Avx2 {
    #[inline(always)]
    fn run<R>(self, work: impl FnOnce() -> R) -> R {
        self.vectorize(work)
    }

    #[inline(always)]
    fn compare_neighbours(self, bytes: &[u8; 65]) -> (u64, u64) {
        compare_neighbours(self, bytes)
    }

    #[inline(always)]
    fn common_prefix(self, a: &[u8; WINDOW], b: &[u8; WINDOW]) -> usize {
        common_prefix(self, a, b)
    }

    #[inline(always)]
    fn equal_keys(self, items: &[u64; SLACK], pair_count: usize, ignored: u64) -> u64 {
        equal_keys(self, items, pair_count, ignored)
    }

    #[inline(always)]
    fn chains_may_differ(self, words: &[u64; SLACK], pair_count: usize) -> u64 {
        chains_may_differ(self, words, pair_count)
    }

    #[inline(always)]
    fn sort(self, items: &mut [u64], range: Range<usize>, ignored: u64, space: &mut Vec<u64>) {
        quicksort::sort(self, &mut items[range.start..], range.len(), ignored, space);
    }
}

/// The 32 bytes from `items[index]`.
#[inline(always)]
pub(super) fn load<T: Pod>(items: &[T], index: usize) -> __m256i {
    pod_read_unaligned(cast_slice(&items[index..index + 32 / size_of::<T>()]))
}

#[inline(always)]
pub(super) fn store(items: &mut [u64], index: usize, vector: __m256i) {
    items[index..index + 4].copy_from_slice(&bytemuck::cast::<_, [u64; 4]>(vector));
}

kernel!(
    /// One bit for each of four lanes.
    #[inline(always)]
    pub(super) fn lane_mask(_avx2: Avx2, lanes: __m256i) -> usize {
        _mm256_movemask_pd(_mm256_castsi256_pd(lanes)) as usize
    }
);

kernel!(
    #[inline(always)]
    fn compare_neighbours(_avx2: Avx2, bytes: &[u8; 65]) -> (u64, u64) {
        let (mut not_greater, mut equal) = (0, 0);
        for at in [0, 32] {
            let (a, b) = (load(bytes, at), load(bytes, at + 1));
            let same = |x, y| u64::from(_mm256_movemask_epi8(_mm256_cmpeq_epi8(x, y)) as u32) << at;
            not_greater |= same(a, _mm256_min_epu8(a, b));
            equal |= same(a, b);
        }
        (not_greater & !equal, equal)
    }
);

kernel!(
    #[inline(always)]
    fn common_prefix(_avx2: Avx2, a: &[u8; WINDOW], b: &[u8; WINDOW]) -> usize {
        _mm256_movemask_epi8(_mm256_cmpeq_epi8(load(a, 0), load(b, 0))).trailing_ones() as usize
    }
);

kernel!(
    #[inline(always)]
    fn equal_keys(avx2: Avx2, items: &[u64; SLACK], pair_count: usize, ignored: u64) -> u64 {
        let limit = _mm256_set1_epi64x(ignored as i64 + 1);
        let mut mask = 0;
        let mut i = 0;
        while i < pair_count.min(super::PAIRS) {
            let difference = _mm256_xor_si256(load(items, i), load(items, i + 1));
            mask |= (lane_mask(avx2, _mm256_cmpgt_epi64(limit, difference)) as u64) << i;
            i += 4;
        }
        mask & ((1 << pair_count) - 1)
    }
);

kernel!(
    #[inline(always)]
    fn chains_may_differ(avx2: Avx2, words: &[u64; SLACK], pair_count: usize) -> u64 {
        let zero = _mm256_setzero_si256();
        let mut alike = 0;
        let mut i = 0;
        while i < pair_count.min(super::PAIRS) {
            let word = load(words, i);
            // As in the portable twin, but a byte that compares true has all its bits set.
            let farther = _mm256_xor_si256(word, _mm256_set1_epi8(i8::MIN));
            let nearer = _mm256_or_si256(_mm256_slli_epi64::<8>(farther), _mm256_set1_epi64x(0x80));
            let falls = _mm256_cmpgt_epi8(nearer, farther);
            let rises = _mm256_cmpgt_epi8(farther, nearer);
            let ends = _mm256_and_si256(rises, _mm256_sub_epi64(zero, falls));
            let chain = _mm256_xor_si256(ends, _mm256_add_epi64(ends, _mm256_set1_epi64x(-1)));
            let changes = _mm256_andnot_si256(_mm256_cmpeq_epi8(word, load(words, i + 1)), chain);
            // Without an end, `chain` has its top bit set.
            let is_alike = _mm256_andnot_si256(chain, _mm256_cmpeq_epi64(changes, zero));
            alike |= (lane_mask(avx2, is_alike) as u64) << i;
            i += 4;
        }
        !alike
    }
);
