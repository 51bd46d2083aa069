//! Context mixing for the output of the Burrows-Wheeler transform, guided by its LF-mapping.
//!
//! It takes the last column in its sentinel form, and the sentinel's row. Beside [`cm`](crate::cm),
//! whose docs tell what mixing is, it is a few percent smaller, and with vectors quicker.
//!
//! ```
//! use bitpress_entropy::lfcm;
//!
//! let column = b"nnnnbnnnaaaaaaaa".repeat(100);
//! let packed = lfcm::encode(&column, 4)?;
//! assert!(packed.len() < column.len() / 8);
//! assert_eq!(lfcm::decode(&packed, 1600)?, (column, 4));
//! # Ok::<(), bitpress_entropy::Error>(())
//! ```
//!
//! # The plain version
//!
//! ```text
//! for each byte of the column:
//!     code whether it repeats the byte before
//!     if not, code its high hexadecimal digit, and then its low one
//! ```
//!
//! # The real version
//!
//! 1. A string that occurs many times makes a run in the column for each of its bytes, and these
//!    runs have much the same length. The LF-mapping leads from one to the next, so the model pays
//!    for that length about once (`images.rs`).
//! 2. The first decision is taken for every byte, so it is cheap: a sum of nine cells
//!    (`repeat.rs`).
//! 3. The digits are coded once for each run, with all 16 outcomes in the lanes of a vector
//!    (`change.rs`, `lanes.rs`). No branch depends on them.
//! 4. All arithmetic is on integers, so the output is the same on every machine. In the repository,
//!    docs/bp-format.md specifies it.

mod change;
mod coding;
mod header;
mod history;
mod images;
mod lanes;
mod model;
mod range;
mod repeat;

pub(crate) mod trace;

use alloc::vec::Vec;

use crate::Error;

/// A shorter column gains less from the LF-mapping than its counts cost. Chosen on prose, HTML and
/// programs.
const MIN_COUNTED_LEN: usize = 16 << 10;

/// Codes `column` and the row of its sentinel. Any bytes and any row will do, but the model expects
/// those of a Burrows-Wheeler transform.
///
/// # Errors
/// `InvalidInput` for a column of 1 GiB or more.
pub fn encode(column: &[u8], sentinel_row: u32) -> Result<Vec<u8>, Error> {
    coding::encode(column, sentinel_row, column.len() >= MIN_COUNTED_LEN)
}

/// The column and the row that [`encode`] made `packed` from, up to `max_output` bytes. It takes
/// twice the column's length in memory.
///
/// # Errors
/// `UnexpectedEof` if the data is cut, `InvalidData` for damage that it notices, and
/// `LimitExceeded` if the column is longer than `max_output`.
pub fn decode(packed: &[u8], max_output: u64) -> Result<(Vec<u8>, u32), Error> {
    coding::decode(packed, max_output)
}
