//! Coding runs into a block of fixed size, from input that comes in pieces.

use alloc::vec::Vec;

use bitpress_cpu::internal::{dispatch, prefetch};

use super::search::{RUN_START, STRIDE, WINDOW, four_equal};
use crate::{Error, zeroed};
use bitpress_cpu::internal::Compare;

const MAX_RUN: u32 = RUN_START + u8::MAX as u32;

/// The fast path searches and copies in steps of this size, and may read this far past a batch.
const STEP: usize = 2 * STRIDE;
const LOOKAHEAD: usize = MAX_RUN as usize + 1;
/// A batch is read twice, to list its runs and to copy it, and so must stay in the first cache.
const MAX_BATCH: usize = 2048;

/// Codes the runs of a whole text.
///
/// # Errors
/// If the memory is refused.
pub fn pack_all(text: &[u8]) -> Result<Vec<u8>, Error> {
    let (mut packer, mut coded) = (Packer::default(), Vec::new());
    zeroed::at_least(&mut coded, text.len() + text.len() / 4)?;
    packer.pack(text, &mut coded);
    coded.truncate(packer.byte_len());
    Ok(coded)
}

/// Fills one block. A count is written with the fourth byte of its run and raised in place, so
/// the block is valid after every call, however the input was cut.
#[derive(Clone, Debug, Default)]
pub struct Packer {
    byte_len: usize,
    last: u8,
    /// How long the run of `last` is. It may be too low for a run that is known to stay short.
    run: u32,
}

impl Packer {
    /// How much of the block is filled.
    pub fn byte_len(&self) -> usize {
        self.byte_len
    }

    /// Appends `text` to what earlier calls wrote to `block`, and says how much of it fitted.
    pub fn pack(&mut self, text: &[u8], block: &mut [u8]) -> usize {
        dispatch!(|compare| self.pack_with(compare, text, block))
    }

    #[inline(always)]
    fn pack_with(&mut self, compare: impl Compare, text: &[u8], block: &mut [u8]) -> usize {
        let (mut read, mut starts) = (0, [0; MAX_BATCH / RUN_START as usize + 4]);
        while let Some(&byte) = text.get(read) {
            if byte != self.last || self.run == MAX_RUN {
                self.run = 0;
            }
            // The code grows by a quarter at worst, so half of the room is plenty.
            let slack = (text.len() - read).min((block.len() - self.byte_len) / 2);
            if self.run == 0 && slack >= LOOKAHEAD + STEP {
                let len = (slack - LOOKAHEAD).min(MAX_BATCH) / STEP * STEP;
                read += self.pack_batch(compare, &text[read..], len, &mut starts, block);
                continue;
            }
            let free = &mut block[self.byte_len..];
            match (self.run + 1, free) {
                (1..RUN_START, [slot, ..]) => (*slot, self.byte_len) = (byte, self.byte_len + 1),
                (RUN_START, [slot, count, ..]) => {
                    (*slot, *count, self.byte_len) = (byte, 0, self.byte_len + 2);
                }
                (..=RUN_START, _) => break,
                _ => block[self.byte_len - 1] += 1,
            }
            (self.last, self.run, read) = (byte, self.run + 1, read + 1);
        }
        read
    }

    /// Codes the first `len` bytes, and the rest of a run that starts in them.
    ///
    /// The starts of a batch's runs are listed first. Were each search to begin where the last run
    /// ended, it would have to wait for that run, and for a branch that cannot be predicted.
    #[inline(always)]
    fn pack_batch(
        &mut self,
        compare: impl Compare,
        text: &[u8],
        len: usize,
        starts: &mut [u16],
        block: &mut [u8],
    ) -> usize {
        // The block was last used on another core, so its lines are fetched during the search.
        (self.byte_len..self.byte_len + len).step_by(64).for_each(|at| prefetch(block, at));
        let run_count = list_runs(compare, &text[..len + WINDOW], starts);
        let (mut read, mut written) = (0, self.byte_len);
        for &start in &starts[..run_count] {
            let mut start = usize::from(start);
            loop {
                let run_end = start + RUN_START as usize;
                block[written..written + STEP].copy_from_slice(&text[read..read + STEP]);
                if run_end - read > STEP {
                    block[written..][..run_end - read].copy_from_slice(&text[read..run_end]);
                }
                let byte = text[start];
                let count = count_copies(compare, &text[run_end..], byte);
                written += run_end - read + 1;
                (block[written - 1], read) = (count, run_end + usize::from(count));
                // What is left of a run that was too long for one count was not listed.
                if count < u8::MAX || read >= len || text[read..read + 4] != [byte; 4] {
                    break;
                }
                start = read;
            }
        }
        let rest = &text[read..read.max(len)];
        block[written..][..rest.len()].copy_from_slice(rest);
        self.byte_len = written + rest.len();
        read + rest.len()
    }
}

/// Lists where each run of at least four bytes starts, and says how many there are.
#[inline(always)]
fn list_runs(compare: impl Compare, text: &[u8], starts: &mut [u16]) -> usize {
    let (mut count, mut is_inside) = (0, 0);
    for offset in (0..text.len() - WINDOW).step_by(STEP) {
        let half =
            |at: usize| u64::from(four_equal(compare, text[at..].first_chunk().expect("a window")));
        let fours = half(offset) | half(offset + STRIDE) << STRIDE;
        let mut firsts = fours & !(fours << 1 | is_inside);
        is_inside = fours >> 63;
        let mut slot = count;
        count += firsts.count_ones() as usize;
        // Four slots are filled whether needed or not, which nearly always ends the loop.
        loop {
            for start in &mut starts[slot..slot + 4] {
                *start = offset as u16 + firsts.trailing_zeros() as u16;
                firsts &= firsts.wrapping_sub(1);
            }
            slot += 4;
            if firsts == 0 {
                break;
            }
        }
    }
    count
}

/// How many copies of `byte` start `text`, up to 255. The text has at least 256 bytes.
#[inline(always)]
fn count_copies(compare: impl Compare, text: &[u8], byte: u8) -> u8 {
    for (index, stride) in text[..256].as_chunks::<STRIDE>().0.iter().enumerate() {
        let equal = compare.equal_mask(stride, &[byte; STRIDE]);
        if equal != u32::MAX {
            return (index * STRIDE) as u8 + equal.trailing_ones() as u8;
        }
    }
    u8::MAX
}
