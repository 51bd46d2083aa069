//! DEFLATE, zlib and gzip, with parallel compression.
//!
//! DEFLATE is LZ77 followed by Huffman coding. The three modules hold the same compressed data in
//! different frames, and have the same items:
//!
//! | Module | Frame | Of its own |
//! |---|---|---|
//! | [`gzip`] | RFC 1952: a header, a CRC-32 and the length | header fields, many members |
//! | [`zlib`] | RFC 1950: two bytes and an Adler-32 | a preset dictionary |
//! | [`raw`] | RFC 1951: none | a preset dictionary |
//!
//! ```
//! use bitpress_deflate::{Level, gzip};
//!
//! let packed = gzip::compress(b"to be or not to be", Level::BEST);
//! assert_eq!(gzip::decompress(&packed)?, b"to be or not to be");
//! # Ok::<(), bitpress_deflate::Error>(())
//! ```
//!
//! Streams of any length go through the adapters in `read`, `bufread` and `write`, or through the
//! cores `Encoder` and `Decoder`, which do no I/O. The compressed bytes are the same at any number
//! of threads, of which the default is one, and however the input is cut into pieces. The module
//! `bgzf` is the blocked gzip of `bgzip`, and `archive` seeks in any gzip file and splits it. Those
//! two, the adapters and the threads need the default feature `std`; all else needs only `alloc`.
//!
//! ```
//! # #[cfg(feature = "std")] {
//! use std::io::{Read, Write};
//!
//! use bitpress_deflate::gzip::{Options, read, write};
//!
//! let mut writer = write::Encoder::with_options(Vec::new(), Options::default().threads(4));
//! writer.write_all(b"to be or not to be")?;
//! let packed = writer.finish()?;
//!
//! let mut text = String::new();
//! read::Decoder::new(&packed[..]).read_to_string(&mut text)?;
//! assert_eq!(text, "to be or not to be");
//! # }
//! # Ok::<(), std::io::Error>(())
//! ```
#![cfg_attr(not(feature = "std"), no_std)]

extern crate alloc;

mod decode;
mod encode;
mod frame;
mod frame_api;
mod level;
mod symbols;

#[cfg(feature = "std")]
pub mod archive;
#[cfg(feature = "std")]
pub mod bgzf;
pub mod gzip;
#[doc(hidden)]
pub mod internal;
pub mod raw;
pub mod zlib;

pub use bitpress_stream::{
    Codec, Error, ErrorKind, Input, Progress, Status, Trailing, WithOptions, process_buf,
};
pub use level::Level;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
