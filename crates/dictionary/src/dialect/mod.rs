//! LZW as real files have it: Unix `.Z`, and the code streams of GIF, TIFF and PDF.
//!
//! One streaming engine reads and writes them all, and a [`Dialect`] is its settings. It has three
//! doors: the functions here; the adapters in `read`, `bufread` and `write`; and [`Encoder`] and
//! [`Decoder`], which do no I/O.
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

mod decoder;
mod encoder;
mod matcher;
mod options;
mod phrases;
mod rules;
mod schedule;

use alloc::vec::Vec;

use bitpress_stream::{Error, process_all};

pub use self::decoder::Decoder;
#[doc(hidden)]
pub use self::decoder::trace::{TracedCode, trace};
pub use self::encoder::Encoder;
pub use self::options::{DecodeOptions, Options};
pub use self::rules::Dialect;

/// Compresses `data`. Only GIF can fail: on a byte that does not fit its minimum code size, or a
/// size that is not written.
pub fn compress(data: &[u8], options: impl Into<Options>) -> Result<Vec<u8>, Error> {
    process_all(&mut Encoder::new(options), data)
}

/// Decompresses a `.Z` file.
pub fn decompress(data: &[u8]) -> Result<Vec<u8>, Error> {
    decompress_with(data, Dialect::Z)
}

/// Decompresses any dialect.
pub fn decompress_with(data: &[u8], options: impl Into<DecodeOptions>) -> Result<Vec<u8>, Error> {
    process_all(&mut Decoder::new(options), data)
}

/// Adapters that pull from a [`Read`](std::io::Read).
#[cfg(feature = "std")]
pub mod read {
    /// Reads plain bytes from `R`, and gives them compressed.
    pub type Encoder<R> = bitpress_stream::read::Reader<R, super::Encoder>;
    /// Reads compressed bytes from `R`, and gives them plain.
    pub type Decoder<R> = bitpress_stream::read::Reader<R, super::Decoder>;
}

/// Adapters that pull from a [`BufRead`](std::io::BufRead).
#[cfg(feature = "std")]
pub mod bufread {
    /// Reads plain bytes from `R`, and gives them compressed.
    pub type Encoder<R> = bitpress_stream::bufread::Reader<R, super::Encoder>;
    /// Reads compressed bytes from `R`, and gives them plain.
    pub type Decoder<R> = bitpress_stream::bufread::Reader<R, super::Decoder>;
}

/// Adapters that push to a [`Write`](std::io::Write).
#[cfg(feature = "std")]
pub mod write {
    /// Takes plain bytes, and writes them compressed to `W`.
    pub type Encoder<W> = bitpress_stream::write::Writer<W, super::Encoder>;
    /// Takes compressed bytes, and writes them plain to `W`.
    pub type Decoder<W> = bitpress_stream::write::Writer<W, super::Decoder>;
}
