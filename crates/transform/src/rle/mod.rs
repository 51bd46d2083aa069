//! The run-length code that bzip2 applies first.
//!
//! Bytes stand for themselves, but after four equal ones comes a count, from 0 to 255, of further
//! copies. Text without long runs passes unchanged, and nothing grows by more than a quarter.
//!
//! ```
//! use bitpress_transform::rle;
//!
//! assert_eq!(rle::encode(b"abbbbbbbc"), b"abbbb\x03c");
//! assert_eq!(rle::decode(b"abbbb\x03c", 100)?, b"abbbbbbbc");
//! # Ok::<(), bitpress_transform::Error>(())
//! ```

mod expander;
mod packer;

use alloc::vec;
use alloc::vec::Vec;

#[doc(hidden)]
pub use expander::Expander;
#[doc(hidden)]
pub use packer::Packer;

use crate::compare::Compare;
use crate::{Error, ErrorKind};

/// This many equal bytes are followed by a count.
const RUN_START: u32 = 4;

/// The fast paths copy `STRIDE` bytes at a time, and look at a `WINDOW` that also holds the rest
/// of a run's start, and the byte after it.
const STRIDE: usize = 32;
const WINDOW: usize = STRIDE + RUN_START as usize;

/// Codes the runs of `text`.
pub fn encode(text: &[u8]) -> Vec<u8> {
    let mut coded = vec![0; text.len() + text.len() / 4];
    let mut packer = Packer::default();
    packer.pack(text, &mut coded);
    coded.truncate(packer.byte_len());
    coded
}

/// Expands the runs of `coded`.
///
/// # Errors
/// `UnexpectedEof` if the last run lacks its count, and `LimitExceeded` if the text is longer than
/// `max_output`.
pub fn decode(mut coded: &[u8], max_output: u64) -> Result<Vec<u8>, Error> {
    let coded_len = coded.len() as u64;
    let (mut expander, mut text) = (Expander::default(), Vec::new());
    while !coded.is_empty() || expander.has_output() {
        let len = text.len();
        text.resize(len + (coded.len() + 256).min(64 << 10), 0);
        let (consumed, produced) = expander.expand(coded, &mut text[len..]);
        coded = &coded[consumed..];
        text.truncate(len + produced);
        if text.len() as u64 > max_output {
            return Err(Error::limit_exceeded(max_output));
        }
    }
    if expander.lacks_count() {
        let error = Error::new(ErrorKind::UnexpectedEof, "four equal bytes lack their count");
        return Err(error.at(coded_len));
    }
    Ok(text)
}

/// One bit for each of the `STRIDE` places: whether four equal bytes start there.
#[inline(always)]
fn four_equal(compare: impl Compare, window: &[u8; WINDOW]) -> u32 {
    let from = |at: usize| window[at..].first_chunk().expect("the window is longer than a stride");
    let pairs = |at| compare.equal_mask(from(at), from(at + 1));
    // The last two pairs that matter are the top bits of the second mask.
    let pairs = u64::from(pairs(0)) | u64::from(pairs(2)) << 2;
    (pairs & pairs >> 1 & pairs >> 2) as u32
}
