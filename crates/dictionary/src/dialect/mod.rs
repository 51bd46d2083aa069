//! LZW as real files have it: Unix `.Z`, and the code streams of GIF, TIFF and PDF.
//!
//! One streaming engine reads and writes them all, and a [`Dialect`] is its settings. There are
//! three ways in: the functions here; the adapters in `read`, `bufread` and `write`, which need the
//! feature `std`; and [`Encoder`] and [`Decoder`], which do no I/O.
//!
//! ```
//! use bitpress_dictionary::dialect::{self, Dialect};
//!
//! let file = dialect::compress(b"abab", Dialect::Z)?;
//! // The header, then the codes 97, 98 and 257 in nine bits each, low bit first.
//! assert_eq!(file, [0x1f, 0x9d, 0x90, 0x61, 0xc4, 0x04, 0x04]);
//! assert_eq!(dialect::decompress(&file)?, b"abab");
//!
//! let strip = dialect::compress(b"abab", Dialect::TIFF)?;
//! assert_eq!(dialect::decompress_with(&strip, Dialect::TIFF)?, b"abab");
//! # Ok::<(), bitpress_dictionary::Error>(())
//! ```
//!
//! **No dialect has a checksum, and a cut `.Z` file cannot be detected**: it has no end mark. The
//! others have one, but real files omit it, so only [`DecodeOptions::expected_len`] reveals a cut.
//!
//! # From the textbook to a file
//!
//! The codes are those of [`lzw`](crate::lzw), which has the plain version. A format adds *control
//! codes* after the single bytes: a *clear code* that empties the dictionary, here called the
//! *table*, and an *end code*. And it says how codes are packed. Until the table is full, a GIF
//! stream is just this:
//!
//! ```
//! use bitpress_bitio::{BitWriter, Lsb};
//! use bitpress_dictionary::dialect::{self, Dialect};
//! use bitpress_dictionary::lzw::Lzw;
//!
//! const CLEAR: u32 = 256;
//! const END: u32 = 257;
//!
//! let text: Vec<u8> = (0..600).flat_map(|n: u32| n.to_string().into_bytes()).collect();
//! let codes = Lzw::default().tokens(&text)?.into_iter();
//! let codes = codes.map(|code| if code < CLEAR { code } else { code + 2 });
//!
//! let mut writer = BitWriter::<Lsb>::new();
//! writer.write_bits(CLEAR.into(), 9);
//! // Each code adds an entry, and is as wide as the highest code that there is before it.
//! for (highest, code) in (END..).zip(codes.chain([END])) {
//!     writer.write_bits(code.into(), highest.ilog2() + 1);
//! }
//! assert_eq!(writer.into_bytes(), dialect::compress(&text, Dialect::GIF)?);
//! # Ok::<(), bitpress_dictionary::Error>(())
//! ```
//!
//! # The fast version
//!
//! 1. The width, and whether the table is full, depend only on how many codes have passed. So both
//!    sides work on batches of codes in which neither changes (`schedule.rs`).
//! 2. The encoder's trie is a hash table in which the next slot can be computed before the last one
//!    has been read (`matcher.rs`).
//! 3. The decoder keeps phrases in chunks of 16 bytes, and copies a chunk at a time (`phrases.rs`).

mod code_writer;
pub(crate) mod decoder;
mod encoder;
mod matcher;
mod options;
mod phrases;
mod rules;
mod schedule;

use alloc::vec::Vec;

use bitpress_stream::{Error, WithOptions, process_all};

pub use self::decoder::Decoder;
pub use self::encoder::Encoder;
pub use self::options::{DecodeOptions, Options};
pub use self::rules::Dialect;

/// Compresses `data`. `options` is a [`Dialect`], or [`Options`].
///
/// # Errors
/// Given enough memory, only GIF can fail, with `InvalidInput`: on a byte that does not fit its
/// minimum code size, or on a size that is only read.
pub fn compress(data: &[u8], options: impl Into<Options>) -> Result<Vec<u8>, Error> {
    process_all(&mut Encoder::with_options(options.into()), data)
}

/// Decompresses a `.Z` file. For data that you do not trust, give [`decompress_with`] an output
/// limit.
///
/// # Errors
/// `InvalidData` for a wrong header or an impossible code, and `UnexpectedEof` for a cut header.
pub fn decompress(data: &[u8]) -> Result<Vec<u8>, Error> {
    decompress_with(data, Dialect::Z)
}

/// Decompresses any dialect.
///
/// # Errors
/// Those of [`decompress`]; `UnexpectedEof` short of the expected length; and `LimitExceeded`.
pub fn decompress_with(data: &[u8], options: impl Into<DecodeOptions>) -> Result<Vec<u8>, Error> {
    process_all(&mut Decoder::with_options(options.into()), data)
}

#[cfg(feature = "std")]
bitpress_stream::adapter_modules!();
