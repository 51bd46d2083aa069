//! Quicksort, four items at a time.
//!
//! One comparison with the pivot gives four bits, which choose a shuffle that moves the smaller
//! items to the front of the vector. The vector is stored whole on both sides, and each side
//! advances by its own count, so nothing branches on the data. Short ranges go to a network.

use alloc::vec::Vec;
use core::arch::x86_64::*;

use bitpress_cpu::simd::{Avx2, kernel};

use super::avx2::{lane_mask, load, store};
use super::network;

/// Longer ranges are split in place, which is slower but bounds the extra memory.
const MAX_SPACE: usize = 1 << 16;

/// For each mask of greater lanes, the 32-bit shuffle that moves those lanes to the back.
static SHUFFLES: [[u32; 8]; 16] = {
    let mut shuffles = [[0; 8]; 16];
    let mut i = 0;
    while i < 16 * 4 {
        let (mask, lane) = (i / 4, i as u32 % 4);
        let greater_before = (mask as u32 & ((1 << lane) - 1)).count_ones();
        let place = if mask >> lane & 1 == 0 { lane - greater_before } else { 3 - greater_before };
        shuffles[mask][2 * place as usize] = 2 * lane;
        shuffles[mask][2 * place as usize + 1] = 2 * lane + 1;
        i += 1;
    }
    shuffles
};

/// Sorts the first `len` of `items`, but for their `ignored` low bits.
#[inline(always)]
pub(super) fn sort(avx2: Avx2, items: &mut [u64], len: usize, ignored: u64, space: &mut Vec<u64>) {
    if len <= network::MAX_LEN {
        return network::sort(avx2, items, len);
    }
    let space_len = len.min(MAX_SPACE) + 4;
    if space.len() < space_len {
        space.resize(space_len, 0);
    }
    quicksort(avx2, items, len, ignored, u64::MAX, 2 * len.ilog2(), space);
}

kernel!(
    /// No item is above `ceiling`. After `splits_left` splits the pivots count as hopeless.
    fn quicksort(
        avx2: Avx2,
        items: &mut [u64],
        len: usize,
        ignored: u64,
        ceiling: u64,
        splits_left: u32,
        space: &mut [u64],
    ) {
        let (mut items, mut len, mut splits_left) = (items, len, splits_left);
        let mut ceiling = ceiling;
        while len > network::MAX_LEN {
            if splits_left == 0 {
                return items[..len].sort_unstable();
            }
            splits_left -= 1;

            let pivot = choose_pivot(&items[..len]) | ignored;
            if pivot == ceiling {
                // The greatest key is common. The items that have it are done once they are last.
                let Some(below) = (pivot & !ignored).checked_sub(1) else { return };
                (len, ceiling) = (partition(avx2, &mut items[..len], below, space), below);
                continue;
            }
            let low_len = partition(avx2, &mut items[..len], pivot, space);
            quicksort(avx2, items, low_len, ignored, pivot, splits_left, space);
            (items, len) = (&mut items[low_len..], len - low_len);
        }
        network::sort(avx2, items, len);
    }
);

/// The median of three medians of three.
#[inline(always)]
fn choose_pivot(items: &[u64]) -> u64 {
    let median = |a: u64, b: u64, c: u64| a.min(b).max(a.max(b).min(c));
    let step = items.len() / 9;
    let sample = |i: usize| items[i * step + step / 2];
    let third = |i: usize| median(sample(i), sample(i + 3), sample(i + 6));
    median(third(0), third(1), third(2))
}

kernel!(
    /// Moves the items up to `pivot` to the front, and returns their number.
    #[inline]
    fn partition(avx2: Avx2, items: &mut [u64], pivot: u64, space: &mut [u64]) -> usize {
        let len = items.len();
        if len + 4 > space.len() {
            return partition_in_place(items, pivot);
        }
        let pivots = _mm256_set1_epi64x(pivot as i64);
        let (mut low_len, mut high_start) = (0, len);
        for i in (0..len / 4).map(|i| 4 * i) {
            let vector = load(items, i);
            let mask = lane_mask(avx2, _mm256_cmpgt_epi64(vector, pivots));
            let vector = _mm256_permutevar8x32_epi32(vector, load(&SHUFFLES[mask], 0));
            store(items, low_len, vector);
            store(space, high_start, vector);
            low_len += 4 - mask.count_ones() as usize;
            high_start -= mask.count_ones() as usize;
        }
        for i in len / 4 * 4..len {
            let item = items[i];
            (items[low_len], space[high_start + 3]) = (item, item);
            low_len += usize::from(item <= pivot);
            high_start -= usize::from(item > pivot);
        }
        items[low_len..].copy_from_slice(&space[high_start + 4..len + 4]);
        low_len
    }
);

fn partition_in_place(items: &mut [u64], pivot: u64) -> usize {
    let mut low_len = 0;
    for i in 0..items.len() {
        let is_low = items[i] <= pivot;
        items.swap(low_len, i);
        low_len += usize::from(is_low);
    }
    low_len
}
