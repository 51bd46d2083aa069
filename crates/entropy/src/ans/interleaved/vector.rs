//! The same steps on 32 states, eight to a vector.
//!
//! Only some states of a vector give or take a word. A comparison yields a mask of those, and the
//! mask chooses a shuffle that packs their words together, or spreads them out.

use core::array::from_fn;

use bitpress_cpu::internal::simd::prelude::*;
use bitpress_cpu::internal::simd::{f32x8, i32x8, u8x16, u8x32, u32x8};
use bitpress_cpu::internal::{Portable, Vector};

use super::{Interleaved, LOW, MAX_STATES, STATE_BITS, Word};
use crate::ans::frequencies::{Owners, Shares, TOTAL, TOTAL_BITS};

/// For each mask, two byte shuffles. The first packs the words of the marked lanes against the end.
/// The second spreads words from the front to the low halves of those lanes.
static SHUFFLES: ([[u8; 16]; 256], [[u8; 32]; 256]) = {
    let (mut shuffles, mut cell) = (([[0; 16]; 256], [[0; 32]; 256]), 0usize);
    while cell < 256 * 16 {
        let (mask, lane, half) = (cell / 16, cell % 16 / 2, cell % 2);
        if mask >> lane & 1 == 1 {
            let before = (mask as u32 & ((1 << lane) - 1)).count_ones() as usize;
            let packed = 8 - mask.count_ones() as usize + before;
            shuffles.0[mask][2 * packed + half] = (2 * lane + half) as u8;
            shuffles.1[mask][4 * lane + half] = (2 * before + half) as u8;
        }
        cell += 1;
    }
    shuffles
};

impl<S: Simd> Interleaved for Vector<S> {
    #[inline(always)]
    fn encode(self, shares: &Shares, states: &mut [u32], text: &[u8], words: &mut [Word]) -> usize {
        let Ok(states) = <&mut [u32; MAX_STATES]>::try_from(&mut *states) else {
            return Portable.encode(shares, states, text, words);
        };
        let (rounds, rest) = text.as_chunks();
        let start = Portable.encode(shares, states, rest, words);
        encode_rounds(self.0, shares, states, rounds, &mut words[..start])
    }

    #[inline(always)]
    fn decode(
        self,
        tables: (&Shares, &Owners),
        states: &mut [u32],
        words: &[Word],
        text: &mut [u8],
    ) -> usize {
        let (read, done) = <&mut [u32; MAX_STATES]>::try_from(&mut *states).map_or(
            (0, 0),
            #[inline(always)]
            |states| decode_rounds(self.0, tables, states, words, text),
        );
        read + Portable.decode(tables, states, &words[read..], &mut text[done..])
    }
}

/// The states as vectors. They are under 2^31, so they may count as signed.
#[inline(always)]
fn load<S: Simd>(simd: S, states: &[u32; MAX_STATES]) -> [i32x8<S>; 4] {
    from_fn(
        #[inline(always)]
        |index| u32x8::simd_from(simd, states.as_chunks().0[index]).bitcast(),
    )
}

#[inline(always)]
fn store<S: Simd>(vectors: [i32x8<S>; 4], states: &mut [u32; MAX_STATES]) {
    for (vector, states) in vectors.into_iter().zip(states.as_chunks_mut().0) {
        *states = vector.bitcast::<u32x8<S>>().to_array();
    }
}

#[inline(always)]
fn encode_rounds<S: Simd>(
    simd: S,
    shares: &Shares,
    states: &mut [u32; MAX_STATES],
    rounds: &[[u8; MAX_STATES]],
    words: &mut [Word],
) -> usize {
    let (mut vectors, mut start) = (load(simd, states), words.len());
    for round in rounds.iter().rev() {
        // Written out, since a loop would be too long to be unrolled, and keep the states in
        // memory.
        let bytes = round.as_chunks().0;
        vectors[3] = encode_eight(vectors[3], &bytes[3], shares, words, &mut start);
        vectors[2] = encode_eight(vectors[2], &bytes[2], shares, words, &mut start);
        vectors[1] = encode_eight(vectors[1], &bytes[1], shares, words, &mut start);
        vectors[0] = encode_eight(vectors[0], &bytes[0], shares, words, &mut start);
    }
    store(vectors, states);
    start
}

/// Returns the new states, and puts the words that they give before `start`.
#[inline(always)]
fn encode_eight<S: Simd>(
    states: i32x8<S>,
    bytes: &[u8; 8],
    shares: &Shares,
    words: &mut [Word],
    start: &mut usize,
) -> i32x8<S> {
    let simd = states.simd;
    let shares = i32x8::simd_from(simd, from_fn(|lane| shares[usize::from(bytes[lane])] as i32));
    let frequencies = shares >> 16;
    let keeps = frequencies.simd_gt(states >> (STATE_BITS - TOTAL_BITS));
    let due = !keeps.to_bitmask() as u8;

    let (front, back) = (states & 0xffff).bitcast::<u32x8<S>>().split();
    let all = simd.relaxed_narrow_u32x4(front, back).bitcast::<u8x16<S>>();
    let packed = all.swizzle_dyn(SHUFFLES.0[usize::from(due)]).to_array();
    words[*start - 8..*start].as_flattened_mut().copy_from_slice(&packed);
    *start -= due.count_ones() as usize;
    let kept = keeps.select(states, states >> 16);

    // There is no division of integers. But the quotient is under 2^17, so that of the
    // floats is off by under 1/16, and rounds to the true one or the next. The reciprocals
    // need not wait for the states.
    let reciprocals = frequencies.to_float::<f32x8<S>>().recip();
    let quotients = kept.to_float::<f32x8<S>>().mul_add(reciprocals, 0.5).to_int::<i32x8<S>>();
    let quotients = quotients + ((kept - quotients * frequencies) >> 31);

    // quotient × total + remainder is the state plus quotient × (total − frequency).
    let gaps = i32x8::splat(simd, TOTAL as i32) - frequencies;
    kept + (shares & 0xffff) + quotients * gaps
}

/// Decodes whole rounds while each is sure of its words. Returns the words read and the bytes
/// written.
#[inline(always)]
fn decode_rounds<S: Simd>(
    simd: S,
    (shares, owners): (&Shares, &Owners),
    states: &mut [u32; MAX_STATES],
    words: &[Word],
    text: &mut [u8],
) -> (usize, usize) {
    let (mut vectors, mut read, mut done) = (load(simd, states), 0, 0);
    for round in text.as_chunks_mut::<MAX_STATES>().0 {
        let Some(window) = words[read..].first_chunk::<MAX_STATES>() else { break };
        let mut taken = 0;
        for (vector, bytes) in vectors.iter_mut().zip(round.as_chunks_mut::<8>().0) {
            let remainders = *vector & (TOTAL as i32 - 1);
            let slots = remainders.to_array();
            let shares = from_fn(|lane| {
                bytes[lane] = owners[(slots[lane] as u32 % TOTAL) as usize];
                shares[usize::from(bytes[lane])] as i32
            });
            let shares = i32x8::simd_from(simd, shares);
            let reduced =
                (*vector >> TOTAL_BITS) * (shares >> 16) + (remainders - (shares & 0xffff));

            let is_due = reduced.simd_lt(LOW as i32);
            let due = is_due.to_bitmask() as u8;
            let next = u8x16::simd_from(simd, window[taken..].as_flattened().as_chunks().0[0]);
            let spread =
                u8x32::block_splat(next).swizzle_dyn_within_blocks(SHUFFLES.1[usize::from(due)]);
            *vector = is_due.select(reduced << 16 | spread.bitcast::<i32x8<S>>() & 0xffff, reduced);
            taken += due.count_ones() as usize;
        }
        (read, done) = (read + taken, done + MAX_STATES);
    }
    store(vectors, states);
    (read, done)
}
