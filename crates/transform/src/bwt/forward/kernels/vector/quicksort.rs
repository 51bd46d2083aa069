//! Quicksort, four items at a time.
//!
//! One comparison with the pivot gives four bits, which choose a shuffle that moves the smaller
//! items to the front of the vector. The vector is stored whole on both sides, and each side
//! advances by its own count, so nothing branches on the data. The smaller items stay where they
//! are, and the greater ones cross between the items and a second buffer, the *space*. Short parts
//! go to a network, which also brings them home.

use alloc::vec::Vec;

use bitpress_cpu::internal::simd::i64x4;
use bitpress_cpu::internal::simd::prelude::*;

use super::items::{load, store};
use super::network;
use crate::bwt::forward::kernels::portable::plain_sort;
use crate::shuffle::Shuffle;

/// Longer ranges are split in place, which is slower but bounds the extra memory.
const MAX_SPACE: usize = 1 << 19;

/// ARM counts bits only in its vector registers.
const BIT_COUNTS: [u32; 16] = [0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4];

/// Where `lane` goes if the lanes in `mask` move to the back.
const fn target(mask: usize, lane: usize) -> usize {
    let greater_before = BIT_COUNTS[mask & ((1 << lane) - 1)] as usize;
    (if mask >> lane & 1 == 0 { lane } else { 3 }) - greater_before
}

/// Sorts the first `len` of `items`, but for their `ignored` low bits.
#[inline(always)]
pub(super) fn sort(
    simd: impl Simd,
    items: &mut [u64],
    len: usize,
    ignored: u64,
    space: &mut Vec<u64>,
) {
    if len <= network::max_len(simd) {
        return network::sort(simd, items, len);
    }
    let space_len = len.min(MAX_SPACE) + network::MAX_LEN;
    if space.len() < space_len {
        if space.try_reserve(space_len - space.len()).is_err() {
            // This is slower, but needs no memory.
            return plain_sort(&mut items[..len], ignored);
        }
        space.resize(space_len, 0);
    }
    let part = Part { len, is_in_space: false, ceiling: u64::MAX, splits_left: 2 * len.ilog2() };
    quicksort(simd, items, space, part, ignored);
}

/// Some items to sort, at the front of either the items or the space.
#[derive(Clone, Copy)]
struct Part {
    len: usize,
    is_in_space: bool,
    /// No item is above this.
    ceiling: u64,
    /// After this many more splits, the pivots count as hopeless.
    splits_left: u32,
}

/// Sorts `part` into the front of `items`.
fn quicksort(simd: impl Simd, items: &mut [u64], space: &mut [u64], part: Part, ignored: u64) {
    simd.vectorize(
        #[inline(always)]
        || split_and_sort(simd, items, space, part, ignored),
    );
}

#[inline(always)]
fn split_and_sort(
    simd: impl Simd,
    mut items: &mut [u64],
    mut space: &mut [u64],
    mut part: Part,
    ignored: u64,
) {
    while part.len > network::max_len(simd) && part.splits_left > 0 {
        let Part { len, is_in_space, ceiling, .. } = part;
        part.splits_left -= 1;
        let (here, there) =
            if is_in_space { (&mut *space, &mut *items) } else { (&mut *items, &mut *space) };

        // If the greatest key is common, split off just the items that have it: they are done.
        let mut pivot = choose_pivot(&here[..len]) | ignored;
        let splits_off_greatest = pivot == ceiling;
        if splits_off_greatest {
            let Some(below) = (pivot & !ignored).checked_sub(1) else { break };
            pivot = below;
        }

        let moves = len <= MAX_SPACE;
        let low_len = if moves {
            partition(simd, &mut here[..len], &mut there[..len], pivot)
        } else {
            partition_in_place(&mut here[..len], pivot)
        };
        let low = Part { len: low_len, ceiling: pivot, ..part };
        let high = Part { len: len - low_len, is_in_space: is_in_space != moves, ..part };
        if splits_off_greatest {
            if high.is_in_space {
                items[low_len..len].copy_from_slice(&space[low_len..len]);
            }
            part = low;
        } else {
            quicksort(simd, items, space, low, ignored);
            (items, space, part) =
                (&mut items[low_len..], &mut space[if moves { low_len } else { 0 }..], high);
        }
    }

    if part.len <= network::max_len(simd) {
        return network::sort_from(simd, part.is_in_space.then_some(space), items, part.len);
    }
    if part.is_in_space {
        items[..part.len].copy_from_slice(&space[..part.len]);
    }
    plain_sort(&mut items[..part.len], ignored);
}

/// The median of three medians of three.
#[inline(always)]
fn choose_pivot(items: &[u64]) -> u64 {
    let median = |a: u64, b: u64, c: u64| a.min(b).max(a.max(b).min(c));
    let step = items.len() / 9;
    let sample = |i: usize| items[i * step + step / 2];
    let third = |i: usize| median(sample(i), sample(i + 3), sample(i + 6));
    median(third(0), third(1), third(2))
}

/// Moves the items up to `pivot` to the front of `here`, and the others to the back of `there`.
/// Returns the number of the first.
#[inline(always)]
fn partition(simd: impl Simd, here: &mut [u64], there: &mut [u64], pivot: u64) -> usize {
    let len = here.len();
    // Lengths this small fit 32 bits, and saying so spares the checks for overflow.
    let (mut low_len, mut high_start) = (0u32, len as u32);
    macro_rules! place {
        ($vector:expr) => {
            let mask = $vector.simd_gt(pivot as i64).to_bitmask() as usize % 16;
            let vector = move_to_back(simd, $vector, mask);
            store(here, low_len as usize, vector);
            store(there, (high_start - 4) as usize, vector);
            low_len += 4 - BIT_COUNTS[mask];
            high_start -= BIT_COUNTS[mask];
        };
    }
    // Four vectors are loaded before any is stored, so the loads need not wait for the stores.
    for i in (0..len / 16).map(|i| 16 * i) {
        let four = &here[i..i + 16];
        let (a, b, c, d) =
            (load(simd, four, 0), load(simd, four, 4), load(simd, four, 8), load(simd, four, 12));
        place!(a);
        place!(b);
        place!(c);
        place!(d);
    }
    for i in (len / 16 * 4..len / 4).map(|i| 4 * i) {
        let vector = load(simd, here, i);
        place!(vector);
    }
    for i in len / 4 * 4..len {
        let item = here[i];
        (here[low_len as usize], there[high_start as usize - 1]) = (item, item);
        low_len += u32::from(item <= pivot);
        high_start -= u32::from(item > pivot);
    }
    low_len as usize
}

/// Moves the lanes in `mask` to the back.
#[inline(always)]
#[cfg_attr(not(target_arch = "x86_64"), allow(unused_variables))]
fn move_to_back<S: Simd>(simd: S, vector: i64x4<S>, mask: usize) -> i64x4<S> {
    // AVX2 takes five steps to move bytes across its halves, but only one to move words.
    #[cfg(target_arch = "x86_64")]
    if let Some(avx2) = simd.level().as_avx2() {
        use core::arch::x86_64::{__m256i, _mm256_permutevar8x32_epi32};
        bitpress_cpu::internal::simd::kernel!(
            #[inline(always)]
            fn permute(_avx2: Avx2, vector: __m256i, words: __m256i) -> __m256i {
                _mm256_permutevar8x32_epi32(vector, words)
            }
        );
        const WORDS: [[u32; 8]; 16] = {
            let (mut words, mut cell) = ([[0; 8]; 16], 0);
            while cell < 16 * 8 {
                let (mask, from) = (cell / 8, cell % 8);
                words[mask][2 * target(mask, from / 2) + from % 2] = from as u32;
                cell += 1;
            }
            words
        };
        return i64x4::simd_from(
            simd,
            permute(avx2, vector.into(), bytemuck::cast(const { &WORDS }[mask])),
        );
    }
    const BYTES: [Shuffle; 16] = {
        let (mut bytes, mut cell) = ([Shuffle::ZEROS; 16], 0);
        while cell < 16 * 32 {
            let (mask, from) = (cell / 32, cell % 32);
            bytes[mask].set(8 * target(mask, from / 8) + from % 8, from);
            cell += 1;
        }
        bytes
    };
    (const { &BYTES })[mask].apply(vector.bitcast()).bitcast()
}

fn partition_in_place(items: &mut [u64], pivot: u64) -> usize {
    let mut low_len = 0;
    for i in 0..items.len() {
        let is_low = items[i] <= pivot;
        items.swap(low_len, i);
        low_len += usize::from(is_low);
    }
    low_len
}
