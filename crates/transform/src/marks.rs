//! Marking some bytes of a text and gathering them, without a branch for each: those that start a
//! run, or those that are not zero. Move-to-front and the zero runs then work on these alone.

use alloc::vec::Vec;

use bitpress_cpu::internal::simd::prelude::*;
use bitpress_cpu::internal::simd::{u8x16, u64x2};
use bitpress_cpu::internal::{Compare, Portable, Vector, dispatch};
use bitpress_stream::internal::try_resize;

use crate::Error;

/// For each 8-bit mask, the numbers of its set bits, packed to the front.
static SET_BITS: [[u8; 8]; 256] = {
    let mut table = [[0; 8]; 256];
    let mut mask = 0;
    while mask < 256 {
        let (mut rest, mut len) = (mask as u8, 0);
        while rest != 0 {
            table[mask][len] = rest.trailing_zeros() as u8;
            (rest, len) = (rest & (rest - 1), len + 1);
        }
        mask += 1;
    }
    table
};

/// The room after the heads and the symbols. It lets a byte index them without a check.
pub(crate) const SLACK: usize = 256 + 8;

/// Sets `marks` to one bit for each byte of `text`: whether it starts a run. Copies those bytes to
/// the front of `heads`, which is [`SLACK`] longer than the text, and says how many there are.
pub(crate) fn find_runs(
    text: &[u8],
    marks: &mut Vec<u64>,
    heads: &mut [u8],
) -> Result<usize, Error> {
    try_resize(marks, text.len().div_ceil(64), 0)?;
    Ok(dispatch!(|isa| find_runs_with(isa, text, marks, heads)))
}

#[inline(always)]
fn find_runs_with(isa: impl Gather, text: &[u8], marks: &mut [u64], heads: &mut [u8]) -> usize {
    let (mut len, mut spare) = (0, [0; 65]);
    for (start, word) in (0usize..).step_by(64).zip(marks) {
        let window = text.get(start.wrapping_sub(1)..).and_then(<[u8]>::first_chunk);
        let window = window.unwrap_or_else(|| padded(text, start, &mut spare));
        *word = !isa.compare_neighbours(window).1;
        let target = heads[len..].first_chunk_mut().expect("there is slack");
        isa.gather(&window[1..].as_chunks().0[0], *word, target);
        len += word.count_ones() as usize;
    }
    len
}

/// The byte before `start` and the 64 from there, as if the text began after another byte, and its
/// last run went on.
#[cold]
fn padded<'a>(text: &[u8], start: usize, spare: &'a mut [u8; 65]) -> &'a [u8; 65] {
    *spare = core::array::from_fn(|at| match (start + at).checked_sub(1) {
        Some(at) => text[at.min(text.len() - 1)],
        None => !text[0],
    });
    spare
}

/// Sets a bit of `marks` for each value that is not zero, and copies those to `others`, which has
/// [`SLACK`] to spare.
pub(crate) fn find_nonzero(values: &[u8], marks: &mut [u64], others: &mut [u8]) {
    let ((groups, rest), mut last) = (values.as_chunks::<64>(), [0; 64]);
    last[..rest.len()].copy_from_slice(rest);
    dispatch!(|isa| find_nonzero_with(isa, groups.iter().chain([&last]), marks, others));
}

#[inline(always)]
fn find_nonzero_with<'a>(
    isa: impl Gather,
    groups: impl Iterator<Item = &'a [u8; 64]>,
    marks: &mut [u64],
    others: &mut [u8],
) {
    let mut len = 0;
    for (group, word) in groups.zip(marks) {
        let (halves, zeros) = (group.as_chunks().0, &[0; 32]);
        *word = !(u64::from(isa.equal_mask(&halves[1], zeros)) << 32
            | u64::from(isa.equal_mask(&halves[0], zeros)));
        isa.gather(group, *word, others[len..].first_chunk_mut().expect("there is slack"));
        len += word.count_ones() as usize;
    }
}

trait Gather: Compare {
    /// Copies the marked `bytes` to the front of `heads`.
    fn gather(self, bytes: &[u8; 64], marks: u64, heads: &mut [u8; SLACK]);
}

impl Gather for Portable {
    #[inline(always)]
    fn gather(self, bytes: &[u8; 64], marks: u64, heads: &mut [u8; SLACK]) {
        let mut len = 0u8;
        for (bit, &byte) in bytes.iter().enumerate() {
            heads[usize::from(len)] = byte;
            len += (marks >> bit & 1) as u8;
        }
    }
}

impl<S: Simd> Gather for Vector<S> {
    /// The marks of eight bytes choose the shuffle that packs them.
    #[inline(always)]
    fn gather(self, bytes: &[u8; 64], marks: u64, heads: &mut [u8; SLACK]) {
        let mut len = 0;
        for (group, mask) in bytes.as_chunks().0.iter().zip(marks.to_le_bytes()) {
            let packed =
                load(self.0, group).swizzle_dyn(load(self.0, &SET_BITS[usize::from(mask)]));
            heads[len..len + 8].copy_from_slice(&packed.bitcast::<u64x2<S>>()[0].to_ne_bytes());
            len += mask.count_ones() as usize;
        }
    }
}

#[inline(always)]
pub(crate) fn load<S: Simd>(simd: S, bytes: &[u8; 8]) -> u8x16<S> {
    u64x2::simd_from(simd, [u64::from_ne_bytes(*bytes), 0]).bitcast()
}
