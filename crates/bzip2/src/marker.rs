//! Finding a 48-bit marker at any bit offset.
//!
//! Wherever a marker starts within a byte, it fixes the next five bytes. So two of those, looked
//! up in tables with one bit for each of the eight shifts, rule out nearly every place.
//!
//! **A hit is only a candidate**: the same bits can occur inside a block.

use bitpress_cpu::internal::simd::prelude::*;
use bitpress_cpu::internal::simd::{u8x16, u8x32};
use bitpress_cpu::internal::{Portable, Vector, dispatch};

use crate::format::{BLOCK_MARKER, END_MARKER, MARKER_BITS};

pub static BLOCK: Finder = Finder::new(BLOCK_MARKER);
pub static END: Finder = Finder::new(END_MARKER);

pub struct Finder {
    marker: u64,
    /// For the second and third byte, and its low and high half: the shifts that each value fits.
    shifts: [[[u8; 16]; 2]; 2],
}

impl Finder {
    const fn new(marker: u64) -> Self {
        let mut shifts = [[[0; 16]; 2]; 2];
        let mut cell = 0;
        while cell < 2 * 8 {
            let (index, shift) = (cell / 8, cell % 8);
            let byte = (marker << (64 - MARKER_BITS) >> shift).to_be_bytes()[1 + index] as usize;
            shifts[index][0][byte % 16] |= 1 << shift;
            shifts[index][1][byte / 16] |= 1 << shift;
            cell += 1;
        }
        Self { marker, shifts }
    }

    /// The first marker that starts at or after `from_bit`, and lies wholly in `bytes`.
    pub fn find(&self, bytes: &[u8], from_bit: u64) -> Option<u64> {
        let mut at = usize::try_from(from_bit / 8).ok()?;
        loop {
            at += self.skip(bytes.get(at..)?)?;
            let mut word = [0; 8];
            let len = (bytes.len() - at).min(8);
            word[..len].copy_from_slice(&bytes[at..at + len]);
            let word = u64::from_be_bytes(word);
            let hit = (0..8).find_map(|shift| {
                let bit = at as u64 * 8 + u64::from(shift);
                let is_inside = bit >= from_bit && shift + MARKER_BITS <= len as u32 * 8;
                (is_inside && word << shift >> (64 - MARKER_BITS) == self.marker).then_some(bit)
            });
            if hit.is_some() {
                return hit;
            }
            at += 1;
        }
    }

    /// The first byte in which a marker might start.
    fn skip(&self, bytes: &[u8]) -> Option<usize> {
        let clear = dispatch!(|isa| isa.rule_out(&self.shifts, bytes));
        let fits = |index: usize, byte: u8| {
            let [low, high] = &self.shifts[index];
            low[usize::from(byte % 16)] & high[usize::from(byte / 16)]
        };
        let is_suspect = |three: &[u8]| fits(0, three[1]) & fits(1, three[2]) != 0;
        Some(clear + bytes[clear..].windows(3).position(is_suspect)?)
    }
}

trait RuleOut {
    /// How many bytes at the front of `bytes` the vector kernel shows to start no marker.
    fn rule_out(self, shifts: &[[[u8; 16]; 2]; 2], bytes: &[u8]) -> usize;
}

impl RuleOut for Portable {
    #[inline(always)]
    fn rule_out(self, _: &[[[u8; 16]; 2]; 2], _: &[u8]) -> usize {
        0
    }
}

impl<S: Simd> RuleOut for Vector<S> {
    /// The same test on 32 places at a time, with a shuffle for each table.
    #[inline(always)]
    fn rule_out(self, shifts: &[[[u8; 16]; 2]; 2], bytes: &[u8]) -> usize {
        let mut clear = 0;
        while let Some(window) = bytes[clear..].first_chunk::<34>() {
            let both =
                fits(self.0, shifts[0], &window[1..]) & fits(self.0, shifts[1], &window[2..]);
            // Not `all_true`, on which LLVM 22 gives up for WebAssembly.
            let ruled_out = both.simd_eq(0).to_bitmask().trailing_ones();
            if ruled_out < 32 {
                return clear + ruled_out as usize;
            }
            clear += 32;
        }
        clear
    }
}

/// The shifts that each of the first 32 `bytes` fits.
#[inline(always)]
fn fits<S: Simd>(simd: S, [low, high]: [[u8; 16]; 2], bytes: &[u8]) -> u8x32<S> {
    let bytes = u8x32::from_slice(simd, &bytes[..32]);
    let low = u8x32::block_splat(u8x16::simd_from(simd, low));
    let high = u8x32::block_splat(u8x16::simd_from(simd, high));
    low.swizzle_dyn_within_blocks(bytes & 15) & high.swizzle_dyn_within_blocks(bytes >> 4)
}

#[cfg(test)]
mod tests {
    use bitpress_bitio::{BitWriter, Msb};

    use super::*;

    #[test]
    fn a_marker_is_found_at_every_offset_and_only_when_whole() {
        for (finder, marker) in [(&BLOCK, BLOCK_MARKER), (&END, END_MARKER)] {
            for bit in 0..800 {
                let mut writer = BitWriter::<Msb>::new();
                writer.write_bytes(&bitpress_samples::noise(bit as usize / 8, bit));
                writer.write_bits(0, bit as u32 % 8);
                writer.write_bits(marker, MARKER_BITS);
                let mut bytes = writer.into_bytes();
                assert_eq!(finder.find(&bytes[..bytes.len() - 1], 0), None);
                assert_eq!(finder.find(&bytes, bit), Some(bit));
                bytes.extend([0; 70]);
                assert_eq!(finder.find(&bytes, 0), Some(bit));
                assert_eq!(finder.find(&bytes, bit + 1), None);
            }
        }
    }
}
