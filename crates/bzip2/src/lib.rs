//! The bzip2 format, in both directions and on as many threads as you like.
//!
//! ```
//! use bitpress_bzip2::Level;
//!
//! let packed = bitpress_bzip2::compress(b"hello, hello, hello", Level::BEST);
//! assert_eq!(bitpress_bzip2::decompress(&packed)?, b"hello, hello, hello");
//! # Ok::<(), bitpress_bzip2::Error>(())
//! ```
//!
//! There are three ways in: the one-shot functions; the adapters in the modules `read`, `bufread`
//! and `write`; and [`Encoder`] and [`Decoder`], which do no I/O. The module `archive` is for large
//! files: it seeks in them, cuts them into splits, and recovers what is left of damaged ones.
//!
//! The compressed bytes never depend on the threads, the buffer sizes or the processor. The
//! decoder reads all concatenated streams, and gives out no byte of a block before its CRC holds.
#![cfg_attr(not(feature = "std"), no_std)]

extern crate alloc;

#[cfg(feature = "std")]
pub mod archive;
mod block;
mod crc;
mod decoder;
mod encoder;
mod format;
mod marker;
mod options;
#[cfg(feature = "stages")]
#[doc(hidden)]
pub mod stages;

use alloc::vec::Vec;

pub use bitpress_stream::{
    Codec, Error, ErrorKind, Input, Progress, Status, Trailing, WithOptions,
};
#[doc(hidden)]
pub use block::decode::trace::BlockTrace;
pub use decoder::Decoder;
pub use encoder::Encoder;
pub use options::{DecodeOptions, Level, Options};

/// Compresses `data` into one stream. `options` is a [`Level`], or [`Options`].
pub fn compress(data: &[u8], options: impl Into<Options>) -> Vec<u8> {
    bitpress_stream::process_all(&mut Encoder::with_options(options.into()), data)
        .expect("the encoder accepts any input")
}

/// Decompresses all the streams of `data`, on one thread, and ignores any bytes after them.
///
/// Forty bytes can stand for 45 MB, so give data that you do not trust to [`decompress_with`],
/// with a [limit](DecodeOptions::max_output).
pub fn decompress(data: &[u8]) -> Result<Vec<u8>, Error> {
    decompress_with(data, DecodeOptions::default())
}

/// [`decompress`], with options.
pub fn decompress_with(data: &[u8], options: DecodeOptions) -> Result<Vec<u8>, Error> {
    bitpress_stream::process_all(&mut Decoder::with_options(options), data)
}

/// Adapters that read from any `Read`.
///
/// ```
/// use std::io::Read;
///
/// use bitpress_bzip2::{DecodeOptions, Level, read};
///
/// let packed = bitpress_bzip2::compress(b"some text", Level::BEST);
/// let mut reader = read::Decoder::with_options(&packed[..], DecodeOptions::default().threads(0));
/// let mut text = String::new();
/// reader.read_to_string(&mut text)?;
/// assert_eq!(text, "some text");
/// # Ok::<(), std::io::Error>(())
/// ```
#[cfg(feature = "std")]
pub mod read {
    /// Reads plain bytes from `R`, and gives them compressed.
    pub type Encoder<R> = bitpress_stream::read::Reader<R, crate::Encoder>;
    /// Reads compressed bytes from `R`, and gives them plain.
    pub type Decoder<R> = bitpress_stream::read::Reader<R, crate::Decoder>;
}

/// Adapters that read from a `BufRead`, and take from it only what they use.
#[cfg(feature = "std")]
pub mod bufread {
    /// Reads plain bytes from `R`, and gives them compressed.
    pub type Encoder<R> = bitpress_stream::bufread::Reader<R, crate::Encoder>;
    /// Reads compressed bytes from `R`, and gives them plain.
    pub type Decoder<R> = bitpress_stream::bufread::Reader<R, crate::Decoder>;
}

/// Adapters that write to a `Write`. They must be finished: dropping one abandons the stream.
///
/// ```
/// use std::io::Write;
///
/// use bitpress_bzip2::{Options, write};
///
/// let mut writer = write::Encoder::with_options(Vec::new(), Options::default().threads(8));
/// writer.write_all(b"some text")?;
/// let packed = writer.finish()?;
/// assert!(packed.starts_with(b"BZh9"));
/// # Ok::<(), std::io::Error>(())
/// ```
#[cfg(feature = "std")]
pub mod write {
    /// Takes plain bytes, and writes them compressed to `W`.
    pub type Encoder<W> = bitpress_stream::write::Writer<W, crate::Encoder>;
    /// Takes compressed bytes, and writes them plain to `W`.
    pub type Decoder<W> = bitpress_stream::write::Writer<W, crate::Decoder>;
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
