//! A head of 32 entries in one vector, and the other 224, the *tail*, in seven.
//!
//! A far move shifts part of the tail by one entry. In the natural order each vector would need a
//! shuffle, and a byte from its neighbour. So the entries are dealt to the vectors in turn, like
//! cards. An entry's successor then has the same lane in the next vector, and a shift is a blend.
//!
//! ```text
//! vector 0   32 39 46 …
//! vector 1   33 40 47 …
//!    …
//! vector 6   38 45 52 …     only these cross to the next lane, in vector 0
//! ```

use bitpress_cpu::internal::Vector;
use bitpress_cpu::internal::simd::prelude::*;
use bitpress_cpu::internal::simd::{i8x32, u8x32, u32x8};

use super::{Head, Heads};
use crate::shuffle::Shuffle;

const HEAD_LEN: usize = 32;
const TAIL_VECTORS: usize = 7;

struct VectorHead<'a, S: Simd> {
    simd: S,
    head: u8x32<S>,
    /// The list, with its tail dealt out, and a zero in front.
    symbols: &'a mut [u8; 256],
    len: usize,
}

#[repr(align(64))]
struct Aligned<T>(T);

/// For each near place, and then for all far ones, the shuffle that moves it to the front.
const MOVES: [Shuffle; HEAD_LEN + 1] = {
    let (mut moves, mut cell) = ([Shuffle::ZEROS; HEAD_LEN + 1], 0);
    while cell < moves.len() * HEAD_LEN {
        let (place, to) = (cell / HEAD_LEN, cell % HEAD_LEN);
        let from = if to == 0 { place } else { to - (to <= place) as usize };
        if from < HEAD_LEN {
            moves[place].set(to, from);
        }
        cell += 1;
    }
    moves
};

/// The place before each entry of the tail, less 128 since x86 compares only signed bytes.
const PLACES_BEFORE: [[i8; 32]; TAIL_VECTORS] = {
    let (mut places, mut place) = ([[0; 32]; TAIL_VECTORS], HEAD_LEN);
    while place < 256 {
        let at = DEALT[place].slot as usize - HEAD_LEN;
        places[at / 32][at % 32] = (place - 1) as i8 ^ i8::MIN;
        place += 1;
    }
    places
};

/// The masks of all far moves. A move shifts the first n lanes of each vector, and one more in the
/// first k vectors. These rows begin with 33 ones, and from the eighth on with 32. So its seven masks
/// start at byte 32 − n of the seven rows from row 7 − k.
const MASK_ROWS: Aligned<[i8; 15 * ROW_LEN]> = {
    let (mut rows, mut cell) = ([0; 15 * ROW_LEN], 0);
    while cell < rows.len() {
        rows[cell] = -((cell % ROW_LEN < 32 + (cell / ROW_LEN < TAIL_VECTORS) as usize) as i8);
        cell += 1;
    }
    Aligned(rows)
};
const ROW_LEN: usize = 64;

/// Where a place lies once the tail is dealt out, and where its first mask starts.
#[derive(Clone, Copy)]
struct Dealt {
    slot: u8,
    first_mask: u16,
}

/// A near place leads to the zero, and to masks of zeros.
const DEALT: [Dealt; 256] = {
    let near = Dealt { slot: 0, first_mask: (TAIL_VECTORS * ROW_LEN + 32) as u16 };
    let (mut dealt, mut rank) = ([near; 256], 0);
    while rank < 256 - HEAD_LEN {
        let (lane, vector) = (rank / TAIL_VECTORS, rank % TAIL_VECTORS);
        dealt[HEAD_LEN + rank] = Dealt {
            slot: (HEAD_LEN + vector * 32 + lane) as u8,
            first_mask: ((TAIL_VECTORS - 1 - vector) * ROW_LEN + 32 - lane) as u16,
        };
        rank += 1;
    }
    dealt
};

impl<S: Simd> Heads for Vector<S> {
    #[inline(always)]
    fn head(self, symbols: &mut [u8; 256], len: usize) -> impl Head {
        deal(symbols, len, |place| (DEALT[place].slot.into(), place));
        let head = u8x32::from_slice(self.0, &symbols[..HEAD_LEN]);
        symbols[0] = 0;
        VectorHead { simd: self.0, head, symbols, len }
    }
}

/// Moves each entry of the tail to one index from another.
#[inline(never)]
fn deal(symbols: &mut [u8; 256], len: usize, to_from: impl Fn(usize) -> (usize, usize)) {
    let before = *symbols;
    (HEAD_LEN..len.min(256)).map(to_from).for_each(|(to, from)| symbols[to] = before[from]);
}

impl<S: Simd> VectorHead<'_, S> {
    #[inline(always)]
    fn shuffled(&self, place: usize) -> u8x32<S> {
        (const { &MOVES })[place].apply(self.head)
    }

    /// Takes the symbol at `place` out of the tail, and puts the head's last one in front. Returns
    /// a vector of that symbol and zeros. A near place changes nothing, and gives only zeros.
    ///
    /// Every vector is blended, needed or not. So there is no branch to mispredict, and each load
    /// meets exactly one earlier store, so none stalls.
    #[inline(always)]
    fn take_from_tail(&mut self, place: u8) -> u8x32<S> {
        let Dealt { slot, first_mask } = const { &DEALT }[usize::from(place)];
        let symbol = self.symbols[usize::from(slot)];
        let (simd, tail) = (self.simd, &mut self.symbols.as_chunks_mut::<32>().0[1..]);
        let masks = &const { &MASK_ROWS }.0[usize::from(first_mask) % (8 * ROW_LEN)..];
        let mut entries = u8x32::simd_from(simd, tail[TAIL_VECTORS - 1]);
        let wrapped = self.head.slide::<31>(entries);
        // From the back, each blend may overwrite its vector, which spares SSE4 a copy.
        for at in (0..TAIL_VECTORS).rev() {
            let before = if at == 0 { wrapped } else { u8x32::simd_from(simd, tail[at - 1]) };
            // AVX2 compares sooner than it loads a mask. In 128 bits, the load takes fewer instructions.
            let shifts = if S::u8s::LEN == 16 {
                simd.from_vector_mask8x32(i8x32::from_slice(simd, &masks[at * ROW_LEN..][..32]))
            } else {
                i8x32::simd_from(simd, const { &PLACES_BEFORE }[at]).simd_lt(place as i8 ^ i8::MIN)
            };
            tail[at] = shifts.select(before, entries).into();
            entries = before;
        }
        u32x8::simd_from(simd, [symbol.into(), 0, 0, 0, 0, 0, 0, 0]).bitcast()
    }

    #[inline(always)]
    fn set_head(&mut self, head: u8x32<S>) -> u8 {
        self.head = head;
        // Given `self.head[0]`, the compiler keeps that byte apart, and puts it back in each step.
        head[0]
    }
}

impl<S: Simd> Head for VectorHead<'_, S> {
    const LEN: u8 = HEAD_LEN as u8;
    // It takes more instructions, and was timed only on x86, where it pays.
    const PROMOTES_BLINDLY: bool = cfg!(target_arch = "x86_64");

    #[inline(always)]
    fn promote_near(&mut self, place: u8) -> u8 {
        self.set_head(self.shuffled(usize::from(place) % HEAD_LEN))
    }

    #[inline(always)]
    fn promote_far(&mut self, place: u8) -> u8 {
        let taken = self.take_from_tail(place);
        self.set_head(self.shuffled(HEAD_LEN) | taken)
    }

    #[inline(always)]
    fn promote_blindly(&mut self, place: u8) -> u8 {
        let taken = self.take_from_tail(place);
        self.set_head(self.shuffled(usize::from(place).min(HEAD_LEN)) | taken)
    }

    #[inline(always)]
    fn finish(self) {
        self.head.store_slice(&mut self.symbols[..HEAD_LEN]);
        deal(self.symbols, self.len, |place| (place, DEALT[place].slot.into()));
    }
}
