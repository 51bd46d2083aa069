//! One radix pass over the LMS positions.
//!
//! The first bits of a rotation choose its bucket, and the bits after them become its key. This is
//! the only time that the text is read in order, so these bytes cost no cache miss. The number of
//! buckets grows with the block: a small block clears no large table.

use alloc::vec::Vec;
use core::ops::Range;

use super::item::Layout;
use super::kernels::Kernels;
use super::lms::Positions;
use super::ring::Ring;

/// Where the items of each bucket lie.
#[derive(Default)]
pub(super) struct Buckets {
    ends: Vec<u32>,
    /// How many leading bytes two items of one bucket share if their keys are equal.
    depth: usize,
}

impl Buckets {
    /// Writes an item for each LMS position to the front of `items`, bucket by bucket.
    pub(super) fn fill(
        &mut self,
        kernels: impl Kernels,
        ring: Ring,
        layout: Layout,
        lms: &Positions,
        items: &mut [u64],
    ) {
        // Bucket and key together hold seven bytes, unless that takes more counters than a cache.
        let bits = layout.position_bits().saturating_sub(6).clamp(8, 16);
        self.depth = (bits + layout.key_bits()).min(64) as usize / 8;
        self.ends.clear();
        self.ends.resize(1 << bits, 0);
        let next_slots = &mut self.ends[..];

        kernels.run(
            #[inline(always)]
            move || {
                let bucket = |word: u64| (word >> (64 - bits)) as usize;
                lms.for_each(
                    #[inline(always)]
                    |position| next_slots[bucket(ring.word(position))] += 1,
                );
                let mut start = 0;
                for slot in next_slots.iter_mut() {
                    start += core::mem::replace(slot, start);
                }
                lms.for_each(
                    #[inline(always)]
                    |position| {
                        let word = ring.word(position);
                        let slot = &mut next_slots[bucket(word)];
                        items[*slot as usize] = layout.item(word << bits, position);
                        *slot += 1;
                    },
                );
            },
        );
    }

    pub(super) fn depth(&self) -> usize {
        self.depth
    }

    pub(super) fn item_count(&self) -> usize {
        self.ends.last().map_or(0, |&end| end as usize)
    }

    /// The buckets that hold more than one item.
    pub(super) fn unsorted(&self) -> impl Iterator<Item = Range<usize>> {
        let ends = self.ends.iter().map(|&end| end as usize);
        ends.scan(0, |start, end| Some(core::mem::replace(start, end)..end))
            .filter(|bucket| bucket.len() > 1)
    }

    pub(super) fn counts_by_first_byte(&self) -> [u32; 256] {
        let buckets_per_byte = self.ends.len() / 256;
        let mut start = 0;
        core::array::from_fn(|byte| {
            let end = self.ends[(byte + 1) * buckets_per_byte - 1];
            end - core::mem::replace(&mut start, end)
        })
    }
}
