//! Compression stages chained by name, and the `.bp` container that records the chain.
//!
//! A [`Pipeline`] is a list such as `bwt,mtf,zero-rle,huffman`. Every [`Stage`] maps bytes to
//! bytes, so any order round-trips. [`stages`] lists the built-in ones.
//!
//! ```
//! use bitpress_pipeline::{Pipeline, compress, decompress};
//!
//! let text = b"to be or not to be, ".repeat(100);
//! let pipeline: Pipeline = "bwt,mtf,zero-rle,huffman".parse()?;
//! let packed = compress(&text, pipeline);
//! assert!(packed.len() < 300);
//! assert_eq!(decompress(&packed)?, text);
//! # Ok::<(), bitpress_pipeline::Error>(())
//! ```
//!
//! For streams there are the adapters in [`read`], [`bufread`] and [`write`](mod@write), and
//! under them the [`Encoder`] and [`Decoder`], which do no I/O.

mod container;
mod pipeline;
mod spelling;
mod stages;

pub use bitpress_stream::{
    Codec, Error, ErrorKind, Input, Progress, Status, Trailing, WithOptions,
};
pub use container::{DecodeOptions, Decoder, Encoder, MAGIC, Options, StageSize, Summary, inspect};
pub use pipeline::Pipeline;
#[doc(hidden)]
pub use spelling::{normalise, parse_number, unknown};
pub use stages::{Stage, StageInfo, stages};

/// `data` as a `.bp` file.
pub fn compress(data: &[u8], options: impl Into<Options>) -> Vec<u8> {
    bitpress_stream::process_all(&mut Encoder::with_options(options.into()), data)
        .expect("the encoder stores a block that it cannot code")
}

/// The contents of all the `.bp` streams in `data`.
pub fn decompress(data: &[u8]) -> Result<Vec<u8>, Error> {
    decompress_with(data, DecodeOptions::default())
}

/// [`decompress`] with an output limit, threads or stages of your own.
pub fn decompress_with(data: &[u8], options: DecodeOptions) -> Result<Vec<u8>, Error> {
    bitpress_stream::process_all(&mut Decoder::with_options(options), data)
}

/// Adapters that pull from a [`Read`](std::io::Read).
pub mod read {
    /// Reads plain data, and gives a `.bp` stream.
    pub type Encoder<R> = bitpress_stream::read::Reader<R, crate::Encoder>;
    /// Reads `.bp` streams, and gives their contents.
    pub type Decoder<R> = bitpress_stream::read::Reader<R, crate::Decoder>;
}

/// Adapters that pull from a [`BufRead`](std::io::BufRead), and take no more than they need.
pub mod bufread {
    /// Reads plain data, and gives a `.bp` stream.
    pub type Encoder<R> = bitpress_stream::bufread::Reader<R, crate::Encoder>;
    /// Reads `.bp` streams, and gives their contents.
    pub type Decoder<R> = bitpress_stream::bufread::Reader<R, crate::Decoder>;
}

/// Adapters that push to a [`Write`](std::io::Write). They must be finished, not just dropped.
pub mod write {
    /// Takes plain data, and writes a `.bp` stream.
    pub type Encoder<W> = bitpress_stream::write::Writer<W, crate::Encoder>;
    /// Takes `.bp` streams, and writes their contents.
    pub type Decoder<W> = bitpress_stream::write::Writer<W, crate::Decoder>;
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
