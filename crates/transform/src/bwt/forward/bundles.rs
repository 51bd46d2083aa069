//! Bundling neighbours that the induction cannot tell apart.
//!
//! Sorted LMS positions with equal chains (see [`ties`](super::ties)) stay side by side through
//! every step of the induction, and write equal bytes. So one of them can take the steps for all.
//! The better a block compresses, the fewer steps are left.

use core::ops::Range;

use super::item::Layout;
use super::kernels::{Kernels, PAIRS, SLACK};
use super::ring::Ring;

/// The most rotations in a bundle: as many bytes as one store writes.
pub(super) const MAX_ROWS: usize = 16;

/// A bundle is a `u32`: the position of one rotation, above the number of the others.
#[derive(Clone, Copy)]
pub(super) struct Format {
    count_bits: u32,
}

impl Format {
    pub(super) fn new(layout: Layout) -> Self {
        Self { count_bits: MAX_ROWS.ilog2().min(32 - layout.position_bits()) }
    }

    #[inline(always)]
    pub(super) fn bundle(self, position: usize, row_count: usize) -> u32 {
        (position << self.count_bits | (row_count - 1)) as u32
    }

    #[inline(always)]
    pub(super) fn position(self, bundle: u32) -> usize {
        (bundle >> self.count_bits) as usize
    }

    #[inline(always)]
    pub(super) fn row_count(self, bundle: u32) -> usize {
        (bundle & ((1 << self.count_bits) - 1)) as usize + 1
    }
}

/// Replaces the sorted items in `table` with bundles, packed into its first halves. `spans` has
/// the items of each first byte, and the result the number of bundles.
pub(super) fn gather(
    kernels: impl Kernels,
    ring: Ring,
    layout: Layout,
    spans: impl Iterator<Item = Range<usize>>,
    table: &mut [u64],
) -> [u32; 256] {
    let format = Format::new(layout);
    let max_rows = 1 << format.count_bits;
    let forced_ends = (u64::MAX / ((1 << max_rows) - 1)) << (max_rows - 1);
    let mut counts = [0; 256];
    kernels.run(
        #[inline(always)]
        || {
            let (mut words, mut bundles) = ([0; SLACK], [0; SLACK]);
            let mut total = 0;
            for (span, count) in spans.zip(&mut counts) {
                for base in span.clone().step_by(PAIRS) {
                    let items = &table[base..][..PAIRS.min(span.end - base)];
                    for (word, &item) in words.iter_mut().zip(items) {
                        *word = ring.word_before(layout.position(item));
                    }
                    let last = 1 << (items.len() - 1);
                    let differ = kernels.chains_may_differ(&words, items.len());
                    let mut ends = (differ | forced_ends) & (last - 1) | last;

                    let bundles = &mut bundles[..ends.count_ones() as usize];
                    let mut start = 0;
                    for bundle in bundles.iter_mut() {
                        let end = ends.trailing_zeros() as usize + 1;
                        *bundle = format.bundle(layout.position(items[start]), end - start);
                        (start, ends) = (end, ends & (ends - 1));
                    }
                    bytemuck::cast_slice_mut(table)[total..][..bundles.len()]
                        .copy_from_slice(bundles);
                    total += bundles.len();
                    *count += bundles.len() as u32;
                }
            }
        },
    );
    counts
}
