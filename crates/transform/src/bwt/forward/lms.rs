//! Finding the LMS positions, 64 at a time.
//!
//! A position is of type S if its rotation is smaller than the next one, and of type L if it is
//! larger. The first byte decides, and within a run of equal bytes the type is that of the run's
//! end. An S position after an L position is *LMS* (leftmost S): the start of a valley's floor.
//!
//! ```text
//! m i s s i s s i p p i
//! L S L L S L L S L L S
//!   ^     ^     ^     ^
//! ```

use alloc::vec::Vec;

use super::kernels::Kernels;
use super::ring::Ring;

/// The bytes whose LMS positions are listed at once.
pub(super) const CHUNK: usize = 1024;

/// The LMS positions of a block, one bit for each byte.
#[derive(Default)]
pub(super) struct Positions {
    words: Vec<u64>,
}

impl Positions {
    /// Finds those of a block that has at least two different bytes.
    pub(super) fn find(&mut self, kernels: impl Kernels, ring: Ring) {
        self.words.resize(ring.len().div_ceil(64), 0);
        let words = &mut self.words[..];
        kernels.run(
            #[inline(always)]
            || {
                // The last word runs on around the ring, so every bit has a true type.
                let mut next_is_s = is_s(ring, 64 * words.len());
                let mut spare = [0; 65];
                for (index, word) in words.iter_mut().enumerate().rev() {
                    let (less, equal) =
                        kernels.compare_neighbours(ring.window(64 * index, &mut spare));
                    *word = s_types(less, equal, next_is_s);
                    next_is_s = *word & 1 != 0;
                }

                let mut previous_is_s = u64::from(is_s(ring, ring.len() - 1));
                for word in words.iter_mut() {
                    let types = *word;
                    *word = types & !(types << 1 | previous_is_s);
                    previous_is_s = types >> 63;
                }
                words[words.len() - 1] &= u64::MAX >> (64 * words.len() - ring.len());
            },
        );
    }

    /// Visits each chunk of the block that starts at a multiple of [`CHUNK`], with its start and
    /// the offsets of its LMS positions.
    #[inline(always)]
    pub(super) fn for_each_chunk(&self, mut visit: impl FnMut(usize, &[u16])) {
        let mut offsets = [0; CHUNK / 2 + 4];
        for (index, words) in self.words.chunks(CHUNK / 64).enumerate() {
            // A loop over the bits would end at a different point in every word.
            let (mut count, mut bases) = (0, 0);
            for word in words {
                for byte in word.to_le_bytes() {
                    let lanes = BIT_OFFSETS[usize::from(byte)] + bases;
                    let four: [u16; 4] = core::array::from_fn(|lane| (lanes >> (16 * lane)) as u16);
                    offsets[count..count + 4].copy_from_slice(&four);
                    count += byte.count_ones() as usize;
                    bases += 0x0008_0008_0008_0008;
                }
            }
            visit(index * CHUNK, &offsets[..count]);
        }
    }
}

/// The offsets of the lowest four bits set in a byte, 16 bits each. LMS positions never touch, so
/// there are no more than four.
static BIT_OFFSETS: [u64; 256] = {
    let mut table = [0; 256];
    let mut byte = 1;
    while byte < 256 {
        table[byte] = table[byte & (byte - 1)] << 16 | byte.trailing_zeros() as u64;
        byte += 1;
    }
    table
};

fn is_s(ring: Ring, position: usize) -> bool {
    let first = ring.byte(position);
    let (front, back) = ring.bytes().split_at(position % ring.len());
    back.iter().chain(front).find(|&&byte| byte != first).is_some_and(|&byte| first < byte)
}

/// Spreads each "less than the next byte" down the run before it, twice as far in each step.
#[inline(always)]
fn s_types(less: u64, mut equal: u64, next_is_s: bool) -> u64 {
    let mut types = less | (equal & u64::from(next_is_s) << 63);
    for distance in [1, 2, 4, 8, 16, 32] {
        types |= equal & types >> distance;
        equal &= equal >> distance;
    }
    types
}
