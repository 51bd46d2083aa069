//! Weaving the places of the run heads and the digits of the runs between them into symbols.
//!
//! The marks of eight bytes decide the whole pattern of their symbols, from their first head to
//! their last: where a place goes, and which digits stand between. Only the run before the first
//! head depends on earlier bytes. So eight bytes take two look-ups, two stores and no branch.
//!
//! ```text
//! marks      . . x x . . x .
//! symbols        p p  B  p       after the digits of the run that ends here
//! ```

use bitpress_cpu::internal::simd::prelude::*;
use bitpress_cpu::internal::{Portable, Vector, dispatch};

use super::symbols::digits;
use crate::marks::{SLACK, load};

/// The bytes that share a mask, and the symbols that one store writes.
const GROUP: usize = 8;

/// For each run of under 255 zeros: its digits, then filler, and last the number of digits.
static SHORT_RUNS: [[u16; GROUP]; 256] = {
    let mut table = [[0; GROUP]; 256];
    let mut cell = 0;
    while cell < 256 * GROUP {
        let (run_len, bit) = (cell / GROUP, cell % GROUP);
        let number = run_len as u16 + 1;
        table[run_len][bit] =
            if bit < GROUP - 1 { number >> bit & 1 } else { number.ilog2() as u16 };
        cell += 1;
    }
    table
};

/// The symbols of one mask. Each is a place, or zero, plus a number.
#[derive(Clone, Copy)]
struct Pattern {
    /// Which of the group's places it takes; `GROUP` for none.
    picks: [u8; GROUP],
    addends: [u8; GROUP],
    len: u8,
    /// The bytes before the first head, and after the last.
    lead: u8,
    trail: u8,
    place_count: u8,
    /// All ones if there is a head.
    ends_run: u8,
}

static PATTERNS: [Pattern; 256] = {
    let (picks, addends) = ([GROUP as u8; GROUP], [0; GROUP]);
    let empty = Pattern { picks, addends, len: 0, lead: 0, trail: 0, place_count: 0, ends_run: 0 };
    let mut table = [empty; 256];
    let mut cell = 0;
    while cell < 256 * GROUP {
        let (mask, bit) = (cell / GROUP, cell % GROUP);
        let it = &mut table[mask];
        cell += 1;
        if mask >> bit & 1 == 0 {
            it.trail += 1;
            continue;
        }
        let mut run = if it.len == 0 { 1 } else { it.trail + 1 };
        while run > 1 {
            (it.addends[it.len as usize], it.len, run) = (run & 1, it.len + 1, run / 2);
        }
        (it.picks[it.len as usize], it.addends[it.len as usize]) = (it.place_count, 1);
        (it.len, it.place_count) = (it.len + 1, it.place_count + 1);
        (it.lead, it.trail, it.ends_run) = (mask.trailing_zeros() as u8, 0, u8::MAX);
    }
    table
};

/// Writes the symbols of a column of `column_len` bytes, and returns their count. There must be
/// [`SLACK`] spare `places` and `symbols`.
pub(super) fn weave(marks: &[u64], places: &[u8], column_len: usize, symbols: &mut [u16]) -> usize {
    let (len, run_len) = dispatch!(|isa| weave_words(isa, marks, places, symbols));
    len + write_run(run_len - (64 * marks.len() - column_len), &mut symbols[len..])
}

/// Returns the count of symbols, and the length of the run after them.
#[inline(always)]
fn weave_words(
    isa: impl Pick,
    marks: &[u64],
    places: &[u8],
    symbols: &mut [u16],
) -> (usize, usize) {
    let (mut len, mut taken, mut open_run) = (0, 0, 0);
    for &word in marks {
        if word == 0 {
            open_run += 64;
            continue;
        }
        let lead = word.trailing_zeros() as usize;
        let mut run_len = open_run as u8;
        if open_run + lead >= SHORT_RUNS.len() - 1 {
            len += write_run(open_run + lead, &mut symbols[len..]);
            run_len = (lead as u8).wrapping_neg();
        }
        // A word's counts fit a byte, and no byte can index these out of bounds.
        let target: &mut [u16; SLACK] = symbols[len..].first_chunk_mut().expect("there is slack");
        let source: &[u8; SLACK] = places[taken..].first_chunk().expect("there is slack");
        let (mut written, mut read) = (0u8, 0u8);
        for mask in word.to_le_bytes() {
            let pattern = &PATTERNS[usize::from(mask)];
            let ended = run_len.wrapping_add(pattern.lead) & pattern.ends_run;
            run_len = (run_len & !pattern.ends_run).wrapping_add(pattern.trail);
            let run = &SHORT_RUNS[usize::from(ended)];
            target[usize::from(written)..][..GROUP].copy_from_slice(run);
            written += run[GROUP - 1] as u8;
            let picked = isa.pick(&source[usize::from(read)..].as_chunks().0[0], pattern);
            target[usize::from(written)..][..GROUP].copy_from_slice(&picked);
            (written, read) = (written + pattern.len, read + pattern.place_count);
        }
        (len, taken, open_run) =
            (len + usize::from(written), taken + usize::from(read), run_len.into());
    }
    (len, open_run)
}

#[cold]
fn write_run(run_len: usize, symbols: &mut [u16]) -> usize {
    symbols.iter_mut().zip(digits(run_len)).map(|(slot, digit)| *slot = digit).count()
}

trait Pick: Copy {
    fn pick(self, places: &[u8; GROUP], pattern: &Pattern) -> [u16; GROUP];
}

impl Pick for Portable {
    #[inline(always)]
    fn pick(self, places: &[u8; GROUP], pattern: &Pattern) -> [u16; GROUP] {
        let mut padded = [0; 2 * GROUP];
        padded[..GROUP].copy_from_slice(places);
        let place = |at: usize| u16::from(padded[usize::from(pattern.picks[at]) % (2 * GROUP)]);
        core::array::from_fn(|at| place(at) + u16::from(pattern.addends[at]))
    }
}

impl<S: Simd> Pick for Vector<S> {
    #[inline(always)]
    fn pick(self, places: &[u8; GROUP], pattern: &Pattern) -> [u16; GROUP] {
        let picked = load(self.0, places).swizzle_dyn(load(self.0, &pattern.picks));
        (picked.widen().0 + load(self.0, &pattern.addends).widen().0).into()
    }
}
