//! Canonical codes: shorter codewords come first, and those of one length are consecutive
//! numbers in the order of their symbols.

use alloc::format;

use bitpress_bitio::BitOrder;

use crate::{Error, ErrorKind};

/// The longest code, in bits.
pub const MAX_CODE_LEN: u32 = 24;

/// One number for each code length.
pub(super) type PerLength = [u32; MAX_CODE_LEN as usize + 1];

/// How many codewords each length has, and the first of them.
#[derive(Clone, Debug, Default)]
pub(super) struct Shape {
    pub counts: PerLength,
    pub first_codes: PerLength,
    /// Whether every string of bits starts with a codeword: Kraft's sum is exactly 1.
    pub is_complete: bool,
}

impl Shape {
    pub fn of(lengths: &[u8]) -> Result<Self, Error> {
        let longest = lengths.iter().copied().fold(0, u8::max);
        if u32::from(longest) > MAX_CODE_LEN {
            return Err(Error::invalid_data(format!("a Huffman code is {longest} bits long")));
        }
        let mut shape = Self::default();
        each_length(lengths, |_, len| shape.counts[len] += 1);
        shape.counts[0] = 0;
        let mut next_code = 0u64;
        for len in 1..shape.counts.len() {
            shape.first_codes[len] = 2 * next_code as u32;
            next_code = 2 * next_code + u64::from(shape.counts[len]);
            if next_code > 1 << len {
                return Err(Error::invalid_data("a Huffman table has more codes than fit"));
            }
        }
        shape.is_complete = next_code == 1 << MAX_CODE_LEN;
        Ok(shape)
    }

    /// Lists the symbols in the order of their codewords, and returns where each length starts.
    pub fn sort_symbols(&self, lengths: &[u8], symbols: &mut [u32]) -> PerLength {
        let (mut starts, mut total) = (PerLength::default(), 0);
        for (start, count) in starts.iter_mut().zip(self.counts) {
            *start = total;
            total += count;
        }
        // Symbols without a code go to the end, which spares a branch.
        let mut next = starts;
        next[0] = total;
        each_length(lengths, |symbol, len| {
            symbols[next[len] as usize] = symbol as u32;
            next[len] += 1;
        });
        starts
    }
}

/// Shows `take` each symbol and its length, but for whole groups without a code. Each of those
/// would wait for the one before, to be counted.
#[inline(always)]
fn each_length(lengths: &[u8], mut take: impl FnMut(usize, usize)) {
    let (groups, rest) = lengths.as_chunks::<8>();
    for (group, first) in groups.iter().zip((0..).step_by(8)) {
        if *group != [0; 8] {
            (0..8).for_each(|index| take(first + index, group[index].into()));
        }
    }
    rest.iter().zip(8 * groups.len()..).for_each(|(&len, symbol)| take(symbol, len.into()));
}

/// A codeword goes out from its high bit, so a writer that starts low needs it mirrored. The same
/// call turns bits that were read back into a codeword.
#[inline]
pub(super) fn in_order<O: BitOrder>(code: u32, len: u32) -> u32 {
    if O::MSB_FIRST { code } else { code.reverse_bits().unbounded_shr(32 - len) }
}

/// Sets `codes[symbol]` to the canonical codeword of length `lengths[symbol]`, ready for a
/// writer of the bit order `O`. A length of 0 means that the symbol has no code.
///
/// # Errors
/// `InvalidInput` if the slices differ in length. `InvalidData` if no prefix code has these
/// lengths, or one is above [`MAX_CODE_LEN`].
pub fn canonical_codes<O: BitOrder>(lengths: &[u8], codes: &mut [u32]) -> Result<(), Error> {
    if lengths.len() != codes.len() {
        let cause = format!("{} lengths, but room for {} codes", lengths.len(), codes.len());
        return Err(Error::new(ErrorKind::InvalidInput, cause));
    }
    let mut next_codes = Shape::of(lengths)?.first_codes;
    for (&len, code) in lengths.iter().zip(codes) {
        let next = &mut next_codes[usize::from(len)];
        *code = in_order::<O>(*next, len.into());
        *next += u32::from(len > 0);
    }
    Ok(())
}
