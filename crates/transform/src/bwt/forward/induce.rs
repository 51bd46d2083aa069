//! The last column, from the sorted LMS positions.
//!
//! Rotations that start with the same byte are in the order of the rotations one step on. So
//! reading rows in order, and stepping back one byte from each, yields the rows of every bucket in
//! order too. A pass from the top places the L rotations, which follow from smaller ones, and a
//! pass from the bottom the S rotations.
//!
//! The rows are never stored as a suffix array. Placing a rotation writes its byte of the last
//! column at once, and queues it only for the one pass that will step back from it. That is one
//! step for each byte, with no branch on the type. Each bucket keeps its queues in its own part of
//! the table:
//!
//! ```text
//! | queued for the running pass →        ← queued for the S pass | LMS positions |
//! ```

use super::kernels::Kernels;
use super::ring::Ring;

/// The text of this many entries is fetched before any is placed, so the cache misses overlap.
const BATCH: usize = 256;

/// The length of the table. Each bucket has a slot to spare, for an entry that is not kept.
pub(super) fn table_len(block_len: usize) -> usize {
    block_len + 256
}

/// Fills `last` from the sorted LMS positions at the front of `table`, and returns the origin.
pub(super) fn last_column(
    kernels: impl Kernels,
    ring: Ring,
    lms_counts: &[u32; 256],
    table: &mut [u32],
    last: &mut [u8],
) -> usize {
    let first_rows = first_rows(ring.bytes());
    let start = |byte: usize| first_rows[byte] as usize + byte;
    let lms_start = |byte: usize| start(byte + 1) - lms_counts[byte] as usize;

    let mut lms_end = lms_counts.iter().sum::<u32>() as usize;
    for byte in (0..256).rev() {
        let count = lms_counts[byte] as usize;
        table.copy_within(lms_end - count..lms_end, lms_start(byte));
        lms_end -= count;
    }

    let mut pass = Pass {
        text: ring.bytes(),
        table,
        last,
        rows: core::array::from_fn(|byte| first_rows[byte]),
        slots: core::array::from_fn(|byte| [start(byte) as u32, lms_start(byte) as u32 - 1]),
        pairs: [[0; 2]; BATCH],
        positions: [0; BATCH],
        origin: 0,
    };
    kernels.run(
        #[inline(always)]
        || {
            for byte in 0..256 {
                pass.drain::<true>(byte, start(byte));
                for slot in (lms_start(byte)..start(byte + 1)).step_by(BATCH) {
                    pass.step::<true, false>(slot, BATCH.min(start(byte + 1) - slot));
                }
            }

            for byte in 0..256 {
                pass.rows[byte] = first_rows[byte + 1].wrapping_sub(1);
                pass.slots[byte][0] = start(byte) as u32;
            }
            for byte in (0..256).rev() {
                pass.drain::<false>(byte, start(byte));
                // Queued backwards in ascending order, so they now read in descending order.
                for slot in (pass.slots[byte][1] as usize + 1..lms_start(byte)).step_by(BATCH) {
                    pass.step::<false, false>(slot, BATCH.min(lms_start(byte) - slot));
                }
            }
        },
    );
    pass.origin
}

/// The first row that starts with each byte, and then the number of rows.
fn first_rows(text: &[u8]) -> [u32; 257] {
    // With one set of counters, each byte of a run would wait for the one before.
    let mut counts = [[0; 256]; 4];
    let (chunks, rest) = text.as_chunks::<8>();
    for chunk in chunks {
        for (lane, &byte) in chunk.iter().enumerate() {
            counts[lane % 4][usize::from(byte)] += 1;
        }
    }
    for &byte in rest {
        counts[0][usize::from(byte)] += 1;
    }
    let mut rows = [0; 257];
    for byte in 0..256 {
        rows[byte + 1] = rows[byte] + counts.iter().map(|counts| counts[byte]).sum::<u32>();
    }
    rows
}

struct Pass<'a> {
    text: &'a [u8],
    table: &'a mut [u32],
    last: &'a mut [u8],
    /// The next row of each bucket.
    rows: [u32; 256],
    /// The next slot of each bucket's two queues.
    slots: [[u32; 2]; 256],
    pairs: [[u8; 2]; BATCH],
    positions: [u32; BATCH],
    origin: usize,
}

impl Pass<'_> {
    /// Works through the queue of the running pass, which may grow meanwhile.
    #[inline(always)]
    fn drain<const IS_L: bool>(&mut self, byte: usize, mut slot: usize) {
        while slot < self.slots[byte][0] as usize {
            let count = BATCH.min(self.slots[byte][0] as usize - slot);
            if count == 1 {
                self.skip_run::<IS_L>(byte, slot);
            }
            self.step::<IS_L, false>(slot, count);
            slot += count;
        }
    }

    /// A lone entry in a run would only queue itself again and again, so its rows are adjacent.
    #[inline(always)]
    fn skip_run<const IS_L: bool>(&mut self, byte: usize, slot: usize) {
        let before = self.text[..self.table[slot] as usize].iter().rev();
        let len = before.take_while(|&&other| usize::from(other) == byte).count().saturating_sub(1);
        let row = self.rows[byte] as usize;
        if len > 0 {
            self.last[if IS_L { row..row + len } else { row + 1 - len..row + 1 }].fill(byte as u8);
            self.rows[byte] = if IS_L { row + len } else { row - len } as u32;
            self.table[slot] -= len as u32;
        }
    }

    /// Places the rotations one step back from `count` entries.
    #[inline(always)]
    fn step<const IS_L: bool, const X: bool>(&mut self, slot: usize, count: usize) {
        let (text, table, last) = (self.text, &mut *self.table, &mut *self.last);
        let mut origin_index = None;
        let entries = table[slot..slot + count].iter();
        for (i, (&entry, (pair, position))) in
            entries.zip(self.pairs.iter_mut().zip(&mut self.positions)).enumerate()
        {
            let at = entry.wrapping_sub(2) as usize;
            if let Some(bytes) = text.get(at..at + 2) {
                *pair = [bytes[0], bytes[1]];
                *position = entry - 1;
            } else if entry == 1 {
                *pair = [text[text.len() - 1], text[0]];
                *position = 0;
                origin_index = Some(i);
            } else {
                *pair = [text[text.len() - 2], text[text.len() - 1]];
                *position = text.len() as u32 - 1;
            }
        }
        if let Some(index) = origin_index {
            let ahead = self.pairs[..index].iter().filter(|pair| pair[1] == text[0]).count();
            let row = self.rows[usize::from(text[0])] as usize;
            self.origin = if IS_L { row + ahead } else { row - ahead };
        }

        for (&[before, first], &position) in self.pairs[..count].iter().zip(&self.positions) {
            let row = &mut self.rows[usize::from(first)];
            last[*row as usize] = before;
            *row = if IS_L { *row + 1 } else { row.wrapping_sub(1) };
            if IS_L {
                let turns = before < first;
                let slot = &mut self.slots[usize::from(first)][usize::from(turns)];
                table[*slot as usize] = position;
                *slot = slot.wrapping_add(1).wrapping_sub(2 * u32::from(turns));
            } else {
                let slot = &mut self.slots[usize::from(first)][0];
                table[*slot as usize] = position;
                *slot += u32::from(before <= first);
            }
        }
    }
}
