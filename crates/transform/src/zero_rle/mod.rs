//! Zero-run coding, which bzip2 applies after move-to-front, where only zeros form runs.
//!
//! The length of a run of zeros is written in *bijective base 2*, low digit first. That is binary
//! with the digits 1 ([`RUN_A`]) and 2 ([`RUN_B`]), in which every string of digits is a different
//! number, so a length needs no end mark. Any other value v becomes the symbol v + 1.
//!
//! # The plain version
//!
//! ```
//! use bitpress_transform::zero_rle::{self, RUN_A, RUN_B};
//!
//! fn encode(values: &[u8]) -> Vec<u16> {
//!     let mut symbols = Vec::new();
//!     for run in values.chunk_by(|&a, &b| a == 0 && b == 0) {
//!         let mut zeros = if run[0] == 0 { run.len() } else { 0 };
//!         while zeros > 0 {
//!             symbols.push(if zeros % 2 == 1 { RUN_A } else { RUN_B });
//!             zeros = (zeros - 1) / 2;
//!         }
//!         symbols.extend((run[0] > 0).then(|| u16::from(run[0]) + 1));
//!     }
//!     symbols
//! }
//!
//! // Five zeros: 5 = 1 × 1 + 2 × 2.
//! assert_eq!(zero_rle::encode(&[7, 0, 0, 0, 0, 0, 1]), [8, RUN_A, RUN_B, 2]);
//! assert_eq!(zero_rle::decode(&[8, RUN_A, RUN_B, 2], 100)?, [7, 0, 0, 0, 0, 0, 1]);
//!
//! let values: Vec<u8> = (1..50).flat_map(|len| [vec![0; len], vec![1]].concat()).collect();
//! assert_eq!(zero_rle::encode(&values), encode(&values));
//! # Ok::<(), bitpress_transform::Error>(())
//! ```
//!
//! The real encoder has no branch for each value (`batches.rs`), nor has the decoder
//! (`symbols.rs`). bzip2's encoder does this and move-to-front in one step, which is in `fused.rs`.

pub(crate) mod batches;
pub(crate) mod fused;
pub(crate) mod symbols;
mod weave;

use alloc::vec::Vec;

use self::batches::for_each_batch;
use self::symbols::values_of;
pub use self::symbols::{RUN_A, RUN_B};
use crate::Error;

/// The symbols for `values`, each from 0 to 256.
pub fn encode(values: &[u8]) -> Vec<u16> {
    let mut symbols = Vec::new();
    let Ok(()) = for_each_batch::<core::convert::Infallible>(values, |batch| {
        symbols.extend_from_slice(batch);
        Ok(())
    });
    symbols
}

/// The values for `symbols`, at most `max_output` of them. Each digit can double the output, so
/// set a real limit for data that you do not trust.
///
/// # Errors
/// `InvalidData` for a symbol above 256, and `LimitExceeded` if there are more values.
pub fn decode(symbols: &[u16], max_output: u64) -> Result<Vec<u8>, Error> {
    values_of(symbols.iter().copied().map(Ok), max_output)
}
