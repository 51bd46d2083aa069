//! Reversible filters that bring out repeats in machine code and in tables of numbers.
//!
//! A call in machine code holds the distance to its target, so a thousand calls of one function all
//! differ. A column of rising numbers never repeats either. A filter rewrites the first as
//! addresses and the second as differences, which do repeat. It is undone exactly on any bytes, so
//! a wrong guess costs size and nothing else.
//!
//! ```
//! use bitpress_transform::filter::{self, Filter};
//!
//! let squares = Vec::from_iter((0..20_000u32).flat_map(|n| (n * n).to_le_bytes()));
//! let coded = filter::encode(&squares)?;
//! assert_eq!(filter::decode(&coded, 80_000)?, squares);
//!
//! // After two bytes that name the filter, the odd numbers are left.
//! assert_eq!(coded, filter::encode_with(&squares, Filter::Columns(4.try_into().unwrap()))?);
//! assert_eq!(coded[2..18], [0, 0, 0, 0, 1, 0, 0, 0, 3, 0, 0, 0, 5, 0, 0, 0]);
//! # Ok::<(), bitpress_transform::Error>(())
//! ```
//!
//! # The plain version
//!
//! Of the filter for ARM64, and only for its calls, whose low 26 bits are a distance in
//! instructions:
//!
//! ```
//! use bitpress_transform::filter::{self, Filter};
//!
//! const CALL: u32 = 0b10_0101 << 26;
//! let distance_bits = |word: u32| word % (1 << 26);
//! let to_address = |(position, word): (u32, u32)| match word - distance_bits(word) {
//!     CALL => CALL + distance_bits(word + position),
//!     _ => word,
//! };
//!
//! // Three calls in a row, all of instruction 100.
//! let code = [CALL + 100, CALL + 99, CALL + 98];
//! let filtered = Vec::from_iter((0..).zip(code).map(to_address));
//! assert_eq!(filtered, [CALL + 100; 3]);
//!
//! let bytes = |words: &[u32]| Vec::from_iter(words.iter().flat_map(|word| word.to_le_bytes()));
//! assert_eq!(filter::encode_with(&bytes(&code), Filter::Arm64)?[1..], bytes(&filtered));
//! # Ok::<(), bitpress_transform::Error>(())
//! ```
//!
//! # The real version
//!
//! [`encode`] cuts the text into *stretches*, each with a filter of its own (`choose.rs`). The
//! filters are in `x86.rs`, `arm64.rs` and `columns.rs`, and in the repository docs/bp-format.md
//! specifies their bytes.

mod arm64;
mod choose;
mod columns;
mod estimate;
mod kind;
pub(crate) mod stretches;
mod x86;

use alloc::vec::Vec;

use crate::Error;
pub use kind::Filter;

/// Filters each stretch of `text` in the way that suits it. Where none does, it adds one byte.
///
/// # Errors
/// `InvalidInput` for a text of 2 GiB or more.
pub fn encode(text: &[u8]) -> Result<Vec<u8>, Error> {
    stretches::encode(text, &choose::stretches(text)?)
}

/// Puts all of `text` through one filter.
///
/// # Errors
/// As for [`encode`].
pub fn encode_with(text: &[u8], filter: Filter) -> Result<Vec<u8>, Error> {
    stretches::encode(text, &[(0..text.len(), filter)])
}

/// The text that [`encode`] or [`encode_with`] made `coded` from, up to `max_output` bytes.
///
/// # Errors
/// `UnexpectedEof` if a stretch is cut, `InvalidData` if one is malformed, and `LimitExceeded` if
/// the text is longer than `max_output`.
pub fn decode(coded: &[u8], max_output: u64) -> Result<Vec<u8>, Error> {
    stretches::decode(coded, max_output, |_| {})
}
