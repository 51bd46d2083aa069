//! Rearranging 32 bytes in a way that a table has ready.

use bitpress_cpu::internal::simd::prelude::*;
use bitpress_cpu::internal::simd::u8x32;

/// For each byte of the result, the byte to take.
///
/// ARM shuffles all 32 at once. x86 shuffles only within a half of 16, so it needs two lists: one
/// picks from the vector, and the other from the vector with its halves swapped.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(crate) struct Shuffle([[u8; 32]; 2]);

const STAYS_IN_HALVES: bool = !cfg!(target_arch = "aarch64");

impl Shuffle {
    /// Gives only zeros: both `pshufb` and `tbl` take this index for none.
    pub const ZEROS: Self = Self([[0x80; 32]; 2]);

    /// Lets byte `to` of the result be byte `from`.
    pub const fn set(&mut self, to: usize, from: usize) {
        match STAYS_IN_HALVES {
            true => self.0[(from / 16 != to / 16) as usize][to] = (from % 16) as u8,
            false => self.0[0][to] = from as u8,
        }
    }

    #[inline(always)]
    pub fn apply<S: Simd>(&self, bytes: u8x32<S>) -> u8x32<S> {
        let ([own, other], (low, high)) = (self.0, bytes.split());
        if !STAYS_IN_HALVES {
            return bytes.swizzle_dyn_precise(own);
        }
        bytes.swizzle_dyn_within_blocks(own) | high.combine(low).swizzle_dyn_within_blocks(other)
    }
}
