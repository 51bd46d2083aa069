//! Coding only the first symbol of each run, its *head*. The others have place 0, and leave the
//! list alone. Either way, the heads are gathered, coded side by side, and spread out again.

use alloc::vec::Vec;

use bitpress_cpu::internal::simd::prelude::*;
use bitpress_cpu::internal::simd::{u8x16, u64x2};
use bitpress_cpu::internal::{Portable, Vector, dispatch};

use super::head::{Head, HeadUser};
use super::list::MtfList;
use crate::marks::{SLACK, find_nonzero, find_runs, load};
use crate::zeroed;

/// The places that are decoded in one go.
const BATCH_LEN: usize = 4096;
/// Long enough to repay the lists of 32 segments, and short enough for the second-level cache.
const PIECE_LEN: usize = 256 << 10;

/// Replaces each symbol of `text` by its place. All of them must be in the list.
pub(super) fn encode(list: &mut MtfList, text: &mut [u8]) {
    let (mut marks, mut heads) = (Vec::new(), Vec::new());
    for piece in text.chunks_mut(PIECE_LEN) {
        let found = zeroed::at_least(&mut heads, piece.len() + SLACK)
            .and_then(|()| find_runs(piece, &mut marks, &mut heads));
        match found {
            Ok(count) if count < piece.len() / 8 * 7 => {
                list.encode(&mut heads[..count]);
                spread::<false>(&heads, &marks, piece);
            }
            // There are too few runs to gain from, or there is no memory.
            _ => list.encode(piece),
        }
    }
}

/// Replaces each of `places` by its symbol. All of them must be in the list.
pub(super) fn decode(list: &mut MtfList, places: &mut [u8]) {
    struct InPlace<'a>(&'a mut [u8]);

    impl HeadUser for InPlace<'_> {
        type Output = ();

        #[inline(always)]
        fn run<H: Head>(self, mut head: H) {
            for place in self.0 {
                *place = head.promote(*place);
            }
            head.finish();
        }
    }

    let (mut marks, mut heads) = ([0; BATCH_LEN / 64], [0; 1 + BATCH_LEN + SLACK]);
    for batch in places.chunks_mut(BATCH_LEN) {
        let marks = &mut marks[..batch.len().div_ceil(64)];
        find_nonzero(batch, marks, &mut heads[1..]);
        let count: u32 = marks.iter().map(|word| word.count_ones()).sum();
        // The symbol at the front comes first, for the zeros that the batch may start with.
        heads[0] = 0;
        list.lend_head(InPlace(&mut heads[..=count as usize]));
        spread::<true>(&heads, marks, batch);
    }
}

/// Puts `heads`, which have [`SLACK`] to spare, where the `marks` are. Between them go zeros. If it
/// `REPEATS`, the head before goes there, and there is one more at the start.
fn spread<const REPEATS: bool>(heads: &[u8], marks: &[u64], text: &mut [u8]) {
    dispatch!(|isa| {
        let (mut taken, mut last) = (0, [0; 64]);
        let (groups, rest) = text.as_chunks_mut();
        for (group, word) in groups.iter_mut().chain([&mut last]).zip(marks) {
            let heads: &[u8; SLACK] = heads[taken..].first_chunk().expect("there is slack");
            let mut read = 0u8;
            for (bytes, mask) in group.as_chunks_mut().0.iter_mut().zip(word.to_le_bytes()) {
                let (before, sources) = (heads[usize::from(read)], &SOURCES[usize::from(REPEATS)]);
                let heads = &heads[usize::from(read)..][usize::from(REPEATS)..];
                let heads = heads.first_chunk().unwrap_or(&[0; 8]);
                *bytes =
                    isa.pick(heads, if REPEATS { before } else { 0 }, &sources[usize::from(mask)]);
                read += mask.count_ones() as u8;
            }
            taken += usize::from(read);
        }
        rest.copy_from_slice(&last[..rest.len()]);
    });
}

/// For each mask, which of the next eight heads each byte gets, or 8 for none. In the second table,
/// an unmarked byte gets the same as the one before it.
static SOURCES: [[[u8; 8]; 256]; 2] = {
    let (mut tables, mut cell) = ([[[8; 8]; 256]; 2], 0usize);
    while cell < 256 * 8 {
        let (mask, bit) = (cell / 8, cell % 8);
        if let Some(source) = ((mask << (7 - bit)) as u8).count_ones().checked_sub(1) {
            tables[0][mask][bit] = if mask >> bit & 1 == 1 { source as u8 } else { 8 };
            tables[1][mask][bit] = source as u8;
        }
        cell += 1;
    }
    tables
};

trait Pick {
    /// The head at each of `sources`, or `other`.
    fn pick(self, heads: &[u8; 8], other: u8, sources: &[u8; 8]) -> [u8; 8];
}

impl Pick for Portable {
    #[inline(always)]
    fn pick(self, heads: &[u8; 8], other: u8, sources: &[u8; 8]) -> [u8; 8] {
        let mut all = [other; 16];
        all[..8].copy_from_slice(heads);
        sources.map(|source| all[usize::from(source) % 16])
    }
}

impl<S: Simd> Pick for Vector<S> {
    #[inline(always)]
    fn pick(self, heads: &[u8; 8], other: u8, sources: &[u8; 8]) -> [u8; 8] {
        let all =
            u64x2::simd_from(self.0, [u64::from_ne_bytes(*heads), u64::from_le(other.into())]);
        let picked = all.bitcast::<u8x16<S>>().swizzle_dyn(load(self.0, sources));
        picked.bitcast::<u64x2<S>>()[0].to_ne_bytes()
    }
}
