//! The encoder's hot loop.
//!
//! 1. A store costs as much as two codewords. So each takes as many as nearly always fit the
//!    register, and not just as many as are sure to.
//! 2. Counting bytes waits on stores, and joining codewords on arithmetic. So one loop writes a
//!    lane and counts that of the next chunk, in little more time than either takes alone.

use bitpress_bitio::MAX_BITS;
use bitpress_bitio::internal::{Burst, WriterExt};
use bitpress_cpu::internal::{accelerated, histogram, rarely};

use crate::{BitWriter, Msb};

pub type Counts = [u32; 256];

/// For each byte, its codeword in the top bits and the length of that in the low ones. A shift
/// heeds only the low bits of its count, so one load serves for both.
pub struct Code([u64; 256]);

impl Code {
    pub fn new(codewords: &[u32; 256], lengths: &[u8; 256]) -> Self {
        Self(core::array::from_fn(|byte| {
            u64::from(codewords[byte]).rotate_right(lengths[byte].into()) | u64::from(lengths[byte])
        }))
    }

    /// Writes the codewords of `lane`, which have `bit_len` bits, and counts the bytes of `next`.
    pub fn write(
        &self,
        lane: &[u8],
        bit_len: usize,
        next: &[u8],
        writer: &mut BitWriter<Msb>,
    ) -> Counts {
        accelerated(
            #[inline(always)]
            || {
                let burst = writer.burst(bit_len);
                // By the tenths of a bit for each byte: an average group fills up to 43 of the 56.
                match 10 * bit_len / lane.len().max(1) {
                    ..=53 => self.write_groups::<8>(lane, next, burst),
                    54..=72 => self.write_groups::<6>(lane, next, burst),
                    _ => self.write_groups::<5>(lane, next, burst),
                }
            },
        )
    }

    #[inline(always)]
    fn write_groups<const N: usize>(
        &self,
        lane: &[u8],
        next: &[u8],
        mut burst: Burst<Msb>,
    ) -> Counts {
        let (groups, rest) = lane.as_chunks::<N>();
        let counts = if next.len() == lane.len() {
            // Sets of counters take turns, as in `histogram`.
            let (mut sets, (next_groups, next_rest)) = ([[0; 256]; 4], next.as_chunks::<N>());
            for (group, next) in groups.iter().zip(next_groups) {
                (0..N).for_each(|at| sets[at % 4][usize::from(next[at])] += 1);
                self.write_group(group, &mut burst);
            }
            next_rest.iter().for_each(|&byte| sets[0][usize::from(byte)] += 1);
            core::array::from_fn(|byte| sets.iter().map(|set| set[byte]).sum())
        } else {
            for group in groups {
                self.write_group(group, &mut burst);
            }
            histogram(next)
        };
        for &byte in rest {
            self.write_group(&[byte], &mut burst);
        }
        counts
    }

    /// Writes up to eight codewords, of which half are sure to fit.
    #[inline(always)]
    fn write_group(&self, group: &[u8], burst: &mut Burst<Msb>) {
        let mut write = |(bits, len): (u64, u32)| {
            burst.put(bits >> (64 - len), len);
            burst.spill();
        };
        let (mut bits, mut len) = self.join(group);
        if len > MAX_BITS {
            rarely();
            // The last codewords may have been shifted out, but the first ones are there.
            let last = self.join(core::hint::black_box(&group[group.len() / 2..]));
            write((bits, len - last.1));
            (bits, len) = last;
        }
        write((bits, len));
    }

    /// The codewords from the top down, and their length.
    #[inline(always)]
    fn join(&self, group: &[u8]) -> (u64, u32) {
        let (mut bits, mut len) = (0u64, 0u32);
        for &byte in group.iter().rev() {
            let entry = self.0[usize::from(byte)];
            (bits, len) = (bits.wrapping_shr(entry as u32) | entry, len + entry as u32);
        }
        (bits, len)
    }
}
