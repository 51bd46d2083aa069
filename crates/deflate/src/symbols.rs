//! DEFLATE's three alphabets (RFC 1951, section 3.2).
//!
//! Literals, the end of a block and the lengths of copies share one alphabet; offsets have a
//! second. A length or offset symbol stands for a range of values, and extra bits choose among
//! them. The third alphabet codes the code lengths of the other two.

use core::ops::Range;

pub(crate) const WINDOW: usize = 32_768;
pub(crate) const MIN_MATCH: usize = 3;
pub(crate) const MAX_MATCH: usize = 258;
pub(crate) const MAX_CODE_LEN: u32 = 15;

pub(crate) const END_OF_BLOCK: usize = 256;
pub(crate) const FIRST_LENGTH: usize = 257;
pub(crate) const LITLEN_SYMBOLS: usize = 286;
pub(crate) const OFFSET_SYMBOLS: usize = 30;

/// The values `base..base + 2^extra_bits`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Span {
    pub base: u16,
    pub extra_bits: u8,
}

impl Span {
    pub const fn values(self) -> Range<usize> {
        self.base as usize..self.base as usize + (1 << self.extra_bits)
    }
}

/// Spans from `base` on that double in size after every `group`, but for the first two groups.
const fn spans<const N: usize>(mut base: u16, group: usize) -> [Span; N] {
    let mut spans = [Span { base, extra_bits: 0 }; N];
    let mut index = 0;
    while index < N {
        let extra_bits = (index / group).saturating_sub(1) as u8;
        spans[index] = Span { base, extra_bits };
        base += 1 << extra_bits;
        index += 1;
    }
    spans
}

/// What the symbols from [`FIRST_LENGTH`] on stand for. The longest copy has a symbol of its own.
pub(crate) const LENGTHS: [Span; LITLEN_SYMBOLS - FIRST_LENGTH] = {
    let mut lengths = spans(MIN_MATCH as u16, 4);
    lengths[28] = Span { base: MAX_MATCH as u16, extra_bits: 0 };
    lengths
};

pub(crate) const OFFSETS: [Span; OFFSET_SYMBOLS] = spans(1, 2);

/// The place in [`LENGTHS`] of a copy's length.
#[inline(always)]
pub(crate) fn length_index(len: usize) -> usize {
    const INDICES: [u8; 256] = {
        let (mut indices, mut len, mut index) = ([0; 256], MIN_MATCH, 0);
        while len <= MAX_MATCH {
            index += (len == LENGTHS[index + 1].base as usize) as usize;
            indices[len - MIN_MATCH] = index as u8;
            len += 1;
        }
        indices
    };
    usize::from(INDICES[(len - MIN_MATCH) % 256])
}

/// The symbol of an offset: twice the place of its top bit, plus the bit below that.
#[inline(always)]
pub(crate) fn offset_symbol(offset: usize) -> usize {
    let value = offset as u32 - 1;
    let extra_bits = (value | 2).ilog2() - 1;
    (2 * extra_bits + (value >> extra_bits)) as usize % 32
}

/// The code lengths of a fixed block. Each code has two symbols at its end that may not be used.
pub(crate) const FIXED_LITLEN_LENGTHS: [u8; 288] = {
    let (mut lengths, mut symbol) = ([8; 288], 144);
    while symbol < 280 {
        lengths[symbol] = if symbol < END_OF_BLOCK { 9 } else { 7 };
        symbol += 1;
    }
    lengths
};
pub(crate) const FIXED_OFFSET_LENGTHS: [u8; 32] = [5; 32];

/// The order in which a block header lists the lengths of the third code, rare ones last.
pub(crate) const PRECODE_ORDER: [usize; 19] =
    [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

/// The third alphabet's symbols from here on are [`REPEATS`]; those below are lengths.
pub(crate) const FIRST_REPEAT: usize = 16;

/// How often they repeat: the last length, a zero, and a zero again.
pub(crate) const REPEATS: [Span; 3] = [
    Span { base: 3, extra_bits: 2 },
    Span { base: 3, extra_bits: 3 },
    Span { base: 11, extra_bits: 7 },
];

/// How a block is coded. The number is the one in its header.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BlockKind {
    /// The bytes as they are.
    Stored = 0,
    /// Tokens, in the codes that the format fixes.
    Fixed = 1,
    /// Tokens, in codes that the block describes first.
    Dynamic = 2,
}
