//! A head of 32 entries in an AVX2 register.

use core::arch::x86_64::*;

use bitpress_cpu::simd::{Avx2, SimdFrom, kernel, u8x32};

use super::Head;

pub(super) struct VectorHead<'a> {
    avx2: Avx2,
    head: __m256i,
    symbols: &'a mut [u8; 256],
}

#[repr(align(64))]
struct Aligned<T>(T);

/// For each place, the two shuffles that move it to the front. A shuffle stays within a 16-byte
/// half, so one picks from the list and the other from the list with its halves swapped.
static MOVES: Aligned<[[[u8; 32]; 2]; 32]> = {
    const PICKS_ZERO: u8 = 0x80;
    let mut moves = [[[PICKS_ZERO; 32]; 2]; 32];
    let mut cell = 0;
    while cell < 32 * 32 {
        let (place, to) = (cell / 32, cell % 32);
        let from = if to == 0 { place } else { to - (to <= place) as usize };
        moves[place][(from / 16 != to / 16) as usize][to] = (from % 16) as u8;
        cell += 1;
    }
    Aligned(moves)
};

/// Read from `255 - place` on, this marks the entries up to `place`.
static UP_TO: [u8; 512] = {
    let mut marks = [0; 512];
    let mut at = 0;
    while at < 256 {
        (marks[at], at) = (0xff, at + 1);
    }
    marks
};

impl<'a> VectorHead<'a> {
    #[inline(always)]
    pub fn new(avx2: Avx2, symbols: &'a mut [u8; 256]) -> Self {
        Self { avx2, head: load(avx2, &symbols.as_chunks().0[0]), symbols }
    }
}

impl Head for VectorHead<'_> {
    const LEN: u8 = 32;

    #[inline(always)]
    fn promote_near(&mut self, place: u8) -> u8 {
        promote_near(self.avx2, &mut self.head, place)
    }

    #[inline(always)]
    fn promote_far(&mut self, place: u8) -> u8 {
        promote_far(self.avx2, &mut self.head, self.symbols, place)
    }
}

impl Drop for VectorHead<'_> {
    #[inline(always)]
    fn drop(&mut self) {
        self.symbols.as_chunks_mut().0[0] = u8x32::simd_from(self.avx2, self.head).into();
    }
}

#[inline(always)]
fn load(avx2: Avx2, bytes: &[u8; 32]) -> __m256i {
    u8x32::simd_from(avx2, *bytes).into()
}

kernel!(
    #[inline(always)]
    fn promote_near(avx2: Avx2, head: &mut __m256i, place: u8) -> u8 {
        let [same_half, other_half] = &MOVES.0[usize::from(place) % 32];
        let swapped = _mm256_permute2x128_si256::<1>(*head, *head);
        *head = _mm256_or_si256(
            _mm256_shuffle_epi8(*head, load(avx2, same_half)),
            _mm256_shuffle_epi8(swapped, load(avx2, other_half)),
        );
        _mm256_cvtsi256_si32(*head) as u8
    }
);

kernel!(
    /// Shifts every 32-byte piece under a mask, needed or not. That has no branch to mispredict,
    /// and each load meets exactly one earlier store, so none stalls.
    #[inline(always)]
    fn promote_far(avx2: Avx2, head: &mut __m256i, symbols: &mut [u8; 256], place: u8) -> u8 {
        let shift_in = |before, piece| {
            _mm256_alignr_epi8::<15>(piece, _mm256_permute2x128_si256::<0x21>(before, piece))
        };
        let symbol = symbols[usize::from(place)];
        let marks = UP_TO[usize::from(!place)..][..256].as_chunks::<32>().0;
        let mut before = *head;
        *head = shift_in(_mm256_set1_epi8(symbol as i8), before);
        for (slot, marks) in symbols.as_chunks_mut::<32>().0.iter_mut().zip(marks).skip(1) {
            let piece = load(avx2, slot);
            let moved = _mm256_blendv_epi8(piece, shift_in(before, piece), load(avx2, marks));
            (*slot, before) = (u8x32::simd_from(avx2, moved).into(), piece);
        }
        symbol
    }
);
