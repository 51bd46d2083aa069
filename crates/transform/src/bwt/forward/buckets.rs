//! One radix pass over the LMS positions.
//!
//! The first bits of a rotation choose its bucket, and the bits after them become its key. This is
//! the only time that the text is read in order, so these bytes cost no cache miss. The number of
//! buckets grows with the block: a small block clears no large table.

use alloc::vec::Vec;
use core::ops::Range;

use super::item::Layout;
use super::kernels::Kernels;
use super::lms::{CHUNK, Positions};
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

        let bucket = move |word: u64| (word >> (64 - bits)) as usize;
        let mut spare = [0; CHUNK + 8];
        kernels.run(
            #[inline(always)]
            || {
                lms.for_each_chunk(
                    #[inline(always)]
                    |start, offsets| {
                        count(ring.window(start, &mut spare), offsets, bucket, next_slots)
                    },
                )
            },
        );
        let mut start = 0;
        for slot in next_slots.iter_mut() {
            start += core::mem::replace(slot, start);
        }
        kernels.run(
            #[inline(always)]
            || {
                lms.for_each_chunk(
                    #[inline(always)]
                    |start, offsets| {
                        let text = ring.window(start, &mut spare);
                        let item = move |word: u64, offset: usize| {
                            layout.item(word << bits, start + offset)
                        };
                        let (strides, rest) = offsets.as_chunks::<4>();
                        for offsets in strides {
                            spread(text, offsets, bucket, item, next_slots, items);
                        }
                        for &offset in rest {
                            spread(text, &[offset], bucket, item, next_slots, items);
                        }
                    },
                )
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
        ranges(self.ends.iter()).filter(|bucket| bucket.len() > 1)
    }

    /// The items that start with each byte.
    pub(super) fn by_first_byte(&self) -> impl Iterator<Item = Range<usize>> {
        let per_byte = self.ends.len() / 256;
        ranges(self.ends[per_byte - 1..].iter().step_by(per_byte))
    }
}

#[inline(always)]
fn word(text: &[u8; CHUNK + 8], offset: u16) -> u64 {
    u64::from_be_bytes(text[usize::from(offset) % CHUNK..].as_chunks().0[0])
}

#[inline(always)]
fn count(
    text: &[u8; CHUNK + 8],
    offsets: &[u16],
    bucket: impl Fn(u64) -> usize,
    counts: &mut [u32],
) {
    let (strides, rest) = offsets.as_chunks::<4>();
    for offsets in strides {
        for bucket in offsets.map(|offset| bucket(word(text, offset))) {
            counts[bucket] += 1;
        }
    }
    for &offset in rest {
        counts[bucket(word(text, offset))] += 1;
    }
}

#[inline(always)]
fn spread<const N: usize>(
    text: &[u8; CHUNK + 8],
    offsets: &[u16; N],
    bucket: impl Fn(u64) -> usize,
    item: impl Fn(u64, usize) -> u64,
    next_slots: &mut [u32],
    items: &mut [u64],
) {
    let words = offsets.map(|offset| word(text, offset));
    let mut slots = [0; N];
    for i in 0..N {
        let next = &mut next_slots[bucket(words[i])];
        slots[i] = *next as usize;
        *next += 1;
    }
    for i in 0..N {
        items[slots[i]] = item(words[i], offsets[i].into());
    }
}

fn ranges<'a>(ends: impl Iterator<Item = &'a u32>) -> impl Iterator<Item = Range<usize>> {
    ends.scan(0, |start, &end| Some(core::mem::replace(start, end as usize)..end as usize))
}
